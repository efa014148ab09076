"""An in-process LRU cache of tariff records, so that turning a page does not read the whole tariff again.

It is for screens and drafts. Whatever is filed, printed or exported reads its own `TariffRecord`. So must a service
that has written to the tariff and has not yet called `bump_version`.
"""

from bisect import bisect_right
from collections.abc import Callable, Hashable
from datetime import date
from functools import partial
from threading import Lock
from typing import Any, TypeVar
from uuid import UUID

from cachetools import LRUCache

from apps.looseleaf.edition import Edition
from apps.looseleaf.effect.revisions import turning_days
from apps.looseleaf.memo import MEMO_SIZE
from apps.tariffs.editions import TariffRecord
from apps.tariffs.models import Tariff

Result = TypeVar("Result")

LARGE = 500  # sheets: so many that reading them all is a wait

_KEPT = 6  # editions of each tariff, and as many other results


class CachedRecord(TariffRecord):
    """One version of a tariff's record, with its latest editions. Threads share it, so do not change its results."""

    def __init__(self, tariff: Tariff) -> None:
        super().__init__(tariff)
        self._editions: LRUCache[Hashable, Any] = LRUCache(_KEPT)
        self._results: LRUCache[Hashable, Any] = LRUCache(_KEPT)
        self._change_dates = sorted(set().union(*map(turning_days, self.revisions_by_sheet.values())))

    def sheets_on(self, on: date) -> Edition:
        period = bisect_right(self._change_dates, on)  # the same sheets are in effect on every day of it
        return _cached(self._editions, period, None, partial(super().sheets_on, on)).dated(on)

    def keep(self, name: Hashable, work: Callable[[], Result], given: object = None) -> Result:
        """The cached result of `work()`, which must follow from this record and `given` alone. One is kept per name."""
        return _cached(self._results, name, given, work)


def _cached(results: LRUCache[Hashable, Any], name: Hashable, given: object, work: Callable[[], Result]) -> Result:
    with _lock:
        entry: tuple[object, Result] | None = results.get(name)
    if entry is None or entry[0] != given:
        entry = given, work()
        with _lock:
            results[name] = entry
    return entry[1]


_lock = Lock()
_records: LRUCache[int, tuple[UUID, CachedRecord]] = LRUCache(
    MEMO_SIZE, lambda kept: min(len(kept[1].revisions_by_sheet) + 1, MEMO_SIZE)
)


def cached_record(tariff: Tariff) -> CachedRecord:
    tariff = Tariff.objects.select_related("carrier", "commission").get(pk=tariff.pk)  # the one given may be stale
    with _lock:
        version, record = _records.get(tariff.pk, (None, None))
    if record is None or version != tariff.version_key:
        record = CachedRecord(tariff)
        with _lock:
            _records[tariff.pk] = tariff.version_key, record
    record.tariff = tariff  # its commission's time zone may have been changed
    return record
