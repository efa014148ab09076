"""Amounts that are printed in words and in figures, as in "twenty dollars ($20.00)". The two change together."""

import re
from decimal import Decimal
from typing import NamedTuple

from apps.looseleaf.changes.quantities import NUMBER, NUMBER_WORD, in_words, value_of

_COUNT = rf"{NUMBER_WORD}(?:(?:[ -]|(?<=hundred)[ ]and[ ]){NUMBER_WORD}){{0,8}}"
_SPELLED = rf"""\b(?:(?:one[ -]half|{_COUNT}(?:[ ]and[ ](?:one|a)[ -]half)?)
    (?:[ ](?P<unit>dollars?|cents?|percent))?(?:[ ]and[ ](?:no|{_COUNT})[ ]cents)?)"""
_BEFORE = re.compile(rf"(?P<words>{_SPELLED})[ ]\(\Z", re.VERBOSE | re.IGNORECASE)
_AFTER = re.compile(rf"[ ]\((?P<words>{_SPELLED})(?=\))", re.VERBOSE | re.IGNORECASE)
_AMOUNT = re.compile(rf"(?P<dollars>\$ ?)?(?P<figure>{NUMBER})(?P<sign> ?[%¢])?")
_REACH = 120  # characters
_LARGEST = 999_999


class Rewording(NamedTuple):
    """A range of a line, and what takes its place."""

    start: int
    end: int
    new: str


def with_its_words(text: str, start: int, end: int, new: str) -> Rewording:
    """The change of one amount in a line, widened to the words that spell it, if there are any."""
    before, after = _BEFORE.search(text, max(start - _REACH, 0), start), _AFTER.match(text, end)
    spelled = before if before and text[end : end + 1] == ")" else after
    if spelled is None or not (old := _AMOUNT.fullmatch(text, start, end)) or not (amount := _AMOUNT.fullmatch(new)):
        return Rewording(start, end, new)
    unit, following = (spelled["unit"] or "").lower(), text[end : end + 9].lower()
    has_unit = unit or following.startswith((") dollar", ") cent"))
    if not has_unit and spelled["words"].lower().replace("-", " ") != _spell(old, "", "").replace("-", " "):
        return Rewording(start, end, new)  # as in "line one ($20.00)"
    words = _in_the_case_of(spelled["words"], _spell(amount, unit, following))
    if spelled is before:
        return Rewording(spelled.start(), end, f"{words} ({new}")
    return Rewording(start, spelled.end(), f"{new} ({words}")


def _spell(amount: re.Match[str], unit: str, following: str) -> str:
    """`unit` is the one that the old words had. It may instead follow the figures, as in "ten ($10) dollars"."""
    value, sign = value_of(amount["figure"]), (amount["sign"] or "").strip()
    if value > _LARGEST:
        return f"{value:,f} {unit}".rstrip()
    if not (amount["dollars"] or unit.startswith("dollar")):
        return f"{_count(value)} {_plural('cent', value) if sign == '¢' and unit else unit}".rstrip()
    dollars, cents = divmod(value * 100, 100)
    if not unit and following.startswith(") cent"):
        return _count(value * 100)
    if not unit and (following.startswith(") dollar") or not cents):
        return f"{_count(dollars)} and {cents.normalize():f}/100" if cents else _count(dollars)
    parts = [
        f"{_count(count)} {_plural(name, count)}" for count, name in ((dollars, "dollar"), (cents, "cent")) if count
    ]
    return " and ".join(parts) or "zero dollars"


def _count(value: Decimal) -> str:
    whole, _, places = f"{value.normalize():f}".partition(".")
    if places == "5":
        return f"{in_words(int(whole))} and one-half" if int(whole) else "one-half"
    return " ".join([in_words(int(whole)), *["point"] * bool(places), *(in_words(int(digit)) for digit in places)])


def _plural(name: str, count: Decimal) -> str:
    return name if count == 1 else f"{name}s"


def _in_the_case_of(model: str, words: str) -> str:
    if model.isupper():
        return words.upper()
    if " " in model and model.replace(" and ", " ").split()[-1][0].isupper():
        return " ".join(word if word == "and" else word.title() for word in words.split())
    return words.capitalize() if model[0].isupper() else words
