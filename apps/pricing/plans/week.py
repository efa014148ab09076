"""The rate period of each minute of the week, and the dates of holidays."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from holidays import country_holidays

from apps.looseleaf.terms.holidays import HOLIDAYS
from apps.looseleaf.terms.periods import DAY, clock
from apps.pricing.plans.plan import PeriodSpan

WEEK = 7 * DAY  # minutes
DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
EVERY_DAY, WEEKDAYS = tuple(range(7)), tuple(range(5))

_CHEAPEST = ("night", "off-peak", "economy", "discount", "evening")


class RateWeek(NamedTuple):
    """Each minute of the week, from the midnight that begins Monday."""

    periods: tuple[str, ...]  # empty where the tariff gives none, or two
    minutes_left: tuple[int, ...]  # until the next period or the next midnight


@lru_cache(64)
def week_of(spans: tuple[PeriodSpan, ...], weekend: str) -> RateWeek:
    week, names = [""] * WEEK, {span.name for span in spans}
    cheapest = next((name for name in _CHEAPEST if name in names), "")
    twice = set()
    for span in spans:
        for day in _days(span, weekend, cheapest):
            for minute in (minute % WEEK for minute in range(day * DAY + span.start, day * DAY + span.end)):
                twice |= {minute} if week[minute] not in ("", span.name) else set()
                week[minute] = span.name
    otherwise = next((span.name for span in spans if span.start == span.end), "")
    at_the_weekend = cheapest if weekend == "usual" and leaves_days_open(spans) else ""
    for minute, name in enumerate(week):
        week[minute] = "" if minute in twice else name or otherwise or (at_the_weekend if minute >= 5 * DAY else "")
    return RateWeek(tuple(week), _minutes_left(week))


def leaves_days_open(spans: tuple[PeriodSpan, ...]) -> bool:
    return any(span.days is None and span.start != span.end for span in spans)


def _days(span: PeriodSpan, weekend: str, cheapest: str) -> tuple[int, ...]:
    if span.days is not None:
        return span.days
    if weekend == "same" or span.name == cheapest:
        return EVERY_DAY
    return (*WEEKDAYS, 6) if span.name == "evening" else WEEKDAYS


def _minutes_left(week: list[str]) -> tuple[int, ...]:
    left = [1] * WEEK
    for minute in reversed(range(WEEK - 1)):
        if (minute + 1) % DAY and week[minute + 1] == week[minute]:
            left[minute] = left[minute + 1] + 1
    return tuple(left)


def holiday_on(day: date) -> tuple[str, bool]:
    """The holiday of a day, if any, and whether it is only observed then."""
    return _holidays(day.year).get(day, ("", False))


@lru_cache(32)
def _holidays(year: int) -> dict[date, tuple[str, bool]]:
    calendar, found = (
        country_holidays("US", years=year, categories=("public", "government", "unofficial"), language="en_US"),
        {},
    )
    for day in list(calendar):
        for title in calendar.get_list(day):
            if name := next((name for name, pattern in HOLIDAYS.items() if re.search(pattern, title.lower())), None):
                found[day] = name, "observed" in title
    return found


def span_in_words(span: PeriodSpan) -> str:
    """A span as a tariff would word it, which is how a person corrects it."""
    name = span.name.capitalize()
    if span.start == span.end:
        return f"{name}: all other times"
    days = ", ".join(DAY_NAMES[day] for day in span.days or ())
    days = {EVERY_DAY: "every day", WEEKDAYS: "Monday through Friday"}.get(span.days or (), days)
    return f"{name}: {clock(span.start)} to {clock(span.end)} {days}".strip()
