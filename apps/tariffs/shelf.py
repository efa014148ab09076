"""The tariffs that this process opened last, so that turning a page does not read the whole tariff again.

It is for screens and for the checks of a draft. Whatever is stored, printed or exported reads its own `Record`. So must
a service that has written to the tariff and has not yet called `changed`, which gives the tariff a new version.
"""

from collections.abc import Callable, Hashable
from datetime import date
from functools import partial
from threading import Lock
from typing import Any, TypeVar
from uuid import UUID

from cachetools import LRUCache

from apps.looseleaf.edition import Edition
from apps.looseleaf.remembering import SHEETS
from apps.tariffs.editions import Record
from apps.tariffs.models import Tariff

Result = TypeVar("Result")

_RESULTS = 6  # of each tariff


class Shelved(Record):
    """It is shared between threads, so leave what it gives as it is."""

    def __init__(self, tariff: Tariff) -> None:
        super().__init__(tariff)
        self._results: LRUCache[Hashable, Any] = LRUCache(_RESULTS)

    def sheets_on(self, on: date) -> Edition:
        return self.keep(on, partial(super().sheets_on, on))

    def keep(self, key: Hashable, work: Callable[[], Result]) -> Result:
        """For what follows from this record and the key alone."""
        with _lock:
            result: Result | None = self._results.get(key)
        if result is None:
            result = work()
            with _lock:
                self._results[key] = result
        return result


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
