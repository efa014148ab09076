"""The columns of a table, from where its cells stand, so that an empty cell keeps its place."""

from dataclasses import dataclass
from operator import attrgetter

from apps.intake.reading.printed.phrases import Phrase
from apps.intake.reading.printed.rows import Row, is_figure

_NEAR = 2.5  # ems


@dataclass(slots=True)
class Column:
    left: float
    right: float
    rows: set[int]  # those with a cell in it
    has_figures: bool

    def __or__(self, other: "Column") -> "Column":
        left, right = min(self.left, other.left), max(self.right, other.right)
        return Column(left, right, self.rows | other.rows, self.has_figures or other.has_figures)


def columns_of(rows: list[Row]) -> list[Column]:
    fullest = max(rows, key=lambda row: len(row.cells))
    columns = _stacks(rows)
    if len(columns) > len(fullest.cells):
        is_headed = not any(is_figure(cell.text) for cell in fullest.cells)
        return _fewest(columns, float("inf") if is_headed else _NEAR * fullest.size)
    return columns if len(columns) == len(fullest.cells) else [_column(cell, 0) for cell in fullest.cells]


def placed(row: Row, columns: list[Column]) -> list[list[Phrase]]:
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
    return Column(cell.left, cell.right, {row}, is_figure(cell.text))


def _stacks(rows: list[Row]) -> list[Column]:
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
    """Figures set flush right may not touch their heading: neighbours that share no row are one column."""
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
