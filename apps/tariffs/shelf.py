"""The tariffs that this process opened last, so that turning a page does not read the whole tariff again.

It is for screens and drafts. Whatever is filed, printed or exported reads its own `Record`. So must a service that has
written to the tariff and has not yet called `changed`, which gives the tariff a new version.
"""

from bisect import bisect_right
from collections.abc import Callable, Hashable
from datetime import date
from functools import cached_property, partial
from threading import Lock
from typing import Any, TypeVar
from uuid import UUID

from cachetools import LRUCache

from apps.looseleaf.edition import Edition
from apps.looseleaf.remembering import SHEETS
from apps.tariffs.editions import Record
from apps.tariffs.models import Tariff

Result = TypeVar("Result")

LARGE = 500  # sheets: so many that reading them all is a wait

_KEPT = 6  # editions of each tariff, and as many other results


class Shelved(Record):
    """It is shared between threads, so leave what it gives as it is."""

    def __init__(self, tariff: Tariff) -> None:
        super().__init__(tariff)
        self._editions: LRUCache[Hashable, Any] = LRUCache(_KEPT)
        self._results: LRUCache[Hashable, Any] = LRUCache(_KEPT)

    def sheets_on(self, on: date) -> Edition:
        spell = bisect_right(self._turning_days, on)  # the same sheets stand on every day of it
        return _kept(self._editions, spell, None, partial(super().sheets_on, on)).dated(on)

    def keep(self, name: Hashable, work: Callable[[], Result], given: object = None) -> Result:
        """For what follows from this record and `given` alone. Only the latest result of each name is kept."""
        return _kept(self._results, name, given, work)

    @cached_property
    def _turning_days(self) -> list[date]:
        pages = (page for held in self.held.values() for page in held)
        return sorted({day for page in pages for day in page.turning_days})


def _kept(results: LRUCache[Hashable, Any], name: Hashable, given: object, work: Callable[[], Result]) -> Result:
    with _lock:
        entry: tuple[object, Result] | None = results.get(name)
    if entry is None or entry[0] != given:
        entry = given, work()
        with _lock:
            results[name] = entry
    return entry[1]


_lock = Lock()
_shelf: LRUCache[int, tuple[UUID, Shelved]] = LRUCache(SHEETS, lambda entry: min(len(entry[1].held) + 1, SHEETS))


def shelved(tariff: Tariff) -> Shelved:
    tariff = Tariff.objects.select_related("carrier", "commission").get(pk=tariff.pk)  # the one given may be stale
    with _lock:
        key, record = _shelf.get(tariff.pk, (None, None))
    if record is None or key != tariff.version_key:
        record = Shelved(tariff)
        record.held  # noqa: B018 - read now, and not while others wait for the lock
        with _lock:
            _shelf[tariff.pk] = tariff.version_key, record
    record.tariff = tariff  # its commission's time zone may have been changed
    return record
