"""The PDF layout of a letter or a report, over as many pages as it needs."""

from collections.abc import Iterable, Iterator

from apps.printing.margins import Margin
from apps.printing.pdf.columns import TableLayout
from apps.printing.pdf.fonts import FULL_SIZE, describe_lack, lacking
from apps.printing.pdf.lines import plain_line
from apps.printing.pdf.strips import (
    CENTERED,
    FLUSH_LEFT,
    FLUSH_RIGHT,
    LEFT,
    PAPER_HEIGHT,
    PAPER_WIDTH,
    PlacedStrips,
    Strip,
    TextBox,
    depth_of,
    page_end,
    ruled,
    side_by_side_strips,
)
from apps.printing.prose import Prose, ProseParagraph, ProseStyle, ProseTable
from apps.printing.tables import TableBlock, TableCell, TableKind, TableRow
from apps.printing.words import Piece, Words

TOP, RIGHT, BOTTOM = 64, PAPER_WIDTH - LEFT, PAPER_HEIGHT - 72
SIZE = FULL_SIZE + 1
PARAGRAPH_SPACE, ROW_SPACE = 10, 3
MAX_UNBROKEN_LENGTH = 8  # lines: an address or a signature stays on one page
DEEPEST_REPEAT = 150  # of a running head, or of a table's head on a later page


class LetterPages:
    def __init__(self, prose: Prose) -> None:
        self.prose = prose
        self.strips: list[Strip] = []
        self.heads: dict[int, list[Strip]] = {}  # what to repeat if a page starts at this strip
        self.too_wide = False
        for block in prose.blocks:
            start = len(self.strips)
            if isinstance(block, ProseTable):
                self._grid(block)
            else:
                self._passage(block)
            if 0 < start < len(self.strips):
                self.strips[start].space = PARAGRAPH_SPACE
        self.laid_pages = list(self._leaves())

    def problems(self) -> Iterator[str]:
        title = self.prose.title
        for place, text in self._texts():
            yield from (describe_lack(f"{title}, {place}", char) for char in dict.fromkeys(lacking(text)))
        if self.too_wide:
            yield f"{title}: a table is too wide for columns, so each row is printed as a paragraph."

    def _texts(self) -> Iterator[tuple[str, str]]:
        yield "title", self.prose.title
        for count, passage in enumerate((block for block in self.prose.blocks if isinstance(block, ProseParagraph)), 1):
            yield f"paragraph {count}", passage.text
        for count, grid in enumerate((block for block in self.prose.blocks if isinstance(block, ProseTable)), 1):
            yield f"head of table {count}", " ".join(grid.head)
            yield from ((f"row {index} of table {count}", " ".join(row)) for index, row in enumerate(grid.rows, 1))

    def _passage(self, passage: ProseParagraph) -> None:
        is_letterhead, is_heading = passage.setting is ProseStyle.LETTERHEAD, passage.setting is ProseStyle.HEADING
        lines = [
            plain_line(line.expandtabs(4), is_heading or (is_letterhead and not index))
            for index, line in enumerate(passage.text.splitlines())
        ]
        strips = side_by_side_strips(
            [TextBox(lines, LEFT, RIGHT, CENTERED if is_letterhead else FLUSH_LEFT)], SIZE, deepest=1
        )
        for index, strip in enumerate(strips[:-1]):
            strip.keep = len(strips) <= MAX_UNBROKEN_LENGTH or index in (0, len(strips) - 2)
        strips[-1].keep = is_heading
        self.strips += [*strips, ruled(14, right=RIGHT)] if is_letterhead else strips

    def _grid(self, grid: ProseTable) -> None:
        count = max(map(len, (grid.head, *grid.rows)))
        if not count:
            return
        head = (_row(grid.head, count, grid),) if grid.head else ()
        table = TableBlock(TableKind.RATES, 0, head, tuple(_row(row, count, grid) for row in grid.rows))
        columns = TableLayout(table, LEFT, RIGHT, FULL_SIZE)
        self.too_wide |= columns.too_wide
        rows = columns.strips()
        repeated = rows[0] if head and depth_of(rows[0]) <= DEEPEST_REPEAT else []
        for strips in rows:
            strips[0].space = ROW_SPACE
            for strip in strips:
                strip.keep = strips is repeated and len(rows) > 1
                if strips is not repeated:
                    self.heads[len(self.strips)] = repeated
                self.strips.append(strip)

    def _leaves(self) -> Iterator[PlacedStrips]:
        start, number = 0, 1
        while number == 1 or start < len(self.strips):
            above = self._running_head(number) + self.heads.get(start, []) if number > 1 else []
            end = page_end(self.strips, BOTTOM - TOP - depth_of(above), start) if self.strips else 0
            yield [(TOP, above + self.strips[start:end])]
            start, number = end, number + 1

    def _running_head(self, number: int) -> list[Strip]:
        folio = TextBox([plain_line(f"Page {number}")], RIGHT - 60, RIGHT, FLUSH_RIGHT)
        strips = side_by_side_strips([TextBox([plain_line(self.prose.title)], LEFT, folio.left), folio], FULL_SIZE - 1)
        if depth_of(strips) > DEEPEST_REPEAT:
            strips = side_by_side_strips([folio], FULL_SIZE - 1)
        return [*strips, ruled(6, right=RIGHT), Strip(6)]


def _row(texts: Iterable[str], count: int, grid: ProseTable) -> TableRow:
    padded = [*texts, *[""] * count][:count]
    words = [Words((Piece(text, 0),)) if text else Words() for text in padded]
    return TableRow(
        0, Margin(), tuple(TableCell(each, right=column in grid.figures) for column, each in enumerate(words))
    )
