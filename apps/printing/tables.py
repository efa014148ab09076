"""The layout of tab-separated rows as a table: its heading rows, spanning cells and columns of figures."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from apps.printing.margins import Margin
from apps.printing.words import Words

MAX_HEADER_ROWS = 3
FROM_THE_POINT = re.compile(r"(?:\.\d+|(?<=\d))\D*$")  # the part of a figure that hangs past its column's points

_FIGURE = re.compile(r"[-(]?\$? ?(?:\d[\d,]*(?:\.\d+)?|\.\d+) ?[%¢]?\)?[ *†]*")
_AMOUNT = re.compile(r"\$ ?\.?\d")


class TableKind(StrEnum):
    RATES = "rates"  # and any other table in the text
    CONTENTS = "contents"
    CHECK_SHEET = "check-sheet"


@dataclass(frozen=True, slots=True)
class TableCell:
    words: Words
    columns: int = 1
    right: bool = False  # set flush right, as figures are


@dataclass(frozen=True, slots=True)
class TableRow:
    line: int
    margin: Margin
    cells: tuple[TableCell, ...]  # together they span every column


@dataclass(frozen=True, slots=True)
class TableBlock:
    kind: TableKind
    indent: int
    head: tuple[TableRow, ...]
    rows: tuple[TableRow, ...]


@dataclass(frozen=True, slots=True)
class TypedRow:
    """A row as it was typed, which may be short of cells."""

    line: int
    margin: Margin
    cells: list[Words]


def lay_out_table(typed: Sequence[TypedRow], kind: TableKind, indent: int) -> TableBlock:
    width = max(len(row.cells) for row in typed)
    depth = _header_depth(typed, width)
    right = [_holds_figures(typed[depth:], column, kind) for column in range(width)]
    rows = []
    for index, row in enumerate(typed):
        if kind is TableKind.CONTENTS:
            cells = _contents_cells(row.cells, width)
        elif index < depth - 1 or len(row.cells) == 1:
            cells = _spanning_cells(row.cells, right)
        else:
            cells = [
                TableCell(words, right=flush) for words, flush in zip(_padded(row.cells, width), right, strict=True)
            ]
        rows.append(TableRow(row.line, row.margin, tuple(cells)))
    return TableBlock(kind, indent, tuple(rows[:depth]), tuple(rows[depth:]))


def is_figure(words: Words) -> bool:
    return _FIGURE.fullmatch(words.text) is not None


def _has_figures(row: TypedRow) -> bool:
    return any(is_figure(words) or _AMOUNT.search(words.text) for words in row.cells)


def _header_depth(rows: Sequence[TypedRow], width: int) -> int:
    """Rows of words above the figures. One follows another only where the upper leaves columns to be named."""
    figures = any(map(_has_figures, rows))
    depth = 0
    for row in rows[: min(MAX_HEADER_ROWS, len(rows) - 1)]:
        bold = all(words.bold for words in row.cells if words)
        wanted = depth == 0 or not all(_padded(rows[depth - 1].cells, width))
        if _has_figures(row) or not (bold or (figures and wanted)):
            break
        depth += 1
    return depth


def _holds_figures(rows: Sequence[TypedRow], column: int, kind: TableKind) -> bool:
    if kind is TableKind.CHECK_SHEET:
        return False
    filled = [row.cells[column] for row in rows if column < len(row.cells) and row.cells[column]]
    # Bare numbers in the first column name their rows.
    figures = sum(is_figure(words) and (column > 0 or "$" in words.text) for words in filled)
    return figures > 0 and figures * 2 >= len(filled)


def _padded(cells: list[Words], width: int) -> list[Words]:
    return cells + [Words()] * (width - len(cells))


def _spanning_cells(cells: list[Words], right: list[bool]) -> list[TableCell]:
    """Each heading takes in the empty cells after it."""
    spanned: list[TableCell] = []
    for words, flush in zip(_padded(cells, len(right)), right, strict=True):
        if not words and spanned and spanned[-1].words:
            spanned[-1] = TableCell(spanned[-1].words, spanned[-1].columns + 1)
        else:
            spanned.append(TableCell(words, right=flush))
    return spanned


def _contents_cells(cells: list[Words], width: int) -> list[TableCell]:
    """The sheet number stands at the right edge, however many cells come before it."""
    *before, last = cells
    spare = width - len(cells)
    if not before or len(last.text.split()) > 2 or not (spare == 0 or any(map(str.isdigit, last.text))):
        return [*map(TableCell, before), TableCell(last, spare + 1)]
    return [*map(TableCell, before[:-1]), TableCell(before[-1], spare + 1), TableCell(last, right=True)]
