import errno
import sqlite3

import pytest
from django.db import connection

from tests.support.screens import address


def failing(statement, error):
    def fail(execute, sql, *args):
        if sql.startswith(statement):
            with connection.wrap_database_errors:
                raise error
        return execute(sql, *args)

    return connection.execute_wrapper(fail)


def disk_full():
    if connection.vendor == "postgresql":
        return connection.Database.errors.DiskFull()
    error = sqlite3.OperationalError()
    error.sqlite_errorcode = sqlite3.SQLITE_FULL
    return error


@pytest.fixture
def browser(signed_in):
    signed_in.raise_request_exception = False
    return signed_in


def test_a_session_that_cannot_be_stored_is_not_blamed_on_the_request(browser, office):
    filing = office.draft("5", "Company", "Carrier")
    with failing('UPDATE "django_session"', disk_full()):
        page = browser.post(address("filings_filing_append", filing.pk), {"text": "A note.", "save": "1"})
    assert (page.status_code, "disk is full" in page.text, "Look at the filing" in page.text) == (503, True, True)


def test_a_script_is_told_in_json(browser):
    with failing("SELECT", OSError(errno.ENOSPC, "No space left on device")):
        reply = browser.get("/api/v1/tariffs/")
    assert (reply.status_code, reply["Retry-After"], "disk is full" in reply.json()["detail"]) == (503, "30", True)


def test_a_fault_in_the_program_is_not_passed_off_as_an_outage(browser):
    with failing("SELECT", ZeroDivisionError("planted")):
        page = browser.get(address("index"))
    assert (page.status_code, "A software error" in page.text) == (500, True)
