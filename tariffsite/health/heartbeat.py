"""Heartbeat files, which each worker and the scheduler keep touching so that the web server knows they run.

One file says that the process lives. One for each of its duties says that it can also reach the broker.
Celery's own ping will not do: the embedded broker cannot carry it, and a busy worker does not answer it.
"""

import atexit
import logging
import os
import socket
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.conf import settings

from tariffsite.health.probes import broker_trouble

logger = logging.getLogger(__name__)

INTERVAL = 2  # seconds
SILENT_AFTER = 15
FORGOTTEN_AFTER = 24 * 3600
SCHEDULER = "scheduler"
_ALIVE = "alive"

_stopping = threading.Event()
_touching = threading.Lock()


def start_for_worker(sender: Any, **_: Any) -> None:
    _start(list(sender.app.amqp.queues.consume_from))


def start_for_scheduler(**_: Any) -> None:
    _start([SCHEDULER])


def stop(**_: Any) -> None:
    with _touching, suppress(OSError):
        _stopping.set()
        for path in _directory().glob(_own("*").name):
            path.unlink()


def has_heartbeat(duty: str) -> bool:
    """Whether any process is doing this duty, which is a queue's name or SCHEDULER."""
    return any(age < SILENT_AFTER for _, age in _ages(f"{duty}@*"))


def any_worker_alive() -> bool:
    """Whether any worker or scheduler is running, with or without its broker."""
    return has_heartbeat(_ALIVE)


def _directory() -> Path:
    return Path(settings.DATA_DIR, "workers")


def _own(duty: str) -> Path:
    return _directory() / f"{duty}@{socket.gethostname()}-{os.getpid()}"


def _ages(pattern: str) -> Iterator[tuple[Path, float]]:
    for path in _directory().glob(pattern):
        with suppress(FileNotFoundError):  # its process stopped just now
            yield path, time.time() - path.stat().st_mtime


def _start(duties: Sequence[str]) -> None:
    for path, age in _ages("*"):
        if age > FORGOTTEN_AFTER:  # left by a process that was killed
            path.unlink(missing_ok=True)
    atexit.register(stop)
    threading.Thread(target=_beat, args=[duties], name="heartbeat", daemon=True).start()


def _beat(duties: Sequence[str]) -> None:
    was_cut_off = False
    while True:
        trouble = broker_trouble()
        if trouble and not was_cut_off:
            logger.warning("This process (%s) is cut off from the broker: %s", ", ".join(duties), trouble)
        was_cut_off = bool(trouble)
        with _touching:
            if _stopping.is_set():
                return
            try:
                _directory().mkdir(exist_ok=True)
                for duty in [_ALIVE] if trouble else [_ALIVE, *duties]:
                    _own(duty).touch()
            except OSError as error:
                logger.warning("This process cannot record that it is alive: %s", error)
        time.sleep(INTERVAL)
