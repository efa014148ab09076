"""A layout that staff have shown the reader: where on a page its number, revision and dates stand."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from apps.intake.reading.furniture.dates import DATE, MONTH, parse_date
from apps.intake.review.pages import ReviewPage
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.numbering.numerals import NUMBER_WORD
from apps.looseleaf.numbering.revisions import revision_number
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import NumberSource, Sheet
from apps.looseleaf.text.body import normalize_text

FIELDS = {"number": "sheet number", "revision": "revision", "issued": "issued date", "effective": "effective date"}

_EDGE = 5  # lines at the top and at the foot of the text that may be an unread header or footer
_MAX_LINE_LENGTH = 260
_CONTEXT = 2  # words on each side of a value
_COUNT = rf"(?:original|\d{{1,4}}(?:st|nd|rd|th)?|{NUMBER_WORD}(?:[ -]{NUMBER_WORD}){{0,3}})"
_DATE = f"(?x:{DATE})"
_VALUES = {
    "number": r"[a-z\d][a-z\d.-]{0,20}(?<![.-])",
    "revision": rf"{_COUNT}(?: revised)?",
    "issued": _DATE,
    "effective": _DATE,
}
_VARIES = re.compile(rf"[^\s\d]*\d\S*|(?:original|revised|{NUMBER_WORD}|{MONTH})\W?", re.IGNORECASE)


class EdgeLine(NamedTuple):
    """A line at the top or the foot of a page."""

    text: str
    line: int | None = None  # of the sheet's text; None if it was read as header or footer


class FieldPosition(NamedTuple):
    """Where one value stands: between which words and, if no word marks it, on which of the edge lines."""

    name: str
    before: str
    after: str
    place: int  # counted from the top or, if negative, from the foot

    @property
    def pattern(self) -> re.Pattern[str]:
        before, after = (r"\s*".join(map(_word, words.split())) for words in (self.before, self.after))
        value = rf"(?<![\w.])(?P<value>{_VALUES[self.name]})(?!\w)"
        return re.compile(rf"{before or '^'}\s*{value}\s*{after or '$'}", re.IGNORECASE)


Layout = tuple[FieldPosition, ...]


def layout_from_json(stored: Sequence[Sequence[Any]]) -> Layout:
    return tuple(FieldPosition(*spot) for spot in stored)


def edge_lines(sheet: Sheet) -> list[EdgeLine]:
    """The lines that may hold a page's label and dates: its header and footer as read, and the ends of its text."""
    text = [EdgeLine(" ".join(words.split()), line) for line, words in enumerate(sheet.body.texts) if words.strip()]
    lines = [*text[:_EDGE], *map(EdgeLine, sheet.furniture), *text[_EDGE:][-_EDGE:]]
    return [line for line in lines if len(line.text) <= _MAX_LINE_LENGTH]


def learn_layout(sheet: Sheet, shown: Mapping[str, tuple[int, str]]) -> Layout:
    """Learn a layout from one page.

    `shown` gives, for each of FIELDS that the page prints, its edge line and its words.
    """
    lines = edge_lines(sheet)
    if not shown:
        raise Refused("Show at least one of the sheet number, the revision and the dates.")
    layout = []
    for name, (index, typed) in shown.items():
        words = " ".join(typed.split())
        text = lines[index].text if 0 <= index < len(lines) else ""
        found = list(re.finditer(rf"(?<![\w.]){re.escape(words)}(?!\.?\w)", text, re.IGNORECASE)) if words else []
        if not found:
            raise Refused(f"The line that you chose for the {FIELDS[name]} does not have “{words}”.")
        if len(found) > 1:
            raise Refused(f"“{words}” is on that line twice. Show the layout on a page where the numbers differ.")
        before, after = text[: found[0].start()].split()[-_CONTEXT:], text[found[0].end() :].split()[:_CONTEXT]
        spot = FieldPosition(
            name, " ".join(before), " ".join(after), index if 2 * index < len(lines) else index - len(lines)
        )
        if _find(spot, lines) is None:
            raise Refused(f"“{words}” cannot be read as the {FIELDS[name]}. Give only its digits or its date.")
        layout.append(spot)
    return tuple(layout)


def with_layout(page: ReviewPage, layout: Layout, style: HouseStyle) -> ReviewPage:
    """The page read by this layout, or as it was if it has another. What staff have confirmed stays."""
    sheet, lines = page.sheet, edge_lines(page.sheet)
    found = {spot.name: hit for spot in layout if (hit := _find(spot, lines))}
    if len(found) < len(layout) or page.locked or page.left_out or page.checked:
        return page
    changes = {name: value for name, (value, _) in found.items()}
    if number := changes.get("number"):
        part = style.run_of(sheet.number)
        changes["number"] = (part and number.within(part)) or number
        # A revision that came from the check sheet was the old number's.
        changes.setdefault("revision", None if sheet.inferred else sheet.revision)
        changes["number_source"] = NumberSource.PRINTED
    moved = {line.line: line.text for _, line in found.values() if line.line is not None}
    if rest := normalize_text("\n".join(text for at, text in enumerate(sheet.text.split("\n")) if at not in moved)):
        changes |= {"text": rest, "furniture": (*sheet.furniture, *moved.values())} if moved else {}
    return page.changed(**changes)


def _find(spot: FieldPosition, lines: Sequence[EdgeLine]) -> tuple[Any, EdgeLine] | None:
    """The value on the nearest line that fits."""
    place, pattern = spot.place + len(lines) * (spot.place < 0), spot.pattern
    is_marked = any(not _VARIES.fullmatch(word) for word in f"{spot.before} {spot.after}".split())
    for index in sorted(range(len(lines)), key=lambda index: abs(index - place)):
        match = pattern.search(lines[index].text) if is_marked or index == place else None
        if match and (value := _value(spot.name, match["value"])) is not None:
            return value, lines[index]
    return None


def _value(name: str, printed: str) -> Any:
    if name == "number":
        return SheetNumber.read(printed)
    return revision_number(printed) if name == "revision" else parse_date(printed)


def _word(word: str) -> str:
    """A number or a month beside the value differs from page to page."""
    return r"\S{1,20}" if _VARIES.fullmatch(word) else re.escape(word)
