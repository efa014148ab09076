"""A watchdog that ends a worker which has stopped taking messages, so that it is started again.

Celery can do that while it lives and reaches its broker.
"""

import logging
import os
import signal
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from celery.worker import state

from tariffsite.health.probes import waiting_messages

logger = logging.getLogger(__name__)

INTERVAL = 2  # seconds
LOOKS = 15  # in a row. Counted and not timed, so that a machine that wakes from sleep restarts nothing.


def start_watchdog(sender: Any, **_: Any) -> None:
    queues = list(sender.app.amqp.queues.consume_from)
    threading.Thread(target=_watch, args=[queues], name="watchdog", daemon=True).start()


def _watch(queues: Sequence[str]) -> None:
    looks, taken = 0, 0
    while looks < LOOKS:
        time.sleep(INTERVAL)
        before, taken = taken, state.all_total_count[0]
        idle = taken == before and not state.active_requests
        looks = looks + 1 if idle and _work_waits(queues) else 0
    logger.error("This worker (%s) has left jobs waiting while it was idle, and will stop.", ", ".join(queues))
    os.kill(os.getpid(), signal.SIGTERM)


def _work_waits(queues: Sequence[str]) -> bool:
    with suppress(Exception):  # the heartbeat reports a broker that is away
        return waiting_messages(queues) > 0
    return False
