"""A reader of the tables on a sheet: the heading of each column, and the unit of a cell's figure."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal
from functools import cache, cached_property
from itertools import zip_longest
from typing import NamedTuple

from apps.looseleaf.changes.quantities import NUMBER, Quantity, QuantityKind, quantities_in, value_of

_FIGURE = re.compile(rf"[-(]?(?P<figure>{NUMBER})(?:/\d{{1,2}})?\)?[ *†]*")
_LIMIT = rf"\$? ?{NUMBER}(?: ?[a-z]{{3,7}})?"
_BAND = re.compile(
    rf"{_LIMIT} ?(?:(?:[-–—]|to|through) ?{_LIMIT} ?\+?|[-–— ]*(?:\+|plus|(?:(?:and|or|&) )?(?:over|above|up|more)))"
    rf"|(?:over|above|under|below|up to|(?:more|less|greater) than) {_LIMIT}",
    re.IGNORECASE,
)
_NO_AMOUNTS = re.compile(
    r"\b(?:section|page|sheet|paragraph|ref(?:erence)?|revision|code|usoc|npa|nxx|zip|speed|[kmg]bps|date|phone|no)"
    r"s?\W*$",
    re.IGNORECASE,
)
_COLUMN_KINDS = (
    (QuantityKind.BAND, re.compile(r"\b(?:from|to)\W*$", re.IGNORECASE)),
    (QuantityKind.PERCENT, re.compile(r"%|percent", re.IGNORECASE)),
    (
        QuantityKind.MONEY,
        re.compile(r"\$|\b(?:rate|charge|price|fee|cent|credit|discount)s?\b|\bper min", re.IGNORECASE),
    ),
    (QuantityKind.CALL_TIME, re.compile(r"\b(?:seconds|minutes|increments?)\b", re.IGNORECASE)),
    (QuantityKind.COUNT, re.compile(r"\b(?:allowance|included|free)\b", re.IGNORECASE)),
    (QuantityKind.BAND, re.compile(r"\b(?:miles|mileage)\W*$", re.IGNORECASE)),
)
_UPPER_LIMIT = re.compile(r"\b(?:to|through)\W*$", re.IGNORECASE)
_USAGE_RATE = re.compile(r"\$?\d*\.\d{3,}")
_SECTION = re.compile(r"\d{1,2}(?:\.\w{1,3}){2,}")
_NUMBERING = re.compile(rf"{_SECTION.pattern}|\d{{1,2}}\.\d{{1,2}}|\(?\w{{1,3}}[.)]|\W")


class _Row(NamedTuple):
    top: int  # the first line of its table
    names: list[str]  # given by the nearest rows of words above it
    leaves: tuple[int, ...] = ()  # the cells of the lowest of those rows that have words


class _Cells:
    """What each cell asks of the others in its line, worked out once however many they are."""

    def __init__(self, text: str) -> None:
        self.all = text.split("\t")
        self.first = next((index for index, cell in enumerate(self.all) if cell), len(self.all))

    @cached_property
    def rates(self) -> set[int]:
        return {index for index, cell in enumerate(self.all) if _is_rate(cell)}

    @cached_property
    def bands(self) -> int:
        return sum(map(is_band, self.all))

    @cached_property
    def kind(self) -> QuantityKind | None:
        return _kind_named(self.all[0])

    @cached_property
    def naming(self) -> list[int]:
        """The cells that might name the row: the first in words, then the first of any kind."""
        filled = [index for index, cell in enumerate(self.all) if cell and not _USAGE_RATE.fullmatch(cell)]
        return [index for index in filled if not _NUMBERING.fullmatch(self.all[index])][:1] + filled[:1]


class SheetTables:
    """A sheet's tables, looked up by line."""

    def __init__(self, texts: Sequence[str]) -> None:
        self._texts = texts
        self._cells = cache(lambda line: _Cells(texts[line]))
        self._columns: dict[int, list[str]] = {}

    def top(self, line: int) -> int:
        """The first line of its table, or the line itself if it is in none."""
        return self._rows[line].top if len(self._cells(line).all) > 1 else line

    def columns(self, line: int) -> list[str]:
        """The heading over each cell of a line; empty where there is none."""
        if line not in self._columns:
            width = len(self._cells(line).all)
            named = self._rows[line].names if width > 1 else []
            self._columns[line] = (self._aligned(line, named) + [""] * width)[:width] if named else [""] * width
        return self._columns[line]

    def is_out_of_line(self, line: int) -> bool:
        """Whether the row has more rates than its table has headings, so that none can be told to be its own."""
        row = self._cells(line)
        leaves = self._rows[line].leaves if len(row.all) > 1 else ()
        rates = row.rates - {0}
        if len(leaves) < 2 or len(rates) < 2 or max(rates) < len(self._rows[line].names):
            return False
        return len(rates) > len(leaves) or (len(rates) == len(leaves) and self._has_corner(line))

    def _aligned(self, line: int, named: list[str]) -> list[str]:
        row, leaves = self._cells(line), self._rows[line].leaves
        filled, headed = [at for at, cell in enumerate(row.all) if at and cell], [at for at in leaves if at]
        # Empty cells that only space the columns may fall differently in the heading and the row.
        is_spaced = len(headed) < len(named) - 1 or len(filled) < len(row.all) - 1
        if is_spaced and len(filled) == len(headed) > 1 and row.rates.issuperset(filled):
            under = dict(zip(filled, headed, strict=True)) | {0: 0}
            return [named[under[at]] if at in under else "" for at in range(len(row.all))]
        # A heading row that is one cell short has left out the corner, unless the row only ends in a stray word.
        ends_in_a_stray = row.rates and len(row.all) - 1 not in row.rates and len(row.all[-1]) < 3
        is_short = len(named) == len(row.all) - 1 and not ends_in_a_stray and not self._has_corner(line)
        return ["", *named] if is_short else named

    def _has_corner(self, line: int) -> bool:
        """Whether most rows under these headings show that the first heading stands over their labels."""
        names = self._rows[line].names
        widths = self._widths[id(names)]
        return widths[len(names)] > widths[len(names) + 1]

    @cached_property
    def _widths(self) -> dict[int, Counter[int]]:
        """How many cells the labeled rows have, under each set of headings."""
        widths: defaultdict[int, Counter[int]] = defaultdict(Counter)
        for line, row in self._rows.items():
            cells = self._cells(line)
            widths[id(row.names)][len(cells.all)] += 0 not in cells.rates and len(cells.all) - 1 in cells.rates
        return widths

    def row_name(self, line: int, index: int) -> str:
        """What the cells to the left of this one call the row."""
        row = self._cells(line)
        if index > 1 and _UPPER_LIMIT.search(self.columns(line)[1]):
            return f"{row.all[0]} to {row.all[1]}"
        return next((row.all[at] for at in row.naming if at < index), "").rstrip(":")

    def quantities(self, line: int, index: int) -> list[Quantity]:
        """The quantities in one cell.

        In a table a bare figure may be an amount, and a range may be the band that others apply to.
        """
        row, column = self._cells(line), self.columns(line)[index]
        cell, found = row.all[index], list(quantities_in(row.all[index]))
        if _NO_AMOUNTS.search(column) or (not column and self._lists_sections(line, index)):
            return found
        is_first, beside_rates = index <= row.first, any(at != index for at in row.rates)
        band = [Quantity(QuantityKind.BAND, Decimal(0), 0, len(cell))]
        if _BAND.fullmatch(cell):
            heads_a_column = line == self.top(line) and row.bands > 1
            return band if heads_a_column or (beside_rates and (is_first or not found)) else found
        figure = _FIGURE.fullmatch(cell)
        kind = _kind_named(column) or row.kind
        is_limit = (is_first and kind is not QuantityKind.MONEY) or self._ends_a_band(line, index)
        if is_limit and beside_rates and cell.startswith("$"):
            return band
        is_a_charge = _kind_named(column) is QuantityKind.MONEY and _is_rate(cell)  # in a row with no label
        if figure is None or (is_first and not found and not is_a_charge):
            return band if figure and kind is QuantityKind.BAND else found
        is_decimal = _is_rate(cell)
        if not (is_decimal or beside_rates or (kind and (column or kind is not QuantityKind.MONEY))):
            return []
        if is_decimal and kind is not QuantityKind.PERCENT:
            kind = QuantityKind.MONEY
        return [Quantity(kind or QuantityKind.BAND, value_of(figure["figure"]), 0, len(cell))]

    def _ends_a_band(self, line: int, index: int) -> bool:
        """It follows the sum at which a band begins, and is headed "To", or is unheaded and before a percentage."""
        cells = self._cells(line).all
        if index != 1 or not cells[0].startswith("$"):
            return False
        column = self.columns(line)[1]
        return _UPPER_LIMIT.search(column) is not None if column else cells[-1].endswith("%")

    def _lists_sections(self, line: int, index: int) -> bool:
        """2.10 is no price in a column that also holds 2.5.1."""
        return (self.top(line), index) in self._section_columns

    @cached_property
    def _section_columns(self) -> set[tuple[int, int]]:
        return {
            (row.top, index)
            for line, row in self._rows.items()
            for index, cell in enumerate(self._texts[line].split("\t"))
            if _SECTION.fullmatch(cell)
        }

    @cached_property
    def _rows(self) -> dict[int, _Row]:
        texts, rows = self._texts, {}
        top, names, in_head, in_table = 0, list[str](), False, False
        leaves: tuple[int, ...] = ()
        for index, text in enumerate(texts):
            if "\t" not in text:
                is_subheading = 0 < index < len(texts) - 1 and "\t" in texts[index + 1] and "\t" in texts[index - 1]
                in_table = in_table and (not text or is_subheading)
                continue
            if not in_table:
                top, names, in_head, in_table = index, [], False, True
            is_head = _is_heading_row(text.split("\t"), first=index == top)
            rows[index] = _Row(top, []) if is_head or not names else _Row(top, names, leaves)
            if is_head:
                names = _stacked(names if in_head else [], text.split("\t"))
                leaves = tuple(at for at, cell in enumerate(text.split("\t")) if cell)
            in_head = is_head
        return rows


def is_band(cell: str) -> bool:
    return _BAND.fullmatch(cell) is not None


def _kind_named(words: str) -> QuantityKind | None:
    return next((kind for kind, pattern in _COLUMN_KINDS if pattern.search(words)), None)


def _is_rate(cell: str) -> bool:
    if figure := _FIGURE.fullmatch(cell):
        return len(figure["figure"].partition(".")[2]) >= 2
    return any(
        quantity.kind in (QuantityKind.MONEY, QuantityKind.PERCENT, QuantityKind.BAND)
        for quantity in quantities_in(cell)
    )


def _is_measure(cell: str) -> bool:
    return any(
        each.kind is not QuantityKind.PERIOD and each.end - each.start == len(cell) for each in quantities_in(cell)
    )


def _is_heading_row(cells: list[str], *, first: bool) -> bool:
    """Below the first row, one that only says "ICB", "N/A" or "6 seconds" heads nothing."""
    if first and len(cells) > 2 and all(map(is_band, cells[1:])):
        return True
    if any(_is_rate(cell) or _FIGURE.fullmatch(cell) for cell in cells) or (len(cells) == 2 and cells[0].endswith(":")):
        return False
    worded = (cell for cell in cells[1:] if re.search(r"[a-z]{2}|[A-Z]{4}|^T[Oo]$", cell))
    return first or any(not (cells[0] and _is_measure(cell)) for cell in worded)


def _stacked(upper: list[str], lower: list[str]) -> list[str]:
    """An upper heading spans the empty cells after it. The corner does so only over a pair like "From" and "To"."""
    names, spanning = [], ""
    for index, (over, name) in enumerate(zip_longest(upper, lower, fillvalue="")):
        spanning = over or (spanning if index > 1 or lower[0] else "")
        names.append(f"{spanning} {name}".strip())
    return names
