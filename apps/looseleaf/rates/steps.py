"""The parser of dated steps: a rate that applies from one day, or until another."""

import re
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from apps.looseleaf.dates import MONTHS, printed_day
from apps.looseleaf.rates.rate import Rate

DATE = rf"\b(?:\d\d?[/-]\d\d?[/-](?:\d\d){{1,2}}|(?:{'|'.join(MONTHS)})[a-z]{{0,6}}\.?\ \d\d?,?\ \d{{4}})\b"
_STEP = re.compile(
    rf"""(?:\b(?:(?P<last>through|thru|until|ending|expires|on\ or\ before)|(?P<before>before|prior\ to)
              |(?P<first>effective|beginning|starting|commencing|from|as\ of|on\ (?:and|or)\ after)|(?P<after>after))
           (?:\ on)?:?\ )?
        (?P<day>{DATE})(?:\ ?(?:[-–—]|to|through|thru|until)\ ?(?P<end>{DATE})|\ and\ (?:after|thereafter|beyond))?""",
    re.VERBOSE | re.IGNORECASE,
)
_DATED = re.compile(r"\d(?:[/-]\d\d?[/-]|,? \d\d)\d")  # a quick look, to spare the slow pattern
_DAY = timedelta(1)


class DatedStep(NamedTuple):
    """The first and last day of a rate that gives its own dates."""

    starts: date | None = None
    ends: date | None = None


def step_in(words: str, *, is_label: bool) -> DatedStep | None:
    """The dates that some words give a rate.

    In a label a date alone opens a step. In a sentence it takes a word like "effective". Raises on no such day.
    """
    for found in _STEP.finditer(words) if _DATED.search(words) else ():
        day = _date(found["day"])
        if found["end"]:
            return DatedStep(day, _date(found["end"]))
        if found["last"] or found["before"]:
            return DatedStep(ends=day - _DAY if found["before"] else day)
        if found["first"] or found["after"] or is_label:
            return DatedStep(day + _DAY if found["after"] else day)
    return None


def without_step(label: str) -> str:
    """A label without its dates, so that the steps of one rate have one name."""
    rest, count = _STEP.subn("", label) if _DATED.search(label) else (label, 0)
    return " ".join(rest.replace("()", "").split()).strip(" ,:-–") if count else label


def closed(rates: list[Rate]) -> list[Rate]:
    """The rates, with each step that has no last day ending when the next begins."""
    series: dict[tuple[str, ...], list[tuple[date, int]]] = {}
    for index, rate in enumerate(rates):
        if rate.starts:
            series.setdefault((rate.section, rate.service, rate.row, rate.column), []).append((rate.starts, index))
    rates = list(rates)
    for steps in series.values():
        for (starts, index), (following, _) in pairwise(sorted(steps)):
            if not rates[index].ends and following > starts:
                rates[index] = replace(rates[index], ends=following - _DAY)
    return rates


def _date(printed: str) -> date:
    return printed_day(*re.findall(r"\w+", printed))
