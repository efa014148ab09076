"""The conversion of the editor's nodes to sheet text. A table's layout is stated only if a guess would get it wrong."""

from collections.abc import Sequence

from apps.looseleaf.outline.markers import read_marker
from apps.looseleaf.text.body import Line, normalize_text
from apps.looseleaf.text.codes import Code
from apps.looseleaf.text.grids import GridCell, grid_places, plain_rows, stated_rows
from apps.printing.editable.cells import save_words
from apps.printing.editable.nodes import ParagraphNode, SheetNode, TableNode
from apps.printing.editable.opening import is_unpadded
from apps.printing.margins import Margin
from apps.printing.tables import TableKind, TypedRow, lay_out_table
from apps.printing.words import cells_of

_EMPTY_ROW = f"{Code.NOTHING.written}\t{Code.NOTHING.written}"


def save_sheet(nodes: Sequence[SheetNode]) -> str:
    """One line for each paragraph and row, in their order, less the empty paragraphs at the end."""
    kept = list(nodes)
    while kept and isinstance(last := kept[-1], ParagraphNode) and not (save_words(last) or last.margin):
        kept.pop()
    lines: list[Line] = []
    for index, node in enumerate(kept):
        if not node.close or _would_join_a_table(kept[max(index - 2, 0) : index + 1]):
            lines.append(Line(""))
        if isinstance(node, TableNode):
            lines += _table_lines(node)
        else:
            lines.append(Line(save_words(node) or ("" if node.margin else Code.SPACE.written), node.margin))
    return normalize_text("\n".join(map(str, lines)))


def _would_join_a_table(nodes: Sequence[SheetNode]) -> bool:
    """Whether the last of these needs an empty line above it. One unnumbered line between two rows is a row too."""
    match nodes:
        case [*_, TableNode(), TableNode()]:
            return True
        case [TableNode(), ParagraphNode(close=True) as between, TableNode()]:
            return read_marker(between.plain) is None
    return False


def _table_lines(table: TableNode) -> list[Line]:
    unpadded = is_unpadded(table.kind, stated=table.stated)
    places = grid_places(
        [
            [GridCell(save_words(cell.words), 1 if unpadded else cell.columns, cell.rows) for cell in row.cells]
            for row in table.rows
        ]
    )
    plain = [Line(text, row.margin) for text, row in zip(plain_rows(places), table.rows, strict=True)]
    if table.kind is not TableKind.RATES and not table.stated:  # these are rebuilt for each filing
        return [line if line != Line("") else Line(_EMPTY_ROW) for line in plain]
    depth = max((index for index, row in enumerate(table.rows[:-1], 1) if row.head), default=0)
    if not (table.stated or table.boxed) and _are_all_rows(table, plain) and _is_guessed(table, plain, depth):
        return plain
    if all(row[-1] == "" for row in places):
        places[0][-1] = Code.NOTHING  # or the empty column would be lost
    stated = zip(plain, stated_rows(places, depth, boxed=table.boxed), strict=True)
    return [line if line.margin and not line.text else Line(text, line.margin) for line, text in stated]


def _are_all_rows(table: TableNode, lines: Sequence[Line]) -> bool:
    """Whether each line would be read as a row by its tabs alone, and not as a paragraph or the end of the table."""
    for index, (row, line) in enumerate(zip(table.rows, lines, strict=True)):
        is_between = 0 < index < len(lines) - 1 and lines[index - 1].is_row and lines[index + 1].is_row
        if not (line.is_row or (is_between and line != Line(""))):
            return False
        marker, cells = read_marker(line.plain), line.cells
        if marker and cells[:-1] in ([], [marker.printed]) and cells[0] != row.opened_with:
            return False
    return True


def _is_guessed(table: TableNode, lines: Sequence[Line], depth: int) -> bool:
    guess = lay_out_table([TypedRow(0, Margin(), cells_of(line, 0)) for line in lines], table.kind, 0)
    guessed = [[(cell.columns, 1, None) for cell in row.cells] for row in guess.head + guess.rows]
    drawn = [[(cell.columns, cell.rows, cell.words.align) for cell in row.cells] for row in table.rows]
    return (len(guess.head), guessed) == (depth, drawn)
