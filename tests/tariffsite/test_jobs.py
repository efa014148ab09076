"""A check goes through the broker to the worker that `serve` started."""

import pytest

from tests.support.processes import wait_for

REQUEST_CHECK = """
from django.conf import settings
from django.db import connection
from apps.integrity.services import request_check
tariff = Tariff.objects.get(commission__code="ID")
run = request_check(tariff, by=User.objects.get(username="admin"))
print(connection.vendor, settings.CELERY_BROKER_URL.partition(":")[0], run.state, run.pk)
"""
OUTCOME = """
run = CheckRun.objects.get(pk={key})
if run.finished:
    print(run.status, run.attempts, run.sheet_count, run.finding_count)
"""


@pytest.mark.parametrize(
    ("fixtures", "parts"),
    [
        ({}, ["sqlite", "sqla+sqlite"]),
        ({"DATABASE_URL": "postgres_url", "REDIS_URL": "redis_url"}, ["postgresql", "redis"]),
    ],
    ids=["embedded", "postgresql-redis"],
)
def test_the_worker_runs_a_requested_check(request, start_site, fixtures, parts):
    site = start_site("--samples", **{name: request.getfixturevalue(fixture) for name, fixture in fixtures.items()})

    *used, state, key = site.shell(REQUEST_CHECK).split()
    assert (used, state) == (parts, "queued")
    assert wait_for(lambda: site.shell(OUTCOME.format(key=key)), "the check") == "done 1 10 3"
