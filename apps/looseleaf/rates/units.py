"""The parser of a rate's unit: per minute, per line per month, or once."""

import re
from collections.abc import Iterable
from functools import lru_cache

from apps.looseleaf.text.body import LINE_CACHE_SIZE

ONCE = "one-time"
_PERIODS = {"monthly": "month", "mrc": "month", "annual": "year", "annually": "year", "hourly": "hour"}
_SHORT = {"min": "minute", "mou": "minute", "mo": "month", "annum": "year"}
_USAGE_UNITS = (
    "minute|min|mou|second|half[ -]hour|quarter[ -]hour|hour|call|query|message|request|occurrence|change|order|visit"
    "|check|use|day|week|month|mo|year|annum"
)
_ITEM_UNITS = (
    "line|trunk|mile|port|channel|circuit|number|account|termination|facility|listing|station|location|card|code"
)
_THING = re.compile(rf"(?:\S+ )?(?:{_ITEM_UNITS})s?")
_PER = re.compile(
    rf"""(?:(?<!\bas\ )\bper[ -]|\beach\ |^\ ?/\ ?|^\ an?\ (?=(?:minute|call|hour|day|month|year|line)\b))
         (?P<count>\d[\d,]{{0,6}}\ )?(?:(?!per\b|of\b|the\b)[a-z'-]+\ ){{0,2}}?
         (?P<noun>(?:{_USAGE_UNITS}|{_ITEM_UNITS})(?(count)s?))\b(?!\ (?:minute|line)\b)
        |\b(?:first|initial|add(?:itional|['’]?l))\.?\ (?P<timed>min)(?:ute)?s?\b""",
    re.VERBOSE | re.IGNORECASE,
)
# Directly after the amount, any noun is its unit.
_PER_ANYTHING = re.compile(
    r" ?(?:per|for each) (?!(?:the|this|of|such)\b)([A-Za-z]{3,15})(?: [a-z]+ed)?(?=[.,;]|$| for )"
)
_PERIOD = re.compile(
    rf"\b({'|'.join(_PERIODS)})\b(?! (?:usage|volume|revenue|minutes|bill|statement|invoice)\b(?! (?:charge|fee)))",
    re.I,
)
_ONCE = re.compile(r"\b(?:non-? ?recurring|one[ -]time|nrc|install(?:ation)?|set[ -]?up)\b", re.IGNORECASE)


def unit_of(wording: Iterable[str]) -> str:
    """A rate's unit, such as "per line per month", from the text around it.

    The nearest words decide. Those farther away may still say how often a line or a mile is charged for.
    """
    things: tuple[str, ...] = ()
    for place, words in enumerate(wording):
        if not place and not _parse_units(words)[0] and (other := _PER_ANYTHING.match(words)):
            things = (other[1].lower(),)
        nouns, once = _parse_units(words)
        uses = tuple(noun for noun in nouns if not _THING.fullmatch(noun))
        if uses:
            return _per(nouns if set(things) <= set(nouns) else things + uses)
        things = things or nouns
        if once:
            return f"{ONCE}, {_per(things)}" if things else ONCE
    return _per(things)


def counted_units(words: str) -> str:
    """Only the counted units in a row's label, such as "per line". Its column gives the period."""
    return _per(noun for noun in _parse_units(words)[0] if _THING.fullmatch(noun))


def _per(nouns: Iterable[str]) -> str:
    return " ".join(f"per {noun}" for noun in nouns)


@lru_cache(LINE_CACHE_SIZE)
def _parse_units(words: str) -> tuple[tuple[str, ...], bool]:
    nouns = [(found["count"] or "") + (found["noun"] or found["timed"]).lower() for found in _PER.finditer(words)]
    nouns = [_SHORT.get(noun, noun) for noun in nouns]
    period = _PERIOD.search(words)
    if period and not any(re.fullmatch(_USAGE_UNITS, noun) for noun in nouns):
        nouns.append(_PERIODS[period[1].lower()])
    return tuple(dict.fromkeys(nouns)), _ONCE.search(words) is not None
