"""Headers as tariffs print them, and the labels and dates that they give."""

import pytest

from apps.intake.reading import read_tariff
from apps.intake.reading.furniture.dates import read_dates
from apps.intake.reading.furniture.designations import DESIGNATION, state_designated
from apps.intake.reading.furniture.headers import read_label
from apps.looseleaf.house_style import RENUMBERS
from apps.looseleaf.numbering.sheet_numbers import SheetNumber

FOOTER = "Issued: May 1, 2020          Effective: June 1, 2020"


def tariff(*headers):
    sheets = (
        f"{header}\n\nThe rule of part {'abcdefgh'[at] * 9} holds for {'stuvwxyz'[at] * 9}.\n\n{FOOTER}\n"
        for at, header in enumerate(headers)
    )
    return read_tariff("\f".join(sheets).encode())


@pytest.mark.parametrize(
    ("header", "number", "revision", "cancels"),
    [
        ("Revision 3\tSheet 71.4", "71.4", 3, None),
        ("Second Revision of Sheet No. 89-1\nCanceling First Revision of Sheet No. 89-1", "89-1", 2, 1),
        ("LEAF: 152\nREVISION: 25\nSUPERSEDING REVISION: 24", "152", 25, 24),
        ("1st Revised No. 53\nSuperseding\nOriginal No. 53", "53", 1, 0),
        ("Superseding Revised Sheet No. 9\tREVISED SHEET NO. 9", "9", None, None),
        ("3 r d Rev. Sheet No. 10\nSuperseding 2nd Rev. Sheet No. 10", "10", 3, 2),
        ("FIRST REVISEDPAGE NO. 134", "134", 1, None),
        ("Rule 7\nRevised Sheet No. 7.5", "7.5", None, None),
        ("Original Sheet No. 52\n3rd Revised Page 3 of 8", "52", 3, None),
        ("P.S.C. No. 6\t2nd Revised\tSheet No. 5\nCancelling P.S.C. No. 61st Revised\tSheet No. 5", "5", 2, 1),
        ("Original Sheet No. 8\nCancels 4th Revised Sheet No. 12", "8", 0, None),
    ],
)
def test_a_label_is_read_from_its_terms(header, number, revision, cancels):
    label, clause = read_label(header.split("\n"))
    assert (str(label.number), label.revision, clause and clause.revision) == (number, revision, cancels)


@pytest.mark.parametrize(
    "line", ["(Continued from Sheet No. 4)", "The rate on Original Page 5 applies.", "Original Cost"]
)
def test_a_sheet_that_is_only_mentioned_gives_no_label(line):
    assert read_label([line])[0] is None


@pytest.mark.parametrize(
    "footer",
    [
        "Issued May 1, 2020\tEffective for service rendered on\nPresident\tand after June 1, 2020\ndated April 2, 2020",
        "May 1, 2020\tJune 1, 2020\nDATE OF ISSUE\tDATE EFFECTIVE",
        "Issued: May 1, 2020Effective: June 1, 2020\nFiled pursuant to Order dated March 3, 2020",
        "Effective: January 1, 2019\tEffective: June 1, 2020\nIssued: May 1, 2020",
        "ISSUED: May 1, 2020\nFor service rendered on and after June 1, 2020",
    ],
)
def test_a_sheets_own_dates_are_told_from_all_others(footer):
    assert read_dates(footer.split("\n")) == {"issued": "May 1, 2020", "effective": "June 1, 2020"}


@pytest.mark.parametrize(
    ("designation", "state"),
    [
        ("PA. P.U.C. NO. 2", "PA"),
        ("P.U.C.O. No. 20", "OH"),
        ("B.P.U.N.J. No. 16", "NJ"),
        ("WN U-3", "WA"),
        ("M.P.S.C. No. 1", None),
    ],
)
def test_a_designation_names_its_state_only_if_it_can_be_no_other(designation, state):
    assert state_designated(DESIGNATION.fullmatch(designation)[0]) == state


@pytest.mark.parametrize(
    ("headers", "numbers", "captions"),
    [
        (
            ["Rate RS\nOriginal Page 1", "Rate RS\nOriginal Page 2", "Rate GS\nOriginal Page 1"],
            "RS-1 RS-2 GS-1",
            {"Rate RS", "Rate GS"},
        ),
        (
            [f"Part {part}   Section {section}\nOriginal Sheet 1" for part, section in ("21", "22", "31")],
            "2-1-1 2-2-1 3-1-1",
            {"Part 2, Section 1", "Part 2, Section 2", "Part 3, Section 1"},
        ),
        (
            [f"Sheet No. {s}\nOriginal Page {p} of 2" for s, p in ("41", "42", "51")],
            "4-1 4-2 5-1",
            {"Sheet No. 4", "Sheet No. 5"},
        ),
        ([f"Original Page {page}" for page in "1212"], "1 2 2-1 2-2", {""}),
        ([f"Section {s}\nOriginal Page {p}" for s, p in ("11", "12", "23")], "1 2 3", {""}),
    ],
)
def test_numbering_that_restarts_is_made_unique_and_kept_in_the_files_order(headers, numbers, captions):
    edition = tariff(*headers).edition
    assert [str(sheet.number) for sheet in edition.sheets] == numbers.split()
    assert {edition.style.caption(sheet.number) for sheet in edition.sheets} == captions
    assert not any(sheet.inferred or sheet.left_in for sheet in edition.sheets)


def test_the_pages_of_one_sheet_are_labeled_as_pages():
    style = tariff(*(f"Sheet No. 4\nOriginal Page {page} of 2" for page in "12")).edition.style
    second = SheetNumber.parse("4-2")
    assert (style.caption(second), style.printed_label(second, 1)) == ("Sheet No. 4", "1st Revised Page 2")


def test_the_order_that_authorized_a_sheet_is_not_its_issuer():
    order = "PSC Authorization: Docket No. 6630-ET-101 Order dated November 17, 2019"
    sheet = f"Original Page 1\n\nService is offered.\n\n{FOOTER}\n{order}\n"
    assert [
        each.issuer for each in read_tariff(f"{sheet}\f{sheet.replace('Page 1', 'Page 2')}".encode()).edition.sheets
    ] == ["", ""]


def test_the_header_goes_on_below_a_date_that_the_state_prints_above_it():
    header = "Effective Date: 06/01/2020\nLeaf: {}\nRevision: 25\nEffective: 06/01/2020    Superseding Revision: 24"
    sheets = tariff(header.format(7), header.format(8)).edition.sheets
    assert [(sheet.cancels, "Superseding" in sheet.text) for sheet in sheets] == [(24, False), (24, False)]


def test_a_header_set_as_a_form_is_read():
    gap = " " * 8
    headers = (f"SHEET{gap}REVISION{gap}SECTION\n{number}{gap} Third{gap}   4\n" for number in ("14", "22"))
    assert [(str(sheet.number), sheet.revision) for sheet in tariff(*headers).edition.sheets] == [
        ("14", 3),
        ("22", 3),
    ]


@pytest.mark.parametrize(
    ("header", "printed"),
    [
        ("Revision 3 Sheet 5", ["Revision 4 Sheet 5", "Cancels Revision 3 Sheet 5"]),
        ("Third Revision of Sheet No. 5", ["Fourth Revision of Sheet No. 5", "Cancels Third Revision of Sheet No. 5"]),
        ("Leaf 5\nRevision: 3\nSuperseding Revision: 2", ["Leaf 5 Revision: 4", "Superseding Revision: 3"]),
        (
            "3rd Revised Cal. P.U.C. Sheet No. 5",
            ["4th Revised Cal. P.U.C. Sheet No. 5", "Cancels 3rd Revised Cal. P.U.C. Sheet No. 5"],
        ),
    ],
)
def test_the_next_revision_is_labeled_in_the_tariffs_own_form(header, printed):
    style, five = tariff(header).edition.style, SheetNumber.parse("5")
    assert [style.printed_label(five, 4), style.cancels_line(five, 3)] == printed


def test_a_style_that_cannot_be_continued_is_said_to_be():
    headers = [
        f"Revised Cal. P.U.C. Sheet No. {new}-T\nCancelling Revised Cal. P.U.C. Sheet No. {old}-T"
        for new, old in ((900, 410), (512, 411))
    ]
    reading = tariff(*headers)
    assert [str(sheet.number) for sheet in reading.edition.sheets] == ["900-T", "512-T"]
    assert RENUMBERS in reading.notes
