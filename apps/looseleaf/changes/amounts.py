"""The amounts on a sheet, each with what it is for and which way it bears on a bill."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from apps.looseleaf.body import Body
from apps.looseleaf.changes.alignment import gist
from apps.looseleaf.changes.quantities import NUMBER, Kind, Quantity, quantities_in, value_of
from apps.looseleaf.changes.senses import Sense, Setting, sense_of
from apps.looseleaf.contents import read_rows
from apps.looseleaf.headings import is_title, without_continued

_LONGEST_LABEL = 12  # words
_SENTENCE_END = re.compile(r"(?<=[.;?!]) (?=[A-Z])|; ")
_FIGURE = re.compile(rf"[-(]?(?P<figure>{NUMBER})(?:/\d{{1,2}})?\)?[ *†]*")
_NEGATIVE = re.compile(rf"-\$? ?{NUMBER}|\(\$ ?{NUMBER}\)")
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
    (Kind.PERCENT, re.compile(r"%|percent", re.IGNORECASE)),
    (Kind.MONEY, re.compile(r"\$|\b(?:rate|charge|price|fee|cent|credit|discount)s?\b|\bper min", re.IGNORECASE)),
    (Kind.CALL_TIME, re.compile(r"\b(?:seconds|minutes|increments?)\b", re.IGNORECASE)),
    (Kind.COUNT, re.compile(r"\b(?:allowance|included|free)\b", re.IGNORECASE)),
    (Kind.BAND, re.compile(r"\b(?:from|to|miles|mileage)\W*$", re.IGNORECASE)),
)
_PER = re.compile(r" ?(?:per |/ ?|an? |each )(second|min|hour|day|week|month|quarter|year|call|line|account)", re.I)
_LINKING = re.compile(r"(?:\s+(?:is|are|of|at|be|will|shall|an?|the|for|to|in|by))*[\s:=(.–—-]*$", re.IGNORECASE)


class Amount(NamedTuple):
    printed: str
    kind: Kind
    value: Decimal
    sense: Sense
    label: str
    per: str  # the unit that follows it, if any
    cell: int
    start: int  # in its cell


class Amounts:
    """Reads a line only when asked, since most lines of a revision do not change."""

    def __init__(self, body: Body) -> None:
        self.texts = body.texts
        self._body = body
        self._columns: dict[int, tuple[int, list[str]]] = {}

    def on(self, line: int) -> list[Amount]:
        if line in self._contents:
            return []
        cells = self.texts[line].split("\t")
        return [amount for index in range(len(cells)) for amount in self._in_cell(line, cells, index)]

    def columns(self, line: int) -> list[str]:
        """The heading over each cell of a line; empty where there is none."""
        width = self.texts[line].count("\t") + 1
        named = self._table(line)[1] if width > 1 else []
        # A heading row that is one cell short has left out the corner.
        return (([""] if len(named) == width - 1 else []) + named + [""] * width)[:width]

    @cached_property
    def _contents(self) -> set[int]:
        return {row.line for row in read_rows(self._body)}

    def _table(self, line: int) -> tuple[int, list[str]]:
        """The first line of the table, and the names given by the nearest rows of words above this one."""
        if not self._columns:
            top, names, in_head, in_table = 0, list[str](), False, False
            for index, text in enumerate(self.texts):
                if "\t" not in text:
                    is_subheading = 0 < index < len(self.texts) - 1 and "\t" in self.texts[index + 1]
                    in_table = in_table and (not text or (is_subheading and "\t" in self.texts[index - 1]))
                    continue
                if not in_table:
                    top, names, in_head, in_table = index, [], False, True
                is_head = _is_heading_row(text, first=index == top)
                self._columns[index] = top, [] if is_head else names
                if is_head:
                    names = _stacked(names if in_head else [], text.split("\t"))
                in_head = is_head
        return self._columns[line]

    def _above(self, line: int) -> tuple[str, ...]:
        """The sentence that leads into the line, and the headings over it as far as a numbered one."""
        found: list[str] = []
        start = self._table(line)[0] if "\t" in self.texts[line] else line
        for distance, text in enumerate(text for text in reversed(self.texts[:start]) if text):
            if is_title(text):
                found.append(without_continued(text))
                if gist(text).marker[:1].isdigit():
                    break
            elif distance == 0 and "\t" not in text and (start != line or text.endswith(":")):
                found.append(_SENTENCE_END.split(text)[-1])
        return tuple(found)

    def _in_cell(self, line: int, cells: list[str], index: int) -> Iterator[Amount]:
        cell, column = cells[index], self.columns(line)[index]
        row = next(filter(None, cells[:index]), "")
        found = list(quantities_in(cell))
        if len(cells) > 1:
            found = self._as_table_cell(line, cells, index, found)
        above = self._above(line) if found else ()
        breaks = [0, *(end.end() for end in _SENTENCE_END.finditer(cell)), len(cell)]
        for position, (kind, value, start, end) in enumerate(found):
            opens, closes = max(at for at in breaks if at <= start), min(at for at in breaks if at >= end)
            since = max(opens, found[position - 1].end) if position else opens
            setting = Setting(cell[since:start], cell[end:closes], cell[opens:closes], column, row, above)
            sense = Sense.UNCLEAR if kind is Kind.BAND else sense_of(kind, cell[start:end], setting)
            if len(cells) > 1 and _NEGATIVE.fullmatch(cell):
                sense = Sense.BENEFIT
            if sense:
                per = _PER.match(setting.after)
                label = ", ".join(filter(None, (row, column))) or _subject(cell[opens:start], setting)
                yield Amount(cell[start:end], kind, value, sense, label, per[1].lower() if per else "", index, start)

    def _as_table_cell(self, line: int, cells: list[str], index: int, found: list[Quantity]) -> list[Quantity]:
        """In a table a bare figure may be an amount, and a range may be the band that others apply to."""
        cell, column = cells[index], self.columns(line)[index]
        if _NO_AMOUNTS.search(column):
            return found
        is_first, others = not any(cells[:index]), cells[:index] + cells[index + 1 :]
        beside_rates = any(map(_is_rate, others))
        band = [Quantity(Kind.BAND, Decimal(0), 0, len(cell))]
        if _BAND.fullmatch(cell):
            heads_a_column = line == self._table(line)[0] and any(map(_BAND.fullmatch, others))
            return band if heads_a_column or (beside_rates and (is_first or not found)) else found
        figure = _FIGURE.fullmatch(cell)
        named = (kind for words in (column, cells[0]) for kind, pattern in _COLUMN_KINDS if pattern.search(words))
        kind = next(named, None)
        if is_first and beside_rates and kind is not Kind.MONEY and cell.startswith("$"):
            return band
        if figure is None or (is_first and not found):
            return band if figure and kind is Kind.BAND else found
        is_decimal = _is_rate(cell)
        if not (is_decimal or beside_rates or (kind and (column or kind is not Kind.MONEY))):
            return []
        if is_decimal and kind is not Kind.PERCENT:
            kind = Kind.MONEY
        return [Quantity(kind or Kind.BAND, value_of(figure["figure"]), 0, len(cell))]


def _is_rate(cell: str) -> bool:
    if figure := _FIGURE.fullmatch(cell):
        return len(figure["figure"].partition(".")[2]) >= 2
    return any(quantity.kind in (Kind.MONEY, Kind.PERCENT) for quantity in quantities_in(cell))


def _is_heading_row(text: str, *, first: bool) -> bool:
    """Below the first row, one that only says "ICB" or "N/A" heads nothing."""
    cells = text.split("\t")
    if any(_is_rate(cell) or _FIGURE.fullmatch(cell) for cell in cells):
        return False
    return first or any(re.search(r"[a-z]{2}|[A-Z]{4}", cell) for cell in cells[1:])


def _stacked(upper: list[str], lower: list[str]) -> list[str]:
    """An upper heading spans the empty cells after it."""
    names, spanning = [], ""
    for index, name in enumerate(lower):
        spanning = (upper[index] if index < len(upper) else "") or (spanning if index > 1 else "")
        names.append(f"{spanning} {name}".strip())
    return names


def _subject(opening: str, setting: Setting) -> str:
    """What a sentence is about: its words before the amount, or else those after, or else its heading."""
    words = _LINKING.sub("", " " + " ".join(opening.removeprefix(gist(opening).marker).split()[-40:])).split()
    if len(words) < 2:
        words += setting.after.rstrip(".").split()[:6]
    if len(words) > _LONGEST_LABEL:
        words = ["…", *words[-_LONGEST_LABEL:]]
    return " ".join(words) or next(iter(setting.above), "")
