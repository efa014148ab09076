"""A line diff of two revisions, which finds the line that each old line became."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from itertools import starmap
from typing import NamedTuple

from apps.looseleaf.changes.marks import is_wording
from apps.looseleaf.outline.markers import MarkerForm, read_marker
from apps.looseleaf.text.body import LINE_CACHE_SIZE, Body
from apps.looseleaf.text.headings import is_reserved, is_title

ALIKE = 0.45  # less alike than this, one line was deleted and another added
_REWRITTEN = 0.25  # enough where one paragraph stands exactly in another's place
_MAX_WEIGHED = 10_000  # pairs of lines; a longer stretch is first cut at the lines that did not change

_RATE = re.compile(r"\$ ?[\d,]*(?:\.\d+|\d)|[\d,]{0,40}(?:\.\d+|\d) ?[%¢]|(?<=\t)[\d,]*\.\d+(?=\t|$)|no charge")
_WORD = re.compile(r"\$?\d[\d,.]*\d|\$?\.?\d+|[^\W\d_]+")


class LinePair(NamedTuple):
    """An old line's number and its new one. One is None where a line was added or deleted."""

    old: int | None
    new: int | None


class LineSignature(NamedTuple):
    """A line reduced to the features by which it is recognized in another revision."""

    marker: str  # its paragraph number
    wording: str  # the rest
    frame: str  # the rest, with its rates left out
    words: tuple[str, ...]
    vocabulary: frozenset[str]


@lru_cache(LINE_CACHE_SIZE)
def line_signature(text: str) -> LineSignature:
    marker = read_marker(text)
    is_numbered = marker and marker.form is not MarkerForm.BARE and _WORD.search(_RATE.sub("", marker.rest))
    number, wording = (marker.printed, marker.rest.lower()) if marker and is_numbered else ("", text.lower())
    words = tuple(_WORD.findall(wording))
    return LineSignature(number, wording, _RATE.sub("$", wording), words, frozenset(word.rstrip("s") for word in words))


def line_similarity(old: str, new: str) -> float:
    """How alike two lines are, from 0, for nothing in common, to 1 for the same line."""
    if old == new:
        return 1
    one, other = line_signature(old), line_signature(new)
    if one.frame == other.frame:
        return 0.9 + 0.05 * (one.wording == other.wording) + 0.02 * (one.marker == other.marker)
    if is_reserved(one.wording) != is_reserved(other.wording):
        return 0
    shared = 2 * len(one.vocabulary & other.vocabulary) / (len(one.vocabulary) + len(other.vocabulary) or 1)
    if "\t" in old and "\t" in new and old.split("\t")[0] == new.split("\t")[0] != "":
        shared = 0.6 + 0.4 * shared
    elif one.marker and one.marker == other.marker:
        shared = max(shared + 0.1, ALIKE if is_title(old) and is_title(new) else 0)
    return min(shared, 0.85)


def diff_lines(old: Body, new: Body, counts: Callable[[str], bool] = is_wording) -> list[LinePair]:
    """The pairs of old and new lines.

    Every line that counts, in reading order. Where some are deleted and others added, the deleted come first.
    """
    olds, news = ([index for index, text in enumerate(body.texts) if counts(text)] for body in (old, new))
    return [
        LinePair(None if was is None else olds[was], None if now is None else news[now])
        for was, now in align([old.texts[index] for index in olds], [new.texts[index] for index in news])
    ]


def align(old: Sequence[str], new: Sequence[str]) -> list[LinePair]:
    pairs: list[LinePair] = []
    aligner = _Aligner(old, new)
    was = now = 0
    for next_was, next_now in [*aligner.matches(), (len(old), len(new))]:
        in_place = list(zip(range(was, next_was), range(now, next_now), strict=False))
        is_rewritten = len(in_place) == 1 and aligner.is_rewritten(was, now)
        if next_was - was == next_now - now and (is_rewritten or all(starmap(aligner.is_relabeled, in_place))):
            pairs += starmap(LinePair, in_place)
        else:
            pairs += [LinePair(index, None) for index in range(was, next_was)]
            pairs += [LinePair(None, index) for index in range(now, next_now)]
        pairs.append(LinePair(next_was, next_now))
        was, now = next_was + 1, next_now + 1
    return pairs[:-1]


class _Aligner:
    def __init__(self, old: Sequence[str], new: Sequence[str]) -> None:
        self.old, self.new = old, new
        before, after = (Counter(line_signature(text).frame for text in side) for side in (old, new))
        # Such a line pairs with its like or with nothing, so two rows that change places are not two rate changes.
        self.unmistakable = {frame for frame, count in before.items() if count == after[frame] == 1}

    def matches(self) -> Iterator[tuple[int, int]]:
        old, new = self.old, self.new
        shorter = min(len(old), len(new))
        head = next((index for index in range(shorter) if old[index] != new[index]), shorter)
        tail = next((index for index in range(shorter - head) if old[~index] != new[~index]), shorter - head)
        yield from ((index, index) for index in range(head))
        yield from self._between(range(head, len(old) - tail), range(head, len(new) - tail))
        yield from ((len(old) - back, len(new) - back) for back in range(tail, 0, -1))

    def is_rewritten(self, was: int, now: int) -> bool:
        old, new = self.old[was], self.new[now]
        weight = self._weight(was, now)
        if (
            "\t" in old + new
            or weight < 0
            or is_reserved(line_signature(new).wording)
            or is_reserved(line_signature(old).wording)
        ):
            return False
        return weight >= _REWRITTEN or (is_title(old) and is_title(new))

    def is_relabeled(self, was: int, now: int) -> bool:
        """Whether both are rows with rates in the same columns, and neither stands elsewhere in the other text."""
        old, new = (
            [_RATE.search(f"\t{cell}") is not None for cell in text.lower().split("\t")[1:]]
            for text in (self.old[was], self.new[now])
        )
        return old == new and any(old) and self._weight(was, now) >= 0

    def _weight(self, was: int, now: int) -> float:
        one, other = line_signature(self.old[was]).frame, line_signature(self.new[now]).frame
        if one != other and (one in self.unmistakable or other in self.unmistakable):
            return -1
        return line_similarity(self.old[was], self.new[now])

    def _between(self, olds: range, news: range) -> Iterator[tuple[int, int]]:
        if len(olds) * len(news) <= _MAX_WEIGHED:
            yield from self._heaviest(olds, news)
            return
        frames = (
            [line_signature(self.old[index]).frame for index in olds],
            [line_signature(self.new[index]).frame for index in news],
        )
        for tag, start, end, new_start, new_end in SequenceMatcher(None, *frames, autojunk=False).get_opcodes():
            some, others = olds[start:end], news[new_start:new_end]
            if tag == "equal" or len(some) * len(others) > _MAX_WEIGHED:
                yield from (pair for pair in zip(some, others, strict=False) if self._weight(*pair) >= ALIKE)
            else:
                yield from self._heaviest(some, others)

    def _heaviest(self, olds: range, news: range) -> Iterator[tuple[int, int]]:
        """The pairs, none crossing another, that are most alike in sum."""
        best = [[0.0] * (len(news) + 1) for _ in range(len(olds) + 1)]
        for row in reversed(range(len(olds))):
            for column in reversed(range(len(news))):
                weight = self._weight(olds[row], news[column])
                paired = best[row + 1][column + 1] + weight if weight >= ALIKE else 0
                best[row][column] = max(paired, best[row + 1][column], best[row][column + 1])
        row = column = 0
        while best[row][column]:
            if best[row][column] == best[row][column + 1]:
                column += 1
            elif best[row][column] == best[row + 1][column]:
                row += 1
            else:
                yield olds[row], news[column]
                row, column = row + 1, column + 1
