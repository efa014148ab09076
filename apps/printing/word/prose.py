"""A letter or a report as a Word section, over as many pages as it needs."""

from collections.abc import Sequence

from apps.printing.prose import Prose, ProseParagraph, ProseStyle, ProseTable
from apps.printing.word.furniture import DRAFT
from apps.printing.word.geometry import CELL_GAP, FULL_SIZE, MEASURE
from apps.printing.word.markup import NOTHING, TAB, Xml, cell, joined, paragraph, row, table, text, w
from apps.printing.word.measure import CellText, column_widths
from apps.printing.word.package import DocxSection
from apps.printing.word.styles import indented

_PAGE_NUMBER = w("fldSimple", text("2"), instr="PAGE")


def prose_section(prose: Prose, *, draft: bool) -> DocxSection:
    running = paragraph("header", text(prose.title), TAB, text("Page "), _PAGE_NUMBER)
    return DocxSection(
        joined(_grid(block) if isinstance(block, ProseTable) else _passage(block) for block in prose.blocks),
        header=joined([running, DRAFT.xml if draft else NOTHING]),
        footer=paragraph("footer"),
        first_header=DRAFT.xml if draft else paragraph("header"),
    )


def _passage(passage: ProseParagraph) -> Xml:
    match passage.setting:
        case ProseStyle.LETTERHEAD:
            name, line_end, address = passage.text.partition("\n")
            return paragraph("Letterhead", text(name, w("b")), text(line_end + address))
        case ProseStyle.HEADING:
            return paragraph("heading 2", text(passage.text))
        case ProseStyle.PLAIN:
            return paragraph(indented(0), text(passage.text))


def _grid(grid: ProseTable) -> Xml:
    entries = [CellText(words, column, bold=True) for column, words in enumerate(grid.head)]
    entries += [
        CellText(line, column)
        for cells in grid.rows
        for column, words in enumerate(cells)
        for line in words.split("\n")
    ]
    if not entries:
        return NOTHING
    widths = column_widths(entries, MEASURE + CELL_GAP, FULL_SIZE)
    rows = [_row(grid, grid.head, widths, heads=True)] if grid.head else []
    rows += [_row(grid, cells, widths, heads=False) for cells in grid.rows]
    return joined([table("Report Table", widths, rows), paragraph("Table End")])


def _row(grid: ProseTable, typed: Sequence[str], widths: list[float], *, heads: bool) -> Xml:
    cells = []
    for column, width in enumerate(widths):
        words, right = text(typed[column]) if column < len(typed) else NOTHING, column in grid.figures
        if heads:
            flush = [w("jc", val="right")] if right else []
            cells.append(cell(width, paragraph("Table Heading", words, properties=[w("keepNext"), *flush])))
        else:
            cells.append(cell(width, paragraph("Table Figure" if right else "Table Text", words)))
    return row(cells, heads=heads)
