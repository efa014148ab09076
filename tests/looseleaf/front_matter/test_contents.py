import pytest

from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import Sheet


def contents(rows, heading="TABLE OF CONTENTS", number="2"):
    return Edition((Sheet(SheetNumber.parse(number), text=f"{heading}\n{rows}"),)).contents


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("Section 2 - Rules\t9", ("2", "Rules", "9")),
        ("SECTION IV: RATES ........ 14.1", ("4", "RATES", "14.1")),
        ("2.1.A Scope 12", ("2.1.A", "Scope", "12")),
        ("3\tSection 3 - Plans\tPage 20", ("3", "Plans", "20")),
        ("2.4 Deposits\t12-15", ("2.4", "Deposits", "12")),
        ("Check Sheet\t1", ("None", "Check Sheet", "1")),
        ("Section 5 - Promotions", ("5", "Promotions", "None")),
    ],
)
def test_rows(row, expected):
    (entry,) = contents(row)
    assert (str(entry.section), entry.title, str(entry.number), entry.garbled) == (*expected, False)


def test_a_hyphen_is_no_range_where_sheets_are_numbered_by_section():
    assert str(contents("2.4 Deposits\t2-15", number="1-1")[0].number) == "2-15"


def test_rows_need_their_heading():
    assert contents("2.4 Deposits\t12", heading="RATES") == ()


def test_one_garbled_row_spoils_no_other():
    assert [entry.garbled for entry in contents("2.1 Scope\t4\n2.2\t\t5\n2.3 Use\t6")] == [False, True, False]


def test_many_garbled_rows_spoil_the_sheet():
    rows = "2.1 Scope\t4\n2.2\t\t5\n2.3 2.4\tUse\t6\n2.5\t\t6\n2.6 Use Deposits\t7"
    assert [entry.garbled for entry in contents(rows)] == [True] * 5
