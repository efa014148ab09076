"""The layout of a redline: a sheet with its deletions struck and its additions underlined, word by word."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import zip_longest

from apps.looseleaf.edition import Edition
from apps.looseleaf.outline.markers import MarkerForm, read_marker
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body
from apps.looseleaf.text.word_diff import diff_tokens
from apps.printing.blocks import LayoutLine, SheetLayout, lay_out, split_marker
from apps.printing.margins import Margin
from apps.printing.redline_pairs import RedlinePairs, pair_lines
from apps.printing.words import Piece, RedlineEdit, Words, cells_of

_TOKEN = re.compile(r"\d+(?:st|nd|rd|th)\b|\$?\.?\d(?:[\d,.]*\d)?[%¢]?|[\w'’]+|\s+|.")  # amounts stay whole
_NOWHERE = -1_000_000  # struck words have no place in the new text


def lay_out_redline(edition: Edition, sheet: Sheet, previous: Sheet | None) -> SheetLayout:
    pairs = pair_lines(sheet, previous, edition.style)
    return replace(lay_out(edition, sheet, lambda lines: _redlined(pairs, lines)), coded_text="")


def _redlined(paired: RedlinePairs, lines: Iterable[LayoutLine]) -> Iterator[LayoutLine]:
    old, was, struck_after = paired.old, paired.was, paired.struck_after
    waiting = struck_after.get(-1, [])
    for copy in lines:
        is_blank = not any(copy.cells) and copy.margin == Margin()
        if waiting and not (is_blank and not old.lines[waiting[0]].is_row):
            # The mark left where text was taken out belongs beside that text.
            takes_mark = not any(copy.cells) and not is_blank
            yield from _struck_lines(old, waiting, copy.margin if takes_mark else Margin())
            waiting = []
            if takes_mark:
                continue
        former = _former_cells(old, was[copy.line], copy) if copy.line in was else []
        pairs = zip_longest(former, copy.cells, fillvalue=Words())
        yield replace(copy, cells=[_compared(before, after) for before, after in pairs])
        waiting = struck_after.get(copy.line, waiting)
    yield from _struck_lines(old, waiting, Margin())


def _struck_lines(old: Body, lines: list[int], margin: Margin) -> Iterator[LayoutLine]:
    for position, line in enumerate(lines):
        cells = [_compared(words, Words()) for words in _cells(old, line, numbered=True)]
        yield LayoutLine(-1 - line, Margin() if position else margin, cells, old.lines[line].is_row)


def _cells(old: Body, line: int, *, numbered: bool) -> list[Words]:
    cells, marker = cells_of(old.lines[line], 0), read_marker(old.texts[line])
    if numbered and len(cells) == 1 and marker and marker.form is not MarkerForm.BARE:
        return list(split_marker(cells[0], marker.printed))
    return cells


def _former_cells(old: Body, line: int, copy: LayoutLine) -> list[Words]:
    """Cut as the new line is: no word may be lost because a row became a paragraph."""
    cells = _cells(old, line, numbered=len(copy.cells) == 2 and not copy.is_row)
    if copy.is_row or len(cells) == len(copy.cells):
        return cells
    joined = Words((Piece(" ".join(words.text for words in cells), 0),))
    return [*[Words()] * (len(copy.cells) - 1), joined]


def _compared(before: Words, after: Words) -> Words:
    if before.text == after.text:
        return after
    olds, news = _TOKEN.findall(before.text), _TOKEN.findall(after.text)
    pieces: list[Piece] = []
    start = after.pieces[0].start if after.pieces else 0
    for same, gone, added in _stretches(olds, news):
        if gone and not same:
            pieces.append(Piece(gone, _NOWHERE, before.bold, RedlineEdit.STRUCK))
        kept = after.between(start, start + len(added))
        pieces += kept if same else (replace(piece, edit=RedlineEdit.INSERTED) for piece in kept)
        start += len(added)
    return Words(tuple(pieces), after.symbols)


def _stretches(olds: list[str], news: list[str]) -> list[tuple[bool, str, str]]:
    """Alternately alike and not. A lone space between two changes joins them, or the line would be hard to read."""
    stretches: list[tuple[bool, str, str]] = []
    blocks = diff_tokens(olds, news)
    for position, block in enumerate(blocks):
        gone, added = "".join(olds[block.old]), "".join(news[block.new])
        same = block.same and not (gone.isspace() and 0 < position < len(blocks) - 1)
        if stretches and not same and not stretches[-1][0]:
            _, earlier_gone, earlier_added = stretches.pop()
            gone, added = earlier_gone + gone, earlier_added + added
        stretches.append((same, gone, added))
    return stretches
