"""The conversion of a sheet's text to the editor's nodes. Its tables take the shape in which they print."""

from collections.abc import Iterator
from dataclasses import replace

from apps.looseleaf.edition import Edition
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body, Line
from apps.printing.blocks import lay_out
from apps.printing.editable.cells import open_words
from apps.printing.editable.nodes import CellNode, RowNode, SheetNode, TableNode
from apps.printing.tables import TableBlock, TableKind, TableRow


def open_sheet(edition: Edition, sheet: Sheet) -> list[SheetNode]:
    """One paragraph or row for each line that is not empty. `sheet` need not be the one that the edition has."""
    tables = (block for block in lay_out(edition, sheet).blocks if isinstance(block, TableBlock))
    return list(_nodes(sheet.body, {(table.head + table.rows)[0].line: table for table in tables}))


def _nodes(body: Body, tables: dict[int, TableBlock]) -> Iterator[SheetNode]:
    index = 0
    while index < len(body.lines):
        line, close = body.lines[index], index > 0 and body.lines[index - 1] != Line("")
        if table := tables.get(index):
            rows = [_row(table, row, body.lines[row.line]) for row in table.head + table.rows]
            yield TableNode(rows, table.kind, table.stated, table.boxed, close)
            index += len(rows) - 1
        elif line != Line(""):
            yield replace(open_words(line.text), margin=line.margin, close=close)
        index += 1


def _row(table: TableBlock, row: TableRow, line: Line) -> RowNode:
    written, cells = line.text.split("\t"), []
    for position, (column, cell) in enumerate(row.placed()):
        at = position if is_unpadded(table.kind, stated=table.stated) else column
        if cell.rows:
            cells.append(CellNode(open_words(written[at] if at < len(written) else ""), cell.columns, cell.rows))
    return RowNode(cells, row in table.head, line.margin, line.cells[0])


def is_unpadded(kind: TableKind, *, stated: bool) -> bool:
    """Whether a cell that spans columns has no empty ones after it in the text, as in a table of contents."""
    return kind is TableKind.CONTENTS and not stated
