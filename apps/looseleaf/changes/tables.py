"""The tables on a sheet: what heads each column, and what a cell's figure is."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

from apps.looseleaf.changes.quantities import NUMBER, Kind, Quantity, quantities_in, value_of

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
    (Kind.BAND, re.compile(r"\b(?:from|to)\W*$", re.IGNORECASE)),
    (Kind.PERCENT, re.compile(r"%|percent", re.IGNORECASE)),
    (Kind.MONEY, re.compile(r"\$|\b(?:rate|charge|price|fee|cent|credit|discount)s?\b|\bper min", re.IGNORECASE)),
    (Kind.CALL_TIME, re.compile(r"\b(?:seconds|minutes|increments?)\b", re.IGNORECASE)),
    (Kind.COUNT, re.compile(r"\b(?:allowance|included|free)\b", re.IGNORECASE)),
    (Kind.BAND, re.compile(r"\b(?:miles|mileage)\W*$", re.IGNORECASE)),
)
_UPPER_LIMIT = re.compile(r"\b(?:to|through)\W*$", re.IGNORECASE)
_USAGE_RATE = re.compile(r"\$?\d*\.\d{3,}")
_SECTION = re.compile(r"\d{1,2}(?:\.\w{1,3}){2,}")
_NUMBERING = re.compile(rf"{_SECTION.pattern}|\d{{1,2}}\.\d{{1,2}}|\(?\w{{1,3}}[.)]|\W")


class _Row(NamedTuple):
    top: int  # the first line of its table
    names: list[str]  # given by the nearest rows of words above it


class Tables:
    def __init__(self, texts: Sequence[str]) -> None:
        self._texts = texts

    def top(self, line: int) -> int:
        """The first line of its table, or the line itself if it is in none."""
        return self._rows[line].top if "\t" in self._texts[line] else line

    def columns(self, line: int) -> list[str]:
        """The heading over each cell of a line; empty where there is none."""
        width = self._texts[line].count("\t") + 1
        named = self._rows[line].names if width > 1 else []
        # A heading row that is one cell short has left out the corner.
        return (([""] if len(named) == width - 1 else []) + named + [""] * width)[:width]

    def row_name(self, line: int, index: int) -> str:
        """What the cells to the left of this one call the row."""
        left = self._texts[line].split("\t")[:index]
        if index > 1 and _UPPER_LIMIT.search(self.columns(line)[1]):
            return f"{left[0]} to {left[1]}"
        left = [cell for cell in left if not _USAGE_RATE.fullmatch(cell)]
        worded = (cell for cell in left if cell and not _NUMBERING.fullmatch(cell))
        return next(worded, next(filter(None, left), "")).rstrip(":")

    def quantities(self, line: int, index: int) -> list[Quantity]:
        """In a table a bare figure may be an amount, and a range may be the band that others apply to."""
        cells, column = self._texts[line].split("\t"), self.columns(line)[index]
        cell, found = cells[index], list(quantities_in(cells[index]))
        if _NO_AMOUNTS.search(column) or (not column and self._lists_sections(line, index)):
            return found
        is_first, others = not any(cells[:index]), cells[:index] + cells[index + 1 :]
        beside_rates = any(map(_is_rate, others))
        band = [Quantity(Kind.BAND, Decimal(0), 0, len(cell))]
        if _BAND.fullmatch(cell):
            heads_a_column = line == self.top(line) and any(map(_BAND.fullmatch, others))
            return band if heads_a_column or (beside_rates and (is_first or not found)) else found
        figure = _FIGURE.fullmatch(cell)
        named = (kind for words in (column, cells[0]) for kind, pattern in _COLUMN_KINDS if pattern.search(words))
        kind = next(named, None)
        is_limit = (is_first and kind is not Kind.MONEY) or self._ends_a_band(line, index)
        if is_limit and beside_rates and cell.startswith("$"):
            return band
        if figure is None or (is_first and not found):
            return band if figure and kind is Kind.BAND else found
        is_decimal = _is_rate(cell)
        if not (is_decimal or beside_rates or (kind and (column or kind is not Kind.MONEY))):
            return []
        if is_decimal and kind is not Kind.PERCENT:
            kind = Kind.MONEY
        return [Quantity(kind or Kind.BAND, value_of(figure["figure"]), 0, len(cell))]

    def _ends_a_band(self, line: int, index: int) -> bool:
        """It follows the sum at which a band begins, and is headed "To", or is unheaded and before a percentage."""
        cells = self._texts[line].split("\t")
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
        for index, text in enumerate(texts):
            if "\t" not in text:
                is_subheading = 0 < index < len(texts) - 1 and "\t" in texts[index + 1] and "\t" in texts[index - 1]
                in_table = in_table and (not text or is_subheading)
                continue
            if not in_table:
                top, names, in_head, in_table = index, [], False, True
            is_head = _is_heading_row(text.split("\t"), first=index == top)
            rows[index] = _Row(top, [] if is_head else names)
            if is_head:
                names = _stacked(names if in_head else [], text.split("\t"))
            in_head = is_head
        return rows


def is_band(cell: str) -> bool:
    return _BAND.fullmatch(cell) is not None


def _is_rate(cell: str) -> bool:
    if figure := _FIGURE.fullmatch(cell):
        return len(figure["figure"].partition(".")[2]) >= 2
    return any(quantity.kind in (Kind.MONEY, Kind.PERCENT, Kind.BAND) for quantity in quantities_in(cell))


def _is_measure(cell: str) -> bool:
    return any(each.kind is not Kind.PERIOD and each.end - each.start == len(cell) for each in quantities_in(cell))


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
