"""Before the tariff is accused, the reading is suspected. Each case has a look-alike that is a real fault."""

from dataclasses import replace

import pytest

from apps.integrity.rules import check
from apps.looseleaf.drafting.check_sheet import regenerate_check_sheet
from apps.looseleaf.front_matter.check_sheet_text import read_entries
from apps.looseleaf.rates import read_rates, unread_rows
from apps.looseleaf.text.body import Body
from tests.builders import make_edition, make_sheet

RULES = "SECTION 1 - RULES\n1.1 Orders\nAn order is given by telephone.\n1.2 Bills\nBills are sent each month."
AS_READ = {"furniture": ("Original Page",)}


def missing(*texts, first=1, **details):
    edition = make_edition(*(make_sheet(str(number), text, **details) for number, text in enumerate(texts, first)))
    report = check(edition, only=("reference-missing", "numbering"))
    assert not report.crashed
    return [finding.subject for finding in report.findings]


@pytest.mark.parametrize(
    ("words", "subjects"),
    [
        ("See 807 KAR 5:006, Section 15(1)(b).", []),
        ("The fee is set forth in 52 Pa. Code § 3.22.", []),
        ("It is charged in accordance with 17.10.650 NMAC.", []),
        ("See N.J.A.C. 14:3, Section 3.4.", []),
        ("It is defined in the Acme Tariff Section 3.9.", []),
        ("See Section 2 of Schedule S.", []),
        ("It is defined in this Tariff Section 3.9.", ["3.9"]),
        ("See Section 3.9 of the Company's Tariff.", ["3.9"]),
        ("See Section II.B. below.\nII. REVIEW\nA. Costs are reported.\nB. Rates may change.", []),
        ("See Section II.C. below.\nII. REVIEW\nA. Costs are reported.\nB. Rates may change.", ["2.C"]),
        ("See Section 8 of this Schedule.\n8. Construction\nPoles are set by the Company.", []),
        ("See Section 8.\n8. Holidays are billed at the night rate.", ["8"]),
        ("Lines meet the standard set forth in T1.403, and Rule 7 of the Commission.", []),
        ("Numbers run so:\n\n1.\n\n1.1\n\n1.1.1\n\n1.1.1.A", []),
    ],
)
def test_a_section_is_missing_only_if_nothing_else_explains_it(words, subjects):
    assert missing(RULES, words) == subjects


def test_rules_and_lettered_sections_have_their_references():
    rules = "RULE 1 - ORDERS\nA. See Rule 2.B and Rule 7.\nRULE 2 - DEPOSITS\nA. None is asked.\nB. One is."
    lettered = "A1. RULES\nA1.1 Orders\nSee A2.1 following and A2.9 following.\nA2. RATES\nA2.1 Monthly Rates"
    assert (missing(rules), missing(lettered)) == (["7"], ["A2.9"])


def test_what_one_schedule_cites_outside_itself_is_no_error():
    text = "Riders are on Sheet 150. See Section 6."
    assert missing(text, first=53, **AS_READ) == []
    assert missing(RULES, text, **AS_READ) == ["150", "6"]
    excerpt = make_edition(make_sheet("53", text, **AS_READ))
    assert any("only part of a tariff" in sentence for sentence in check(excerpt).not_checked)


def test_many_findings_of_one_kind_are_one_doubt_about_the_reading():
    citing = make_sheet("2", " ".join(f"See Section 1.{number}." for number in range(3, 15)), **AS_READ)
    edition = make_edition(make_sheet("1", RULES, **AS_READ), citing)
    report = check(edition, only=("reference-missing",))
    (finding,) = report.findings
    assert (finding.severity, "12 times, for 1.3, 1.4" in finding.message) == ("warning", True)
    assert any("may have been misread" in sentence for sentence in report.not_checked)
    assert len(check(edition, only=("reference-missing",), each_finding=True).findings) == 12
    typed = replace(edition, sheets=tuple(replace(sheet, furniture=()) for sheet in edition.sheets))
    assert len(check(typed, only=("reference-missing",)).findings) == 12


@pytest.mark.parametrize(
    ("listing", "faults"),
    [
        ("Page\tRevision\n1 through 3\tOriginal\n4\t2nd Revised", []),
        ("Page\tRevision\n1 - 4\tOriginal", [("check-sheet-revision", "4")]),
        ("Revision\tSheet\nOriginal\t1\nOriginal\t2\n1st\t3\n2nd\t4", [("check-sheet-revision", "3")]),
        ("Pages 1 through 4 are in effect.\nPage\tRevision\n4\t2nd", []),
        (
            "Pages 1 through 4 are in effect.\nPage\tRevision\n2\t1st",
            [("check-sheet-revision", "2"), ("check-sheet-unlisted", "4")],
        ),
    ],
)
def test_check_sheets_with_ranges_the_revision_first_or_only_revised_sheets(listing, faults):
    check_sheet = make_sheet("1", f"CHECK SHEET\n{listing}")
    sheets = (
        replace(check_sheet, entries=read_entries(check_sheet.body)),
        make_sheet("2"),
        make_sheet("3"),
        make_sheet("4", revision=2),
    )
    findings = check(make_edition(*sheets), only=("check-sheet",)).findings
    assert sorted((finding.rule, finding.subject) for finding in findings) == faults

    draft = make_edition(sheets[0], make_sheet("2", revision=1, drafted=True), *sheets[2:])
    ((text, entries),) = regenerate_check_sheet(draft, next_revision=lambda number: 1, taken=tuple).values()
    assert read_entries(Body.parse(text)) == entries
    assert [(str(entry.sheet), entry.revision) for entry in entries] == [("1", 1), ("2", 1), ("3", 0), ("4", 2)]


@pytest.mark.parametrize(
    ("table", "read"),
    [
        ("Plan\tDay\tNight\nHome\t$0.089\t$0.055\tR", {"$0.089": "Day", "$0.055": "Night"}),
        (
            "Plan\tDay\t\tEvening\t\tNight\nHome\t$0.089\t\t$0.071\t$0.055",
            {"$0.089": "Day", "$0.071": "Evening", "$0.055": "Night"},
        ),
        ("Day\tNight\nHome\t$0.089\t$0.055", {"$0.089": "Day", "$0.055": "Night"}),
    ],
)
def test_a_rate_is_given_under_its_own_heading(table, read):
    edition = make_edition(make_sheet("1", table))
    assert {rate.printed: rate.column for rate in read_rates(edition, edition.sheets[0])} == read


def test_a_row_with_more_rates_than_headings_is_unread():
    edition = make_edition(
        make_sheet("1", "Plan\tDay\tNight\nHome\t$0.09\t$0.05\nShop\t$0.11\t$0.08\t$0.07\nFarm\t$0.06\t$0.04")
    )
    assert [row.text for row in unread_rows(edition)] == ["Shop\t$0.11\t$0.08\t$0.07"]
    assert [rate.row for rate in read_rates(edition, edition.sheets[0]) if rate.amount] == [
        "Home",
        "Home",
        "Farm",
        "Farm",
    ]
