"""Verification of the record against the event log, which finds what was changed outside the application."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from hashlib import file_digest
from typing import Any

from django.apps import apps

from apps.accounts.eventlog import events
from apps.accounts.eventlog.hashing import FIRST_PREVIOUS, chain_hash, digest_of
from apps.accounts.eventlog.seals import SealedModel, latest_seals
from apps.accounts.models import Event, Seal
from apps.core.db import BATCH, snapshot
from apps.filings.approval import altered_sources
from apps.filings.models import Filing, FilingState
from apps.tariffs.models import Tariff

logger = logging.getLogger(__name__)

_NOUNS = {"revision": "", "source": "the source file", "issuance": "the entry"}


@dataclass(frozen=True, slots=True)
class VerificationResult:
    """The number of events verified, the head of the log, and the problems found."""

    events: int
    head: str
    problems: list[str]


def verify(kept_head: str | None = None) -> VerificationResult:
    """Recompute the chain and every seal.

    `kept_head` is a head hash that someone wrote down earlier, which must still be in the chain.
    """
    with snapshot():
        head = events.chain_head()
        problems = _guarded("The event log", _chain(head.number, head.hash, kept_head))
        for model in apps.get_models():
            if issubclass(model, SealedModel):
                problems += _guarded(f"The table of {model._meta.verbose_name_plural}", _rows(model))
        problems += _guarded("The table of draft sheets", _approved_drafts())
    return VerificationResult(head.number, head.hash, problems)


def _guarded(what: str, problems: Iterator[str]) -> list[str]:
    found: list[str] = []
    try:
        found.extend(problems)
    except (ValueError, TypeError) as error:  # such as a date that is no date
        logger.exception("%s could not be read.", what)
        found.append(f"{what} holds a value that this application did not write: {error}")
    return found


def _chain(last: int, head: str, kept_head: str | None) -> Iterator[str]:
    number, previous, kept = 0, FIRST_PREVIOUS, kept_head in (None, FIRST_PREVIOUS)
    for event in Event.objects.prefetch_related("seals").iterator(100):
        if event.number != number + 1:
            yield _removed(number + 1, event.number - 1)
        elif event.previous != previous:
            yield f"Event {event.number} does not follow from the one before it: one of the two was rewritten."
        if event.digest != digest_of(event.content()) or event.hash != chain_hash(event.previous, event.digest):
            yield f"Event {event.number} was altered."
        number, previous, kept = event.number, event.hash, kept or event.hash == kept_head
    if number < last:
        yield _removed(number + 1, last)
    elif (number, previous) != (last, head):
        yield f"The log ends at event {number}, which is not the last that this application wrote."
    if not kept:
        yield f"No event has the hash {kept_head}. Unless it was miscopied, the log was rewritten or cut short since."


def _removed(first: int, last: int) -> str:
    return f"Event {first} was removed." if first == last else f"Events {first} to {last} were removed."


def _rows(model: type[SealedModel]) -> Iterator[str]:
    after = -1
    while batch := list(model.sealed_rows().filter(pk__gt=after).order_by("pk")[:BATCH]):
        after, sealed = batch[-1].pk, latest_seals(model.seal_kind, (row.pk for row in batch))
        for row in batch:
            seal = sealed.get(row.pk)
            if seal is None or not seal.sha256:
                yield f"No event accounts for {model._meta.verbose_name} {row.pk}, “{row}”."
            elif seal.sha256 != digest_of(row.sealed_content()):
                yield f"{_name(seal)} was altered."
            elif hasattr(row, "file") and (fault := _file_fault(row)):
                yield f"{_name(seal)} {fault}."
    gone = Seal.objects.filter(kind=model.seal_kind).exclude(key__in=model.sealed_rows().values("pk"))
    for seal in {seal.key: seal for seal in gone}.values():
        if seal.sha256:
            yield f"{_name(seal)} was removed."


def _approved_drafts() -> Iterator[str]:
    for filing in Filing.objects.filter(state=FilingState.APPROVED).select_related("tariff"):
        for number in altered_sources(filing):
            place = f"{filing.tariff.slug}, filing {filing.pk}"
            yield f"{place}: the draft of sheet {number} was altered after its approval."


def _file_fault(row: Any) -> str:
    try:
        with row.file.storage.open(row.file.name or "?", "rb") as file:
            return "" if file_digest(file, "sha256").hexdigest() == row.sha256 else "was altered in the file store"
    except OSError:
        return "is missing from the file store"


def _name(seal: Seal) -> str:
    event = Event.objects.filter(pk=seal.event_id).first() or Event()
    tariff = Tariff.objects.filter(pk=event.tariff_id or 0).values_list("slug", flat=True).first()
    place = [tariff, f"filing {event.filing_id}" if event.filing_id else None]
    noun = _NOUNS.get(seal.kind, f"the {seal.kind}")
    return f"{', '.join(filter(None, place)) or 'A removed tariff'}: {f'{noun} “{seal.label}”' if noun else seal.label}"
