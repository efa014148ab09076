import pytest

from tests.faults.traps import trap
from tests.support.processes import has_ended, wait_for

pytestmark = pytest.mark.full


def kill_worker(site, label, request, *args, after):
    """Ask for a job, and kill its worker just after this statement. Returns the job's key, once it has been redone."""
    site.settle()
    with trap(site, after) as caught:
        key, worker = site.ask(request, *args), caught()
        worker.kill()
        wait_for(lambda: has_ended(worker.pid), "the worker to end")
    assert site.ask("rows", label, {"pk": key}, "state") == [["running"]]
    site.ask("let_a_minute_pass", label, key)
    assert site.outcome(label, key) == ["done", 2]
    return key


def test_in_an_import(small_site):
    site = small_site
    key = kill_worker(site, "intake.Upload", "ask_for_import", after='INSERT INTO "intake_proofreading"')
    assert len(site.ask("rows", "intake.Proofreading", {"upload": key}, "pk")) == 1
    site.assert_sound()


def test_in_a_check(large_site):
    site = large_site
    tariff = site.ask("new_tariff", "Deposits are governed by Section 9.9 of this tariff.")
    site.settle()
    findings = site.ask("rows", "integrity.Finding", {"tariff": tariff}, "pk", "rule", "state")
    assert "reference-missing" in [rule for _, rule, _ in findings]
    kill_worker(site, "integrity.CheckRun", "ask_for_check", tariff, after='UPDATE "integrity_finding"')
    assert site.ask("rows", "integrity.Finding", {"tariff": tariff}, "pk", "rule", "state") == findings
    site.assert_sound()


def test_in_a_package(large_site):
    site = large_site
    filing, before = site.ask("approved_filing"), site.ask("orphans")
    kill_worker(site, "audit.Export", "ask_for_package", filing, after='UPDATE "accounts_chainhead"')
    assert len(site.ask("rows", "accounts.Event", {"filing_id": filing, "kind": "export"}, "pk")) == 1
    assert len(site.ask("orphans")) == len(before) + 1
    site.assert_sound()


def test_a_worker_on_a_long_stage_keeps_itself_heard(either_site):
    site, label, heard = either_site, "integrity.CheckRun", set()
    tariff = site.ask("new_tariff", "Service is offered at all hours.")
    site.settle()
    with trap(site, 'UPDATE "integrity_checkrun" SET "stage"') as caught:
        key = site.ask("ask_for_check", tariff)
        caught()
        wait_for(lambda: heard.update(*site.ask("rows", label, {"pk": key}, "heard_at")) or len(heard) > 2, "a pulse")
    assert site.outcome(label, key) == ["done", 1]
