"""/healthz. It needs no sign-in, so it names the part that is down and leaves the reason to the log."""

import logging

from django.contrib.auth.models import User
from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from tariffsite.celery import app
from tariffsite.heartbeat import any_worker_alive

logger = logging.getLogger(__name__)


def database_answers() -> bool:
    try:
        User.objects.exists()  # a real table: SQLite answers SELECT 1 even when its file is gone
    except Error as error:
        logger.warning("The database did not answer: %s", error)
        return False
    return True


def broker_answers() -> bool:
    try:
        with app.pool.acquire(block=True, timeout=1) as connection:
            connection.default_channel.queue_declare(app.conf.task_default_queue)
    except Exception as error:  # each transport has errors of its own
        logger.warning("The broker did not answer: %s", error)
        return False
    return True


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    parts = {"database": database_answers(), "broker": broker_answers(), "worker": any_worker_alive()}
    report = {part: "ok" if working else "down" for part, working in parts.items()}
    return JsonResponse(report, status=200 if all(parts.values()) else 503)
