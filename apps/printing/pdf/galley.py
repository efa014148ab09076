"""The galley: a sheet's body laid out at one type size, as a single column of any length."""

from collections.abc import Iterable

from apps.looseleaf.text.codes import Code
from apps.printing.blocks import Block, HeadingBlock, NoteBlock, TextBlock, is_close
from apps.printing.pdf.columns import TableLayout
from apps.printing.pdf.fonts import SMALLEST_SIZE
from apps.printing.pdf.lines import runs_of, width
from apps.printing.pdf.strips import (
    CENTERED,
    LEFT,
    RIGHT,
    SIDES,
    TEXT_RIGHT,
    Strip,
    TextBox,
    side_by_side_strips,
    with_margin,
)
from apps.printing.tables import TableBlock

# In ems.
STEP = 3.2  # of indentation
AFTER_MARKER = 0.8
WIDEST_MARKER = 12
PARAGRAPH_SPACE = 0.8
ROW_SPACE = 0.15

NOTE_SCALE = 0.9


class Galley:
    """A sheet's body and notes as strips, before they are fitted to a page."""

    def __init__(self, blocks: Iterable[Block], size: float) -> None:
        self.size = size
        self.strips: list[Strip] = []
        self.run_on: list[int] = []  # the first line of each table that is too wide for columns
        self.table_sizes: dict[int, float] = {}  # by first line
        above: Block | None = None
        for block in blocks:
            space = size * (0 if above is None else ROW_SPACE if is_close(above, block) else PARAGRAPH_SPACE)
            if isinstance(block, TableBlock):
                self._table(block, space)
            else:
                self.strips += with_margin(self._paragraph(block), block.line, block.margin, size, space)
            above = block

    def _paragraph(self, block: HeadingBlock | TextBlock | NoteBlock) -> list[Strip]:
        size = self.size
        match block:
            case HeadingBlock():
                boxes = [TextBox([runs_of(block.words, bold=True)], LEFT + RIGHT - TEXT_RIGHT, TEXT_RIGHT, CENTERED)]
            case NoteBlock():
                size = max(size * NOTE_SCALE, SMALLEST_SIZE)
                boxes = [TextBox([runs_of(block.words)], LEFT, TEXT_RIGHT)]
            case TextBlock(align=Code() as align):
                left: float = LEFT + (RIGHT - TEXT_RIGHT if align is Code.CENTER else 0)  # in line with the headings
                boxes = [TextBox([runs_of(block.words)], left, TEXT_RIGHT, SIDES[align])]
            case TextBlock():
                left, boxes = LEFT + block.indent * STEP * size, []
                if marker := runs_of(block.marker, block.is_title):
                    hang = min(width(marker), WIDEST_MARKER)
                    boxes.append(TextBox([marker], left, left + hang * size))
                    left += hang_of(block) * size
                boxes.append(TextBox([runs_of(block.words, block.is_title)], left, TEXT_RIGHT))
        return side_by_side_strips(boxes, size, deepest=1)

    def _table(self, table: TableBlock, space: float) -> None:
        rows = table.head + table.rows
        columns = TableLayout(table, LEFT + table.indent * STEP * self.size, TEXT_RIGHT, self.size)
        self.table_sizes[rows[0].line] = columns.size
        if columns.too_wide:
            self.run_on.append(rows[0].line)
        for row, strips in zip(rows, columns.strips(), strict=True):
            self.strips += with_margin(strips, row.line, row.margin, columns.size, space)
            space = 0 if table.boxed else self.size * ROW_SPACE


def hang_of(block: TextBlock) -> float:
    """How far a numbered paragraph's words stand from its number, in ems."""
    return max(STEP, min(width(runs_of(block.marker, block.is_title)), WIDEST_MARKER) + AFTER_MARKER)
