"""The days on which a commission's office is closed, read from lines such as "Labor Day: first Monday of September"."""

import calendar
import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum
from functools import lru_cache

from apps.looseleaf.refusal import Refused

MAX_LINES = 100  # so that every year has open days

_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_NTH = {"first": 0, "second": 1, "third": 2, "fourth": 3, "last": -1}
_WEEKDAY = "|".join(_WEEKDAYS)
_DAY = re.compile(
    rf"(?:(?P<then>{_WEEKDAY}) after )?(?:the )?(?:(?P<nth>{'|'.join(_NTH)}) (?P<weekday>{_WEEKDAY}) (?:of|in) )?"
    rf"(?P<month>{'|'.join(_MONTHS)})(?(nth)| (?P<day>[0-9]{{1,2}}))"
    r"(?:,? (?P<year>[12][0-9]{3})|,? in (?P<parity>even|odd) years)?"
)
_LEAP_YEAR = 2000


class WeekendRule(StrEnum):
    """Which weekday is kept for a yearly holiday that falls on a weekend."""

    NEAREST = "nearest"
    MONDAY = "monday"
    SUNDAY_ONLY = "sunday-only"


_SHIFTS = {
    WeekendRule.NEAREST: {calendar.SATURDAY: -1, calendar.SUNDAY: 1},
    WeekendRule.MONDAY: {calendar.SATURDAY: 2, calendar.SUNDAY: 1},
    WeekendRule.SUNDAY_ONLY: {calendar.SUNDAY: 1},
}


@dataclass(frozen=True, slots=True)
class ClosedDay:
    """One line: a day of a month, or its nth `weekday`, or the weekday `then` that follows either."""

    name: str
    month: int
    day: int  # with a weekday, an index into that month's
    weekday: int | None = None
    then: int | None = None
    year: int | None = None
    parity: int | None = None

    def day_in(self, year: int, weekend: WeekendRule) -> date | None:
        if self.year not in (None, year) or self.parity not in (None, year % 2):
            return None
        with suppress(ValueError, OverflowError):  # February 29, or a year past the calendar's ends
            if self.weekday is None:
                day = date(year, self.month, self.day)
            else:
                days = [week[self.weekday] for week in calendar.Calendar().monthdayscalendar(year, self.month)]
                day = date(year, self.month, list(filter(None, days))[self.day])
            if self.then is not None:
                return day + timedelta((self.then - day.weekday() - 1) % 7 + 1)
            is_yearly_date = self.weekday is None and self.year is None
            return day + timedelta(_SHIFTS[weekend].get(day.weekday(), 0) if is_yearly_date else 0)
        return None


def read_closed_days(text: str) -> list[ClosedDay]:
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    if len(lines) > MAX_LINES:
        raise Refused(f"At most {MAX_LINES} closed days can be listed. Take out those that are past.")
    return list(map(_read_line, lines))


@lru_cache(256)
def closed_days_in(year: int, text: str, weekend: WeekendRule) -> dict[date, str]:
    """The name of each. One year's holiday may be kept in the next, or in the last."""
    kept = (
        (rule.day_in(near, weekend), rule.name) for rule in read_closed_days(text) for near in range(year - 1, year + 2)
    )
    return dict(sorted((day, name) for day, name in kept if day and day.year == year))


def _read_line(line: str) -> ClosedDay:
    name, _, when = line.rpartition(":")
    if not (found := _DAY.fullmatch(" ".join(when.lower().split()))):
        raise Refused(
            f"“{line[:100]}” is not understood. Write a name, a colon, and a day like July 4, "
            "first Monday of September, or December 24, 2027."
        )
    month, year = _MONTHS.index(found["month"]) + 1, int(found["year"]) if found["year"] else None
    if found["day"] and not 1 <= int(found["day"]) <= calendar.monthrange(year or _LEAP_YEAR, month)[1]:
        raise Refused(f"“{line[:100]}” names a day that the month does not have.")
    return ClosedDay(
        name.strip(),
        month,
        _NTH[found["nth"]] if found["nth"] else int(found["day"]),
        _WEEKDAYS.index(found["weekday"]) if found["weekday"] else None,
        _WEEKDAYS.index(found["then"]) if found["then"] else None,
        year,
        {"even": 0, "odd": 1}.get(found["parity"]),
    )
