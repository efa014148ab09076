"""On a file of these tests' own, whichever database the suite is using."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from django.db import OperationalError
from django.db.utils import ConnectionHandler

from apps.core.outages import Outage, find_outage
from tariffsite.settings import environment
from tests.support.processes import wait_for


@pytest.fixture
def connect(tmp_path, django_db_blocker):
    with django_db_blocker.unblock():
        databases = ConnectionHandler({"default": environment.database(tmp_path)})
        yield lambda: closing(databases.create_connection("default"))


def test_a_writer_is_not_starved_by_one_that_never_rests(connect):
    turns, enough = [], []

    def hog():
        with connect() as database, database.cursor() as cursor:
            while not enough and len(turns) < 1000:
                cursor.execute("BEGIN IMMEDIATE")
                turns.append(time.sleep(0.1))
                cursor.execute("COMMIT")

    def next_turn():
        seen = len(turns)
        return wait_for(lambda: len(turns) > seen and len(turns), "the other writer's turn")

    with connect() as database, database.cursor() as cursor, ThreadPoolExecutor(1) as pool:
        hogging, waits = pool.submit(hog), []
        for _ in range(5):
            asked = next_turn()
            cursor.execute("BEGIN IMMEDIATE")
            waits.append(len(turns) - asked)
            cursor.execute("COMMIT")
        enough.append(True)
        hogging.result()
    assert sum(waits) < 25


def test_a_full_database_is_an_outage_and_a_bad_query_is_not(connect):
    with connect() as database, database.cursor() as cursor:
        cursor.execute("PRAGMA max_page_count = 2")
        with pytest.raises(OperationalError, match="full") as full:
            cursor.execute("CREATE TABLE big AS SELECT zeroblob(100000)")
        with pytest.raises(OperationalError, match="no such table") as bad:
            cursor.execute("SELECT * FROM big")
    assert (find_outage(full.value), find_outage(bad.value)) == (Outage.DISK, None)
