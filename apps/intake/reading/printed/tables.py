"""Rows as a table: each cell in the column that it stands in, and wrapped cells rejoined."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from apps.intake.reading.printed.page import Stroke
from apps.intake.reading.printed.phrases import Phrase
from apps.intake.reading.printed.prose import SENTENCE_END, Measure, wraps
from apps.intake.reading.printed.rows import FIGURE, Row
from apps.looseleaf.markers import Form, read_marker

_BREAKS_OFF = re.compile(r"(?:[,/&-]|\b(?:and|or|of|per|for|to|the|an?|with|in|by))$")

Column = tuple[float, float]


@dataclass(slots=True)
class Entry:
    """A row of a table, with the printed lines of each of its cells."""

    rows: list[Row]
    cells: list[list[Phrase]]


def fit_together(above: Row, below: Row) -> bool:
    """Whether two rows with a space between them could have the same columns."""
    few, many = sorted((above.cells, below.cells), key=len)
    under = [[index for index, other in enumerate(many) if cell.overlap(other.left, other.right) > 0] for cell in few]
    met = [indexes[0] for indexes in under if indexes]
    return len(met) == len(set(met)) and (len(few) == len(many) or len(met) == len(few))


def entries_of(rows: list[Row], strokes: Sequence[Stroke], measure: Measure) -> list[Entry]:
    columns = _columns([row for row in rows if len(row.cells) > 1])
    placed = [_placed(row, columns) for row in rows]
    table = _Table(rows, placed, columns, strokes, measure)
    entries: list[Entry] = []
    for row, cells in zip(rows, placed, strict=True):
        if entries and table.continues(entries[-1], row, cells):
            entries[-1].rows.append(row)
            for lines, more in zip(entries[-1].cells, cells, strict=True):
                lines += more
        else:
            entries.append(Entry([row], cells))
    return entries


def _columns(rows: list[Row]) -> list[Column]:
    """Those of the fullest rows, and any more in which the other rows have cells."""
    count = max(len(row.cells) for row in rows)
    fullest = [row for row in rows if len(row.cells) == count]
    columns = [(cell.left, cell.right) for cell in fullest[-1].cells]
    for row in sorted(reversed(rows), key=lambda row: -len(row.cells)):
        places = _places(row, columns)
        for cell, place in zip(row.cells, places, strict=True):
            met = [column for column in columns if cell.overlap(*column) > 0]
            left, right = columns[place]
            is_aside = cell.overlap(left, right) < -(3 if len(row.cells) == len(columns) else 1.5) * row.size
            if not met and is_aside and place and _has_no_partner(row, columns, place):
                columns.append((cell.left, cell.right))
            elif not met or met == [columns[place]]:
                columns[place] = (min(left, cell.left), max(right, cell.right))
        columns.sort()
    return columns


def _has_no_partner(row: Row, columns: list[Column], place: int) -> bool:
    """A figure set to the right of its heading is still in that column, if it comes before the next."""
    return len(row.cells) < len(columns) or place < len(columns) - 1 or len(columns) > 2


def _places(row: Row, columns: list[Column]) -> list[int]:
    """For each cell a column, from left to right. A heading across several goes in the first."""
    places: list[int] = []
    for index, cell in enumerate(row.cells):
        free = range(places[-1] + 1 if places else 0, len(columns) - len(row.cells) + index + 1)
        if len(free) == 1:
            places.append(free[0])
            continue
        overlaps = {place: cell.overlap(*columns[place]) for place in free}
        spanned = [place for place in free if overlaps[place] > 0.3 * (columns[place][1] - columns[place][0])]
        places.append(spanned[0] if spanned else max(free, key=overlaps.__getitem__))
    return places


def _placed(row: Row, columns: list[Column]) -> list[list[Phrase]]:
    cells: list[list[Phrase]] = [[] for _ in columns]
    for cell, place in zip(row.cells, _places(row, columns), strict=True):
        cells[place].append(cell)
    return cells


class _Table:
    def __init__(
        self,
        rows: list[Row],
        placed: list[list[list[Phrase]]],
        columns: list[Column],
        strokes: Sequence[Stroke],
        measure: Measure,
    ) -> None:
        self.measure = measure
        self.limits = [left - rows[0].size for left, _ in columns[1:]] + [measure.right]
        top, bottom = rows[0].top - 2 * rows[0].size, rows[-1].bottom + 2 * rows[0].size
        left, right = columns[0]
        across = (line for line in strokes if not line.is_upright and line.left < left + 2 and line.right > right - 2)
        self.rules = sorted({round(line.top) for line in across if top < line.top < bottom})
        # How far apart rows are that are certainly two, since each has a figure in the same column.
        pitches = [
            below.bottom - above.bottom
            for (above, upper), (below, lower) in pairwise(zip(rows, placed, strict=True))
            if _both_have_figures(upper, lower)
        ]
        self.pitch = min(pitches, default=0)
        # With a rule under every row, what lies between two rules is one row.
        figured = [row for row, cells in zip(rows, placed, strict=True) if _both_have_figures(cells, cells)]
        self.ruled = len(self.rules) > 2 and all(self._rule_between(*pair) for pair in pairwise(figured))
        self.ruled &= len(figured) > 1 or len(self.rules) > 3

    def _rule_between(self, above: Row, below: Row) -> bool:
        return any(above.middle < rule < below.middle for rule in self.rules)

    def continues(self, entry: Entry, row: Row, cells: list[list[Phrase]]) -> bool:
        last = entry.rows[-1]
        if self._rule_between(last, row) or _both_have_figures(entry.cells, cells) or row.hang is not None:
            return False
        if self.ruled and self.rules[0] < last.middle and row.middle < self.rules[-1]:
            return True
        if not self.measure.is_close(last, row):
            return False
        marker = read_marker(row.cells[0].text)
        if cells[0] and marker and marker.form is not Form.BARE and not marker.rest[:1].islower():
            return False
        pairs = [
            (above[-1], below[0], limit)
            for above, below, limit in zip(entry.cells, cells, self.limits, strict=True)
            if above and below
        ]
        pitch = row.bottom - last.bottom
        if pitch < 0.8 * row.size:  # a cell centred beside two lines
            return True
        if not pairs:
            return False
        if pitch < self.pitch - 0.1 * row.size and all(word.size == row.size for word, _, _ in pairs):
            return True
        adds_cells = len(pairs) < len(row.cells)
        if adds_cells and any(entry.cells[1:]):
            return False
        return all(_wrapped(*pair, alone=len(row.cells) == 1, adds_cells=adds_cells) for pair in pairs)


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
        above and below and _is_figure(above[0].text) and _is_figure(below[0].text)
        for above, below in zip(upper, lower, strict=True)
    )


def _is_figure(text: str) -> bool:
    return text[0] == "$" or FIGURE.fullmatch(text) is not None
