"""The parsers of a call's date, time, length and amount. No message quotes a cell, which may be a telephone number."""

import re
from collections.abc import Callable
from decimal import ROUND_HALF_UP, ROUND_UP, Decimal
from typing import Generic, TypeVar
from unicodedata import normalize

from apps.looseleaf.dates import printed_day

Key = TypeVar("Key")
Value = TypeVar("Value")

SECONDS_A_DAY = 86_400
IN_UTC = 9 * 10**12  # added to the seconds of a time that gives its own zone
MILLION = 10**6  # amounts are held in millionths of a dollar

_ISO = re.compile(r"(?P<year>\d{4})[-/.]?(?P<month>\d\d|(?<=[-/.])\d)[-/.]?(?P<day>\d\d?)", re.ASCII)
NUMERIC_DATE = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)\b", re.ASCII)
_NAMED = (
    re.compile(r"(?P<month>[a-z]{3,9})\.? (?P<day>\d\d?),? (?P<year>\d{4})", re.ASCII),
    re.compile(r"(?P<day>\d\d?)[- ](?P<month>[a-z]{3,9})\.?[- ](?P<year>\d{4}|\d\d)", re.ASCII),
)
_AROUND_A_DATE = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? |(?:[ t]00:00(?::00)?|,|(?<=\d)t| at)$")
_TIME = re.compile(
    r"""t?(?P<hour>\d\d?):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:\.\d{1,9})?)?(?:\ ?(?P<half>[ap])\.?m\.?)?
        \ ?(?:(?P<sign>[-+])(?P<hours>[01]\d):?(?P<minutes>[0-5]\d)?|(?P<zone>[a-z]{1,4}))?""",
    re.VERBOSE | re.ASCII,
)
_ZONES = {
    "z": 0,
    "utc": 0,
    "gmt": 0,
    "edt": -4,
    "est": -5,
    "cdt": -5,
    "cst": -6,
    "mdt": -6,
    "mst": -7,
    "pdt": -7,
    "pst": -8,
}
_NUMBER = re.compile(r"(?:[1-9]\d{0,2}(?:,\d{3}){1,2}|\d{1,9})(?:\.\d{0,17})?|\.\d{1,17}", re.ASCII)
_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
UNITS = {"seconds": 1, "minutes": 60, "hours": 3600}


class BadCellError(Exception):
    """A cell of a row cannot be read. The message says which."""


class LookupCache(dict[Key, Value], Generic[Key, Value]):
    """A dict that works out what it lacks, and starts again when it is full. It is faster than `lru_cache`."""

    def __init__(self, work: Callable[[Key], Value], size: int = 20_000) -> None:
        self.work, self.size = work, size

    def __missing__(self, key: Key) -> Value:
        if len(self) >= self.size:
            self.clear()
        value = self[key] = self.work(key)
        return value


def day_seconds(cell: str, order: str) -> int:
    """The seconds from the calendar's start to a date's. `order` is "mdy" or "dmy"."""
    text = _AROUND_A_DATE.sub("", _plain(cell)).strip(" ,")
    try:
        if found := NUMERIC_DATE.fullmatch(text):
            month, day = (found[2], found[1]) if order == "dmy" else (found[1], found[2])
            return printed_day(month, day, found[3]).toordinal() * SECONDS_A_DAY
        if found := next(filter(None, (pattern.fullmatch(text) for pattern in (_ISO, *_NAMED))), None):
            return printed_day(found["month"], found["day"], found["year"]).toordinal() * SECONDS_A_DAY
    except ValueError:
        pass
    raise BadCellError("Its date and time cannot be read. Write them like 2027-03-02 19:00:00.")


def time_seconds(cell: str) -> int:
    """The seconds since midnight or, with `IN_UTC`, since midnight in UTC."""
    found = _TIME.fullmatch(_plain(cell))
    if not found or int(found["hour"]) > (12 if found["half"] else 23):
        raise BadCellError("Its time of day cannot be read. Write it like 19:00:00 or 7:00 PM.")
    hour = int(found["hour"]) % 12 + 12 * (found["half"] == "p") if found["half"] else int(found["hour"])
    seconds = hour * 3600 + int(found["minute"]) * 60 + int(found["second"] or 0)
    if found["sign"]:
        return (
            IN_UTC + seconds - int(f"{found['sign']}1") * (int(found["hours"]) * 3600 + int(found["minutes"] or 0) * 60)
        )
    if found["zone"] and found["zone"] not in _ZONES:
        raise BadCellError("Its time zone is not known. Write it like UTC, EST or -05:00.")
    return IN_UTC + seconds - 3600 * _ZONES[found["zone"]] if found["zone"] else seconds


def length_seconds(cell: str, unit: str, decimal_comma: bool) -> int:
    if found := _CLOCK.fullmatch(_plain(cell)):
        seconds = int(found[1]) * 60 + int(found[2])
        if found[3] or unit:
            return seconds * 60 + int(found[3] or 0) if found[3] or unit == "hours" else seconds
    elif unit and (number := number_in(cell, decimal_comma)) is not None:
        # Minutes like 3.33 are themselves rounded, so they give the nearest second.
        return int((number * UNITS[unit]).quantize(Decimal(1), ROUND_UP if unit == "seconds" else ROUND_HALF_UP))
    raise BadCellError("Its length cannot be read.")


def amount_millionths(cell: str, decimal_comma: bool) -> int | None:
    if not cell.strip():
        return None
    number = number_in(_plain(cell).removesuffix("usd").removeprefix("usd").strip(" $"), decimal_comma)
    if number is None:
        raise BadCellError("Its billed amount is not a sum of dollars.")
    return int((number * MILLION).quantize(Decimal(1), ROUND_HALF_UP))


def number_in(cell: str, decimal_comma: bool) -> Decimal | None:
    text = _plain(cell)
    if "." not in text and (decimal_comma or not _NUMBER.fullmatch(text)):
        text = text.replace(",", ".", 1)
    return Decimal(text.replace(",", "")) if _NUMBER.fullmatch(text) else None


def _plain(cell: str) -> str:
    """Without the marks by which a spreadsheet keeps a cell as text."""
    return " ".join(normalize("NFKC", cell[:100]).lower().split()).lstrip("'=\ufeff").strip('"\x1a')
