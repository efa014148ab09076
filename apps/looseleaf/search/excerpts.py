"""Search result excerpts: the lines of a passage that match a query, with the matches marked."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from apps.looseleaf.search.passages import OutlineTerm, line_tokens
from apps.looseleaf.search.queries import SearchQuery
from apps.looseleaf.sheets import Sheet

_AROUND = 130  # characters kept on each side of a mark
_MAX_LINES = 3


class Excerpt(NamedTuple):
    """One matching line, in pieces that are marked or not."""

    line: int
    pieces: list[tuple[str, bool]]  # words, and whether they are marked


def excerpts(
    query: SearchQuery, sheet: Sheet, lines: range, places: Sequence[OutlineTerm]
) -> tuple[list[Excerpt], int]:
    """The best lines, the very best first, and how many more have a mark."""
    found = list(line_tokens(sheet, lines))
    marks: dict[int, list[tuple[int, int]]] = defaultdict(list)
    answers: dict[int, set[object]] = defaultdict(set)
    for first, last, part in query.meets([token for _, token in found]):
        ends = {line: token.end for line, token in found[first : last + 1]}
        for line, end in ends.items():
            marks[line].append((found[first][1].start if line == found[first][0] else 0, end))
            answers[line].add(part)
    for place in places:
        for choice in (choice for choice in query.loose if place.term in choice):
            marks[place.line].append((place.start, place.end))
            answers[place.line].add(choice)
    headed = {place.line for place in places if place.term in query.headings}
    waiting, chosen = sorted(marks), list[int]()
    answered: set[object] = set()
    while waiting and len(chosen) < _MAX_LINES:
        best = max(waiting, key=lambda line: (line in headed, len(answers[line] - answered), len(answers[line])))
        waiting.remove(best)
        chosen.append(best)
        answered |= answers[best]
    if len(chosen) == 1 and len(sheet.body.texts[chosen[0]]) < _AROUND and "\t" not in sheet.body.texts[chosen[0]]:
        chosen += [line for line in lines if line > chosen[0] and sheet.body.texts[line]][:1]  # a heading says little
    return [Excerpt(line, list(_pieces(sheet.body.texts[line], marks[line]))) for line in chosen], len(waiting)


def _pieces(text: str, marks: list[tuple[int, int]]) -> Iterator[tuple[str, bool]]:
    done = 0
    for start, end in sorted(marks, key=lambda mark: (mark[0], -mark[1])):
        if end > done:
            yield _shortened(text[done:start], head=done > 0, tail=True), False
            yield text[max(start, done) : end].replace("\t", " · "), True
            done = end
    yield _shortened(text[done:], head=True, tail=False), False


def _shortened(text: str, *, head: bool, tail: bool) -> str:
    """Cut between words, so that no amount is shown in part."""
    text = text.replace("\t", " · ")
    if len(text) <= _AROUND * (head + tail) + 20:
        return text
    opening, closing = text[:_AROUND].rpartition(" ")[0], text[-_AROUND:].partition(" ")[2]
    return f"{opening if head else ''} … {closing if tail else ''}"
