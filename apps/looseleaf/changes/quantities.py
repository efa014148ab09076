"""A parser of sums of money, percentages and measures, as they are printed."""

import re
from collections.abc import Iterator
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple


class QuantityKind(Enum):
    MONEY = auto()  # in dollars
    PERCENT = auto()
    CALL_TIME = auto()  # seconds and minutes, in seconds
    PERIOD = auto()  # hours to years, in seconds
    COUNT = auto()
    BAND = auto()  # what has no one value: the limits of a row or column of a table, or a mistyped sum


class Quantity(NamedTuple):
    """A sum, percentage or measure in a line, with its value and position."""

    kind: QuantityKind
    value: Decimal
    start: int
    end: int


_SMALL = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_SPELLED = {word: value for value, word in enumerate(f"{_SMALL} seventeen eighteen nineteen".split())} | {
    word: 10 * value for value, word in enumerate(_TENS.split(), 2)
}
_SECONDS = {"sec": 1, "min": 60, "hou": 3600, "day": 86_400, "wee": 604_800, "mon": 2_592_000, "yea": 31_104_000}

NUMBER = r"(?:(?:\d{1,3}(?:,\d{3}){1,4}|\d{1,12})(?:\.\d{1,8})?|\.\d{1,8})"
NUMBER_WORD = rf"(?:{'|'.join(_SPELLED)}|hundred|thousand)\b"
_WORDS = rf"\b{NUMBER_WORD}(?:[ -]{NUMBER_WORD}){{0,4}}"
_IN_WORDS_FIRST = (
    rf"{_WORDS}(?:\ and\ one[ -]half)?(?:\ (?:dollars?|cents?|percent))?(?:\ and\ {_WORDS}\ cents)?\ (?P<open>\()"
)
_QUANTITY = re.compile(
    rf"""(?:{_IN_WORDS_FIRST})?
         (?:\$\ ?(?P<dollars>{NUMBER})(?P<mistyped>(?:[.,]?\d)+)?
           |(?:(?<![\w.,/])(?P<figure>{NUMBER})|(?P<words>{_WORDS}|\b(?:full|whole)(?=[ -]minute\b)))
            (?P<half>[ -]1/2|\ ?½|\ and\ (?:one|a)[ -]half)?(?(open)\)?)[ -]?
            (?:(?:free|additional|full|local|billing|calendar|consecutive|direct-dialed|directory|assistance)\ ){{0,3}}
            (?P<unit>[%¢]|(?:percent|cents?|dollars?|sec(?:ond)?s?|min(?:ute)?s?|hours?|days?|weeks?|months?|years?
                            |calls?|messages?|listings?|requests?)\b)
           |(?<![\w.,$])(?P<fraction>0?\.\d{{2,8}}|^\d\.\d{{3,8}}$)(?!\.?\d)
         )(?(open)\)?)
        |(?P<nothing>\b(?:no\ (?:additional\ |extra\ )?(?:charge|cost)|free\ of\ charge|without\ charge|n/c)\b
                    |^(?:free|waived|none|included|nc)$)""",
    re.VERBOSE | re.IGNORECASE,
)


def quantities_in(text: str) -> Iterator[Quantity]:
    """The quantities in a text.

    Only what has a unit, or is plainly a fraction of a dollar: so never a section, a date or a telephone number.
    """
    for found in _QUANTITY.finditer(text):
        if found["unit"]:
            number = value_of(found["figure"]) if found["figure"] else value_of_words(found["words"])
            kind, scale = _unit(found["unit"].lower())
            yield Quantity(kind, (number + Decimal("0.5" if found["half"] else 0)) * scale, *found.span())
        elif found["mistyped"]:
            yield Quantity(QuantityKind.BAND, Decimal(0), *found.span())
        else:
            yield Quantity(QuantityKind.MONEY, value_of(found["dollars"] or found["fraction"] or "0"), *found.span())


def in_words(number: int) -> str:
    """A whole number below a million, as a tariff spells it."""
    names = {value: word for word, value in _SPELLED.items()}
    for size, name in (1000, "thousand"), (100, "hundred"):
        if number >= size:
            return f"{in_words(number // size)} {name} {in_words(number % size) if number % size else ''}".rstrip()
    return names.get(number) or f"{names[number - number % 10]}-{names[number % 10]}"


def value_of(figure: str) -> Decimal:
    return Decimal(figure.replace(",", ""))


def _unit(unit: str) -> tuple[QuantityKind, Decimal]:
    if unit in ("%", "percent"):
        return QuantityKind.PERCENT, Decimal(1)
    if unit.startswith(("¢", "cent", "dollar")):
        return QuantityKind.MONEY, Decimal(1 if unit[0] == "d" else "0.01")
    if seconds := _SECONDS.get(unit[:3]):
        return QuantityKind.CALL_TIME if seconds <= 60 else QuantityKind.PERIOD, Decimal(seconds)
    return QuantityKind.COUNT, Decimal(1)


def value_of_words(words: str) -> Decimal:
    thousands = rest = 0
    for word in re.split("[ -]", words.casefold().replace(" and ", " ")):
        if word == "thousand":
            thousands, rest = (rest or 1) * 1000, 0
        else:
            rest = (rest or 1) * 100 if word == "hundred" else rest + _SPELLED.get(word, 1)  # a "full" minute is one
    return Decimal(thousands + rest)
