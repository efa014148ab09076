"""Laying fragments on sheet numbers, by the cheapest account of all the evidence.

Each fragment stays on the sheet before it, opens the next, passes over sheets that are absent, or is a page
with no number of its own. A beam search keeps the time linear in the number of fragments.
"""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from apps.intake.reading.evidence import Evidence
from apps.intake.reading.fragments import Cut, Fragment
from apps.looseleaf.sheet_numbers import SheetNumber

_STAY = {Cut.CERTAIN: 1e6, Cut.FURNITURE: 30.0, Cut.RUNNING_HEADING: 6.0, Cut.NEW_SECTION: 4.0, Cut.PARAGRAPH: 0.0}
_UNLISTED = 5.0  # using a whole number that the check sheet lacks
_EXTRA = 9.0
_TWIN = 2.5
_FULL_PAGE, _THIN_PAGE = 3500, 1500  # characters
_OVERFLOW = 1 / 400  # for each character past a full page
_BEAM, _REACH, _MARGIN = 20, 4, 25.0


class Move(Enum):
    STAY = auto()
    OPEN = auto()
    TWIN = auto()  # a second page of the same number: a cancelled one left in
    EXTRA = auto()  # a page that no known number is left for


@dataclass(frozen=True, slots=True)
class _Path:
    cost: float
    slot: int
    filled: int
    move: Move
    before: "_Path | None"


@dataclass(frozen=True, slots=True)
class Costs:
    absent: float  # the first of a run of absent sheets
    also_absent: float
    mid_page: float  # opening a sheet where nothing but a paragraph begins

    @classmethod
    def fitting(cls, evidence: Evidence) -> "Costs":
        """A file that shows where most of its listed sheets begin is believed where it shows no beginning."""
        shown = sum(fragment.cut is not Cut.PARAGRAPH for fragment in evidence.fragments)
        if not evidence.listed:
            return cls(absent=4.5, also_absent=1.0, mid_page=2.0)
        if shown < 0.75 * len(evidence.listed):
            return cls(absent=4.5, also_absent=2.5, mid_page=1.0)
        return cls(absent=3.0, also_absent=0.7, mid_page=4.5)


def align(
    evidence: Evidence, run: range, slots: Sequence[SheetNumber], costs: Costs, *, pinned: bool, closed: bool
) -> list[tuple[SheetNumber, Move]]:
    """The sheet and move of each fragment in `run`.

    If `pinned`, the first fragment is on the first slot. If `closed`, slots left over count as absent.
    """
    aligner = _Aligner(evidence, slots, costs)
    first = evidence.fragments[run[0]]
    if pinned:
        paths = [_Path(0, 0, first.length, Move.OPEN, None)]
    else:
        paths = aligner.step([_Path(0, -1, _THIN_PAGE, Move.OPEN, None)], run[0])
    for index in run[1:]:
        paths = aligner.step(paths, index)
    best: _Path | None = min(paths, key=lambda path: path.cost + closed * aligner.passing(path.slot, len(slots)))
    placed = []
    while best and best.slot >= 0:
        placed.append((slots[best.slot], best.move))
        best = best.before
    return placed[::-1]


class _Aligner:
    def __init__(self, evidence: Evidence, slots: Sequence[SheetNumber], costs: Costs) -> None:
        self.evidence, self.slots, self.costs = evidence, slots, costs
        self.expected = [0]  # how many of the slots before each are expected to be filled
        self.unlisted = [self._unlisted(number) for number in slots]
        for number in slots:
            expected = number in evidence.listed if evidence.listed else not number.is_title
            self.expected.append(self.expected[-1] + expected)

    def passing(self, left: int, reached: int) -> float:
        absent = self.expected[reached] - self.expected[left + 1]
        return self.costs.absent + self.costs.also_absent * (absent - 1) if absent else 0.0

    def step(self, paths: list[_Path], index: int) -> list[_Path]:
        fragment = self.evidence.fragments[index]
        anchored = [bisect_left(self.slots, number) for number in self.evidence.anchors.get(index, ())]
        twin = _is_twin(self.evidence.fragments, index)
        # Sheets go missing where the numbering jumps more readily than in the middle of a section.
        eagerness = 0.8 if _numbering_jumps(self.evidence.fragments, index) else 1.0
        best: dict[int, tuple[float, int, Move, _Path]] = {}

        def offer(slot: int, cost: float, filled: int, move: Move, path: _Path) -> None:
            if slot not in best or cost < best[slot][0]:
                best[slot] = (cost, filled, move, path)

        for path in paths:
            opening = path.cost
            if fragment.cut is Cut.PARAGRAPH:
                opening += self.costs.mid_page + 2 * max(0, 1 - path.filled / _THIN_PAGE)
            if path.slot >= 0:
                filled = path.filled + fragment.length
                overflow = min(fragment.length, max(0, filled - _FULL_PAGE)) * _OVERFLOW
                offer(path.slot, path.cost + _STAY[fragment.cut] + overflow, filled, Move.STAY, path)
                if fragment.cut is not Cut.PARAGRAPH:
                    move, cost = (Move.TWIN, _TWIN) if twin else (Move.EXTRA, _EXTRA)
                    offer(path.slot, opening + cost, fragment.length, move, path)
            for slot in (*range(path.slot + 1, path.slot + 1 + _REACH), *anchored):
                # Opening only adds to the cost, so a slot already reached more cheaply needs no reckoning.
                if path.slot < slot < len(self.slots) and (slot not in best or opening < best[slot][0]):
                    cost = opening + eagerness * self.passing(path.slot, slot) + self.unlisted[slot]
                    offer(slot, cost, fragment.length, Move.OPEN, path)
        stepped = [
            _Path(cost + self.evidence.misfit(index, self.slots[slot]), slot, filled, move, path)
            for slot, (cost, filled, move, path) in best.items()
        ]
        stepped.sort(key=lambda path: (path.cost, path.slot))
        return [path for path in stepped[:_BEAM] if path.cost <= stepped[0].cost + _MARGIN]

    def _unlisted(self, number: SheetNumber) -> float:
        listed = self.evidence.listed
        return _UNLISTED if listed and number not in listed and not number.is_title else 0.0


def _last_page(fragments: Sequence[Fragment], index: int) -> Sequence[Fragment]:
    start = index - 1
    while start > max(0, index - 30) and fragments[start].cut is Cut.PARAGRAPH:
        start -= 1
    return fragments[max(start, 0) : index]


def _is_twin(fragments: Sequence[Fragment], index: int) -> bool:
    """Whether this page starts afresh the very paragraph that the page before it started."""
    here = [number for number in fragments[index].starts if len(number) > 1]
    earlier = [number for fragment in _last_page(fragments, index) for number in fragment.starts if len(number) > 1]
    return bool(here and earlier) and here[0] == earlier[0]


def _numbering_jumps(fragments: Sequence[Fragment], index: int) -> bool:
    here = [number.parts for number in fragments[index].starts if len(number) > 1]
    earlier = [
        number.parts for fragment in _last_page(fragments, index) for number in fragment.starts if len(number) > 1
    ]
    if not (here and earlier):
        return False
    return here[0][0] != earlier[-1][0] or int(here[0][1]) > int(earlier[-1][1]) + 1
