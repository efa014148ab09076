"""For each rule, what it finds and what it must let pass."""

from datetime import date

import pytest

from apps.integrity.rules import check
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import CheckSheetEntry, NumberSource
from tests.builders import make_edition
from tests.builders import make_sheet as sheet

MAY, JUNE = date(2000, 5, 1), date(2000, 6, 1)
INFERRED = {"number_source": NumberSource.INFERRED}
MOVED = "Material on this page was moved to Page 2."
RULES_SHEET = sheet("2", "SECTION 2 - RULES\n2.1 Deposits\n2.2 Reserved for Future Use")


def listing(rows, **details):
    """Sheet 1, as a check sheet of rows like "2:1*"."""
    pairs = [row.split(":") for row in rows.split()]
    entries = [
        CheckSheetEntry(SheetNumber.parse(number), None if "?" in level else int(level.rstrip("*")), "*" in level)
        for number, level in pairs
    ]
    return sheet("1", "CHECK SHEET", entries=tuple(entries), **details)


def contents(row):
    return [sheet("1", f"TABLE OF CONTENTS\n{row}"), RULES_SHEET]


def found(rule, sheets, legend="NT"):
    report = check(make_edition(*sheets, legend=dict.fromkeys(legend, "")))
    assert rule in report.checked
    return ", ".join(f"{each.severity} {each.subject}".strip() for each in report.findings if each.rule == rule)


CASES = {
    "check-sheet-revision": [
        ([listing("1:0 2:0"), sheet("2", revision=1)], "error 2"),
        ([listing("1:0 2:0"), sheet("2", revision=1, **INFERRED)], "warning 2"),
        ([listing("1:0 2:?"), sheet("2")], "warning 2"),
        ([listing("1:0 2:1"), sheet("2", revision=1), sheet("2", left_in=True)], ""),
        ([listing("1:0 2:1"), sheet("2", revision=None)], ""),
    ],
    "check-sheet-unlisted": [
        ([listing("1:0 2.1:0"), sheet("2.1"), sheet("2.10")], "error 2.10"),
        ([listing("1:0"), sheet("2", **INFERRED)], "warning 2"),
        ([sheet("1")], ""),
    ],
    "check-sheet-absent": [
        ([listing("1:0 2:0 3:0"), sheet("3")], "error 2"),
        ([listing("1:0 2:0 3:0"), sheet("3", **INFERRED)], "warning 2"),
        ([listing("1:0 2:0"), sheet("2", on_record=False)], ""),
    ],
    "check-sheet-duplicate": [([listing("1:0 2:0 2:0"), sheet("2")], "error 2"), ([listing("1:0 1.1:0")], "")],
    "check-sheet-asterisk": [
        ([listing("1:1* 2:1", issued=JUNE), sheet("2", issued=JUNE)], "warning 2"),
        ([listing("1:1* 2:1*", issued=JUNE), sheet("2", issued=MAY)], "warning 2"),
        ([listing("1:1 2:1*"), sheet("2")], "warning 1"),
        ([listing("1:1* 2:1*", issued=JUNE), sheet("2")], ""),
        ([listing("1:0 2:0", issued=JUNE), sheet("2", issued=JUNE)], ""),
    ],
    "check-sheet-none": [([sheet()], "note"), ([listing("1:0")], ""), ([sheet(on_record=False)], "")],
    "sheet-duplicate": [
        ([sheet("2", revision=1), sheet("2")], "error 2"),
        ([sheet("2", revision=1), sheet("2", **INFERRED)], "warning 2"),
        ([sheet("2.1"), sheet("2.10")], ""),
    ],
    "revision-sequence": [
        ([sheet(revision=2, cancels=2)], "error 1"),
        ([sheet(revision=3, cancels=1, previous=sheet(revision=2))], "error 1"),
        ([sheet(revision=3, cancels=1, previous=sheet(revision=1))], ""),
    ],
    "date-order": [
        ([sheet(issued=JUNE, effective=MAY)], "error 1"),
        ([sheet(issued=MAY, effective=MAY)], ""),
        ([sheet(issued=MAY, effective=None)], ""),
    ],
    "reference-missing": [
        ([RULES_SHEET, sheet("3", "See Section 2.9.")], "error 2.9"),
        ([RULES_SHEET, sheet("3", "See Section 2.9.", **INFERRED)], "error 2.9"),
        ([RULES_SHEET, sheet("3", "It is as in (a) above.")], "error (a)"),
        ([sheet("1", "See Page 9.")], "error 9"),
        ([sheet("1", "See Page 9.", **INFERRED)], "warning 9"),
        ([RULES_SHEET, sheet("3", "See Section 2.1 and Section 9 of the Act.")], ""),
        ([sheet("1", "See Section 2.9."), sheet("2", "", on_record=False)], ""),
    ],
    "reference-reserved": [
        ([RULES_SHEET, sheet("3", "See Section 2.2.")], "warning 2.2"),
        ([RULES_SHEET, sheet("3", "See Section 2.")], ""),
    ],
    "contents-missing": [
        (contents("2.3 Taxes\t2"), "warning 2.3"),
        (contents("2.3 Reserved for Future Use\t2"), ""),
        (contents("2.3\tTaxes\tFees\tUse"), ""),
        ([*contents("2.3\tTaxes\tFees\tUse"), sheet("3", "See Section 2.3.")], "warning 2.3"),
    ],
    "contents-sheet": [(contents("2.1 Deposits\t3"), "warning 2.1"), (contents("2.1 Deposits\t2"), "")],
    "contents-title": [
        (contents("2.1 Taxes\t2"), "warning 2.1"),
        (contents("2.1 CUSTOMER DEPOSIT\t2"), ""),
        ([contents("Section 2 - Rules\t2")[0], sheet("2", "2.0 General")], ""),
    ],
    "numbering-gap": [
        ([sheet("1", "2.1 Use\n2.4 Taxes")], "warning 2.2"),
        ([sheet("1", "2.1 Use\n2.2 Reserved\n2.3 Taxes\n2.9 Mbps\t$5")], ""),
    ],
    "numbering-duplicate": [
        ([sheet("1", "2.1 Use\nIt is lawful."), sheet("2", "2.1 Taxes")], "warning 2.1"),
        ([sheet("1", "2.1 Use\nIt is lawful."), sheet("2", "2.1 Use\nIt is paid for.")], ""),
        ([sheet("1", "SECTION 2 - RULES\n2.0 General")], ""),
    ],
    "symbol-undefined": [([sheet("1", "It is due. [[C]]")], "error C"), ([sheet("1", "(C) It is due. [[T]]")], "")],
    "moved-note-unmatched": [
        ([sheet("1", MOVED), sheet("2")], "warning 1"),
        ([sheet("1", MOVED), sheet("2", "Material on this page formerly appeared on Page 1.")], ""),
        ([sheet("1", MOVED, issued=MAY), sheet("2", revision=1, issued=JUNE)], ""),
        ([sheet("1", MOVED), sheet("2", revision=1)], ""),
    ],
}


@pytest.mark.parametrize(
    ("rule", "sheets", "expected"), [(rule, *case) for rule, cases in CASES.items() for case in cases]
)
def test_rule(rule, sheets, expected):
    assert found(rule, sheets) == expected


def test_with_no_legend_no_letter_is_accused():
    sheets = [sheet("1", "One. [[N]]"), sheet("2", "Two. [[N]]")]
    assert found("symbol-undefined", sheets, legend="") == ""


@pytest.mark.parametrize(
    ("words", "state"),
    [
        ("Service is furnished between points within the State of Delaware.", "DE"),
        ("Calls may be placed anywhere within West Virginia.", "WV"),
        ("Write to the Georgia Public Service Commission.", "GA"),
        ("Write to the Public Utilities Commission of Ohio.", "OH"),
        ("Deposits follow Section 392.200, RSMo.", "MO"),
        ("Service is furnished within the State of Rhode Island.", ""),
        ("The Company is a Delaware corporation.", ""),
        ("The Company is organized under the laws of the State of Delaware.", ""),
        ("The Company, a limited liability company of the State of Delaware, files this tariff.", ""),
        ("Write to 12 Main Street, Raleigh, North Carolina 27609.", ""),
        ("Service is available in Maine, Vermont and Ohio.", ""),
        ("Customers in Washington County and Kansas City are served.", ""),
        ("Calls terminating in Alaska or Hawaii are interstate.", ""),
        ("Write to the Federal Communications Commission, Washington, D.C.", ""),
    ],
)
def test_foreign_jurisdiction(words, state):
    assert found("foreign-jurisdiction", [sheet("1", words)]) == (state and f"warning {state}")


@pytest.mark.parametrize(
    ("bands", "faulty"),
    [
        ("0-10|11-20|31-40", True),
        ("0-10|11-20|15-40", True),
        ("0-10|21-30|11-20", True),
        ("$0 - $100|$200 - $300", True),
        ("0-10|10-20|Over 20", False),
        ("$0 - $99.99|$100 - $199|$200 +", False),
        ("0 - 1.0|1.1 - 2.0", False),
        ("21-30|11-20|0-10", False),
        ("Up to 100|Up to 500", False),
    ],
)
def test_rate_tier(bands, faulty):
    table = "\n".join(f"{band}\t$0.10" for band in bands.split("|"))
    assert found("rate-tier", [sheet("1", f"3.1 Usage\nA. Day\n{table}")]) == ("warning 3.1" if faulty else "")
