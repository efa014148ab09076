"""The amounts on a sheet, each with its label and its direction on a bill."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from apps.looseleaf.changes.alignment import line_signature
from apps.looseleaf.changes.bill_direction import AmountContext, BillDirection, bill_direction, name_after
from apps.looseleaf.changes.quantities import NUMBER, Quantity, QuantityKind, quantities_in
from apps.looseleaf.changes.tables import SheetTables
from apps.looseleaf.front_matter.contents import read_rows
from apps.looseleaf.outline.markers import read_marker
from apps.looseleaf.text.body import Body
from apps.looseleaf.text.headings import is_title, without_continued

_MAX_LABEL_LENGTH = 12  # words
_REACH = 600  # characters of its sentence, on each side, that can bear on an amount
_SENTENCE_END = re.compile(r"(?<=[.;?!]) (?=[A-Z])|; ")
_LETTERS = re.compile(r"[^\W\d_]")
_NEGATIVE = re.compile(rf"-\$? ?{NUMBER}|\(\$ ?{NUMBER}\)")
_PER = re.compile(r" ?(?:per |/ ?|an? |each )(second|min|hour|day|week|month|quarter|year|call|line|account)", re.I)
_LINKING = re.compile(
    r"(?:(?: (?:is|are|of|at|be|will|shall|an?|the|for|to|in|by)){1,40}|(?<![ :=(.–—-]))[ :=(.–—-]*$", re.IGNORECASE
)


class Amount(NamedTuple):
    """One amount in a line: its value, what it is for, and whether more of it raises a bill."""

    printed: str
    kind: QuantityKind
    value: Decimal
    sense: BillDirection
    label: str
    per: str  # the unit that follows it, if any
    cell: int
    start: int  # in its cell


class SheetAmounts:
    """A sheet's amounts by line. A line is read only when asked for, since most lines do not change."""

    def __init__(self, body: Body) -> None:
        self.texts = body.texts
        self._body = body
        self.tables = SheetTables(body.texts)

    def on(self, line: int) -> list[Amount]:
        if line in self._contents:
            return []
        cells = self.texts[line].split("\t")
        return [amount for index in range(len(cells)) for amount in self._in_cell(line, cells, index)]

    def at(self, line: int, offset: int) -> Amount | None:
        """The amount that is printed at this place in a line, if any is."""
        *cells, before = self.texts[line][:offset].split("\t")
        own = (each for each in self.on(line) if each.cell == len(cells))
        return next((each for each in own if each.start <= len(before) < each.start + len(each.printed)), None)

    @cached_property
    def _contents(self) -> set[int]:
        return {row.line for row in read_rows(self._body)}

    def _above(self, line: int) -> tuple[str, ...]:
        """The sentence that leads into the line, and the headings over it as far as a numbered one."""
        found: list[str] = []
        start = self.tables.top(line)
        for distance, text in enumerate(filter(_LETTERS.search, reversed(self.texts[:start]))):
            if is_title(text):
                found.append(without_continued(text))
                if line_signature(text).marker[:1].isdigit():
                    break
            elif distance == 0 and "\t" not in text and (start != line or text.endswith(":")):
                found.append(_SENTENCE_END.split(text)[-1])
        return tuple(found)

    def _in_cell(self, line: int, cells: list[str], index: int) -> Iterator[Amount]:
        cell, column, row = cells[index], self.tables.columns(line)[index], self.tables.row_name(line, index)
        found = self.tables.quantities(line, index) if len(cells) > 1 else _in_paragraph(cell)
        above = self._above(line) if found else ()
        breaks = [0, *(end.end() for end in _SENTENCE_END.finditer(cell)), len(cell)]
        for position, (kind, value, start, end) in enumerate(found):
            opens = max(breaks[bisect_right(breaks, start) - 1], start - _REACH)
            closes = min(breaks[bisect_left(breaks, end)], end + _REACH)
            since = max(opens, found[position - 1].end) if position else opens
            setting = AmountContext(cell[since:start], cell[end:closes], cell[opens:closes], column, row, above)
            sense = (
                BillDirection.UNCLEAR if kind is QuantityKind.BAND else bill_direction(kind, cell[start:end], setting)
            )
            if len(cells) > 1 and _NEGATIVE.fullmatch(cell):
                sense = BillDirection.BENEFIT
            if sense:
                per = _PER.match(setting.after)
                label = ", ".join(filter(None, (row, column))) or _subject(cell[opens:start], setting)
                yield Amount(cell[start:end], kind, value, sense, label, per[1].lower() if per else "", index, start)


def _in_paragraph(text: str) -> list[Quantity]:
    """Some tariffs number their paragraphs .10 and .11."""
    is_numbered = line_signature(text).marker.startswith(".")
    return [each for each in quantities_in(text) if each.start or not is_numbered or _PER.match(text, each.end)]


def _subject(opening: str, setting: AmountContext) -> str:
    """What a sentence is about: its words before the amount, or else those after, or else its heading."""
    if named := name_after(setting.after):
        return named
    opening = setting.before if setting.before.rstrip().endswith(":") else opening
    marker = read_marker(opening.strip())
    words = _LINKING.sub("", " " + " ".join((marker.rest if marker else opening).split()[-40:])).split()
    if len(words) < 2 and not opening.rstrip().endswith(":"):
        words += _LINKING.sub("", " ".join(setting.after.split()[:6])).split()
    if len(words) > _MAX_LABEL_LENGTH:
        words = ["…", *words[-_MAX_LABEL_LENGTH:]]
    return " ".join(words) or next(iter(setting.above), "")
