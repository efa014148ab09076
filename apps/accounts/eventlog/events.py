"""Functions that write the event log."""

import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Protocol

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from apps.accounts.eventlog.hashing import chain_hash, digest_of
from apps.accounts.models import Carrier, ChainHead, Event, EventKind, Seal
from apps.core.db import BATCH

_Entry = tuple[Event, list[Seal]]
_waiting: ContextVar[list[_Entry] | None] = ContextVar("events", default=None)


class EventSubject(Protocol):
    """What an event is about: a tariff or a filing."""

    @property
    def event_scope(self) -> dict[str, int]: ...


@contextmanager
def atomic() -> Iterator[None]:
    """A transaction that logs. Use it in place of Django's.

    Its events join the chain at its very end. So the chain's lock is always the last taken and the briefest held:
    work on different tariffs goes on side by side, and cannot deadlock.
    """
    outer = _waiting.get()
    entries: list[_Entry] = []
    with transaction.atomic():
        token = _waiting.set(entries)
        try:
            yield
        finally:
            _waiting.reset(token)  # before the commit, since what follows from it logs events of its own
        if outer is None:
            _append(entries)
    if outer is not None:
        outer += entries


def log(
    kind: EventKind,
    summary: str,
    *,
    by: User,
    about: EventSubject | Carrier | None = None,
    reason: str = "",
    seals: Iterable[Seal] = (),
) -> None:
    """Add an event to the log.

    `summary` says what was done, in the past tense and without the doer: "Archived the tariff".
    """
    scope = {"carrier_id": about.pk} if isinstance(about, Carrier) else about.event_scope if about else {}
    event = Event(kind=kind, summary=_storable(summary), reason=_storable(reason), by=by, username=by.username, **scope)
    if (waiting := _waiting.get()) is not None:
        waiting.append((event, list(seals)))
    else:
        with transaction.atomic():
            _append([(event, list(seals))])


def chain_head() -> ChainHead:
    return ChainHead.objects.filter(pk=1).first() or ChainHead()


def _append(entries: list[_Entry]) -> None:
    if not entries:
        return
    last = ChainHead.objects.select_for_update().get_or_create(pk=1)[0]
    for event, seals in entries:
        event.number, event.previous = last.number + 1, last.hash
        event.at, event.nonce = timezone.now(), secrets.token_hex(16)
        event.digest = digest_of(event.content(seal.content for seal in seals))
        event.hash = chain_hash(event.previous, event.digest)
        event.save()
        for seal in seals:
            seal.event = event
        Seal.objects.bulk_create(seals, batch_size=BATCH)
        last.number, last.hash = event.number, event.hash
    last.save()


def _storable(text: str) -> str:
    return text.replace("\0", "").encode(errors="replace").decode()
