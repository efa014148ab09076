"""The change of rates by a percentage or an amount. Each keeps the digits, sign and commas that it is printed with."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from typing import NamedTuple, Self

from apps.looseleaf.changes.amounts import SheetAmounts
from apps.looseleaf.changes.bill_direction import BillDirection
from apps.looseleaf.changes.quantities import NUMBER, value_of
from apps.looseleaf.drafting.amount_words import with_its_words
from apps.looseleaf.drafting.replacing import Occurrence
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.rates.rate import Rate, RateKind
from apps.looseleaf.rates.reading import read_rates
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import Sheet

ROUNDINGS = {"nearest": ROUND_HALF_UP, "up": ROUND_UP, "down": ROUND_DOWN}

_TYPED = re.compile(rf"(?P<sign>[-+−])? ?(?P<dollars>\$)? ?(?P<figure>{NUMBER}) ?(?P<percent>%)?")
_FIGURE = re.compile(rf"(?P<dollars>\$ ?)?(?P<figure>{NUMBER})(?P<cents> ?¢)?")
_IN_CENTS = re.compile(r"¢|\bcents?\b", re.IGNORECASE)


@dataclass(frozen=True)
class Adjustment:
    """What to add to each rate, and how to round the result to that rate's printed digits."""

    size: Decimal  # in percent or in dollars. Less than zero lowers a rate.
    in_percent: bool = True
    rounding: str = "nearest"

    @classmethod
    def typed(cls, size: str, *, in_percent: bool = True, rounding: str = "nearest") -> Self:
        found = _TYPED.fullmatch(str(size).strip())
        if found is None or found["dollars" if in_percent else "percent"]:
            example = (
                "a percentage. Write it like 5, or -2.5" if in_percent else "an amount. Write it like 0.01, or -1.50"
            )
            raise Refused(f"“{str(size)[:30]}” is not {example} to lower the rates.")
        if rounding not in ROUNDINGS:
            raise Refused("Choose how to round: to the nearest, up or down.")
        if not (value := value_of(found["figure"])):
            raise Refused("A change of zero leaves every rate as it is.")
        return cls(value if found["sign"] in (None, "+") else -value, in_percent, rounding)

    def of(self, figure: str, *, in_cents: bool = False) -> str:
        old = value_of(figure)
        exact = old * (1 + self.size / 100) if self.in_percent else old + self.size * (100 if in_cents else 1)
        if exact < 0:
            raise Refused(f"That would take the rate of {figure} below zero.")
        new = exact.quantize(old, ROUNDINGS[self.rounding])
        printed = f"{new:,f}" if "," in figure or old < 1000 else f"{new:f}"
        return printed.removeprefix("0") if figure.startswith(".") else printed


class Repricing(NamedTuple):
    """One rate, and the words that take its place, or the reason why it is left as it is."""

    rate: Rate
    place: Occurrence
    new: str = ""
    left_because: str = ""


def rates_under(edition: Edition, sheet: Sheet, section: ParagraphNumber) -> list[Rate]:
    return [rate for rate in read_rates(edition, sheet) if section.holds(ParagraphNumber.parse(rate.section))]


def reprice(
    sheet: Sheet, rates: Iterable[Rate], adjustment: Adjustment, *, credits: bool = False
) -> Iterator[Repricing]:
    """The change to each rate that is a sum of money. Credits and discounts change only if `credits` says so."""
    amounts = SheetAmounts(sheet.body)
    for rate in (rate for rate in rates if rate.kind not in (RateKind.INDIVIDUAL, RateKind.MIRRORED)):
        text, opens = sheet.body.texts[rate.line], sheet.body.spans[rate.line].start
        place = Occurrence(rate.line, rate.start - opens, rate.end - opens)
        found = _FIGURE.search(text, place.start, place.end)
        if rate.kind is RateKind.PERCENT:
            yield Repricing(rate, place, left_because="it is a percentage")
        elif rate.kind is RateKind.UNREAD:
            yield Repricing(rate, place, left_because="it could not be read")
        elif not Decimal(rate.amount or 0):
            continue  # what is free stays free
        elif found is None:
            yield Repricing(rate, place, left_because="it is in words alone")
        elif not credits and (amount := amounts.at(place.line, place.start)) and amount.sense is BillDirection.BENEFIT:
            yield Repricing(rate, place, left_because="it is a credit or a discount")
        else:
            in_cents = not found["dollars"] and bool(_IN_CENTS.search(f"{rate.printed} {rate.column}"))
            figure = adjustment.of(found["figure"], in_cents=in_cents)
            if figure == found["figure"]:
                yield Repricing(rate, place, left_because="it rounds to the same")
                continue
            start, end, new = with_its_words(text, *found.span(), found[0].replace(found["figure"], figure))
            yield Repricing(rate, Occurrence(rate.line, start, end), new)


def summary(repricings: Iterable[Repricing]) -> str:
    """How many rates change, and each that does not, with the reason."""
    listed = list(repricings)
    count = sum(bool(each.new) for each in listed)
    left: dict[str, dict[str, None]] = {}
    for each in (each for each in listed if each.left_because):
        left.setdefault(each.left_because, {})[each.rate.printed[:40]] = None
    sentences = (f" Left as it is, since {why}: {', '.join(list(which)[:12])}." for why, which in left.items())
    return f"{count or 'No'} rate{'' if count == 1 else 's'} changed.{''.join(sentences)}"
