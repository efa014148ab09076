import signal
import time
from contextlib import contextmanager

import pytest
from celery import Celery

from apps.core import jobs
from apps.filings.models import FilingCheck
from tariffsite import celery_app
from tests.faults.traps import release, trap
from tests.faults.watched import FILED
from tests.support.processes import has_ended, wait_for
from tests.support.screens import address

pytestmark = pytest.mark.full


@contextmanager
def stopped(redis):
    redis.stop(signal.SIGKILL)
    try:
        yield
    finally:
        redis.start()


@contextmanager
def frozen(redis):
    redis.popen.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        redis.popen.send_signal(signal.SIGCONT)


@pytest.mark.parametrize("away", [stopped, frozen])
def test_work_is_saved_without_redis_and_checked_when_it_returns(large_site, away):
    site = large_site
    draft, filing = site.ask("approved_filing"), site.ask("approved_filing")
    [[tariff]] = site.ask("rows", "filings.Filing", {"pk": filing}, "tariff")
    pages = address("filings_filing_page", draft), address("tariffs_tariff_page", tariff)
    site.settle()
    with away(site.redis):
        edit = {"started_from": "Service is offered by day.", "text": "Service is offered by night.", "save": "1"}
        assert site.visit(address("filings_filing_edit", draft, "1"), **edit).status == 302
        assert site.file(filing).status == 302
        assert site.ask("traces", filing) == FILED
        for page in pages:
            assert "Checks are delayed" in site.visit(page).words
    site.settle()
    assert "No error stops it" in site.visit(pages[0]).words
    assert "Checked 1 sheet" in site.visit(pages[1]).words
    for page in pages:
        assert "delayed" not in site.visit(page).words


def test_a_worker_that_ends_a_job_while_redis_is_frozen_takes_the_next(large_site):
    site, label = large_site, "integrity.CheckRun"
    tariff = site.ask("new_tariff", "Service is offered at all hours.")
    site.settle()
    with trap(site, 'UPDATE "integrity_checkrun" SET "stage"') as caught:
        first, worker = site.ask("ask_for_check", tariff), caught()
        with frozen(site.redis):
            release(site)
            assert site.outcome(label, first) == ["done", 1]
            time.sleep(3)  # for whatever it now says to Redis to time out
    assert site.outcome(label, site.ask("ask_for_check", tariff)) == ["done", 1]
    assert not has_ended(worker.pid)


def test_a_worker_that_stops_taking_jobs_is_replaced(large_site):
    site = large_site
    site.settle()
    with Celery(broker=site.redis.url, set_as_current=False) as remote:
        wait_for(lambda: len(remote.control.cancel_consumer("checks", reply=True)) == 2, "both workers to obey")
    site.ask("new_tariff", "Service is offered at all hours.")
    site.settle()
    assert "This worker (checks) has left jobs waiting" in site.process.output
    assert "This worker (documents) has left" not in site.process.output


def test_a_save_that_queues_many_jobs_waits_for_the_broker_once(
    office, monkeypatch, django_capture_on_commit_callbacks
):
    drafts = [office.draft("5", "Company", "Carrier") for _ in range(3)]
    filing = office.approve(office.draft("6", "Company", "Carrier"))
    FilingCheck.objects.filter(state="queued").delete()
    tries = []

    def time_out(name, args):
        tries.append(name)
        raise TimeoutError

    monkeypatch.setattr(celery_app, "send_task", time_out)
    monkeypatch.setattr(jobs, "PAUSE", 3600)
    with django_capture_on_commit_callbacks(execute=True):
        office.then(filing, "file", on=filing.issued)
    assert len(tries) == 1
    assert [draft.checks.get(state="queued").delayed for draft in drafts] == [True] * 3
