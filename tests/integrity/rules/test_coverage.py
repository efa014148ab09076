"""A report says what it covered, and is a pass only when nothing was left unchecked."""

from dataclasses import replace
from datetime import date

import pytest

from apps.intake.reading import Reading
from apps.intake.report import report_text
from apps.intake.review.pages import with_entries
from apps.integrity.export import checked_json
from apps.integrity.rules import check
from apps.looseleaf.sheets import NumberSource
from tests.builders import make_edition, make_sheet

ISSUED = date(2000, 12, 1)
LISTING = "CHECK SHEET\nPage\tRevision\n1\tOriginal\n2\tOriginal"


def tariff(listing=LISTING, second=None, **details):
    sheets = (
        with_entries(make_sheet("1", listing, issued=ISSUED)),
        replace(make_sheet("2", issued=ISSUED), **second or {}),
    )
    return make_edition(*sheets, **{"legend": {"N": "New", "T": "Text"}} | details)


def printed(edition):
    return " ".join(report_text(Reading(edition, ()), check(edition)).split())


def test_a_tariff_that_was_checked_whole_passes():
    coverage = checked_json(tariff(), check(tariff()))["coverage"]
    assert coverage["not_checked"] == []
    assert "The check sheet against the headers of all 2 pages." in coverage["checked"]
    assert printed(tariff()).endswith("Nothing wrong was found.")


@pytest.mark.parametrize(
    ("edition", "words"),
    [
        (tariff(second={"effective": None}), "The dates of Page 2 were not checked"),
        (tariff(second={"revision": None}), "The revision of Page 2 is not known"),
        (tariff(second={"number_source": NumberSource.INFERRED}), "inferred, not read, on Page 2"),
        (tariff(second={"scanned": True}), "OCR read Page 2"),
        (tariff(second={"on_record": False}), "The text of Page 2 is not on record"),
        (tariff(LISTING.replace("2\tOriginal", "2\t1st"), {"revision": 1}), "text of the cancelled revision"),
        (tariff(legend={}), "No legend was found"),
        (tariff("Welcome."), "No check sheet was found"),
        (tariff(commission=None), "state is not known"),
    ],
)
def test_what_was_not_checked_is_said_and_is_no_pass(edition, words):
    assert any(words in sentence for sentence in checked_json(edition, check(edition))["coverage"]["not_checked"])
    assert words in printed(edition)
    assert "Nothing wrong" not in printed(edition)


def test_a_revision_taken_from_the_check_sheet_does_not_confirm_it():
    report = check(tariff(second={"number_source": NumberSource.INFERRED}))
    assert "The check sheet against the headers of Page 1." in report.covered


def test_a_crashed_rule_is_a_thing_not_checked(break_rule):
    break_rule("date-order")
    assert check(tariff()).not_checked == ("A software error stopped the rule date-order.",)
