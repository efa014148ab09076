"""A three-way merge of a draft with a revision that was filed after the draft was begun."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import groupby, zip_longest
from typing import NamedTuple

from apps.looseleaf.changes.alignment import align, line_signature
from apps.looseleaf.changes.marks import BLANK, is_note, join_lines, strip_change_marks
from apps.looseleaf.text.body import Body, Line
from apps.looseleaf.text.word_diff import merge_words


@dataclass(frozen=True)
class MergeConflict:
    """Lines that both the draft and the filed revision changed."""

    base: str
    ours: str
    theirs: str


@dataclass(frozen=True)
class MergeResult:
    text: str  # ours, where there is a conflict
    conflicts: tuple[MergeConflict, ...]


class _Unit(NamedTuple):
    """A line of words, with the blank lines, lone marks and notes above it."""

    line: Line
    above: tuple[Line, ...]

    @property
    def words(self) -> str:
        return self.line.unmarked().text


def merge(base: str, ours: str, theirs: str, *, by_words: bool = False) -> MergeResult:
    """Merge two edits of a text, line by line. Neighboring lines do not conflict, and only our marks are kept.

    With `by_words`, nor do edits to different words of one line.
    """
    start, mine, other = _units(strip_change_marks(base))[0], _units(ours), _units(strip_change_marks(theirs))[0]
    merger = _Merger(start, _Edits(start, mine[0]), _Edits(start, other), by_words)
    for index in range(len(start) + 1):
        merger.add_before(index)
        if index < len(start):
            merger.settle(index)
    return MergeResult(join_lines([*merger.lines, *mine[1]]), tuple(merger.conflicts))


def _units(text: str) -> tuple[list[_Unit], list[Line]]:
    """And what is left below the last of them."""
    units, above = [], list[Line]()
    for line in Body.parse(text).lines:
        if line.text and not is_note(line.plain):
            units.append(_Unit(line, tuple(above)))
            above = []
        else:
            above.append(line)
    return units, above


def _words(*units: _Unit | None) -> str:
    return "\n".join(unit.words for unit in units if unit)


def _frames(units: list[_Unit]) -> tuple[str, ...]:
    return tuple(line_signature(unit.line.plain).frame for unit in units)


def _holds(more: list[_Unit], fewer: list[_Unit]) -> bool:
    return f"\n{_words(*fewer)}\n" in f"\n{_words(*more)}\n"


class _Edits:
    """What one side made of each line of the base, and what it added before each."""

    def __init__(self, base: list[_Unit], side: list[_Unit]) -> None:
        self.became: dict[int, _Unit] = {}
        self.added: defaultdict[int, list[_Unit]] = defaultdict(list)
        self.loose: set[str] = set()  # lines that stand in no old line's place, and so may have been moved
        pairs = align([unit.line.plain for unit in base], [unit.line.plain for unit in side])
        position = 0
        for kept, group in groupby(pairs, lambda pair: None not in pair):
            run = list(group)
            olds, news = [was for was, _ in run if was is not None], [side[now] for _, now in run if now is not None]
            self.loose.update(() if kept else (unit.words for unit in news))
            position += len(olds)
            for was, unit in zip_longest(olds, news):
                if was is None and unit:
                    self.added[position].append(unit)
                elif was is not None and unit:
                    self.became[was] = unit


class _Merger:
    def __init__(self, base: list[_Unit], ours: _Edits, theirs: _Edits, by_words: bool) -> None:
        self.base, self.ours, self.theirs, self.by_words = base, ours, theirs, by_words
        self.lines: list[Line] = []
        self.conflicts: list[MergeConflict] = []
        self.withheld: set[str] = set()
        known = set(_frames(base))
        self.our_novelties = {_frames(units): units for units in ours.added.values() if set(_frames(units)) - known}
        for index, unit in enumerate(base):
            moved = [unit.words in side.loose for side in (ours, theirs)]
            is_gone = all(_words(side.became.get(index)) != unit.words for side in (ours, theirs))
            if is_gone and moved[1] and not moved[0]:
                self.withheld.add(unit.words)

    def add_before(self, index: int) -> None:
        mine, other = self.ours.added[index], self.theirs.added[index]
        other = [unit for unit in other if unit.words not in self.withheld]
        if mine and _holds(other, mine) and len(other) > len(mine):
            marked = {unit.words: unit.line for unit in mine}
            mine = [unit._replace(line=marked.get(unit.words, unit.line)) for unit in other]
        elif not mine and (elsewhere := self.our_novelties.get(_frames(other))):
            # Both added it, in different places. Keeping both would print it twice, perhaps at two prices.
            self.conflicts.append(MergeConflict("", _words(*elsewhere), _words(*other)))
            other = []
        elif (mine or other) and not (other and _holds(mine, other)):
            amid_deleted = self._is_amid_deleted(self.theirs if mine else self.ours, index)
            if (mine and other) or amid_deleted:
                around = _words(*self.base[index - 1 : index + 1]) if amid_deleted else ""
                self.conflicts.append(MergeConflict(around, _words(*mine), _words(*other)))
                other = []
        for unit in mine or other:
            self.lines += [*unit.above, unit.line]

    def settle(self, index: int) -> None:
        was, mine, other = self.base[index], self.ours.became.get(index), self.theirs.became.get(index)
        if mine and mine.words == was.words:
            if other:
                above = other.above if mine.above == was.above else mine.above
                self.lines += [*above, mine.line if other.words == was.words else other.line.marked(mine.line.symbols)]
            elif any(line != BLANK for line in mine.above):
                self.lines += mine.above
            return
        if _words(other) != was.words:
            # A line that one side moved is still in its text, and must not come back if the other deleted it.
            ours, theirs = (
                was.words if was.words in side.loose else _words(unit)
                for side, unit in ((self.ours, mine), (self.theirs, other))
            )
            both_edited = mine and other and (ours, theirs) == (mine.words, other.words)
            if mine and both_edited and self.by_words and (words := merge_words(was.words, ours, theirs)):
                mine = mine._replace(line=Line(words, mine.line.margin))
            elif ours != theirs or _words(mine) != _words(other):
                self.conflicts.append(MergeConflict(was.words, ours, theirs))
        if mine:
            self.lines += [*(other.above if other and mine.above == was.above else mine.above), mine.line]

    def _is_amid_deleted(self, side: _Edits, index: int) -> bool:
        return 0 < index < len(self.base) and index - 1 not in side.became and index not in side.became
