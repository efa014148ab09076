import pytest

from apps.integrity.rules import RULES, Rule, Severity, check
from apps.looseleaf.sheets import NumberSource
from tests.builders import make_edition, make_sheet

HEADINGS = "SECTION 2 - RULES\n2.1 General\n2.2 Deposits\n2.3 Late Payment Charge\n2.4 Billing\n"


def broken_references(text, **details):
    findings = check(make_edition(make_sheet("1", HEADINGS + text, **details))).findings
    return [finding for finding in findings if finding.rule == "reference-missing"]


def test_a_finding_quotes_its_sentence():
    (finding,) = broken_references("Bills are monthly. Example, Inc. follows Section 2.9 here. Pay promptly.")
    assert finding.quote == "Example, Inc. follows Section 2.9 here."
    assert finding.sheet.body.plain[finding.offset :].startswith(finding.quote)


def test_a_doubt_is_told():
    (finding,) = broken_references("See Page 9.", number_source=NumberSource.INFERRED)
    assert "rests on inferred sheet numbers" in finding.message


def test_identity_outlives_other_edits():
    (before,) = broken_references("See Section 2.9.")
    other, after, again = broken_references("See Section 2.8.\nRead Section 2.9 now, and then Section 2.9.", revision=1)
    assert after.identity == before.identity
    assert len({other.identity, after.identity, again.identity}) == 3


def test_a_crash_stops_no_other_rule_and_is_no_pass(monkeypatch):
    def crashing(edition):
        yield from RULES["check-sheet-none"].find(edition)
        raise LookupError("lost")

    monkeypatch.setitem(
        RULES, "check-sheet-revision", Rule("check-sheet-revision", Severity.ERROR, "", crashing, Severity.ERROR)
    )
    report = check(make_edition(make_sheet("1", "See Page 9.")))
    assert "LookupError: lost" in report.crashed["check-sheet-revision"]
    assert set(report.checked) == set(RULES) - {"check-sheet-revision"}
    assert [finding.rule for finding in report.findings] == ["reference-missing", "check-sheet-none"]


@pytest.mark.parametrize(
    ("text", "suggested"),
    [
        ("A deposit may be required under Section 2.9.", '2.2 ("Deposits")'),
        ("See Section 2.9, Late Payment Charges.", '2.3 ("Late Payment Charge")'),
        ("2.4.1 One is due.\n2.4.2 It is as in (a) above.", "2.4.1"),
        ("A bond may be required under Section 2.9.\n2.5 Complaints", None),
        ("A deposit is held. A bond may be required under Section 2.9.", None),
        ("A service charge applies under Section 2.9.", None),
        ("In general, see Section 2.9.", None),
        ("Billing is described in Section 2.9.", None),
        ("A deposit or a late payment charge is due under Section 2.9.", None),
        ("Deposits are described in Sections 2.2 and 2.9.", None),
    ],
)
def test_suggestions(text, suggested):
    (finding,) = broken_references(text)
    assert f"Perhaps {suggested}" in finding.message if suggested else "Perhaps" not in finding.message
