"""A shelved record in runs of sheet numbers, so that another day or a new filing disturbs only some of them."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from operator import attrgetter
from threading import Lock

from cachetools import LRUCache

from apps.looseleaf.effect import Held
from apps.looseleaf.gatherings import Gathering, gathering_of, spans
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import Sheet
from apps.tariffs.editions import last_imported

_KEPT = 6  # gatherings of each run

_lock = Lock()


class Run:
    """All that is on file at the numbers of one gathering. It serves until one of them is written to."""

    def __init__(self, held: dict[SheetNumber, list[Held]]) -> None:
        self.held = held
        self.turning_days = sorted({day for pages in held.values() for page in pages for day in page.turning_days})
        self.imported_by = last_imported(held)
        self._keys = {page.key for pages in held.values() for page in pages}
        self._standing: LRUCache[int, Gathering] = LRUCache(_KEPT)

    def numbers_of(self, keys: Collection[int]) -> list[SheetNumber]:
        if self._keys.isdisjoint(keys):
            return []
        return [number for number, pages in self.held.items() if any(page.key in keys for page in pages)]

    def recall(self, on: date) -> Gathering | None:
        with _lock:
            return self._standing.get(bisect_right(self.turning_days, on))

    def remember(self, on: date, sheets: Sequence[Sheet]) -> Gathering:
        """Those that are its own, among sheets that stand on this day."""
        number = attrgetter("number")
        start, end = bisect_left(sheets, min(self.held), key=number), bisect_right(sheets, max(self.held), key=number)
        gathering = gathering_of(sheets[start:end])
        with _lock:
            self._standing[bisect_right(self.turning_days, on)] = gathering
        return gathering


def runs_of(held: Mapping[SheetNumber, list[Held]], earlier: Iterable[Run]) -> list[Run]:
    """An earlier run goes on if it has the very same lists, so none of them was read again."""
    numbers, lists = list(held), list(held.values())
    known = {tuple(map(id, run.held.values())): run for run in earlier}
    return [
        known.get(tuple(map(id, lists[cut]))) or Run(dict(zip(numbers[cut], lists[cut], strict=True)))
        for cut in spans(numbers)
    ]
