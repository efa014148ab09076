"""The layout of a table in PDF: the widths of its columns, and its figures aligned on the decimal point."""

from apps.printing.column_widths import MAX_WORD_LENGTH, share_width
from apps.printing.pdf.boxes import PADDING, PlacedCell, grid_strips
from apps.printing.pdf.fonts import SMALLEST_SIZE, ems
from apps.printing.pdf.lines import SLACK, RunLine, StyledRun, longest_word, runs_of, width
from apps.printing.pdf.strips import (
    LEADING,
    SIDES,
    HorizontalRule,
    Strip,
    TextBox,
    side_by_side_strips,
)
from apps.printing.tables import FROM_THE_POINT, TableBlock, TableCell, TableKind, TableRow, is_figure, side_of

NARROWEST_GUTTER, GUTTER, WIDEST_GUTTER = 0.8, 1.5, 3.5  # ems


class TableLayout:
    def __init__(self, table: TableBlock, left: float, right: float, size: float) -> None:
        if table.boxed:
            left, right = left + PADDING * size, right - PADDING * size
        self.table, self.left, self.right = table, left, right
        self.rows = [self._placed(row, bold=True) for row in table.head]
        self.rows += [self._placed(row, bold=False) for row in table.rows]
        self.count = sum(cell.columns for cell in (table.head or table.rows)[0].cells)
        self.tails = [0.0] * self.count
        for row in self.rows:
            for column, cell, runs in row:
                self.tails[column] = max(self.tails[column], _tail(cell, runs) or 0)
        least, most = self._needs()
        tightest = sum(least) + NARROWEST_GUTTER * (self.count - 1)
        self.size = min(size, (right - left) / max(tightest, 1))
        self.too_wide = self.size < min(size, SMALLEST_SIZE)
        if self.too_wide:
            self.size = size
        self.edges = self._edges(least, most)

    def strips(self) -> list[list[Strip]]:
        """The strips of each row, the head first."""
        if self.table.stated and not self.too_wide:
            cells = [[self._in_grid(*placed) for placed in row] for row in self.rows]
            return grid_strips(cells, self.size, len(self.table.head), boxed=self.table.boxed)
        rows = [self._run_on(row) if self.too_wide else self._row(row) for row in self.rows]
        if self.table.head:
            last = rows[len(self.table.head) - 1][-1]
            left, right = (self.left, self.right) if self.too_wide else (self.edges[0][0], self.edges[-1][1])
            last.rules.append(HorizontalRule(left, right, last.height + 1))
            last.height += 2
        return rows

    @staticmethod
    def _placed(row: TableRow, *, bold: bool) -> list[tuple[int, TableCell, RunLine]]:
        return [(start, cell, runs_of(cell.words, bold)) for start, cell in row.placed()]

    def _inset(self, column: int, cell: TableCell, runs: RunLine) -> float:
        tail = _tail(cell, runs)
        return 0 if tail is None else self.tails[column] - tail

    def _needs(self) -> tuple[list[float], list[float]]:
        """Each column's width with every cell wrapped as far as it can be, and with none wrapped."""
        least, most = [0.0] * self.count, [0.0] * self.count
        cells = sorted((placed for row in self.rows for placed in row if placed[2]), key=lambda each: each[1].columns)
        for column, cell, runs in cells:
            whole = width(runs) + self._inset(column, cell, runs)
            unbroken = min(whole if is_figure(cell.words) else longest_word(runs), MAX_WORD_LENGTH)
            spanned = range(column, column + cell.columns)
            for widths, wanted in (least, unbroken), (most, whole):
                short = wanted - sum(widths[index] for index in spanned) - NARROWEST_GUTTER * (cell.columns - 1)
                for index in spanned if short > 0 else ():
                    widths[index] += short / cell.columns
        return least, [max(pair) for pair in zip(least, most, strict=True)]

    def _edges(self, least: list[float], most: list[float]) -> list[tuple[float, float]]:
        measure, gutters = (self.right - self.left) / self.size, max(self.count - 1, 1)
        is_contents = self.table.kind is TableKind.CONTENTS
        gutter = min(
            max((measure - sum(most)) / gutters, GUTTER), GUTTER if is_contents or self.table.boxed else WIDEST_GUTTER
        )
        gutter = min(gutter, (measure - sum(least)) / gutters)
        widths = [each + SLACK for each in share_width(least, most, measure - gutter * (self.count - 1))]
        spare = measure - sum(widths) - gutter * (self.count - 1)
        if is_contents:
            widths[max(self.count - 2, 0)] += spare
        elif self.table.boxed:
            widths = [each + spare / self.count for each in widths]
        x = self.left + (
            spare * self.size / 2 if self.table.kind is TableKind.CHECK_SHEET and not self.table.boxed else 0
        )
        edges = []
        for each in widths:
            edges.append((x, x + each * self.size))
            x += (each + gutter) * self.size
        return edges

    def _box(self, column: int, cell: TableCell, runs: RunLine) -> TextBox:
        left, right = self.edges[column][0], self.edges[column + cell.columns - 1][1]
        inset = min(self._inset(column, cell, runs) * self.size, max(right - left - width(runs) * self.size, 0))
        return TextBox([runs], left, right - inset, SIDES[side_of(self.table, column, cell)])

    def _in_grid(self, column: int, cell: TableCell, runs: RunLine) -> PlacedCell:
        return PlacedCell(
            self._box(column, cell, runs), self._wall(column), self._wall(column + cell.columns), cell.rows
        )

    def _wall(self, column: int) -> float:
        """Where the line runs that is on the left of a column."""
        if 0 < column < self.count:
            return (self.edges[column - 1][1] + self.edges[column][0]) / 2
        padding = PADDING * self.size * self.table.boxed
        return self.edges[-1][1] + padding if column else self.edges[0][0] - padding

    def _row(self, row: list[tuple[int, TableCell, RunLine]]) -> list[Strip]:
        strips = side_by_side_strips([self._box(*placed) for placed in row], self.size)
        if self.table.kind is TableKind.CONTENTS and row[-1][1].right and any(map(str.isdigit, row[-1][1].words.text)):
            _lead(strips[-1])
        return strips

    def _run_on(self, row: list[tuple[int, TableCell, RunLine]]) -> list[Strip]:
        runs = [run for _, _, runs in row for run in (StyledRun("\xa0· "), *runs)]
        return side_by_side_strips([TextBox([runs[1:]], self.left, self.right)], self.size)


def _tail(cell: TableCell, runs: RunLine) -> float | None:
    """How far a figure reaches beyond its decimal point, with its footnote mark and symbol."""
    found = cell.right and is_figure(cell.words) and FROM_THE_POINT.search("".join(run.text for run in runs))
    return ems(found[0], runs[0].bold) if found else None


def _lead(strip: Strip) -> None:
    """Dots from a title to its sheet number, which drops to the title's last line. Drawn, so no search meets them."""
    if len(strip.slugs) > 1 and not strip.slugs[-1].depth:
        title = strip.slugs[-2]
        number = strip.slugs[-1] = strip.slugs[-1]._replace(depth=title.depth)
        left, right = title.x + (width(title.line) + 0.5) * title.size, number.x - title.size / 2
        if left < right:
            strip.rules.append(HorizontalRule(left, right, title.depth + title.size * LEADING * 0.73, dotted=True))
