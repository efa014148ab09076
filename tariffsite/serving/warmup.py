"""Filling the cache with the large tariffs when a web server starts, so that nobody waits for their first page."""

import logging
import threading

from django.db import connection
from django.db.models import Count

from apps.looseleaf.memo import MEMO_SIZE
from apps.tariffs.cache import LARGE, cached_record
from apps.tariffs.models import Tariff

logger = logging.getLogger(__name__)


def start_warmup() -> None:
    threading.Thread(target=_in_background, name="warm-up", daemon=True).start()


def warm_up() -> None:
    """Read the largest tariffs, as many as the cache has room for."""
    room = MEMO_SIZE
    tariffs = Tariff.objects.filter(archived_on=None).annotate(size=Count("sheets"))
    for tariff in tariffs.filter(size__gte=LARGE).order_by("-size"):
        if tariff.size < room:
            room -= tariff.size + 1
            edition = cached_record(tariff).sheets_on(tariff.commission.today())
            logger.info("Warmed up: %s, with %d references.", tariff, len(edition.references))


def _in_background() -> None:
    try:
        warm_up()
    except Exception:
        logger.warning("The large tariffs could not be loaded in advance, so they will be slow to open.", exc_info=True)
    finally:
        connection.close()
