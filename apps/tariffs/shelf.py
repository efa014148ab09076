"""The tariffs that this process opened last, so that turning a page does not read the whole tariff again.

It is for screens and drafts. Whatever is filed, printed or exported reads its own `Record`. So must a service that has
written to the tariff and has not yet called `changed`, which gives the tariff a new version.
"""

from bisect import bisect_right
from collections.abc import Callable, Hashable
from datetime import date
from functools import partial
from itertools import chain
from threading import Lock
from typing import Any, TypeVar
from uuid import UUID

from cachetools import LRUCache
from django.db.models import Q

from apps.accounts import events
from apps.accounts.sealing import sealed_since
from apps.looseleaf.edition import Edition
from apps.looseleaf.gatherings import merged
from apps.looseleaf.remembering import SHEETS
from apps.tariffs.editions import Record
from apps.tariffs.models import SheetRevision, Tariff
from apps.tariffs.runs import Run, runs_of

Result = TypeVar("Result")

LARGE = 500  # sheets: so many that reading them all is a wait

_KEPT = 6  # editions of each tariff, and as many other results


class Shelved(Record):
    """It is shared between threads, so leave what it gives as it is."""

    def __init__(self, tariff: Tariff, earlier: "Shelved | None" = None) -> None:
        """Given the record of an earlier version, it reads only what has been written since."""
        self._head = events.head()  # first, so that no later write is missed
        self.is_logged = not events.are_held_back()  # whether the log tells of every write that it holds
        self._designation = tariff.designation  # a sheet that was stored without one shows it
        super().__init__(tariff)
        self._editions: LRUCache[Hashable, Any] = LRUCache(_KEPT)
        self._results: LRUCache[Hashable, Any] = LRUCache(_KEPT)
        if earlier and (written := self._written_since(earlier)) is not None:
            self._carry_over(earlier, written)
        self._runs: list[Run] = runs_of(self.held, earlier._runs if earlier else ())
        self._turning_days = sorted({day for run in self._runs for day in run.turning_days})
        self.imported_by = max((run.imported_by for run in self._runs), default=date.min)

    def sheets_on(self, on: date) -> Edition:
        spell = bisect_right(self._turning_days, on)  # the same sheets stand on every day of it
        return _kept(self._editions, spell, None, partial(self._put_together, on)).dated(on)

    def keep(self, name: Hashable, work: Callable[[], Result], given: object = None) -> Result:
        """For what follows from this record and `given` alone. Only the latest result of each name is kept."""
        return _kept(self._results, name, given, work)

    def _put_together(self, on: date) -> Edition:
        found = {run: gathering for run in self._runs if (gathering := run.recall(on))}
        wanting = [run for run in self._runs if run not in found]
        read = self._standing(merged(run.held for run in wanting), on)
        found |= {run: run.remember(on, read) for run in wanting}
        return self._edition(tuple(chain.from_iterable(found[run].sheets for run in self._runs)), on)

    def _written_since(self, earlier: "Shelved") -> set[int] | None:
        """The keys of the revisions, each of which the log has sealed. None if it is as well to read everything."""
        if not self.is_logged or self._designation != earlier._designation:
            return None
        return sealed_since(earlier._head, SheetRevision.seal_kind, self.tariff.pk, fewer_than=LARGE)

    def _carry_over(self, earlier: "Shelved", written: set[int]) -> None:
        # A page is known as a filing's by the identity of its course.
        same = {key: course for key, course in earlier.courses.items() if self.courses.get(key) == course}
        moved = self.courses.keys() - same.keys()
        self.courses |= same
        were = [number for run in earlier._runs for number in run.numbers_of(written)]
        sheets = SheetRevision.objects.values("sheet")
        disturbed = sheets.filter(Q(pk__in=written) | Q(issuance__in=moved)).union(
            sheets.filter(sheet__tariff=self.tariff, sheet__sort_key__in=[number.sort_key for number in were])
        )
        held, self._loaded = dict(earlier.held), earlier._loaded.copy()
        for number in were:
            del held[number]
        for key in written:
            self._loaded.pop(key, None)
        self.held = dict(sorted((held | self.read_held(Q(sheet__in=disturbed))).items()))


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
    is_current = key == tariff.version_key
    if record is None or not is_current or not (record.is_logged or events.are_held_back()):
        # One that was read in the midst of a write can be built on only if that write has stood.
        record = Shelved(tariff, record if record and (record.is_logged or is_current) else None)
        with _lock:
            _shelf[tariff.pk] = tariff.version_key, record
    record.tariff = tariff  # its commission's time zone may have been changed
    return record
