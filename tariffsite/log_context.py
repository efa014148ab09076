"""A logging filter and middleware that tag each line with its request or job, and its user."""

import logging
import re
import time
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from typing import Any
from uuid import uuid4

from django.apps import apps
from django.core.exceptions import ObjectDoesNotExist
from django.db import Error
from django.http import HttpRequest, HttpResponse
from django.utils.functional import SimpleLazyObject

logger = logging.getLogger("tariffsite.request")

HEADER = "X-Request-ID"
_PLAUSIBLE_ID = re.compile(r"[A-Za-z0-9-]{8,64}")

# Asked anew for each line, since a request learns its user part of the way through.
_describe: ContextVar[Callable[[], dict[str, Any]]] = ContextVar("describe", default=dict)


class ContextFilter(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        record.context = _describe.get()() | getattr(record, "context", {})
        return True


def request_middleware(respond: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        offered, started = request.headers.get(HEADER, ""), time.monotonic()
        request_id = offered if _PLAUSIBLE_ID.fullmatch(offered) else uuid4().hex
        known = {"request_id": request_id, "method": request.method, "path": request.path}
        _describe.set(lambda: known | _user_of(request))
        response = respond(request)
        response[HEADER] = request_id
        outcome = {"status": response.status_code, "milliseconds": round((time.monotonic() - started) * 1000)}
        logger.info("Answered.", extra={"context": outcome})
        return response

    return middleware


def enter_task(task: Any, args: list[Any], **_: Any) -> None:
    known = {"task": task.name}
    _describe.set(lambda: known)
    for model in apps.get_models():
        if args and getattr(model, "task_name", None) == task.name:
            known["job"] = f"{model._meta.label} {args[0]}"
            with suppress(Error, ObjectDoesNotExist):  # the task itself will meet either, and deal with it
                known["user"] = model._default_manager.values_list("requested_by__username", flat=True).get(pk=args[0])


def leave(**_: Any) -> None:
    """The request or task is over."""
    _describe.set(dict)


def _user_of(request: HttpRequest) -> dict[str, Any]:
    """Only if already looked up: a line about a lost database must not query it."""
    user = getattr(request, "user", None)
    if type(user) is SimpleLazyObject:
        user = getattr(request, "_cached_user", None)
    return {"user": name} if (name := getattr(user, "username", "")) else {}
