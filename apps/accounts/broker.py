"""Handing a message to the broker, without keeping a person waiting when it is away."""

import logging
import time

from celery import current_app

logger = logging.getLogger(__name__)

PAUSE = 10  # seconds. A frozen broker costs a timeout at each try, and one save may queue many jobs.

_paused_until = 0.0


def send(task_name: str, key: int) -> bool:
    """Whether the broker took it. After a failure, this process does not try again for a while."""
    global _paused_until
    if time.monotonic() < _paused_until:
        return False
    try:
        current_app.send_task(task_name, [key])
    except Exception as error:  # each transport has errors of its own
        _paused_until = time.monotonic() + PAUSE
        logger.warning("Jobs are delayed, because the broker did not answer: %s", error)
        return False
    return True
