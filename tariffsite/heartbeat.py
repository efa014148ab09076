"""How the web server knows that a worker is alive: each keeps touching a file of its own in the data directory.

Celery's own ping will not do. The embedded broker cannot carry it, and a busy worker does not answer it.
"""

import logging
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.conf import settings

logger = logging.getLogger(__name__)

INTERVAL = 2  # seconds
SILENT_AFTER = 15

_stopping = threading.Event()
_touching = threading.Lock()


def start(sender: Any, **_: Any) -> None:
    threading.Thread(target=_beat, args=[_directory() / sender.hostname], name="heartbeat", daemon=True).start()


def stop(sender: Any, **_: Any) -> None:
    with _touching:
        _stopping.set()
        (_directory() / sender.hostname).unlink(missing_ok=True)


def any_worker_alive() -> bool:
    for path in _directory().glob("*"):
        with suppress(FileNotFoundError):  # its worker stopped just now
            if time.time() - path.stat().st_mtime < SILENT_AFTER:
                return True
    return False


def _directory() -> Path:
    return Path(settings.DATA_DIR, "workers")


def _beat(path: Path) -> None:
    while True:
        with _touching:
            if _stopping.is_set():
                return
            try:
                path.parent.mkdir(exist_ok=True)
                path.touch()
            except OSError as error:
                logger.warning("The worker cannot record that it is alive: %s", error)
        time.sleep(INTERVAL)
