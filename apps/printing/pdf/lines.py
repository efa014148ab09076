"""Line breaking. Widths are in ems, so that they hold at any type size."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from apps.printing.pdf.fonts import ems, has_italics_for, printable
from apps.printing.words import RedlineEdit, Words

SLACK = 1e-6  # so that words fit a measure that was worked out from their own width

_WORD_OR_GAP = re.compile(r"[^ ]+| +")


class StyledRun(NamedTuple):
    """Text in one style."""

    text: str  # printable
    bold: bool = False
    edit: RedlineEdit | None = None
    italic: bool = False
    underline: bool = False


RunLine = Sequence[StyledRun]


def plain_line(text: str, bold: bool = False) -> RunLine:
    return [StyledRun(printable(text), bold)] if text else []


def runs_of(words: Words, bold: bool = False) -> RunLine:
    runs: list[StyledRun] = []
    for piece in words.pieces:
        if runs and piece.edit and runs[-1].edit not in (None, piece.edit):
            runs.append(StyledRun(" "))  # or an old rate and the new would read as one figure
        text, heavy = printable(piece.text), bold or piece.bold
        runs.append(StyledRun(text, heavy, piece.edit, piece.italic and has_italics_for(text, heavy), piece.underline))
    if words.symbols:
        runs.append(StyledRun(" " + "".join(f"({symbol})" for symbol in words.symbols)))
    return runs


def width(line: RunLine) -> float:
    return sum([ems(run.text, run.bold, run.italic) for run in line])


def longest_word(line: RunLine) -> float:
    return max((width(word) for _, word in _words(line)), default=0)


def wrap(runs: RunLine, measure: float) -> list[RunLine]:
    """Break runs into at least one line. A word longer than the measure is broken, with no hyphen added."""
    measure += SLACK
    if width(runs) <= measure:
        return [runs]
    lines: list[list[StyledRun]] = [[]]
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


def _words(runs: RunLine) -> Iterator[tuple[RunLine, RunLine]]:
    """Each word with the gap before it. A word may change its weight midway."""
    gap: list[StyledRun] = []
    word: list[StyledRun] = []
    for text, bold, edit, italic, underline in runs:
        for token in _WORD_OR_GAP.findall(text):
            if token[0] == " " and word:
                yield gap, word
                gap, word = [], []
            (gap if token[0] == " " else word).append(StyledRun(token, bold, edit, italic, underline))
    if word:
        yield gap, word


def _letters(word: RunLine) -> list[RunLine]:
    return [[run._replace(text=letter)] for run in word for letter in run.text]


def _joined(runs: Iterable[StyledRun]) -> RunLine:
    return [
        StyledRun("".join([run.text for run in alike]), *look) for look, alike in groupby(runs, lambda run: run[1:])
    ]
