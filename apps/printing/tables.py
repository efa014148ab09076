"""The layout of tab-separated rows as a table: its heading rows, spanning cells and columns of figures."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import accumulate

from apps.looseleaf.text.codes import NO_CODES, ROW_CODES, Code, alignment_of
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
    align: Code | None = None  # as the drafter chose
    rows: int = 1  # 0: the place is taken by a cell of a row above


@dataclass(frozen=True, slots=True)
class TableRow:
    line: int
    margin: Margin
    cells: tuple[TableCell, ...]  # together they span every column

    def placed(self) -> list[tuple[int, TableCell]]:
        """Each cell, with the column in which it starts."""
        return list(zip(accumulate((cell.columns for cell in self.cells), initial=0), self.cells, strict=False))


@dataclass(frozen=True, slots=True)
class TableBlock:
    kind: TableKind
    indent: int
    head: tuple[TableRow, ...]
    rows: tuple[TableRow, ...]
    stated: bool = False  # its layout is given by codes, and not guessed
    boxed: bool = False


@dataclass(frozen=True, slots=True)
class TypedRow:
    """A row as it was typed, which may be short of cells."""

    line: int
    margin: Margin
    cells: list[Words]
    codes: Sequence[frozenset[Code]] = ()  # of each cell

    def codes_at(self, column: int) -> frozenset[Code]:
        return self.codes[column] if column < len(self.codes) else NO_CODES


def lay_out_table(typed: Sequence[TypedRow], kind: TableKind, indent: int) -> TableBlock:
    width = max(len(row.cells) for row in typed)
    if any(row.codes_at(0) & ROW_CODES for row in typed):
        return _as_stated(typed, kind, indent, width)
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


def _as_stated(typed: Sequence[TypedRow], kind: TableKind, indent: int, width: int) -> TableBlock:
    """A cell that has words is never merged away, whatever its code says."""
    depth = max((index for index, row in enumerate(typed[:-1], 1) if Code.HEADING_ROW in row.codes_at(0)), default=0)
    right = [_holds_figures(typed[depth:], column, kind) for column in range(width)]
    grid: list[dict[int, TableCell]] = []
    tops: dict[tuple[int, int], int] = {}  # for each cell of the row above, by column and width: its first row
    for index, row in enumerate(typed):
        cells: dict[int, TableCell] = {}
        for column, words in enumerate(_padded(row.cells, width)):
            if cells and not words and Code.MERGED_LEFT in row.codes_at(column):
                last = max(cells)
                cells[last] = replace(cells[last], columns=cells[last].columns + 1, right=False)
            else:
                align = alignment_of(row.codes_at(column))
                cells[column] = TableCell(words, 1, right[column] and not align, align)
        above, tops = tops, {}
        for column, cell in cells.items():
            merges = not cell.words and Code.MERGED_UP in row.codes_at(column)
            top = tops[column, cell.columns] = above.get((column, cell.columns), index) if merges else index
            if top < index:
                cells[column], grid[top][column] = (
                    replace(cell, rows=0),
                    replace(grid[top][column], rows=index - top + 1),
                )
        grid.append(cells)
    rows = [TableRow(row.line, row.margin, tuple(cells.values())) for row, cells in zip(typed, grid, strict=True)]
    boxed = any(Code.BOXED in row.codes_at(0) for row in typed)
    return TableBlock(kind, indent, tuple(rows[:depth]), tuple(rows[depth:]), stated=True, boxed=boxed)


def side_of(table: TableBlock, column: int, cell: TableCell) -> Code:
    """How a cell's words are aligned. Unless the drafter chose, a cell over several columns of rates is centered."""
    is_centered = cell.columns > 1 and column > 0 and table.kind is TableKind.RATES
    return cell.align or (Code.RIGHT if cell.right else Code.CENTER if is_centered else Code.LEFT)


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
