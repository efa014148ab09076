"""What a page costs in one of two databases, and the bound that it is held to."""

import time
from statistics import median
from typing import NamedTuple

from django.db import connections
from django.test import Client
from django.test.utils import CaptureQueriesContext

from benchmarks.measure import Targets

LIMIT = 3


class Cost(NamedTuple):
    status: int
    queries: int
    seconds: float


class Visitor:
    """One user of one of the two databases."""

    def __init__(self, database: str, username: str) -> None:
        from django.contrib.auth.models import User

        from apps.accounts.services.tokens import issue_token

        self.connection = connections["default"] = connections["default"].copy()
        self.connection.settings_dict["NAME"] = database
        user = User.objects.get(username=username)
        self.client = Client(headers={"Authorization": f"Bearer {issue_token(user, by=user)[1]}", "Host": "localhost"})
        self.client.force_login(user)

    def visit(self, address: str, **posted: str) -> Cost:
        connections["default"] = self.connection
        # Only on SQLite is the database's work part of this process's own time.
        clock = time.process_time if self.connection.vendor == "sqlite" else time.perf_counter
        self.connection.queries_log.clear()  # when it is full, every page seems to make none
        with CaptureQueriesContext(self.connection) as queries:
            start = clock()
            (response := self.client.post(address, posted) if posted else self.client.get(address)).getvalue()
            return Cost(response.status_code, len(queries), clock() - start)


def medians(turns: list[list[Cost]]) -> list[Cost]:
    return [its[-1]._replace(seconds=median(cost.seconds for cost in its)) for its in zip(*turns, strict=True)]


def compare(name: str, targets: Targets, small: Cost, large: Cost) -> None:
    times = f"{large.seconds * 1000:.0f} ms over {small.seconds * 1000:.0f} ms"
    targets.at_most(f"{name}, {times}", large.seconds / small.seconds, LIMIT)
    if large.queries > small.queries:
        targets.at_most(f"{name}, queries", large.queries, small.queries)
    if large.status != small.status:
        targets.at_most(f"{name}, answers that differ ({small.status} and {large.status})", 1, 0)
