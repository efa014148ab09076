"""Find and replace in sheet text, for a wording or an amount."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from apps.looseleaf.text.body import Body, Line, normalize_text

_FIGURE = r"(?:\d{1,3}(?:,\d{3}){1,5}|\d{1,15})(?:\.\d{1,12})?|\.\d{1,12}"
_AMOUNT = re.compile(rf"(?<![\w.,$])(?P<sign>\$ ?)?(?P<figure>{_FIGURE})(?P<unit> ?%)?(?!\w|[.,]\d)")
_ALIKE = {**dict.fromkeys("'‘’", "['‘’]"), **dict.fromkeys('"“”', '["“”]'), **dict.fromkeys("-–—", "[-–—]")}


class Occurrence(NamedTuple):
    """A range of one line's plain words."""

    line: int
    start: int
    end: int


def find_occurrences(body: Body, wanted: Sequence[str]) -> list[Occurrence]:
    """The places of a wording or an amount.

    Whole words in any letter case. An amount is found by its value: $20 finds $20.00, and never $200.
    """
    found: list[Occurrence] = []
    for place in sorted(
        (place for old in wanted for place in _places(body, old)), key=lambda p: (p.line, p.start, -p.end)
    ):
        if not (found and found[-1].line == place.line and place.start < found[-1].end):
            found.append(place)
    return found


def is_amount(words: str) -> bool:
    return _AMOUNT.fullmatch(words) is not None


def is_mistyped_amount(words: str) -> bool:
    """Like "60,00" or "$1.2.5". A section's number, a telephone number and a date have no sign or comma to be so."""
    return not is_amount(words) and re.fullmatch(r"\$ ?[\d.,]+|[\d.,]+ ?%|[\d.]*\d,\d[\d.,]*", words) is not None


def replacement(old: str, new: str, typed: Iterable[str] = ()) -> str:
    """The new words in the old ones' style: capitals in a heading, and no dollar sign in a column that has none."""
    was, now = _AMOUNT.fullmatch(old), _AMOUNT.fullmatch(new)
    if was and now:
        sign = was["sign"] or ("" if was["unit"] or "." in was["figure"] else now["sign"] or "")
        return new if now["unit"] or (now["sign"] and was["unit"]) else f"{sign}{now['figure']}{was['unit'] or ''}"
    if old in typed:
        return new
    return new.upper() if old.isupper() and len(old) > 1 else new[:1].upper() + new[1:] if old[:1].isupper() else new


def replaced(text: str, changes: Iterable[tuple[Occurrence, str]]) -> str:
    lines = list(Body.parse(text).lines)
    for (index, start, end), new in sorted(changes, reverse=True):
        line = lines[index]
        offsets = line.offsets()[start:end]
        # Bold that begins or ends among the old words is kept, after the new.
        marks = "".join(line.text[at] for at in range(offsets[0], offsets[-1]) if at not in offsets)
        lines[index] = Line(
            line.text[: offsets[0]] + new + marks.replace("****", "") + line.text[offsets[-1] + 1 :], line.margin
        )
    return normalize_text(str(Body(tuple(lines))))


def _places(body: Body, old: str) -> Iterator[Occurrence]:
    amount, pattern = _AMOUNT.fullmatch(old), _pattern(old)
    for index, text in enumerate(body.texts):
        for found in (_AMOUNT if amount else pattern).finditer(text):
            if amount is None or _is_same(amount, found, in_a_row="\t" in text):
                yield Occurrence(index, *found.span())


def _pattern(old: str) -> re.Pattern[str]:
    words = "".join(_ALIKE.get(char) or re.escape(char) for char in " ".join(old.split()))
    closes = r"(?!\w|[.,]\d)" if old[-1].isdigit() else r"(?!\w)" if old[-1].isalnum() else ""
    opens = r"(?<!\w)(?<!\d[.,])" if old[0].isalnum() else ""
    return re.compile(opens + words + closes, re.IGNORECASE)


def _is_same(wanted: re.Match[str], found: re.Match[str], *, in_a_row: bool) -> bool:
    if Decimal(wanted["figure"].replace(",", "")) != Decimal(found["figure"].replace(",", "")):
        return False
    if not (wanted["sign"] or wanted["unit"]):
        return bool(found["sign"] or found["unit"]) or wanted["figure"].lstrip("0") == found["figure"].lstrip("0")
    is_bare_rate = in_a_row and "." in found["figure"] and not found["unit"] and found.start() > 0
    return bool(found["unit"]) if wanted["unit"] else bool(found["sign"]) or is_bare_rate
