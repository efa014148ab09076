"""The first and last days that a sentence gives for an offer."""

import re
from calendar import monthrange
from datetime import date, timedelta

from apps.looseleaf.dates import MONTHS, month_number, printed_day

_FLAGS = re.VERBOSE | re.IGNORECASE
_DATE = re.compile(
    rf"""\b(?:(?P<name>{"|".join(MONTHS)})[a-z]{{0,6}}\.?\s(?P<day>\d\d?)(?:st|nd|rd|th)?\b(?:,?\s?(?P<year>(?:19|2[01])\d\d))?
           |(?P<figures>\d\d?[/-]\d\d?[/-](?:19|2[01])?\d\d)|(?P<iso>(?:19|2[01])\d\d-\d\d-\d\d))\b""",
    _FLAGS,
)
_FILLER = r"(?:\s(?:on|at|as|of|is|midnight|and\ including|[\d:]{1,5}\ ?[ap]\.?m\.?))*[:,]?\s\Z"
_STARTS = re.compile(
    rf"\b(?:from|between|effective|(?:begin|start|commenc)\w*(?:\ date)?|on\ or\ after|(?P<after>after)){_FILLER}",
    _FLAGS,
)
_ENDS = re.compile(
    rf"""\b(?:through|thru|until|(?:expir\w+|end(?:s|ed|ing)?|terminat\w+|conclud\w+)(?:\ date)?|extended\ to|by
           |on\ or\ before|later\ than|(?P<before>before|prior\ to)){_FILLER}""",
    _FLAGS,
)
_CLOSES = re.compile(r"\b(?:not?|expir\w+|ends?|discontinued|withdrawn)\b[^,;]*\Z", _FLAGS)  # "not offered after"
_JOIN = re.compile(r",?\s?(?:to|and|through|thru|until|[-–—])\s?", _FLAGS)
_LENGTH = r"for\s(?:a\ period\ of\s)?(?:[a-z-]+\s)?\(?(?P<count>\d{1,3})\)?\s(?:calendar\s)?(?P<unit>day|week|month)s?"
_LENGTH_BEFORE = re.compile(rf"{_LENGTH},?\s(?:from|(?:begin|start|commenc)\w*)(?:\son)?\s\Z", _FLAGS)
_LENGTH_AFTER = re.compile(rf",?\s(?:and\s(?:will\s)?(?:continu|run|last)\w*\s)?{_LENGTH}", _FLAGS)
_DAY = timedelta(1)


def period_in(sentence: str) -> tuple[list[date], list[date]]:
    """Each first day, and each last day. A date with no word to say which it is counts as neither."""
    starts: list[date] = []
    ends: list[date] = []
    found = list(_DATE.finditer(sentence))
    for index, match in enumerate(found):
        earlier, later = found[index - 1] if index else None, next(iter(found[index + 1 : index + 2]), None)
        day, before = _day(match, later), sentence[max(0, match.start() - 80) : match.start()]
        if day is None:
            continue
        if later and _JOIN.fullmatch(sentence, match.end(), later.start()):
            starts.append(day)
        elif earlier and _JOIN.fullmatch(sentence, earlier.end(), match.start()):
            ends.append(day)
        elif word := _ENDS.search(before):
            ends.append(day - _DAY if word["before"] else day)
        elif (word := _STARTS.search(before)) and word["after"] and _CLOSES.search(before):
            ends.append(day)
        elif word:
            starts.append(day := day + _DAY if word["after"] else day)
            if length := _LENGTH_BEFORE.search(before) or _LENGTH_AFTER.match(sentence, match.end()):
                ends.append(_last_day(day, int(length["count"]), length["unit"].lower()))
    return starts, ends


def _day(match: re.Match[str], later: re.Match[str] | None) -> date | None:
    """March 1 takes its year from the "through May 31, 2024" that follows it."""
    try:
        if match["iso"]:
            return date.fromisoformat(match["iso"])
        if match["figures"]:
            return printed_day(*re.split("[/-]", match["figures"]))
        if match["year"]:
            return printed_day(match["name"], match["day"], match["year"])
        month, day = month_number(match["name"]), int(match["day"])
        last = _day(later, None) if later else None
        return last and date(last.year - ((month, day) > (last.month, last.day)), month, day)
    except ValueError:
        return None


def _last_day(first: date, count: int, unit: str) -> date:
    if unit != "month":
        return first + timedelta(count * (7 if unit == "week" else 1)) - _DAY
    year, month = divmod(first.year * 12 + first.month - 1 + count, 12)
    return date(year, month + 1, 1) + timedelta(min(first.day - 1, monthrange(year, month + 1)[1])) - _DAY
