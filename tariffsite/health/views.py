"""The /healthz view. It needs no sign-in, so it names the part that is down and leaves the reason to the log."""

import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import partial

from django.db import connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from tariffsite.health import heartbeat, probes
from tariffsite.settings.queues import QUEUES

logger = logging.getLogger(__name__)

PROBE_TIMEOUT = 3  # seconds, for all the parts together
GIVEN_UP_AFTER = 60  # a question put on a connection that has since died may never be answered
WORKERS = {f"{queue}_worker": partial(heartbeat.has_heartbeat, queue) for queue in QUEUES}
PARTS: dict[str, Callable[[], bool]] = {
    "database": probes.database_answers,
    "migrations": probes.database_is_migrated,
    "files": probes.files_can_be_stored,
    "broker": probes.broker_answers,
    "scheduler": partial(heartbeat.has_heartbeat, heartbeat.SCHEDULER),
    **WORKERS,
}

_asked: dict[str, tuple[Future[bool], float]] = {}
_asking = threading.Lock()


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    answers = {part: _ask(part) for part in PARTS}
    answered, _ = wait(answers.values(), PROBE_TIMEOUT)
    if silent := [part for part, answer in answers.items() if answer not in answered]:
        logger.warning("No answer came in %s seconds about: %s", PROBE_TIMEOUT, ", ".join(silent))
    parts = {part: answer in answered and answer.result() for part, answer in answers.items()}
    parts["worker"] = all(parts[worker] for worker in WORKERS)
    report = {part: "ok" if working else "down" for part, working in parts.items()}
    return JsonResponse(report, status=200 if all(parts.values()) else 503)


def _ask(part: str) -> Future[bool]:
    """A question still open is shared, so a frozen part does not take a thread for each call of a monitor."""
    with _asking:
        answer, when = _asked.get(part, (None, 0.0))
        if answer is None or answer.done() or time.monotonic() - when > GIVEN_UP_AFTER:
            answer = Future()
            _asked[part] = answer, time.monotonic()
            # Not an executor's thread, which the process would wait for when it stops.
            threading.Thread(target=_answer, args=(part, answer), daemon=True).start()
        return answer


def _answer(part: str, answer: Future[bool]) -> None:
    working = False
    try:
        working = PARTS[part]()
        connection.close()
    except Exception:
        logger.exception("The state of %s could not be learned.", part)
    answer.set_result(working)
