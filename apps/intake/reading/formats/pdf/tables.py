"""The assembly of printed rows into a table, with each cell in its column and wrapped cells rejoined."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from apps.intake.reading.formats.pdf.columns import Column, cells_by_column, columns_of, split_crowded_cells
from apps.intake.reading.formats.pdf.page import Stroke
from apps.intake.reading.formats.pdf.phrases import Phrase
from apps.intake.reading.formats.pdf.prose import LineMetrics, wraps
from apps.intake.reading.formats.pdf.rows import FIGURE, PrintedRow, is_figure_cell
from apps.intake.reading.formats.typography import SENTENCE_END
from apps.looseleaf.outline.markers import MarkerForm, read_marker

_BREAKS_OFF = re.compile(r"(?:[,/&-]|\b(?:and|or|of|per|for|to|the|an?|with|in|by))$")
_OPEN_RANGE = re.compile(r"\d ?(?:[-–]|to|through)$")


@dataclass(slots=True)
class LogicalRow:
    """A row of a table, with the printed lines of each of its cells."""

    rows: list[PrintedRow]
    cells: list[list[Phrase]]


def fit_together(above: PrintedRow, below: PrintedRow) -> bool:
    """Whether two rows with a space between them could have the same columns."""
    few, many = sorted((above.cells, below.cells), key=len)
    under = [[index for index, other in enumerate(many) if cell.overlap(other.left, other.right) > 0] for cell in few]
    met = [indexes[0] for indexes in under if indexes]
    return len(met) == len(set(met)) and (len(few) == len(many) or len(met) == len(few))


def entries_of(rows: list[PrintedRow], strokes: Sequence[Stroke], measure: LineMetrics) -> list[LogicalRow]:
    split_crowded_cells(rows)
    columns = columns_of([row for row in rows if len(row.cells) > 1])
    grid = [cells_by_column(row, columns) for row in rows]
    table = _Table(rows, grid, columns, strokes, measure)
    entries: list[LogicalRow] = []
    for row, cells in zip(rows, grid, strict=True):
        if entries and table.continues(entries[-1], row, cells):
            entries[-1].rows.append(row)
            for lines, more in zip(entries[-1].cells, cells, strict=True):
                lines += more
        else:
            entries.append(LogicalRow([row], cells))
    return entries


class _Table:
    def __init__(
        self,
        rows: list[PrintedRow],
        grid: list[list[list[Phrase]]],
        columns: list[Column],
        strokes: Sequence[Stroke],
        measure: LineMetrics,
    ) -> None:
        self.measure = measure
        self.limits = [column.left - rows[0].size for column in columns[1:]] + [measure.right]
        self.reaches = [max((cell[0].right for cell in cells if cell), default=0) for cells in zip(*grid, strict=True)]
        top, bottom = rows[0].top - 2 * rows[0].size, rows[-1].bottom + 2 * rows[0].size
        left, right = columns[0].left, columns[0].right
        across = (line for line in strokes if not line.is_upright and line.left < left + 2 and line.right > right - 2)
        self.rules = sorted({round(line.top) for line in across if top < line.top < bottom})
        # How far apart rows are that are certainly two, since each has a figure in the same column.
        pitches = [
            below.bottom - above.bottom
            for (above, upper), (below, lower) in pairwise(zip(rows, grid, strict=True))
            if _both_have_figures(upper, lower)
        ]
        self.pitch = min(pitches, default=0)
        # With a rule under every row, what lies between two rules is one row.
        figured = [row for row, cells in zip(rows, grid, strict=True) if _both_have_figures(cells, cells)]
        self.figures_begin = figured[0].top if figured else 0
        self.ruled = len(self.rules) > 2 and all(self._rule_between(*pair) for pair in pairwise(figured))
        self.ruled &= len(figured) > 1 or (len(self.rules) > 3 and 3 * len(self.rules) > len(rows))

    def _rule_between(self, above: PrintedRow, below: PrintedRow) -> bool:
        return any(above.middle < rule < below.middle for rule in self.rules)

    def continues(self, entry: LogicalRow, row: PrintedRow, cells: list[list[Phrase]]) -> bool:
        last = entry.rows[-1]
        if self._rule_between(last, row) or row.hang is not None:
            return False
        if _both_have_figures(entry.cells, cells):
            beneath = [above for above, below in zip(entry.cells, cells, strict=True) if below]
            return self.measure.is_close(last, row) and all(
                above and _OPEN_RANGE.search(above[-1].text) for above in beneath
            )
        if not self.measure.is_close(last, row):
            return False
        if self.ruled and self.rules[0] < last.middle and row.middle < self.rules[-1]:
            return True
        marker = read_marker(row.cells[0].text)
        if cells[0] and marker and marker.form is not MarkerForm.BARE and not marker.rest[:1].islower():
            return False
        pairs = [
            (above[-1], below[0], limit)
            for above, below, limit in zip(entry.cells, cells, self.limits, strict=True)
            if above and below
        ]
        pitch = row.bottom - last.bottom
        if pitch < 0.8 * row.size:  # a cell centered beside two lines
            return True
        if not pairs or any(above.words[-1].bold != below.words[0].bold for above, below, _ in pairs):
            return False
        if row.top < self.figures_begin and self._is_one_heading(entry, cells):
            return True
        if pitch < self.pitch - 0.1 * row.size and any(entry.cells[1:]) and self._could_wrap(entry, cells):
            return True
        adds_cells = len(pairs) < len(row.cells)
        if adds_cells and any(entry.cells[1:]):
            return False
        return all(_wrapped(*pair, alone=len(row.cells) == 1, adds_cells=adds_cells) for pair in pairs)

    def _could_wrap(self, entry: LogicalRow, cells: list[list[Phrase]]) -> bool:
        """A column is at least as wide as its longest line."""
        columns = zip(entry.cells, cells, self.reaches, strict=True)
        return all(above and wraps(above[-1], below[0], reach) for above, below, reach in columns if below)

    @staticmethod
    def _is_one_heading(entry: LogicalRow, cells: list[list[Phrase]]) -> bool:
        """Column headings of two lines, unless the upper ones are set across the lower."""
        upper = {place for place, lines in enumerate(entry.cells) if lines}
        lower = {place for place, lines in enumerate(cells) if lines}
        bold = all(lines[0].words[0].bold for lines in (*entry.cells, *cells) if lines)
        if lower <= upper:
            return bold or 0 not in lower
        return bold and len(upper) > 1 and lower - upper == {0}


def _wrapped(above: Phrase, below: Phrase, limit: float, *, alone: bool, adds_cells: bool) -> bool:
    if FIGURE.fullmatch(above.text) or above.text.endswith(":") or below.left < above.left - above.size:
        return False
    full = wraps(above, below, limit)
    if _BREAKS_OFF.search(above.text) and len(above.text) > 3:
        return True
    if below.text[0].islower():
        return not above.text[0].islower() if not adds_cells else full or abs(below.left - above.left) < 1
    is_prose = len(above.words) > 3 and (not SENTENCE_END.search(above.text) or abs(below.left - above.left) < 1)
    return full and is_prose and (alone or adds_cells)


def _both_have_figures(upper: list[list[Phrase]], lower: list[list[Phrase]]) -> bool:
    return any(
        above and below and is_figure_cell(above[0].text) and is_figure_cell(below[0].text)
        for above, below in zip(upper, lower, strict=True)
    )
