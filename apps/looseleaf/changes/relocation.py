"""Detection of moved text, which was removed in one place and added in another."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

from apps.looseleaf.changes.alignment import line_signature, line_similarity
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.text.headings import is_reserved

_TELLING = 5  # words: a shorter line may be the same by chance
_TELLING_IF_CHANGED = 8
_ALIKE_ALONE = 0.75
_ALIKE_IN_COMPANY = 0.6  # next to a line that is known to have moved
_COMMONPLACE = 8  # a phrase in more lines than this points to none of them


class UnmatchedLine(NamedTuple):
    """A removed or added line that has no match on its own sheet."""

    sheet: SheetNumber
    line: int
    rank: int  # among the sheet's lines of wording, so that neighbors differ by one
    text: str
    reworded: bool  # it resembles a line in its place, and so has moved only if it is found word for word


def find_moves(removed: Sequence[UnmatchedLine], added: Sequence[UnmatchedLine]) -> dict[UnmatchedLine, UnmatchedLine]:
    """Where each moved line came from. Lines are looked up, never compared each with each."""
    search = _Search(removed, added)
    if removed and added:
        search.by(search.passage)
        search.by(lambda loose, _: line_signature(loose.text).wording if _is_telling(loose) else None)
        search.by(lambda loose, _: None if loose.reworded else (loose.sheet, line_signature(loose.text).frame))
        search.by(lambda loose, _: line_signature(loose.text).frame if _is_telling_without_rates(loose) else None)
        search.by_phrases()
    return search.origins


def _is_telling(loose: UnmatchedLine) -> bool:
    line = line_signature(loose.text)
    is_rate = line.frame != line.wording and len(line.words) > 1
    is_section = line.marker[:1].isdigit() and len(line.words) > 1
    return (len(line.words) >= _TELLING or is_rate or is_section) and not is_reserved(line.wording)


def _is_telling_without_rates(loose: UnmatchedLine) -> bool:
    """So that a move cannot hide an increase. Short rows like "Per minute" are in every plan, and tell nothing."""
    line = line_signature(loose.text)
    has_rate = line.frame != line.wording
    return has_rate and not loose.reworded and sum(word.isalpha() for word in line.words) >= _TELLING - 1


def _phrases(loose: UnmatchedLine) -> list[tuple[str, ...]]:
    words = line_signature(loose.text).words
    if loose.reworded or len(words) < _TELLING_IF_CHANGED:
        return []
    return list(dict.fromkeys(words[start : start + 3] for start in range(len(words) - 2)))


_Places = dict[tuple[SheetNumber, int], UnmatchedLine]


class _Search:
    def __init__(self, removed: Sequence[UnmatchedLine], added: Sequence[UnmatchedLine]) -> None:
        self.removed: _Places = {(loose.sheet, loose.rank): loose for loose in removed}
        self.added: _Places = {(loose.sheet, loose.rank): loose for loose in added}
        self.origins: dict[UnmatchedLine, UnmatchedLine] = {}

    @staticmethod
    def passage(loose: UnmatchedLine, among: _Places) -> Hashable:
        """Two lines together, which tell apart the copies of a line that many sheets have."""
        following = among.get((loose.sheet, loose.rank + 1))
        return following and (line_signature(loose.text).wording, line_signature(following.text).wording)

    def by(self, key: Callable[[UnmatchedLine, _Places], Hashable]) -> None:
        waiting: defaultdict[Hashable, deque[UnmatchedLine]] = defaultdict(deque)
        for loose in self.removed.values():
            if found := key(loose, self.removed):
                waiting[found].append(loose)
        keyed = [(loose, waiting[key(loose, self.added)]) for loose in self.added.values()]
        for loose, candidates in sorted(keyed, key=lambda pair: len(pair[1])):
            while candidates and (loose.sheet, loose.rank) in self.added:
                origin = candidates.popleft()
                # One line reworded into what another used to say is two edits, and no move.
                if (origin.sheet, origin.rank) in self.removed and not (origin.reworded and loose.reworded):
                    self._join(origin, loose)

    def by_phrases(self) -> None:
        holding = defaultdict(list)
        for loose in self.removed.values():
            for phrase in _phrases(loose):
                holding[phrase].append(loose)
        for loose in list(self.added.values()):
            rare = (holding[phrase] for phrase in _phrases(loose) if len(holding[phrase]) <= _COMMONPLACE)
            votes = Counter(one for some in rare for one in some if (one.sheet, one.rank) in self.removed)
            for origin, _ in votes.most_common(3):
                if (loose.sheet, loose.rank) in self.added and line_similarity(origin.text, loose.text) >= _ALIKE_ALONE:
                    self._join(origin, loose)

    def _join(self, origin: UnmatchedLine, arrival: UnmatchedLine) -> None:
        for old, new in [(origin, arrival), *self._company(origin, arrival, -1), *self._company(origin, arrival, 1)]:
            del self.removed[old.sheet, old.rank], self.added[new.sheet, new.rank]
            self.origins[new] = old

    def _company(
        self, origin: UnmatchedLine, arrival: UnmatchedLine, step: int
    ) -> Iterator[tuple[UnmatchedLine, UnmatchedLine]]:
        """The lines above or below that went with it."""
        while (old := self.removed.get((origin.sheet, origin.rank + step))) and (
            new := self.added.get((arrival.sheet, arrival.rank + step))
        ):
            is_same = line_signature(old.text).frame == line_signature(new.text).frame
            if not is_same and (
                old.reworded or new.reworded or line_similarity(old.text, new.text) < _ALIKE_IN_COMPANY
            ):
                return
            yield old, new
            origin, arrival = old, new
