"""The reader of rate periods, such as "Evening: from 5:00 PM up to but not including 11:00 PM"."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.terms.sentences import Sentence, sentences_with
from apps.looseleaf.text.body import Body, Span

DAY = 24 * 60  # minutes

TIME = r"(?:(?:12(?::00)? ?)?(?:midnight|noon)|\d{1,2}(?::\d\d)? ?[ap]\.? ?m\b\.?)"
_HOURS = re.compile(
    rf"(?<![\d:])(?P<start>{TIME})\*?,? ?(?:[-–—]|(?:up )?(?:to|until|through)(?:,? but not including,?)?"
    rf"|and) ?(?P<end>{TIME})",
    re.IGNORECASE,
)
PERIOD_NAME = re.compile(
    r"\b(?:(?:super off|off|non|on|mid|partial|part)[- ]?peak|peak|day(?:time)?|eve(?:ning)?|night(?: ?(?:/|and"
    r"|&) ?weekend)?|standard|discount|economy)\b",
    re.IGNORECASE,
)
_NAMES_ITSELF = re.compile(
    r"(?:\W*(?:rates?|periods?|time|hours|calling|calls|is|are|apply|applies|runs?|from|between|means)\b)*\W*", re.I
)
_ON_HOLIDAYS = re.compile(
    r"\bholidays?\b[^.]{0,200}\d ?[ap]\.?m\b", re.IGNORECASE
)  # hours that hold only on those days
_SPELLINGS = {"daytime": "day", "eve": "evening", "nonpeak": "off-peak", "offpeak": "off-peak", "onpeak": "peak"}


class PeriodHours(NamedTuple):
    """The hours that one sentence gives a rate period, in minutes after midnight. They may run past midnight."""

    sentence: Sentence
    name: str
    start: int
    end: int
    following: str  # the words after the hours, up to the next that are given
    is_a_definition: bool


def period_name(printed: str) -> str:
    name = re.sub(r"[- ]", "", printed.lower())
    return "night" if name.startswith("night") else _SPELLINGS.get(name, name)


@memoize_by_text
def periods_on(body: Body) -> tuple[PeriodHours, ...]:
    sentences = sentences_with(body, ":00", ":59", ":01", ":30", "a.m", "p.m", " pm", "midnight")
    return tuple(
        period for sentence in sentences if not _ON_HOLIDAYS.search(sentence.text) for period in _periods(sentence)
    )


def hours_in(sentence: str) -> list[PeriodHours]:
    return [] if _ON_HOLIDAYS.search(sentence) else list(_periods(Sentence(0, Span(0, len(sentence)), sentence)))


def _periods(sentence: Sentence) -> Iterator[PeriodHours]:
    text, since = sentence.text, 0
    found = list(_HOURS.finditer(text))
    for hours, until in zip(found, [*(each.start() for each in found[1:]), len(text)], strict=False):
        before, after, since = (
            text[max(since, hours.start() - 120) : hours.start()],
            text[hours.end() : until],
            hours.end(),
        )
        named = [name for name in PERIOD_NAME.finditer(before) if _NAMES_ITSELF.fullmatch(before, name.end())]
        name = (
            named[-1] if named else PERIOD_NAME.match(after.lstrip("*\t")) if not before and "\t" in after[:2] else None
        )
        if name:
            opens_the_line = bool(named) and not name.start() and len(before) == hours.start()
            start, end = minutes_of(hours["start"]), minutes_of(hours["end"])
            yield PeriodHours(sentence, period_name(name[0]), start, end, after, opens_the_line)


def minutes_of(printed: str) -> int:
    """4:59 ends at five, and 8:01 begins at eight."""
    printed = printed.lower()
    if printed.endswith(("midnight", "noon")):
        return DAY // 2 * printed.endswith("noon")
    hour, *minutes = map(int, re.findall(r"\d+", printed))
    exact = (hour % 12 + 12 * ("p" in printed)) * 60 + sum(minutes)
    return (exact + {59: 1, 1: -1}.get(exact % 60, 0)) % DAY


def clock(minutes: int) -> str:
    hour, minute = divmod(minutes % DAY, 60)
    return {0: "midnight", DAY // 2: "noon"}.get(
        minutes % DAY
    ) or f"{(hour - 1) % 12 + 1}:{minute:02} {'ap'[hour // 12]}.m."
