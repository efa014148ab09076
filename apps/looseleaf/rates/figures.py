"""The parser of sums, percentages and individual-case marks. Every digit is kept, and none is guessed."""

import re
from collections.abc import Iterator

from apps.looseleaf.changes.quantities import NUMBER, Quantity, QuantityKind, quantities_in, value_of
from apps.looseleaf.rates.rate import Figure, RateKind

INDIVIDUAL = re.compile(r"\b(?:ICB\b|I\.C\.B\.?|(?i:individual[ -]cases?(?: bas[ie]s)?|case[ -]by[ -]case basis))")
_WORTH_READING = re.compile(r"[$%¢]|\.\d\d|(?:cent|dollar)s?\b", re.IGNORECASE)
_DOLLARS = re.compile(r"(?<!\$)\$ ?(?=[.,]?\w)[\w.,]{0,24}\w")
_WHOLE = re.compile(rf"\$ ?(?!0\d*,){NUMBER}(?P<after>[CDIMNRTZ]|(?:per|each)\w*|[.,][A-Za-z][a-z]+)?")
_NUMBER = re.compile(NUMBER)
_SCALED = re.compile(r" (?:thousand|million|billion)\b")


def unread(start: int, end: int, reason: str) -> Figure:
    return Figure(start, end, RateKind.UNREAD, note=reason)


def figures_in(text: str) -> list[Figure]:
    """The figures that say what they are, by a sign, a word, or being a fraction of a dollar."""
    found = [Figure(*each.span(), RateKind.INDIVIDUAL) for each in INDIVIDUAL.finditer(text)][:1]
    if _WORTH_READING.search(text):
        garbled = list(_garbled(text))
        spoiled = {at for each in garbled for at in range(each.start, each.end)}
        sums = (each for each in quantities_in(text) if spoiled.isdisjoint(range(each.start, each.end)))
        found += [*garbled, *filter(None, (_figure(text, each) for each in sums))]
    return sorted(found, key=lambda figure: figure.start)


def _garbled(text: str) -> Iterator[Figure]:
    for found in _DOLLARS.finditer(text):
        if (
            not _WHOLE.fullmatch(found[0])
            and re.search(r"\d|\w\.\w", found[0])
            and not re.match(r"\$ [^\W\d]", found[0])
        ):
            yield unread(*found.span(), "A dollar sign is followed by something that is not a well-formed sum.")


def _figure(text: str, quantity: Quantity) -> Figure | None:
    kind, value, start, end = quantity
    printed = text[start:end]
    number = _NUMBER.search(printed)
    if kind not in (QuantityKind.MONEY, QuantityKind.PERCENT) or not (number or value):
        return None
    if printed.endswith(")") and "(" not in printed:
        end -= 1
    if _SCALED.match(text, end):
        return unread(start, text.index(" ", end) + len(text[end:].split(maxsplit=1)[0]) + 1, "It is partly in words.")
    if number and not number.start() and text[start - 1 : start].isalpha():
        return None
    if number and value_of(number[0]) == value:
        value = value_of(number[0])
    note = (
        f"The “{text[end]}” after it is taken for a change symbol." if re.match(r"[A-Z]\b", text[end : end + 2]) else ""
    )
    return Figure(start, end, RateKind.MONEY if kind is QuantityKind.MONEY else RateKind.PERCENT, f"{value:f}", note)
