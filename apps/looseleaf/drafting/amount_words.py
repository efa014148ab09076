"""Amounts that are printed in words and in figures, as in "twenty dollars ($20.00)". The two change together."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import takewhile
from typing import NamedTuple

from apps.looseleaf.changes.quantities import NUMBER, NUMBER_WORD, in_words, value_of, value_of_words

_COUNT = rf"{NUMBER_WORD}(?:(?:[ -]|(?<=hundred)[ ]and[ ]){NUMBER_WORD}){{0,8}}"
_SPELLED = rf"""\b(?:(?:one[ -]half|{_COUNT}(?:[ ]and[ ](?:one|a)[ -]half)?)
    (?:[ ](?P<unit>dollars?|cents?|percent))?(?:[ ]and[ ](?:no|{_COUNT})[ ]cents)?)"""
_BEFORE = re.compile(rf"(?P<words>{_SPELLED})[ ]\(\Z", re.VERBOSE | re.IGNORECASE)
_AFTER = re.compile(rf"[ ]\((?P<words>{_SPELLED})(?=\))", re.VERBOSE | re.IGNORECASE)
_AMOUNT = re.compile(rf"(?P<dollars>\$ ?)?(?P<figure>{NUMBER})(?P<sign> ?[%¢])?")
_BRACKETED = re.compile(rf"(?<![\w.,$/])(?P<amount>{_AMOUNT.pattern})(?=\)| \([A-Za-z])")
_LEADS_INTO = re.compile(
    r"(?:\b(?:million|billion|point|hundred|thousand)(?: and)? |(?:th|half|quarter)s? of |\w-|/)\Z", re.I
)
_COUNTED = re.compile(r"\)[ -](?!(?:the|an?|if|when|to|and|or|any|all|is|are|for|by|in|of|that)\b)[A-Za-z]", re.I)
_MAY_BE_SPELLED = re.compile(r"\((?:[$.\d]|(?<=[\d%¢] \()[A-Za-z]{3})")
_IN_A_NUMBER = re.compile(rf"(?:{NUMBER_WORD}|\b(?:and|a|no|half|dollars?|cents?|percent))\Z", re.IGNORECASE)
_LARGEST_LABEL = 10
_REACH = 120  # characters
_LARGEST = 999_999


class Rewording(NamedTuple):
    """A range of a line, and what takes its place."""

    start: int
    end: int
    new: str


def with_its_words(text: str, start: int, end: int, new: str) -> Rewording:
    """The change of one amount in a line, widened to the words that spell it, if there are any."""
    before, after = _words_before(text, start), _AFTER.match(text, end)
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


class SpelledAmount(NamedTuple):
    """An amount in words beside one in figures, and whether they are the same."""

    start: int
    end: int
    agrees: bool


def spelled_amounts(text: str) -> Iterator[SpelledAmount]:
    """Only where the words are plainly the whole of the amount, and not the end of a fraction or a list's last word."""
    for amount in _BRACKETED.finditer(text) if _MAY_BE_SPELLED.search(text) else ():
        start, end = amount.span("amount")
        is_inside = text[start - 1 : start] == "("
        spelled = _words_before(text, start) if is_inside else _AFTER.match(text, end)
        if spelled is None or (is_inside and _LEADS_INTO.search(text, max(spelled.start() - 12, 0), spelled.start())):
            continue
        is_bare = not (spelled["unit"] or amount["dollars"] or amount["sign"])
        if is_inside and is_bare and not _COUNTED.match(text, end):
            continue
        figure, said = value_of(amount["figure"]), _value(spelled["words"].lower())
        in_cents = (spelled["unit"] or text[end + 2 : end + 6]).lower().startswith("cent") or amount["sign"] == "¢"
        agrees = figure == said or (in_cents and figure * 100 == said)
        if (
            amount["dollars"]
            and is_inside
            and not (spelled["unit"] or text[end + 2 : end + 8].lower().startswith(("dollar", "cent")))
        ):
            agrees = agrees or said < _LARGEST_LABEL  # as in "line one ($20.00)"
        yield SpelledAmount(min(start, spelled.start()), max(end, spelled.end()) + 1, agrees)


def _words_before(text: str, start: int) -> re.Match[str] | None:
    """The words that end in the bracket at `start`. Only the last few can be a number, so the search begins there."""
    words = text[max(start - _REACH, 0) : start].split(" ")[-2::-1]
    length = sum(len(word) + 1 for word in takewhile(_IN_A_NUMBER.search, words))
    return _BEFORE.search(text, max(start - length - 1, 0), start) if length else None


def _value(words: str) -> Decimal:
    dollars, _, cents = re.split(r"( dollars? and )", words) if re.search(r" dollars? and ", words) else (words, "", "")
    whole, half = re.subn(r"(?: and )?(?:one|a)[ -]half", "", re.sub(r" (?:dollars?|cents?|percent)$", "", dollars))
    in_cents = value_of_words(cents.removesuffix(" cents")) if cents and cents != "no cents" else 0
    return (value_of_words(whole) if whole else 0) + Decimal(half) / 2 + Decimal(in_cents) / 100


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
