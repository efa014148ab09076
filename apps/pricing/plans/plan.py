"""`Plan`, which holds all that is needed to price one service, and the provisions that it is made of."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.refusal import Refused

GENERAL, ACCESS = "general", "access"  # the keys of the two plans that are of no one section


class NoPriceError(Refused):
    """The tariff gives no price for this, or none that can be computed. The message is the reason."""


class ProvisionKind(StrEnum):
    """What a figure is for. These values are stored in corrections."""

    MINUTE = "minute"
    FIRST = "first"
    ADDITIONAL = "additional"
    CALL = "call"
    SURCHARGE = "surcharge"
    OPERATOR = "operator"
    ATTEMPT = "attempt"
    INITIAL = "initial"
    INCREMENT = "increment"
    MONTHLY = "monthly"
    FEATURE = "feature"
    DISCOUNT = "discount"
    MINIMUM = "minimum"
    ALLOWANCE = "allowance"
    FIXED = "fixed"
    MILE = "mile"
    ELEMENT = "element"
    OUTAGE_SHARE = "outage-share"
    OUTAGE_STEP = "outage-step"
    OUTAGE_LEAST = "outage-least"
    LATE = "late"
    UNCOMPUTED = "uncomputed"
    UNUSED = "unused"

    @property
    def words(self) -> str:
        return _KINDS[self][0]

    def written(self, amount: Decimal) -> str:
        return _KINDS[self][1].format(f"{amount:,f}")


_KINDS = {
    ProvisionKind.MINUTE: ("Rate per minute", "${}"),
    ProvisionKind.FIRST: ("Rate for the first minute", "${}"),
    ProvisionKind.ADDITIONAL: ("Rate for additional minutes", "${}"),
    ProvisionKind.CALL: ("Price of a call of any length", "${}"),
    ProvisionKind.SURCHARGE: ("Surcharge per call", "${}"),
    ProvisionKind.OPERATOR: ("Charge by type of call", "${}"),
    ProvisionKind.ATTEMPT: ("Charge per call, answered or not", "${}"),
    ProvisionKind.INITIAL: ("Initial period", "{} seconds"),
    ProvisionKind.INCREMENT: ("Increment", "{} seconds"),
    ProvisionKind.MONTHLY: ("Monthly charge", "${}"),
    ProvisionKind.FEATURE: ("Monthly charge, if taken", "${}"),
    ProvisionKind.DISCOUNT: ("Discount on a month's usage", "{}%"),
    ProvisionKind.MINIMUM: ("Monthly minimum", "${}"),
    ProvisionKind.ALLOWANCE: ("Free calls a month", "{} calls"),
    ProvisionKind.FIXED: ("Private line, fixed charge", "${}"),
    ProvisionKind.MILE: ("Private line, per mile", "${}"),
    ProvisionKind.ELEMENT: ("Switched access element", "${}"),
    ProvisionKind.OUTAGE_SHARE: ("Outage credit, as a share of the month", "1/{}"),
    ProvisionKind.OUTAGE_STEP: ("Outage credit is given for each", "{} hours"),
    ProvisionKind.OUTAGE_LEAST: ("Shortest outage that is credited", "{} hours"),
    ProvisionKind.LATE: ("Late payment charge", "{}%"),
    ProvisionKind.UNCOMPUTED: ("A rule that is not computed", "{}"),
    ProvisionKind.UNUSED: ("Not used", "{}"),
}
BY_TIME = (ProvisionKind.MINUTE, ProvisionKind.FIRST, ProvisionKind.ADDITIONAL)
USAGE = (*BY_TIME, ProvisionKind.CALL)


class BandMeasure(StrEnum):
    MILES = "miles"
    MINUTES = "minutes"  # of a month
    DOLLARS = "dollars"  # of a month's usage


class PlanBand(NamedTuple):
    """The miles, or the month's usage, for which a provision holds."""

    measure: BandMeasure
    low: Decimal
    high: Decimal | None
    excludes_high: bool = False

    def holds(self, value: Decimal) -> bool:
        return self.low <= value and (
            self.high is None or value < self.high or (value == self.high and not self.excludes_high)
        )

    def __str__(self) -> str:
        sign, unit = ("$", " of usage") if self.measure is BandMeasure.DOLLARS else ("", f" {self.measure}")
        if self.high is None:
            return f"{sign}{self.low:,f}{unit} and over"
        if self.excludes_high and not self.low:
            return f"under {sign}{self.high:,f}{unit}"
        return f"{sign}{self.low:,f} to {sign}{self.high:,f}{unit}"


class Citation(NamedTuple):
    """The line of a sheet that a figure or a rule is taken from."""

    sheet: str
    label: str  # like "1st Revised Page 23"
    revision_id: int | None
    line: int
    section: str
    quote: str
    doubt: str = ""  # about the sheet itself


@dataclass(frozen=True)
class Provision:
    """One figure of a plan, and the calls or months to which it applies."""

    kind: ProvisionKind
    amount: Decimal | None
    label: str
    source: Citation | None  # None if a person added it
    options: tuple[str, ...] = ()  # what the customer must have chosen, or the call must be
    periods: tuple[str, ...] = ()  # none means at any time
    band: PlanBand | None = None
    unit: str = ""  # like "per line per month"
    starts: date | None = None
    ends: date | None = None
    in_full: bool = False  # it is never prorated
    lack: str = ""  # why it has no amount, or no band
    assumed: str = ""  # what is taken for granted whenever it is used

    @property
    def written(self) -> str:
        return "No figure" if self.amount is None else self.kind.written(self.amount)

    def counts_on(self, day: date) -> bool:
        return (self.starts or day) <= day <= (self.ends or day)


class PeriodSpan(NamedTuple):
    """The hours of a rate period, in minutes after the midnight that begins each of its days."""

    name: str
    start: int
    end: int  # may be past the next midnight. If it equals `start`, this is every hour that no other span has.
    days: tuple[int, ...] | None  # Monday is 0. None if the tariff does not say.
    source: Citation | None = None


class PlanHolidays(NamedTuple):
    names: tuple[str, ...]
    period: str  # whose rate they take
    source: Citation | None = None


class PlanRule(NamedTuple):
    """The answer to one of the `QUESTIONS`. With no source, it is an assumption."""

    answer: str
    source: Citation | None = None


@dataclass(frozen=True, eq=False)
class Plan:
    """How one service is priced, as the sheets of one day have it."""

    key: str  # its section's number, `GENERAL` or `ACCESS`
    name: str
    provisions: tuple[Provision, ...]
    periods: tuple[PeriodSpan, ...] = ()
    holidays: PlanHolidays | None = None
    rules: Mapping[str, PlanRule] = field(default_factory=dict)
    doubts: Mapping[str, str] = field(
        default_factory=dict
    )  # by topic, like "periods". Each is listed where it matters.
    sections: tuple[str, ...] = ()  # its own, and any that describes it
    sheets: tuple[str, ...] = ()  # that it rests on
    described_as: frozenset[str] = frozenset()  # words like "outbound", which are true of all its calls
    wording: str = ""  # a digest of all that it rests on, but the amounts of rates
    confirmed: bool = False

    def __str__(self) -> str:
        return self.name if self.key in (GENERAL, ACCESS) else f"{self.key} {self.name}"

    def of_kind(self, *kinds: ProvisionKind) -> tuple[Provision, ...]:
        if kinds not in self._by_kinds:
            self._by_kinds[kinds] = tuple(each for each in self.provisions if each.kind in kinds)
        return self._by_kinds[kinds]

    @cached_property
    def _by_kinds(self) -> dict[tuple[ProvisionKind, ...], tuple[Provision, ...]]:
        return {}

    @cached_property
    def prices_calls(self) -> bool:
        return bool(self.of_kind(*USAGE))

    @cached_property
    def volume_measure(self) -> BandMeasure | None:
        """What measures the month's usage, if the rate depends on that."""
        measures = (each.band.measure for each in self.of_kind(*USAGE) if each.band)
        return next((measure for measure in measures if measure is not BandMeasure.MILES), None)

    def with_rules(self, rules: Mapping[str, PlanRule]) -> "Plan":
        return replace(self, rules={**self.rules, **rules})

    def within(self, section: ParagraphNumber) -> "Plan":
        """The plan with only the rates that one of its subsections prints, if that prints any."""
        rates = self.of_kind(*USAGE, ProvisionKind.FIXED, ProvisionKind.MILE)
        outside = [
            each for each in rates if each.source and not section.holds(ParagraphNumber.parse(each.source.section))
        ]
        if len(outside) in (0, len(rates)):
            return self
        return replace(self, provisions=tuple(each for each in self.provisions if each not in outside))
