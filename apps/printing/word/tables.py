"""The tables of a sheet. Each ends with a column in the right margin, for the symbols of its rows."""

from collections.abc import Iterator, Sequence

from apps.printing.blocks import Note
from apps.printing.margins import Margin
from apps.printing.tables import Cell, Row, Table, TableKind
from apps.printing.word.geometry import BAR_GAP, CELL_GAP, FULL_SIZE, MEASURE, STEP, SYMBOL_WIDTH, gap_at, note_size
from apps.printing.word.markup import NOTHING, Xml, bracketed, cell, paragraph, row, rule, table, text, w
from apps.printing.word.measure import Entry, Matter, column_widths, height_of
from apps.printing.word.runs import has_bold, note_runs, paragraph_mark, printed, runs, sized
from apps.printing.word.styles import blank_line

_STYLES = {
    TableKind.RATES: "Rates Table",
    TableKind.CONTENTS: "Contents Table",
    TableKind.CHECK_SHEET: "Check Sheet Table",
}
_MARGIN_COLUMN = BAR_GAP + SYMBOL_WIDTH + CELL_GAP
_AT_THE_FOOT = w("tblpPr", vertAnchor="margin", horzAnchor="margin", tblpYSpec="bottom")


def set_table(block: Table, size: float) -> Matter:
    entries = [entry for each in block.head for entry in _entries(each, True)]
    entries += [entry for each in block.rows for entry in _entries(each, False)]
    longest = max(entries, key=lambda entry: len(entry.words))
    stretch = longest.column + longest.columns - 1 if block.kind is TableKind.CONTENTS else None
    widths = column_widths(entries, MEASURE + CELL_GAP - block.indent * STEP, size, stretch=stretch)
    rows = Matter.stacked(
        [
            *(_row(each, widths, size, heads=True, ruled=each is block.head[-1]) for each in block.head),
            *(_row(each, widths, size) for each in block.rows),
        ]
    )
    grid = table(_STYLES[block.kind], [*widths, _MARGIN_COLUMN], [rows.xml], indent=block.indent * STEP)
    end = paragraph("Table End", properties=[] if size == FULL_SIZE else [blank_line(gap_at(size))])
    return Matter.stacked([Matter(grid, rows.height), Matter(end, gap_at(size))])


def set_notes(notes: Sequence[Note], size: float) -> Matter:
    """A table that sinks to the foot of the page. The notes stay part of the sheet's text, as a footer would not."""
    if not notes:
        return Matter()
    rows, height = [], 0.0
    for note in notes:
        words = paragraph("Note", note_runs(note.words, size))
        rows.append(row([cell(MEASURE + CELL_GAP, words), _margin(note.margin, note_size(size))]))
        height += height_of(printed(note.words), MEASURE, note_size(size), bold=has_bold(note.words)) + 2
    return Matter(table("Notes Table", [MEASURE + CELL_GAP, _MARGIN_COLUMN], rows, place=_AT_THE_FOOT), height)


def _entries(typed: Row, heads: bool) -> Iterator[Entry]:
    column = 0
    for each in typed.cells:
        yield Entry(printed(each.words), column, each.columns, heads or has_bold(each.words))
        column += each.columns


def _row(typed: Row, widths: list[float], size: float, *, heads: bool = False, ruled: bool = False) -> Matter:
    cells, height = [], height_of(bracketed(typed.margin.symbols), SYMBOL_WIDTH, size)
    for each, entry in zip(typed.cells, _entries(typed, heads), strict=True):
        width = sum(widths[entry.column : entry.column + entry.columns])
        properties = [
            w("gridSpan", val=each.columns) if each.columns > 1 else NOTHING,
            w("tcBorders", w("bottom", val="single", sz=4, color="auto")) if ruled else NOTHING,
            w("vAlign", val="bottom") if heads else NOTHING,
        ]
        cells.append(cell(width, _cell_words(each, size, heads), properties=properties))
        height = max(height, height_of(entry.words, width - CELL_GAP, size, bold=entry.bold))
    return Matter(row([*cells, _margin(typed.margin, size)], heads=heads), height + 1 + ruled)


def _cell_words(each: Cell, size: float, heads: bool) -> Xml:
    style = "Table Heading" if heads else "Table Figure" if each.right else "Table Text"
    side = "center" if each.columns > 1 else "right" if each.right else ""
    properties = [w("jc", val=side) if heads and side else NOTHING, paragraph_mark(size)]
    return paragraph(style, runs(each.words, size), properties=properties)


def _margin(margin: Margin, size: float) -> Xml:
    symbols = paragraph("Table Symbol", text(bracketed(margin.symbols), sized(size)), properties=[paragraph_mark(size)])
    bar = [w("tcBorders", rule("left"))] if margin.bar_above or margin.bar_below else []
    return cell(_MARGIN_COLUMN, symbols, properties=bar)
