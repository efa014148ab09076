import pytest
from django.conf import settings
from django.utils import timezone

from apps.accounts.services import system_user
from apps.core.jobs import STUCK_AFTER
from apps.intake.models import Upload
from apps.integrity import rules, tasks
from apps.integrity.models import CheckRun, Finding, Trigger
from apps.integrity.services import check_now, reopen, request_check, waive
from apps.looseleaf.refusal import Refused
from apps.tariffs.services import archive, save_legend
from tariffsite import celery_app
from tests.builders import make_sheet

LEGEND = {"N": "New"}
MENDED = LEGEND | {"T": "Text"}
TEXT = "SECTION 1 - RATES\n1.1 Deposits\nDeposits are governed by Section 1.7 of this tariff. [[T]]"


@pytest.fixture
def tariff(record):
    return record(make_sheet("1", TEXT), legend=LEGEND)


@pytest.fixture
def check(tariff, paralegal):
    """Checks the tariff, and returns its finding about the symbol T."""

    def run():
        check_now(tariff, by=paralegal)
        return Finding.objects.get(rule="symbol-undefined")

    return run


def test_a_run_records_what_it_checked_and_where_each_finding_is(tariff, paralegal):
    run = request_check(tariff, by=paralegal)
    assert run.status == "queued"
    tasks.check_tariff(run.pk)
    run.refresh_from_db()
    assert (run.status, run.sheet_count, run.reference_count) == ("done", 1, 1)
    assert (set(run.rules), run.as_of) == (set(rules.RULES), tariff.commission.today())
    finding = Finding.objects.get(rule="reference-missing")
    assert (finding.subject, finding.sheet_number, finding.state) == ("1.7", "1", "open")
    assert "1.7" in finding.quote
    assert finding.revision.text[finding.offset :].startswith(finding.quote)
    assert finding.history.get().history_user == paralegal


def test_a_task_delivered_twice_or_for_no_run_does_nothing(tariff, paralegal):
    run = check_now(tariff, by=paralegal)
    tasks.check_tariff(run.pk)
    tasks.check_tariff(run.pk + 1)
    assert (CheckRun.objects.get().attempts, CheckRun.objects.get().finished_at) == (1, run.finished_at)


def test_changes_queue_one_run_on_commit(tariff, paralegal, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        save_legend(tariff, MENDED, by=paralegal)
        save_legend(tariff, LEGEND, by=paralegal)
        assert not CheckRun.objects.exists()
    run = CheckRun.objects.get()
    assert (run.trigger, run.requested_by, sent) == (Trigger.CHANGE, paralegal, [(run.task_name, run.pk)])


def test_a_run_already_under_way_does_not_serve_a_new_request(tariff, paralegal):
    first = request_check(tariff, by=paralegal)
    first.claim()
    assert request_check(tariff, by=paralegal) != first


def test_a_run_is_stale_after_a_change_or_a_long_wait(tariff, paralegal):
    check_now(tariff, by=paralegal)
    save_legend(tariff, MENDED, by=paralegal)
    request_check(tariff, by=paralegal)
    assert [run.status for run in CheckRun.objects.all()] == ["queued", "stale"]
    CheckRun.objects.update(heard_at=timezone.now() - STUCK_AFTER * 2)
    assert [run.status for run in CheckRun.objects.all()] == ["stale", "stale"]


def test_a_run_overtaken_by_a_change_stores_no_findings(tariff, paralegal, monkeypatch):
    real = rules.check
    monkeypatch.setattr(rules, "check", lambda edition, **_: save_legend(tariff, MENDED, by=paralegal) or real(edition))
    assert check_now(tariff, by=paralegal).status == "stale"
    assert not Finding.objects.exists()


def test_a_finding_keeps_its_identity_closes_and_comes_back(tariff, paralegal, check):
    first, second = check(), check()
    assert (second.pk, second.first_seen, second.history.count()) == (first.pk, first.first_seen, 1)
    assert second.last_seen > first.last_seen
    save_legend(tariff, MENDED, by=paralegal)
    assert (check().state, check().last_seen) == ("closed", second.last_seen)
    save_legend(tariff, LEGEND, by=paralegal)
    assert [row.state for row in check().history.all()] == ["open", "closed", "open"]


def test_a_waiver_needs_a_reason_and_lasts_until_reopened(paralegal, check):
    with pytest.raises(Refused, match="Give the reason"):
        waive(check(), " ", by=paralegal)
    waive(check(), "Staff accepted it.", by=paralegal)
    finding = check()
    assert (finding.state, finding.waiver_reason, finding.waived_by) == ("waived", "Staff accepted it.", paralegal)
    with pytest.raises(Refused, match="is waived"):
        waive(finding, "Again.", by=paralegal)
    reopen(finding, by=paralegal)
    assert (check().state, check().waiver_reason) == ("open", "")


def test_a_waiver_does_not_cover_a_defect_that_returns(tariff, paralegal, check):
    waive(check(), "Staff accepted it.", by=paralegal)
    save_legend(tariff, MENDED, by=paralegal)
    with pytest.raises(Refused, match="is closed"):
        reopen(check(), by=paralegal)
    save_legend(tariff, LEGEND, by=paralegal)
    assert check().state == "open"


def test_a_crashed_rule_closes_nothing_and_stops_no_other(check, break_rule):
    before = check()
    break_rule("symbol-undefined")
    after, run = check(), CheckRun.objects.first()
    assert (after.state, after.last_seen) == ("open", before.last_seen)
    assert (run.status, set(rules.RULES) - set(run.rules)) == ("crashed", {"symbol-undefined"})
    assert "ZeroDivisionError" in run.crashed_rules["symbol-undefined"]
    assert "symbol-undefined" in run.error
    assert Finding.objects.get(rule="reference-missing").last_seen > before.last_seen


def test_the_nightly_task_queues_every_tariff_but_the_archived(tariff, record, paralegal):
    archive(record(), by=paralegal)
    tasks.check_all_tariffs()
    run = CheckRun.objects.get()
    assert (run.tariff, run.trigger, run.requested_by) == (tariff, Trigger.NIGHTLY, system_user())


def test_every_task_that_is_named_exists():
    celery_app.loader.import_default_modules()
    scheduled = {entry["task"] for entry in settings.CELERY_BEAT_SCHEDULE.values()}
    assert {*scheduled, CheckRun.task_name, Upload.task_name} <= set(celery_app.tasks)
