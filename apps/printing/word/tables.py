"""A sheet's tables in Word. Each ends with a column in the right margin, for the symbols of its rows."""

from collections import defaultdict
from dataclasses import replace

from apps.looseleaf.text.codes import Code
from apps.printing.captions import bracketed
from apps.printing.margins import Margin
from apps.printing.tables import FROM_THE_POINT, TableBlock, TableCell, TableKind, TableRow, is_figure, side_of
from apps.printing.word.geometry import BAR_GAP, CELL_GAP, FULL_SIZE, MEASURE, SIZES, STEP, SYMBOL_WIDTH, gap_at
from apps.printing.word.markup import NOTHING, Xml, border, cell, joined, paragraph, row, table, text, twips, w
from apps.printing.word.measure import CellText, MeasuredXml, column_widths, height_of, narrowest, width_of
from apps.printing.word.runs import has_bold, paragraph_mark, printed, runs, sized
from apps.printing.word.styles import BOXED_TABLE, STATED_TABLE, TABLE_STYLES, aligned, blank_line
from apps.printing.words import Piece, Words

MAX_COLUMNS = 62  # with the margin's, all that Word will open

_RULE = w("bottom", val="single", sz=4, color="auto")
_LEADER = w("bottom", val="dotted", sz=4, color="B0B0B0")  # carries the eye from a name to its figure
_BOX = joined(w(side, val="single", sz=4, color="auto") for side in ("top", "left", "bottom", "right"))
_MARGIN_COLUMN = BAR_GAP + SYMBOL_WIDTH + CELL_GAP


def table_xml(block: TableBlock, sheet_size: float) -> MeasuredXml:
    """A table as WordprocessingML. A wide table takes smaller type than its sheet, so that no figure is broken."""
    room, placed = MEASURE + CELL_GAP - block.indent * STEP, _entries(block)
    entries = [entry for each in placed for entry in each]
    size = next((size for size in SIZES if size <= sheet_size and narrowest(entries, size) <= room), None)
    if size is None or sum(entry.columns for entry in placed[0]) > MAX_COLUMNS:
        return table_xml(replace(block, head=(), rows=tuple(map(_run_on, block.head + block.rows))), sheet_size)
    longest = max(entries, key=lambda entry: len(entry.words))
    stretch = longest.column + longest.columns - 1 if block.kind is TableKind.CONTENTS else None
    widths = column_widths(entries, room, size, stretch=stretch)
    rows = MeasuredXml.stacked(_row(block, index, each, widths, size) for index, each in enumerate(placed))
    style = BOXED_TABLE if block.boxed else STATED_TABLE if block.stated else TABLE_STYLES[block.kind]
    grid = table(style, [*widths, _MARGIN_COLUMN], [rows.xml], indent=block.indent * STEP)
    bar = w("pBdr", border("right", BAR_GAP)) if block.rows[-1].margin.bar_below else NOTHING
    gap = gap_at(sheet_size)
    end = paragraph("Table End", properties=[bar, NOTHING if sheet_size == FULL_SIZE else blank_line(gap)])
    return MeasuredXml.stacked([MeasuredXml(grid, rows.height), MeasuredXml(end, gap)])


def _run_on(typed: TableRow) -> TableRow:
    """A row too wide for columns at any size, as a single cell."""
    pieces: list[Piece] = []
    for each in typed.cells:
        pieces += [Piece(" · ", 0), *each.words.pieces, Piece(bracketed(each.words.symbols), 0)]
    return replace(typed, cells=(TableCell(Words(tuple(pieces[1:]))),))


def _entries(block: TableBlock) -> list[list[CellText]]:
    """Those of each row, the head first."""
    rows = [typed.placed() for typed in block.head + block.rows]
    tails: defaultdict[int, float] = defaultdict(float)
    for column, each in (placed for cells in rows for placed in cells):
        tails[column] = max(tails[column], _tail(each) or 0)

    def entry(column: int, each: TableCell, heads: bool) -> CellText:
        tail = None if block.kind is TableKind.CONTENTS else _tail(each)  # sheet numbers are not decimals
        inset = 0 if tail is None else tails[column] - tail
        return CellText(printed(each.words), column, each.columns, heads or has_bold(each.words), inset)

    return [[entry(*placed, index < len(block.head)) for placed in cells] for index, cells in enumerate(rows)]


def _tail(each: TableCell) -> float | None:
    """How far a figure reaches beyond its decimal point, in ems."""
    found = each.right and is_figure(each.words) and FROM_THE_POINT.search(printed(each.words))
    return width_of(found[0], 1) if found else None


def _row(block: TableBlock, index: int, entries: list[CellText], widths: list[float], size: float) -> MeasuredXml:
    depth = len(block.head)
    heads = index < depth
    typed = block.head[index] if heads else block.rows[index - depth]
    beneath = _RULE if index == depth - 1 else NOTHING if heads or block.kind is TableKind.CHECK_SHEET else _LEADER
    cells, height = [], height_of(bracketed(typed.margin.symbols), SYMBOL_WIDTH, size)
    for each, entry in zip(typed.cells, entries, strict=True):
        width, inset = sum(widths[entry.column : entry.column + entry.columns]), entry.inset * size
        properties = [
            w("gridSpan", val=each.columns) if each.columns > 1 else NOTHING,
            NOTHING if each.rows == 1 else w("vMerge", val="restart" if each.rows else "continue"),
            w("tcBorders", _BOX if block.boxed else beneath) if beneath or block.boxed else NOTHING,
            w("vAlign", val="center" if block.boxed else "bottom") if heads or block.boxed else NOTHING,
        ]
        side = side_of(block, entry.column, each)
        cells.append(cell(width, _cell_words(each, size, inset, heads, side), properties=properties))
        height = max(height, height_of(entry.words, width - CELL_GAP - inset, size, bold=entry.bold))
    return MeasuredXml(row([*cells, _margin(typed.margin, size)], heads=heads), height + 1.5)


def _cell_words(each: TableCell, size: float, inset: float, heads: bool, side: Code) -> Xml:
    style = "Table Heading" if heads else "Table Figure" if each.right else "Table Text"
    is_in_style = each.align or side is Code.LEFT or style == "Table Figure"
    properties = [
        w("ind", right=twips(inset)) if inset else NOTHING,
        NOTHING if is_in_style else w("jc", val=side),
        paragraph_mark(size),
    ]
    return paragraph(aligned(style, each.align) if each.align else style, runs(each.words, size), properties=properties)


def _margin(margin: Margin, size: float) -> Xml:
    symbols = paragraph("Table Symbol", text(bracketed(margin.symbols), sized(size)), properties=[paragraph_mark(size)])
    bar = [w("tcBorders", border("left"))] if margin.bar_above or margin.bar_below else []
    return cell(_MARGIN_COLUMN, symbols, properties=bar)
