"""Overrides: the symbols that a drafter chose, as opposed to those carried over or proposed."""

import re
from collections.abc import Sequence

from apps.looseleaf.changes.alignment import align
from apps.looseleaf.changes.marking import MarkedSheet
from apps.looseleaf.changes.marks import BLANK, is_note, is_symbol_only_line, join_lines, symbols_by_line
from apps.looseleaf.refusal import Refused
from apps.looseleaf.text.body import BAR, Body, Line, mark

_LETTER = re.compile(r"[A-Z]{1,2}")
_MAX_LETTERS = 9
_MARGIN = -1  # as a place for a mark, beside the cells' numbers

_Marks = set[tuple[int, tuple[str, ...]]]


def strip_automatic_marks(typed: str, *, cancelled: str | None, last_source: str = "", last_printed: str = "") -> str:
    """The typed text without the symbols and notes that were inherited or generated."""
    lines = Body.parse(typed).lines
    own, carried, proposed = (_marks_in(text, lines) for text in (last_source, cancelled or "", last_printed))
    notes = {*Body.parse(cancelled or "").texts, *Body.parse(last_printed).texts} - {*Body.parse(last_source).texts}
    kept = []
    for index, line in enumerate(lines):
        left = _with_only(line, _marks(line) - ((carried[index] | proposed[index]) - own[index]))
        if not (is_symbol_only_line(line) and left == BLANK) and not (line.plain in notes and is_note(line.plain)):
            kept.append(left)
    return join_lines(kept)


def with_override(source: str, marked: MarkedSheet, line: int, letters: Sequence[str]) -> str:
    """The source with these letters on a line of `marked`. With none, the line goes back to the proposal."""
    chosen = tuple(dict.fromkeys(letter.strip().upper() for letter in letters))
    if len(chosen) > _MAX_LETTERS or not all(map(_LETTER.fullmatch, chosen)):
        raise Refused("A change symbol is a letter from the tariff's legend, like C or T.")
    printed, lines = Body.parse(marked.text).lines, _without_bars(Body.parse(source))
    worded = [index for index, each in enumerate(lines) if each.text]
    rank = sum(bool(each.text) for each in printed[:line])
    if not 0 <= line < len(printed) or printed[line] == BLANK or rank + bool(printed[line].text) > len(worded):
        raise Refused("That line takes no symbol. The sheet may have changed, so look at it again.")
    if printed[line].text:
        lines[worded[rank]] = lines[worded[rank]].unmarked().marked(chosen)
        return join_lines(lines)
    start, end = worded[rank - 1] + 1 if rank else 0, worded[rank] if rank < len(worded) else len(lines)
    marker = [Line("", chosen)] if chosen else []
    if own := [index for index in range(start, end) if is_symbol_only_line(lines[index])]:
        lines[own[0] : own[0] + 1] = marker
    elif line and printed[line - 1].text:
        lines[start:start] = marker
    elif any(each.text for each in printed[line + 1 : line + 2]):
        lines[end:end] = marker
    elif marker:
        lines[start:start] = [BLANK, *marker, BLANK]
    return join_lines(lines)


def _without_bars(body: Body) -> list[Line]:
    """With each bar spelled out, so that a new letter at its head changes one line only."""
    symbols = symbols_by_line(body)
    return [line.marked(symbols[index]) if BAR in line.margin else line for index, line in enumerate(body.lines)]


def _marks(line: Line) -> _Marks:
    cells = [Line.parse(cell).margin for cell in line.text.split("\t")] if "[[" in line.text else []
    return {(place, letters) for place, letters in [*enumerate(cells), (_MARGIN, line.margin)] if letters}


def _with_only(line: Line, marks: _Marks) -> Line:
    if marks == _marks(line):
        return line
    at = dict(marks)
    cells = line.unmarked().text.split("\t")
    text = "\t".join(f"{cell} {mark(at[place])}" if place in at else cell for place, cell in enumerate(cells))
    return Line(text, at.get(_MARGIN, ()))


def _marks_in(text: str, typed: Sequence[Line]) -> list[_Marks]:
    """For each typed line, the marks that it had in another text, though it may have been edited or moved since."""
    earlier = [line for line in Body.parse(text).lines if line != BLANK]
    same = set(earlier)
    found = [_marks(line) if line in same else set() for line in typed]
    if "[[" in text:
        filled = [index for index, line in enumerate(typed) if line != BLANK]
        before, after = ([line.plain or str(line) for line in side] for side in (earlier, [typed[at] for at in filled]))
        for was, now in align(before, after):
            if was is not None and now is not None:
                found[filled[now]] |= _marks(earlier[was])
    return found
