"""Runs of neighbouring sheets, which editions have in common. An edition is worked out only where it is new."""

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from operator import attrgetter, le
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import Sheet

Key = TypeVar("Key")
Result = TypeVar("Result")

SPAN = 32  # whole sheet numbers. Cut by number and not by count, so that a new sheet moves no other.


class Gathering:
    """Editions share one only if they hold the very same sheets, so nothing worked out from it can go stale."""

    def __init__(self, sheets: tuple[Sheet, ...]) -> None:
        self.sheets = sheets
        self._worked_out: dict[Hashable, Any] = {}

    def once(self, work: Callable[..., Result], *context: Hashable) -> Result:
        """`work(sheets, *context)`. The result is shared, so leave it as it is."""
        if (key := (work, context)) not in self._worked_out:
            self._worked_out.setdefault(key, work(self.sheets, *context))
        result: Result = self._worked_out[key]
        return result


# A gathering keeps its sheets alive, so no other object can come by their ids.
_in_use: WeakValueDictionary[tuple[int, ...], Gathering] = WeakValueDictionary()


def gather(sheets: Sequence[Sheet]) -> tuple[Gathering, ...]:
    """All sheets of one number fall in one gathering. Sheets that are out of order are not cut at all."""
    numbers = list(map(attrgetter("number"), sheets))
    cuts = spans(numbers) if all(map(le, numbers, numbers[1:])) else [slice(None)]
    return tuple(gathering_of(sheets[cut]) for cut in cuts)


def gathering_of(sheets: Sequence[Sheet]) -> Gathering:
    """What was worked out from these sheets is kept for as long as something holds this."""
    key = tuple(map(id, sheets))
    return _in_use.get(key) or _in_use.setdefault(key, Gathering(tuple(sheets)))


def spans(numbers: Sequence[SheetNumber]) -> Iterator[slice]:
    """Where to cut numbers that are in order."""
    start = 0
    while start < len(numbers):
        series, section, parts, _ = numbers[start]
        beyond = SheetNumber(series, section, ((parts[0] if parts else 0) // SPAN * SPAN + SPAN,))
        yield slice(start, start := bisect_left(numbers, beyond, start))


def merged(parts: Iterable[dict[Key, Result]]) -> dict[Key, Result]:
    whole: dict[Key, Result] = {}
    for part in parts:
        whole |= part
    return whole
