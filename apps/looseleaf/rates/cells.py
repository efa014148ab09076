"""The parser of the rates in a table's cells."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import accumulate

from apps.looseleaf.changes.quantities import NUMBER, QuantityKind, value_of
from apps.looseleaf.changes.tables import is_band
from apps.looseleaf.rates.figures import figures_in, unread
from apps.looseleaf.rates.footnotes import MARK, MIRRORS, Footnotes
from apps.looseleaf.rates.grid import RateTable
from apps.looseleaf.rates.labels import clean_label
from apps.looseleaf.rates.rate import Figure, LabeledFigure, RateKind
from apps.looseleaf.rates.sentences import entries_in
from apps.looseleaf.rates.units import counted_units

_BARE = re.compile(rf"(?P<sign>[-(])?(?P<figure>{NUMBER})(?(sign)\)?) ?(?:{MARK})?")
_SUM = re.compile(r"(?:\$ ?[\d,]*(?:\.\d+|\d)|0?\.\d{2,})\W*")
_FRACTION = re.compile(r"\$? ?0?\.\d+\W*")
_FREE = re.compile(r"(?:free|no charge|n/c|waived)\.?", re.IGNORECASE)
_SCRAMBLED = re.compile(r"[^\x00-\u024f\u2000-\u2bff]|^\S?[\dOlISB]*[.,][\dOlISB]{2,}$|^\d[\d .,-]*[.-]$")
_IN_CENTS = re.compile(r"¢|\bcents\b", re.IGNORECASE)
_CORNER_UNIT = re.compile(r"(?:(?:rates?|charges?),? )?per\b", re.IGNORECASE)
_LIMITS = re.compile(r"\b(?:from|to)\W*$", re.IGNORECASE)
_PLAN_CODE = re.compile(r" \(\w{1,6}\)$")
# A row with no label may be told from the others by the commitment that earns its rate.
_EARNS = re.compile(r"\b(?:requirement|commitment|volume|term|miles|mileage)$", re.IGNORECASE)
_MAX_HEAD_LENGTH = 4  # words; a corner with more is the table's title
_MAX_VALUE_LENGTH = 4  # words beside a figure; a cell with more is a label or a sentence


class CellParser:
    def __init__(self, grid: RateTable, top: int, footnotes: Footnotes) -> None:
        self._grid, self._top, self._footnotes = grid, top, footnotes
        placed = [(index, cell) for cells in grid.rows for index, cell in enumerate(cells)]
        self._priced = {
            index for index, cell in placed if _SUM.fullmatch(cell) or footnotes.in_place_of_a_rate(cell, 0)
        }
        self._fractional = {index for index, cell in placed if _FRACTION.fullmatch(cell)}

    def entries(self, row: int, marker: str) -> Iterator[LabeledFigure]:
        cells, line, columns = self._grid.rows[row], self._top + row, self._grid.columns(row)
        starts = [0, *accumulate(len(cell) + 1 for cell in cells)]
        ends = self._footnotes.starts.get(line, starts[-1])
        found = {at: self._figures(row, at, columns[at]) for at, cell in enumerate(cells) if cell and starts[at] < ends}
        values = [at for at, figures in found.items() if figures and _is_value(cells[at], figures)]
        if values and self._grid.tables.is_out_of_line(row):
            figure = unread(0, starts[-1] - 1, "The row has more rates than the table has column headings.")
            yield LabeledFigure(line, figure, self._grid.label(row, values[0], marker))
            return
        label = self._grid.label(row, values[0] if values else 1, marker)
        caption = clean_label(columns[0]) if len(columns[0].split()) > _MAX_HEAD_LENGTH else ""
        corner = [name for name in columns[: values[0] if values else 0] if _CORNER_UNIT.match(name)]
        valued, leading = set(values), cells[: values[0] if values else 0]
        earning = [] if label else [at for at, column in enumerate(columns) if _EARNS.search(column)]
        earning = [at for at in earning if not _FRACTION.fullmatch(cells[at])]  # under "1 Year Term", 0.19 is the rate
        called_by_label = next(filter(None, map(self._footnotes.called_by, leading)), "")
        for at in (at for at, figures in found.items() if figures):
            cell, column = cells[at], clean_label(columns[at])
            if at not in valued:
                for entry in entries_in(cell, line, self._footnotes, marker):
                    name = entry.row if not at or label in entry.row else ", ".join(filter(None, (label, entry.row)))
                    yield entry._replace(figure=_moved(entry.figure, starts[at]), row=name, column=column if at else "")
                continue
            name = label or next(
                (f"{clean_label(columns[other])} {cells[other]}" for other in earning if other != at), ""
            )
            words = label.partition("($")[0]  # a rate within the label has a unit of its own
            called = called_by_label or self._footnotes.called_by(columns[at])
            for figure, beside in _with_their_words(cell, found[at]):
                note = figure.note or self._footnotes.called_at(cell, figure.end) or called
                further = () if figure.kind is RateKind.PERCENT else (counted_units(words), column, words, *corner)
                placed = _moved(figure._replace(note=note), starts[at])
                yield LabeledFigure(
                    line, placed, name, column, (beside, *further), caption, f"{beside} | {name} | {column}"
                )

    def _figures(self, row: int, index: int, column: str) -> list[Figure]:
        cell = self._grid.rows[row][index]
        if index and (stand_in := self._in_words(cell, column)):
            return [stand_in]
        if is_band(_PLAN_CODE.sub("", cell)) or (index < 2 and _LIMITS.search(column)):
            return []
        figures, bare = figures_in(cell), _BARE.fullmatch(cell)
        if not (figures or bare) and index and index in self._priced and _SCRAMBLED.search(cell):
            return [unread(0, len(cell), "It stands among rates, but is not a well-formed sum.")]
        if not (bare or any(figure.amount for figure in figures)):
            return figures
        kinds = [] if self._grid.is_group[row] else [each.kind for each in self._grid.tables.quantities(row, index)]
        if bare:
            return self._bare(bare, index, column, kinds)
        return [] if kinds == [QuantityKind.BAND] else figures

    def _in_words(self, cell: str, column: str) -> Figure | None:
        if _FREE.fullmatch(cell):
            return Figure(0, len(cell), RateKind.MONEY, "0")
        if column and MIRRORS.search(cell) and not figures_in(cell):
            return Figure(0, len(cell), RateKind.MIRRORED, note=cell)
        return self._footnotes.in_place_of_a_rate(cell, 0)

    def _bare(self, bare: re.Match[str], index: int, column: str, kinds: list[QuantityKind]) -> list[Figure]:
        """A figure with no sign is what its column makes it."""
        span, value = bare.span("figure"), value_of(bare["figure"])
        whole, _, places = bare["figure"].partition(".")
        if bare["sign"] == "(" and not places:  # a plan's code
            return []
        if index and index in self._fractional and not places and len(whole) > 2:
            return [unread(*span, "It stands among fractions of a dollar, but has no decimal point.")]
        if index in self._fractional and len(places) > 3 and value >= 10:
            return [unread(*span, "It stands among fractions of a dollar, and its first digit may be a dollar sign.")]
        if QuantityKind.PERCENT in kinds:
            return [Figure(*span, RateKind.PERCENT, f"{value:f}")]
        if QuantityKind.MONEY in kinds or (
            index and index in self._priced and set(kinds) <= {QuantityKind.BAND} and column
        ):
            dollars = value * Decimal("0.01") if _IN_CENTS.search(column) else value
            return [Figure(*span, RateKind.MONEY, f"{dollars:f}")]
        return []


def _is_value(cell: str, figures: list[Figure]) -> bool:
    before, after = cell[: figures[0].start].split(), cell[figures[-1].end :].split()
    return len(before) <= 1 and len(after) <= _MAX_VALUE_LENGTH


def _with_their_words(cell: str, figures: list[Figure]) -> Iterator[tuple[Figure, str]]:
    for figure, until in zip(figures, [*(each.start for each in figures[1:]), len(cell)], strict=True):
        yield figure, cell[figure.end : until]


def _moved(figure: Figure, by: int) -> Figure:
    return figure._replace(start=figure.start + by, end=figure.end + by)
