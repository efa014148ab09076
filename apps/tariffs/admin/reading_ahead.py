"""A web server reads the large tariffs before anyone asks for them, and keeps up with their changes."""

import gc
import logging
import threading
import time
from collections.abc import Iterator
from contextlib import suppress

from django.db import connection
from django.db.models import Count

from apps.filings.composing import as_shown
from apps.filings.models import UNFILED
from apps.looseleaf.drafting import follow_contents, is_check_sheet
from apps.looseleaf.edition import Edition
from apps.looseleaf.promotions import promotions_in
from apps.looseleaf.references.cited_by import sections_named
from apps.looseleaf.refusal import Refused
from apps.looseleaf.remembering import SHEETS, keep_in_mind
from apps.tariffs.admin.binder import Binder
from apps.tariffs.admin.check_sheet_page import differing_lines
from apps.tariffs.models import Sheet, Tariff
from apps.tariffs.shelf import LARGE, shelved

logger = logging.getLogger(__name__)

INTERVAL = 10  # seconds
ROOM = SHEETS * 3 // 4  # the rest of the shelf is for whatever people open
DRAFTS = 2  # of each tariff: the latest


def start() -> None:
    threading.Thread(target=_keep_reading, name="reading ahead", daemon=True).start()


def read_ahead() -> None:
    """What is read already is only touched, which keeps it on the shelf."""
    for tariff in large_tariffs():
        record = shelved(tariff)
        for day in {tariff.commission.today(), record.settled_day}:
            edition = record.sheets_on(day)
            edition.once(_read_through)
            keep_in_mind(edition.sheets)
        Binder(tariff, edition, None).unconfirmed  # noqa: B018
        for filing in tariff.filings.filter(state__in=UNFILED)[:DRAFTS]:
            with suppress(Refused):  # its own screen says why
                as_shown(filing).edition.outline  # noqa: B018


def large_tariffs() -> Iterator[Tariff]:
    """The largest first, as many as there is room for."""
    sizes = Sheet.objects.values_list("tariff").annotate(size=Count("pk")).filter(size__gte=LARGE).order_by("-size")
    room = ROOM
    for key, size in sizes:
        if size <= room and (tariff := Tariff.objects.filter(pk=key, archived_on=None).first()):
            room -= size
            yield tariff


def _read_through(edition: Edition) -> None:
    """All that a screen needs of every sheet."""
    for work in (promotions_in, differing_lines):
        edition.once(work)
    for gathering in edition.gatherings:
        gathering.once(sections_named, edition.designation)
    edition.outline.sections  # noqa: B018
    # For the first draft.
    edition.sheets_where(is_check_sheet)
    follow_contents(edition, edition)
    # Otherwise the collector walks all of it now and then, in the middle of someone's page.
    gc.unfreeze()
    gc.collect()
    gc.freeze()
    logger.info("Read ahead: %d sheets of %s, %s.", len(edition.sheets), edition.carrier, edition.commission)


def _keep_reading() -> None:
    failing = False
    while True:
        try:
            read_ahead()
            failing = False
        except Exception:
            if not failing:
                logger.warning("Large tariffs cannot be read ahead, so they will be slow to open.", exc_info=True)
            failing = True
        finally:
            connection.close()
        time.sleep(INTERVAL)
