"""Whatever strikes during a filing, it happens wholly or not at all."""

import resource
import signal
from contextlib import contextmanager

import pytest

from tests.faults.traps import release, trap
from tests.faults.watched import FILED, NOT_FILED
from tests.support.processes import has_ended, wait_for
from tests.support.screens import address

pytestmark = pytest.mark.full

BEFORE_THE_PACKAGE = 'INSERT INTO "tariffs_issuance"'
BEFORE_THE_COMMIT = 'UPDATE "accounts_chainhead"'
AFTER_THE_COMMIT = 'INSERT INTO "integrity_checkrun"'
LOOK = "either stored whole or not stored at all. Look at the filing"


@contextmanager
def database_stopped(site):
    site.postgres.stop(signal.SIGQUIT)  # with no checkpoint, as in a crash
    try:
        yield
    finally:
        site.postgres.start()
        site.postgres.wait_for(lambda: "ready to accept connections" in site.postgres.output, "PostgreSQL was ready")


@contextmanager
def no_room(process):
    """The kernel refuses what this process writes past the first kilobyte of any file."""
    usual = process.rlimit(resource.RLIMIT_FSIZE)
    process.rlimit(resource.RLIMIT_FSIZE, (1024, usual[1]))
    try:
        yield
    finally:
        process.rlimit(resource.RLIMIT_FSIZE, usual)


def approved(site):
    filing = site.ask("approved_filing")
    site.settle()
    return filing


def assert_filed_once_when_sent_again(site, filing, traces):
    assert site.ask("traces", filing) == traces
    reply = site.file(filing)
    assert "This filing is filed" in reply.words if traces == FILED else reply.status == 302
    assert site.ask("traces", filing) == FILED
    site.assert_sound()


def test_the_server_is_killed(small_site):
    site, filing = small_site, approved(small_site)
    with trap(site, BEFORE_THE_COMMIT) as caught:
        reply, server = site.start_filing(filing), caught()
        children = server.children()
        assert site.process.stop(signal.SIGKILL) == -signal.SIGKILL
    assert isinstance(reply.exception(), ConnectionError)
    wait_for(lambda: all(has_ended(child.pid) for child in children), "the workers to follow it")
    site.start()
    assert len(site.ask("orphans")) == 1
    assert_filed_once_when_sent_again(site, filing, NOT_FILED)


@pytest.mark.parametrize(
    ("moment", "traces"), [(BEFORE_THE_COMMIT, NOT_FILED), (AFTER_THE_COMMIT, FILED)], ids=["before", "after"]
)
def test_the_database_stops_around_the_commit(large_site, moment, traces):
    site, filing = large_site, approved(large_site)
    with trap(site, moment) as caught:
        reply = site.start_filing(filing)
        caught()
        with database_stopped(site):
            page = site.visit(address("filings_filing_page", filing))
    assert (page.status, "The database is not answering" in page.words, LOOK in page.words) == (503, True, False)
    told = reply.result()
    assert (told.status, LOOK in told.words) == ((302, False) if traces == FILED else (503, True))
    assert_filed_once_when_sent_again(site, filing, traces)


def test_a_job_that_loses_the_database_is_run_again(large_site):
    site, label = large_site, "audit.Export"
    filing = approved(site)
    with trap(site, BEFORE_THE_COMMIT) as caught:
        key, worker = site.ask("ask_for_package", filing), caught()
        with database_stopped(site):
            pass
    again = {"pk": key, "attempts": 2}
    wait_for(lambda: site.ask("let_a_minute_pass", label, key) or site.ask("rows", label, again, "pk"), "a second try")
    assert site.outcome(label, key) == ["done", 2]
    assert not has_ended(worker.pid)
    site.assert_sound()


@pytest.mark.parametrize(
    ("moment", "status", "sentence", "left_over"),
    [
        (BEFORE_THE_PACKAGE, 200, "The package could not be saved, so nothing was filed", 0),
        (BEFORE_THE_COMMIT, 503, "The server's disk is full", 1),
    ],
    ids=["file-store", "sqlite"],
)
def test_the_disk_fills(small_site, moment, status, sentence, left_over):
    site, filing = small_site, approved(small_site)
    with trap(site, moment) as caught:
        reply = site.start_filing(filing)
        with no_room(caught()):
            release(site)
            told = reply.result()
    assert (told.status, sentence in told.words) == (status, True)
    assert len(site.ask("orphans")) == left_over
    assert_filed_once_when_sent_again(site, filing, NOT_FILED)
