"""The reader of lists of holidays, in a sentence or in the lines under one."""

import re
from typing import NamedTuple

from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.text.body import Body, Span

HOLIDAYS = {
    "New Year's Day": r"new year['’]?s(?! eve)|jan(?:uary|\.) 1(?:st)?\b",
    "Martin Luther King Day": r"luther king|\bmlk\b",
    "Presidents' Day": r"president['’]?s['’]? day|washington['’]s birthday",
    "Good Friday": r"good friday",
    "Memorial Day": r"memorial day",
    "Juneteenth": r"juneteenth",
    "Independence Day": r"independence day|july 4(?:th)?\b|(?:fourth|4th) of july",
    "Labor Day": r"labor day",
    "Columbus Day": r"columbus day",
    "Veterans Day": r"veteran['’]?s['’]? day",
    "Thanksgiving Day": r"(?<!after )thanksgiving",
    "Christmas Day": r"christmas(?! eve)|dec(?:ember|\.) 25",
}
_PATTERNS = {name: re.compile(pattern) for name, pattern in HOLIDAYS.items()}
_FEWEST = 3
_LONGEST_ENTRY = 80  # characters of a line in a list


class HolidayList(NamedTuple):
    line: int
    span: Span
    names: frozenset[str]
    wording: str  # with the sentence that leads into it


@memoize_by_text
def holidays_on(body: Body) -> tuple[HolidayList, ...]:
    if not body.mentions("thanksgiving", "christmas", "labor day"):
        return ()
    lists: list[HolidayList] = []
    lead, is_open = "", False
    for line, text in ((line, text) for line, text in enumerate(body.texts) if text):
        names = frozenset(name for name, pattern in _PATTERNS.items() if pattern.search(text.lower()))
        is_entry = len(text) <= _LONGEST_ENTRY
        if names and is_open and is_entry:
            last = lists.pop()
            span = Span(last.span.start, body.spans[line].end)
            lists.append(HolidayList(last.line, span, last.names | names, f"{last.wording} {text}"))
        elif names:
            lists.append(HolidayList(line, body.spans[line], names, f"{lead} {text}" if is_entry else text))
        lead, is_open = lead if names else text, bool(names) and is_entry
    return tuple(each for each in lists if len(each.names) >= _FEWEST)
