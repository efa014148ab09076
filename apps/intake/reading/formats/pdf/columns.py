"""Detection of a table's columns from where its cells stand, so that an empty cell keeps its place."""

from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter

from apps.intake.reading.formats.pdf.phrases import Phrase
from apps.intake.reading.formats.pdf.rows import PrintedRow, is_figure_cell
from apps.looseleaf.outline.markers import read_marker

_NEAR = 2.5  # ems
_CROWDED = 0.42


@dataclass(slots=True)
class Column:
    """One column of a printed table: its edges, and the rows that have a cell in it."""

    left: float
    right: float
    rows: set[int]  # those with a cell in it
    has_figures: bool

    def __or__(self, other: "Column") -> "Column":
        left, right = min(self.left, other.left), max(self.right, other.right)
        return Column(left, right, self.rows | other.rows, self.has_figures or other.has_figures)


def columns_of(rows: list[PrintedRow]) -> list[Column]:
    fullest = max(rows, key=lambda row: len(row.cells))
    columns = _stacks(rows)
    if len(columns) > len(fullest.cells):
        is_headed = not any(is_figure_cell(cell.text) for cell in fullest.cells)
        columns = _fewest(columns, float("inf") if is_headed else _NEAR * fullest.size)
    return columns if len(columns) >= len(fullest.cells) else [_column(cell, 0) for cell in fullest.cells]


def split_crowded_cells(rows: list[PrintedRow]) -> None:
    """Split cells that a narrow gutter divides.

    A gutter may be little wider than a space. It shows as a wide space in the same place, row after row.
    """
    gaps = [[gap for cell in row.cells for gap in _wide_spaces(cell)] for row in rows]
    if not any(gaps):
        return
    spaces = (
        (after.left - before.right) / cell.size
        for row in rows
        for cell in row.cells
        for before, after in pairwise(cell.words)
    )
    if min(spaces) > _CROWDED:  # a typewriter's are all wide
        return
    clear = [
        own + [(before.right, after.left) for before, after in pairwise(row.cells)]
        for row, own in zip(rows, gaps, strict=True)
    ]
    for row, own in zip(rows, gaps, strict=True):
        for left, right in own:
            open_in = sum(any(start < right and left < end for start, end in others) for others in clear)
            if open_in > max(1, 0.6 * len(rows)):
                row.cells = [piece for cell in row.cells for piece in _cut(cell, right)]


def _wide_spaces(cell: Phrase) -> list[tuple[float, float]]:
    size = cell.size
    return [
        (before.right, after.left)
        for before, after in pairwise(cell.words)
        if _CROWDED * size < after.left - before.right < size
        and before.text[-1] not in ".:;$"
        and not (before is cell.words[0] and read_marker(before.text))
    ]


def _cut(cell: Phrase, at: float) -> list[Phrase]:
    before = [word for word in cell.words if word.left < at]
    after = cell.words[len(before) :]
    return [Phrase.of(before), Phrase.of(after)] if before and after else [cell]


def cells_by_column(row: PrintedRow, columns: list[Column]) -> list[list[Phrase]]:
    """What the row has in each column. A heading across several goes in the first."""
    if len(row.cells) == len(columns):
        return [[cell] for cell in row.cells]
    cells: list[list[Phrase]] = [[] for _ in columns]
    place = -1
    for index, cell in enumerate(row.cells):
        free = range(place + 1, len(columns) - len(row.cells) + index + 1)
        overlaps = {at: cell.overlap(columns[at].left, columns[at].right) for at in free}
        spanned = [at for at in free if overlaps[at] > 0.3 * (columns[at].right - columns[at].left)]
        place = spanned[0] if spanned else max(free, key=overlaps.__getitem__)
        cells[place].append(cell)
    return cells


def _column(cell: Phrase, row: int) -> Column:
    return Column(cell.left, cell.right, {row}, is_figure_cell(cell.text))


def _stacks(rows: list[PrintedRow]) -> list[Column]:
    """Cells that stand over one another. The narrowest go first, so that one set across two stacks joins neither."""
    cells = [_column(cell, index) for index, row in enumerate(rows) for cell in row.cells]
    stacks: list[Column] = []
    for cell in sorted(cells, key=lambda cell: cell.right - cell.left):
        met = [stack for stack in stacks if stack.left < cell.right and cell.left < stack.right]
        whole = cell
        for stack in met:
            if not whole.rows.isdisjoint(stack.rows):
                break
            whole |= stack
        else:
            stacks = [stack for stack in stacks if stack.right <= cell.left or cell.right <= stack.left] + [whole]
    return sorted(stacks, key=attrgetter("left"))


def _fewest(stacks: list[Column], near: float) -> list[Column]:
    """Figures set flush right may not touch their heading: neighbors that share no row are one column."""
    best: list[tuple[float, list[Column]]] = [(0, [])]  # for the first so many stacks: the gaps bridged, the columns
    for end, column in enumerate(stacks):
        bridged = 0.0
        choices = [(best[end][0], [*best[end][1], column])]
        for start in range(end - 1, -1, -1):
            stack, gap = stacks[start], column.left - stacks[start].right
            if stack.rows & column.rows or (stack.has_figures and column.has_figures and gap > near):
                break
            column, bridged = stack | column, bridged + gap
            choices.append((best[start][0] + bridged, [*best[start][1], column]))
        best.append(min(choices, key=lambda choice: (len(choice[1]), choice[0])))
    return best[-1][1]
