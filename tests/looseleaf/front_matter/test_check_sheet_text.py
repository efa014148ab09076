import pytest

from apps.looseleaf.front_matter.check_sheet_text import read_entries
from apps.looseleaf.text.body import Body


def entries(text):
    return " ".join(f"{e.sheet}:{e.revision}{'*' * e.in_filing}" for e in read_entries(Body.parse(text)))


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("Title\tOriginal\n1\t2nd Rev.\t*", "Title:0 1:2*"),
        ("Title Page\tFirst\nPage 12A\tRevision 4", "Title:1 12A:4"),
        ("1\t304*\t3\t2\n2\tOriginal\t4\t1*", "1:304* 2:0 3:2 4:1*"),
        ("1\tOriginal\t2\tFirst\n3\tOriginal\t4\tSecond", "1:0 2:1 3:0 4:2"),
        ("14.1 Original 14.10 1st Revised *", "14.1:0 14.10:1*"),
        ("1\tOriginal\n1\tFirst", "1:0 1:1"),
        ("1\tOriginal\n2\tOrigina1\n3\tSccoud", "1:0 2:0 3:None"),
        ("Section\tPage\tRevision\n2\t1\tOriginal\n\t2\tFirst", "2-1:0 2-2:1"),
        ("Section 3\n1\tOriginal", "3-1:0"),
        ("Pages 1 through 28 of this tariff are in effect.\n1\tOriginal\tMay 4, 2020", "1:0"),
    ],
)
def test_rows(rows, expected):
    assert entries(f"CHECK SHEET\n{rows}") == expected


def test_column_headings_alone_make_a_check_sheet():
    assert entries("Page\tRevision\n7\tOriginal\n8\tFirst\n9\tOriginal") == "7:0 8:1 9:0"


@pytest.mark.parametrize("text", ["Miles\tBand\n1\t2\n3\t4\n5\t6", "Check Sheets\nEach filing has one."])
def test_look_alikes(text):
    assert entries(text) == ""
