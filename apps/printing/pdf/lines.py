"""Words broken into lines. Widths are in ems, so that they hold at any size."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from apps.printing.pdf.fonts import ems, printable
from apps.printing.words import Edit, Words

SLACK = 1e-6  # so that words fit a measure that was worked out from their own width

_WORD_OR_GAP = re.compile(r"[^ ]+| +")


class Run(NamedTuple):
    text: str  # printable
    bold: bool = False
    edit: Edit | None = None


Line = Sequence[Run]


def plain(text: str, bold: bool = False) -> Line:
    return [Run(printable(text), bold)] if text else []


def runs_of(words: Words, bold: bool = False) -> Line:
    runs: list[Run] = []
    for piece in words.pieces:
        if runs and piece.edit and runs[-1].edit not in (None, piece.edit):
            runs.append(Run(" "))  # or an old rate and the new would read as one figure
        runs.append(Run(printable(piece.text), bold or piece.bold, piece.edit))
    if words.symbols:
        runs.append(Run(" " + "".join(f"({symbol})" for symbol in words.symbols)))
    return runs


def width(line: Line) -> float:
    return sum([ems(run.text, run.bold) for run in line])


def longest_word(line: Line) -> float:
    return max((width(word) for _, word in _words(line)), default=0)


def wrap(runs: Line, measure: float) -> list[Line]:
    """At least one line. A word that is longer than the measure is broken, with no hyphen added."""
    measure += SLACK
    if width(runs) <= measure:
        return [runs]
    lines: list[list[Run]] = [[]]
    used = 0.0
    for gap, word in _words(runs):
        parts = [word] if width(word) <= measure else _letters(word)
        for part in parts:
            needed = width(gap) + width(part)
            if used + needed > measure and lines[-1]:
                lines.append([])
                gap, used, needed = [], 0.0, width(part)
            lines[-1] += (*gap, *part)
            gap, used = [], used + needed
    return [_joined(line) for line in lines]


def _words(runs: Line) -> Iterator[tuple[Line, Line]]:
    """Each word with the gap before it. A word may change its weight midway."""
    gap: list[Run] = []
    word: list[Run] = []
    for text, bold, edit in runs:
        for token in _WORD_OR_GAP.findall(text):
            if token[0] == " " and word:
                yield gap, word
                gap, word = [], []
            (gap if token[0] == " " else word).append(Run(token, bold, edit))
    if word:
        yield gap, word


def _letters(word: Line) -> list[Line]:
    return [[Run(letter, bold, edit)] for text, bold, edit in word for letter in text]


def _joined(runs: Iterable[Run]) -> Line:
    return [Run("".join([run.text for run in alike]), *look) for look, alike in groupby(runs, lambda run: run[1:])]
