"""The alignment of page fragments to sheet numbers, at the least cost over all the evidence.

Each fragment stays on the sheet before it, opens the next, passes over sheets that are absent, or is a page
with no number of its own. A beam search keeps the time linear in the number of fragments.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import accumulate
from math import inf

from apps.intake.reading.numbering.evidence import NumberingEvidence
from apps.intake.reading.pagination.fragments import Cut, Fragment
from apps.looseleaf.numbering.sheet_numbers import SheetNumber

_STAY = {Cut.CERTAIN: 1e6, Cut.FURNITURE: 30.0, Cut.RUNNING_HEADING: 6.0, Cut.NEW_SECTION: 4.0, Cut.PARAGRAPH: 0.0}
_UNLISTED = 5.0  # using a whole number that the check sheet lacks
_EXTRA = 9.0
_TWIN = 2.5
_FULL_PAGE, _THIN_PAGE = 3500, 1500  # characters
_OVERFLOW = 1 / 400  # for each character past a full page
_BEAM, _REACH, _MARGIN = 7, 4, 12.0


class AlignmentMove(Enum):
    """What one fragment does in an alignment."""

    STAY = auto()
    OPEN = auto()
    TWIN = auto()  # a second page of the same number: a cancelled one left in
    EXTRA = auto()  # a page that no known number is left for


# Cost, slot, characters on that sheet, the last move and the path before it. A bare tuple: there are thousands.
_Path = tuple[float, int, int, AlignmentMove, "_Path | None"]


@dataclass(frozen=True, slots=True)
class AlignmentCosts:
    absent: float  # the first of a run of absent sheets
    also_absent: float
    mid_page: float  # opening a sheet where nothing but a paragraph begins

    @classmethod
    def fitting(cls, evidence: NumberingEvidence) -> "AlignmentCosts":
        """The costs to use for this file.

        A file that shows where most of its listed sheets begin is believed where it shows no beginning.
        """
        shown = sum(fragment.cut is not Cut.PARAGRAPH for fragment in evidence.fragments)
        if not evidence.listed:
            return cls(absent=4.5, also_absent=1.0, mid_page=2.0)
        if shown < 0.75 * len(evidence.listed):
            return cls(absent=4.5, also_absent=2.5, mid_page=1.0)
        return cls(absent=3.0, also_absent=0.7, mid_page=4.5)


def align_fragments(
    evidence: NumberingEvidence,
    run: range,
    slots: Sequence[SheetNumber],
    costs: AlignmentCosts,
    *,
    pinned: bool,
    closed: bool,
) -> list[tuple[SheetNumber, AlignmentMove]]:
    """The sheet and move of each fragment in `run`.

    If `pinned`, the first fragment is on the first slot. If `closed`, slots left over count as absent.
    """
    aligner = _Aligner(evidence, slots, costs)
    start: _Path = (0, 0, evidence.fragments[run[0]].length, AlignmentMove.OPEN, None)
    paths = [start] if pinned else aligner.step([(0, -1, _THIN_PAGE, AlignmentMove.OPEN, None)], run[0])
    for index in run[1:]:
        paths = aligner.step(paths, index)
    best: _Path | None = min(paths, key=lambda path: path[0] + closed * aligner.passing(path[1], len(slots)))
    placed = []
    while best and best[1] >= 0:
        _, slot, _, move, best = best
        placed.append((slots[slot], move))
    return placed[::-1]


class _Aligner:
    def __init__(self, evidence: NumberingEvidence, slots: Sequence[SheetNumber], costs: AlignmentCosts) -> None:
        self.evidence, self.slots, self.costs = evidence, slots, costs
        listed = evidence.listed
        wanted = [number in listed if listed else not number.is_title for number in slots]
        self.expected = [0, *accumulate(wanted)]  # how many of the slots before each are expected to be filled
        self.unlisted = [
            _UNLISTED * (not (is_wanted or number.is_title)) for number, is_wanted in zip(slots, wanted, strict=True)
        ]
        self.kinds = [evidence.kind(number) for number in slots]

    def passing(self, left: int, reached: int) -> float:
        absent = self.expected[reached] - self.expected[left + 1]
        return self.costs.absent + self.costs.also_absent * (absent - 1) if absent else 0.0

    def step(self, paths: list[_Path], index: int) -> list[_Path]:
        """The best paths after one more fragment. Like `paths`, the cheapest comes first."""
        fragment = self.evidence.fragments[index]
        anchors = {bisect_left(self.slots, number): number for number in self.evidence.anchors.get(index, ())}
        is_twin, jumps = _hints(self.evidence.fragments, index)
        # Sheets go missing where the numbering jumps more readily than in the middle of a section.
        best = self._openings(paths, index, anchors, eagerness=0.8 if jumps else 1.0)
        staying, length = _STAY[fragment.cut], fragment.length
        unnumbered = None
        if fragment.cut is not Cut.PARAGRAPH:
            unnumbered = (AlignmentMove.TWIN, _TWIN) if is_twin else (AlignmentMove.EXTRA, _EXTRA)
        for path in paths:
            cost, slot, filled, _, _ = path
            excess = filled + length - _FULL_PAGE
            stay = cost + staying + (min(length, excess) * _OVERFLOW if excess > 0 else 0)
            offer: _Path = (stay, slot, filled + length, AlignmentMove.STAY, path)
            if unnumbered and cost + unnumbered[1] < stay:
                offer = (cost + unnumbered[1], slot, length, unnumbered[0], path)
            if slot >= 0 and (slot not in best or offer[0] < best[slot][0]):
                best[slot] = offer
        misfits, kinds = self.evidence.misfits(index), self.kinds
        weights = self.evidence.anchors.get(index, {})
        relief = {slot: weights.get(self.slots[slot], 0.0) for slot in anchors if slot in best}
        ranked = [
            (cost + misfits[kinds[slot]] - relief.get(slot, 0), slot, filled, move, before)
            for cost, slot, filled, move, before in best.values()
        ]
        ranked.sort()
        return [path for path in ranked[:_BEAM] if path[0] <= ranked[0][0] + _MARGIN]

    def _openings(self, paths: list[_Path], index: int, anchored: Iterable[int], eagerness: float) -> dict[int, _Path]:
        """The cheapest way to open each slot within reach, found in one sweep up the slots."""
        fragment, expected, unlisted = self.evidence.fragments[index], self.expected, self.unlisted
        length, move = fragment.length, AlignmentMove.OPEN
        mid_page = fragment.cut is Cut.PARAGRAPH
        absent, also_absent = eagerness * self.costs.absent, eagerness * self.costs.also_absent
        standing = {path[1]: path for path in paths}
        leader = paths[0][1]
        reach = {*standing, *[slot + 1 for slot in standing], *range(leader, leader + _REACH + 1), *anchored}
        direct = skipping = inf  # the cheapest paths that pass over no expected sheet, and over some
        direct_path = skipping_path = None
        opened: dict[int, _Path] = {}
        passed = 0
        for slot in sorted(reach):
            if slot >= len(unlisted):
                break
            if slot >= 0 and (missed := expected[slot] - passed):
                skipping += also_absent * missed
                if (cost := direct + absent + also_absent * (missed - 1)) < skipping:
                    skipping, skipping_path = cost, direct_path
                direct, passed = inf, expected[slot]
            cost, before = (direct, direct_path) if direct < skipping else (skipping, skipping_path)
            if cost < inf:
                opened[slot] = (cost + unlisted[slot], slot, length, move, before)
            if path := standing.get(slot):
                if expected[slot + 1] > passed:
                    skipping += also_absent
                    if direct + absent < skipping:
                        skipping, skipping_path = direct + absent, direct_path
                    direct, passed = inf, expected[slot + 1]
                cost = path[0] + (self.costs.mid_page + 2 * max(0, 1 - path[2] / _THIN_PAGE) if mid_page else 0)
                if cost < direct:
                    direct, direct_path = cost, path
        return opened


def _hints(fragments: Sequence[Fragment], index: int) -> tuple[bool, bool]:
    """Whether this page starts anew the very paragraph that the last one started, and whether its numbers jump."""
    here = next((number for number in fragments[index].starts if len(number) > 1), None)
    if here is None:
        return False, False
    start = index - 1
    while start > max(0, index - 30) and fragments[start].cut is Cut.PARAGRAPH:
        start -= 1
    numbers = (number for fragment in fragments[max(start, 0) : index] for number in fragment.starts)
    earlier = [parts for parts in numbers if len(parts) > 1]
    if not earlier:
        return False, False
    return here == earlier[0], here[0] != earlier[-1][0] or int(here[1]) > int(earlier[-1][1]) + 1
