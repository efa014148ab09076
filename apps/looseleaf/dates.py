"""Parsing and printing of dates as tariffs write them, and the range of years that is accepted."""

import re
from contextlib import suppress
from datetime import date

from apps.looseleaf.refusal import Refused

YEARS = range(1900, 2201)  # any other is a slip of the pen or of OCR
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CENTURY_TURNS = 69  # a year of two figures below this is 20xx


def long_date(day: date) -> str:
    """A date as tariffs print it: June 16, 2003."""
    return f"{day:%B} {day.day}, {day.year}"


def month_number(printed: str) -> int:
    return int(printed) if printed.isdigit() else MONTHS.index(printed[:3].casefold()) + 1


def printed_day(month: str, day: str, year: str) -> date:
    """The date of a printed month, day and year. Raises ValueError if there is no such day."""
    century = 0 if len(year) > 2 else 2000 if int(year) < _CENTURY_TURNS else 1900
    if century + int(year) not in YEARS:
        raise ValueError(f"{year} is no year of a tariff.")
    return date(century + int(year), month_number(month), int(day))


def refuse_unless_days(*given: object) -> None:
    """Refuse any value that is not a date in range. None is allowed, for a date that was left out."""
    if not all(day is None or (type(day) is date and day.year in YEARS) for day in given):
        raise Refused(f"Give each date as a day from {YEARS[0]} to {YEARS[-1]}.")


def iso_day(typed: str) -> date | None:
    """The date in a text like 2024-06-30, or None. Python's other ISO forms are not accepted."""
    with suppress(ValueError):
        return date.fromisoformat(typed) if re.fullmatch(r"\d{4}-\d\d-\d\d", typed) else None
    return None
