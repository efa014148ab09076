"""Holds a real process just after a chosen SQL statement, so that a fault strikes at the same point in every run."""

import os
import re
import time
from contextlib import contextmanager, suppress
from datetime import timedelta

import psutil
from django.apps import AppConfig
from django.conf import settings
from django.db.backends.signals import connection_created

from tests.support.processes import wait_for


@contextmanager
def trap(site, pattern):
    """Yields a function that waits for one of the site's processes to be caught. Leaving lets that process go on."""
    armed = site.data_dir / "trap"
    (draft := armed.with_suffix(".new")).write_text(pattern)
    draft.rename(armed)

    def caught():
        sprung = wait_for(lambda: next(site.data_dir.glob("trap.caught-*"), None), f"a process to run {pattern}")
        return psutil.Process(int(sprung.name.rpartition("-")[2]))

    try:
        yield caught
    finally:
        release(site)


def release(site):
    for path in site.data_dir.glob("trap*"):
        path.unlink()


class TrapsConfig(AppConfig):
    name = "tests.faults"

    def ready(self):
        from apps.core import jobs

        jobs.HEARTBEAT_INTERVAL, jobs.RESEND_AFTER, jobs.PAUSE = timedelta(seconds=0.5), timedelta(seconds=20), 2
        if "NEVER_TRAPPED" not in os.environ:
            connection_created.connect(_watch)


def _watch(connection, **signal):
    if _spring not in connection.execute_wrappers:
        connection.execute_wrappers.insert(0, _spring)


def _spring(execute, sql, *args):
    result, armed = execute(sql, *args), settings.DATA_DIR / "trap"
    with suppress(FileNotFoundError):
        if re.match(armed.read_text(), sql):
            sprung = armed.rename(f"{armed}.caught-{os.getpid()}")
            while sprung.exists():
                time.sleep(0.05)
    return result
