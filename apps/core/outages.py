"""Detection of database and disk outages, and the error handlers that answer them with a 503."""

import errno
import sqlite3
import sys
from enum import Enum

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views import defaults

from apps.core.limits import limit_page

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class Outage(Enum):
    """A kind of outage, with the sentence that users are shown."""

    AWAY = "The database is not answering"
    BUSY = "The database is too busy"
    DISK = "The server's disk is full, or cannot be written to"


_OF_SQLITE = {
    sqlite3.SQLITE_BUSY: Outage.BUSY,
    sqlite3.SQLITE_CANTOPEN: Outage.AWAY,
    sqlite3.SQLITE_FULL: Outage.DISK,
    sqlite3.SQLITE_IOERR: Outage.DISK,
    sqlite3.SQLITE_READONLY: Outage.DISK,
}
# By how the SQLSTATE begins.
_OF_POSTGRESQL = {
    "08": Outage.AWAY,
    "57P": Outage.AWAY,
    "40": Outage.BUSY,
    "53300": Outage.BUSY,
    "53100": Outage.DISK,
    "58030": Outage.DISK,
}


def find_outage(error: BaseException | None) -> Outage | None:
    """The outage that caused an error, if any.

    Looks at what led to the error too, since clearing up after an outage often fails in some other way.
    """
    while error is not None:
        if isinstance(error, OSError) and error.errno in _NO_ROOM:
            return Outage.DISK
        if isinstance(error, OperationalError | InterfaceError) and (outage := _of_driver(error.__cause__)):
            return outage
        error = error.__context__
    return None


def server_error(request: HttpRequest) -> HttpResponse:
    """The 500 handler, which answers an outage with a 503.

    A handler, since no middleware sees what another raises, and the first query of a request is the session's.
    """
    return _told(request, sys.exception()) or defaults.server_error(request)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """The 400 handler, which explains a limit that was passed, and answers an outage with a 503.

    Django blames the request when it cannot store the session.
    """
    return _told(request, exception) or limit_page(exception) or defaults.bad_request(request, exception)


def _of_driver(error: BaseException | None) -> Outage | None:
    if isinstance(error, sqlite3.Error):
        return _OF_SQLITE.get(getattr(error, "sqlite_errorcode", 0) & 0xFF)  # the low byte is the kind
    state = getattr(error, "sqlstate", "")
    if state is None:  # the server said nothing at all
        return Outage.AWAY
    return next((outage for start, outage in _OF_POSTGRESQL.items() if state.startswith(start)), None)


def _told(request: HttpRequest, error: BaseException | None) -> HttpResponse | None:
    if not (outage := find_outage(error)):
        return None
    headers = {"Retry-After": "30", "Cache-Control": "no-store"}
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": f"{outage.value}. Try again later."}, status=503, headers=headers)
    # The failure may have come during the commit or after it, so the page never says that nothing was stored.
    context = {"problem": outage.value, "lasting": outage is Outage.DISK, "saving": request.method == "POST"}
    # Without the request, whose user and menus would need the database.
    return HttpResponse(render_to_string("503.html", context), status=503, headers=headers)
