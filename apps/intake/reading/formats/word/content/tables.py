"""The conversion of a Word table to strips. It may hold rates, keep a column for symbols, or frame a whole page."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import pairwise
from xml.etree.ElementTree import Element

from apps.intake.reading.formats.word.content.own_layout import add_row_layout, states_its_layout
from apps.intake.reading.formats.word.content.rows import WordCell, row_strips, take_opening_break
from apps.intake.reading.formats.word.ooxml.values import flag, integer, length, value
from apps.intake.reading.formats.word.strips import FloatingBox, WordStrip, tops
from apps.intake.reading.formats.word.symbols import SymbolPlacer, holds_only_symbols, symbol_positions
from apps.looseleaf.text.body import BAR, mark

Reader = Callable[[Element, float], list[WordStrip]]  # a cell, and the width of its text

_PADDING = 10.8
_WIDEST_MARGIN = 110
_MAX_COLUMNS = 64
_OUR_CONTENTS = "ContentsTable"


def table_strips(table: Element, width: float, read: Reader, *, ours: bool) -> list[WordStrip]:
    grid = [length(column.get("w")) for column in table.iterfind("tblGrid/gridCol")]
    elements = [row for row in table.iterfind("tr") if row.find("tc") is not None]
    rows = [list(_cells(row, grid, width, read)) for row in elements]
    breaks = [take_opening_break(cells) for cells in rows]
    margins: list[list[WordCell]] = [[] for _ in rows]
    while _take_margin_column(rows, margins) and not ours:
        pass
    if not ours:
        _take_symbols_beside_rates(rows)
    is_stated = ours and states_its_layout(table)
    columns = _all_columns(rows, margins) if is_stated else _columns(rows, ours)
    spans_only_pad = ours and value(table, "tblPr/tblStyle") == _OUR_CONTENTS
    is_ruled = not ours and all(any(map(_is_bordered, cells)) for cells in margins if cells)
    strips: list[WordStrip] = []
    for element, cells, margin, opening in zip(elements, rows, margins, breaks, strict=True):
        found = row_strips(cells, [cell.column for cell in cells] if spans_only_pad else columns, ours=ours)
        lines = [strip for strip in found if not strip.turn]
        for line in lines if is_stated else ():
            add_row_layout(line, table, element, cells, len(columns))
        least = max([length(value(element, "trPr/trHeight")), *(each.height for each in margin if not each.merged)])
        for cell in margin:
            _set_beside(lines, cell, max(least, tops(lines)[-1]), is_ruled)
        lines[-1].below += max(least - tops(lines)[-1], 0)
        strips += opening + found
    return strips


def _cells(row: Element, grid: list[float], width: float, read: Reader) -> Iterator[WordCell]:
    column = min(max(integer(value(row, "trPr/gridBefore")), 0), _MAX_COLUMNS)
    elements = row.findall("tc")
    for element in elements:
        span = min(max(integer(value(element, "tcPr/gridSpan")), 1), _MAX_COLUMNS)
        stated = length(value(element, "tcPr/tcW", "w")) if value(element, "tcPr/tcW", "type") in ("dxa", "") else 0
        ruled = sum(grid[column : column + span])
        is_fixed = stated and (ruled < _PADDING or len(set(grid)) == 1)  # a grid that no program has brought up to date
        wide = stated if is_fixed else ruled or width / len(elements)
        merged = element.find("tcPr/vMerge") is not None
        continues = merged and value(element, "tcPr/vMerge") != "restart"
        strips = read(element, wide - _PADDING)
        yield WordCell(element, column, wide, [strip for strip in strips if strip.turn or not continues], merged)
        column += span


def _take_margin_column(rows: list[list[WordCell]], margins: list[list[WordCell]]) -> bool:
    """The last column is the margin if it holds nothing but symbols, not even a heading."""
    last = max((cells[-1].column for cells in rows if len(cells) > 1), default=None)
    ending = [index for index, cells in enumerate(rows) if len(cells) > 1 and cells[-1].column == last]
    column = [rows[index][-1] for index in ending]
    if not column or not all(holds_only_symbols(cell.strips, bare=cell.width < _WIDEST_MARGIN) for cell in column):
        # A word in one cell of the margin leaves the others what they are.
        ending = [index for index in ending if _is_plainly_margin(rows[index])]
        column = []
    for index in ending:
        margins[index].append(rows[index].pop())
    return bool(column)


def _is_plainly_margin(cells: list[WordCell]) -> bool:
    beside_prose = len(cells) == 2 and cells[0].width > 3 * cells[1].width
    return beside_prose and holds_only_symbols(cells[1].strips, bare=False) and len(cells[0].lines) > 1


def _take_symbols_beside_rates(rows: list[list[WordCell]]) -> None:
    """A column of symbols between two columns of rates belongs to the one on its left."""
    columns: defaultdict[int, list[tuple[WordCell, WordCell]]] = defaultdict(list)
    for cells in rows:
        for before, cell in pairwise(cells):
            columns[cell.column].append((before, cell))
    for pairs in columns.values():
        filled = [(before, cell) for before, cell in pairs if cell.lines]
        if all(holds_only_symbols(cell.strips) and _is_one_figure(before) for before, cell in filled):
            for before, cell in filled:
                letters = [
                    letter for _, symbols in symbol_positions(cell.strips) for letter in symbols if letter != BAR
                ]
                before.lines[0].text += f" {mark(letters[:9])}" if letters else ""
                cell.strips.clear()


def _is_one_figure(cell: WordCell) -> bool:
    return len(cell.lines) == 1 and any(sign in cell.lines[0].text for sign in ".$%") and cell.column > 0


def _columns(rows: list[list[WordCell]], ours: bool) -> list[int]:
    """Those in which some words begin. The others only keep columns apart."""
    return sorted({cell.column for cells in rows for cell in cells if cell.lines or ours})


def _all_columns(rows: list[list[WordCell]], margins: list[list[WordCell]]) -> list[int]:
    ends = [cell.column for cells in margins for cell in cells] + [cell.column + 1 for cells in rows for cell in cells]
    return list(range(max(ends, default=0)))


def _is_bordered(cell: WordCell) -> bool:
    sides = {side for side in ("left", "start", "right", "end") if flag(cell.element, f"tcPr/tcBorders/{side}")}
    return len(sides) == 1


def _set_beside(lines: list[WordStrip], margin: WordCell, height: float, is_ruled: bool) -> None:
    for strip in lines:
        strip.bordered = strip.bordered or (_is_bordered(margin) and not is_ruled)
    lines[0].floats += [each for strip in margin.strips for each in strip.floats]
    if margin.merged:  # it runs down beside other rows too
        lines[0].floats.append(FloatingBox(margin.strips, across=float("inf")))
        return
    column, worded = SymbolPlacer(lines), [index for index, strip in enumerate(lines) if strip.text]
    for level, symbols in symbol_positions(margin.strips, margin.drop(height)):
        # Beside one paragraph and the empty line that spaces it, a symbol can only be that paragraph's.
        column.mark(column.tops[worded[0]] if len(worded) == 1 and len(lines) <= 2 else level, symbols)
