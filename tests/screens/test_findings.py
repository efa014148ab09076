import pytest

from apps.integrity.services import check_now
from apps.tariffs.services import save_legend
from tests.builders import make_sheet
from tests.support.screens import address, link, marked, words

SENTENCE = "Deposits are governed by Section 1.7 of this tariff."
TEXT = f"SECTION 1 - RATES\n1.1 Deposits\nNone is taken. {SENTENCE} Ask us."


@pytest.fixture
def tariff(record, paralegal):
    tariff = record(make_sheet("1", TEXT), legend={"N": "New"})
    check_now(tariff, by=paralegal)
    return tariff


@pytest.fixture
def finding(tariff):
    return tariff.findings.get(rule="reference-missing")


def test_a_finding_leads_to_its_sentence(signed_in, tariff):
    url = link(signed_in.get(address("tariffs_tariff_page", tariff.pk)), "Section 1.7 does not exist")
    sheet = signed_in.get(url)
    assert url.endswith("#marked")
    assert marked(sheet) == [SENTENCE]
    assert 'data-fault="not found"' in sheet.text
    assert link(sheet, "‹ Back to the tariff") == address("tariffs_tariff_page", tariff.pk)


def test_findings_are_filtered_by_tariff_rule_and_severity(signed_in, tariff, record, paralegal):
    other = record(carrier="Other Telephone")
    check_now(other, by=paralegal)

    def listed(**query):
        page = signed_in.get(address("integrity_finding_changelist", **query)).context["page"]
        return [(finding.tariff, finding.rule) for finding in page]

    error, notes = (tariff, "reference-missing"), [(tariff, "check-sheet-none"), (other, "check-sheet-none")]
    assert listed() == [error, *notes]
    assert listed(tariff=other.pk) == notes[1:]
    assert listed(rule="check-sheet-none") == notes
    assert listed(severity="error") == [error]
    assert listed(tariff="none") == []


def test_waiving_needs_a_reason(signed_in, finding):
    assert "Give the reason" in words(signed_in.post(address("integrity_finding_waive", finding.pk), {"reason": " "}))
    finding.refresh_from_db()
    assert finding.state == "open"


def test_a_finding_is_waived_and_reopened(signed_in, finding):
    waive = address("integrity_finding_waive", finding.pk)
    assert "Section 1.7" not in words(signed_in.post(waive, {"reason": "Staff agreed."}, follow=True))
    waived = signed_in.get(address("integrity_finding_changelist", state="waived"))
    assert "Waived by paralegal: Staff agreed." in words(waived)
    assert "so it cannot be waived" in words(signed_in.post(waive, {"reason": "Again."}))
    signed_in.post(address("integrity_finding_reopen", finding.pk))
    assert [version.state for version in finding.history.all()] == ["open", "waived", "open"]


def test_a_run_shows_as_done_then_stale(signed_in, tariff, paralegal):
    url = address("integrity_checkrun_change", tariff.check_runs.get().pk)
    assert "Done Checked 1 sheet and 1 reference just now." in words(signed_in.get(url))
    save_legend(tariff, {"T": "Text"}, by=paralegal)
    assert "Stale The tariff has changed since this check" in words(signed_in.get(url))


def test_a_crash_never_reads_as_a_pass(signed_in, record, paralegal, break_rule):
    tariff = record()
    break_rule("check-sheet-none")
    run = check_now(tariff, by=paralegal)
    page = words(signed_in.get(address("tariffs_tariff_page", tariff.pk)))
    assert "This is not a pass" in page
    assert "None open" not in page
    assert "The rule “No check sheet” crashed" in words(signed_in.get(address("integrity_checkrun_change", run.pk)))


def test_a_finding_gives_its_rule_in_words(signed_in, finding):
    shown = words(signed_in.get(address("integrity_finding_change", finding.pk)))
    assert "Every section, paragraph and sheet that is cited exists." in shown
