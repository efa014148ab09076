"""A month of switched access: the sum of its elements, by the minute, the mile and the query."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from apps.looseleaf.dates import long_date
from apps.pricing.calculating.bands import whole_miles
from apps.pricing.calculating.worksheet import PriceAnswer, Worksheet, dollars, figure, to_cents
from apps.pricing.plans.plan import NoPriceError, Plan, Provision, ProvisionKind


@dataclass(frozen=True)
class AccessUsage:
    day: date
    elements: tuple[str, ...]  # by their labels
    minutes: Decimal = Decimal(0)  # known to be intrastate
    unknown_minutes: Decimal = Decimal(0)
    percent: int | None = None  # that the customer reports, for those
    miles: Decimal | None = None
    terminations: int = 1
    queries: int = 0


def price_access(plan: Plan, usage: AccessUsage) -> PriceAnswer:
    sheet, total = Worksheet(plan), Decimal(0)
    if not usage.elements:
        raise NoPriceError("Choose the elements that the traffic used.")
    minutes = usage.minutes + _intrastate(sheet, usage)
    for label in usage.elements:
        steps = (each for each in plan.of_kind(ProvisionKind.ELEMENT) if each.label == label)
        element = sheet.only(
            (each for each in steps if each.counts_on(usage.day)), f"“{label}” on {long_date(usage.day)}"
        )
        amount, terms = sheet.amount(element), []
        for count, unit in _counts(sheet, element, usage, minutes):
            amount *= count
            terms.append(f"{figure(count)} {unit}")
        sheet.steps.append(f"{label}: {' × '.join(terms)} × {element.written} = {dollars(amount)}.")
        total += amount
    return sheet.answer(to_cents(total))


def _intrastate(sheet: Worksheet, usage: AccessUsage) -> Decimal:
    if not usage.unknown_minutes:
        return Decimal(0)
    if usage.percent is None:
        raise NoPriceError("Give the reported percentage, by which minutes of unknown jurisdiction are divided.")
    percent = usage.percent if sheet.rule("percent") == "intrastate" else 100 - usage.percent
    minutes = usage.unknown_minutes * percent / 100
    sheet.steps.append(
        f"{percent}% of {figure(usage.unknown_minutes)} unknown minutes are intrastate: {figure(minutes)}."
    )
    return minutes


def _counts(sheet: Worksheet, element: Provision, usage: AccessUsage, minutes: Decimal) -> list[tuple[Decimal, str]]:
    if "per query" in element.unit:
        return [(Decimal(usage.queries), "queries")]
    counts = [(minutes, "min")]
    if "per mile" in element.unit:
        counts.append((whole_miles(sheet, usage.miles), "miles"))
    if "termination" in f"{element.unit} {element.label}".lower() and usage.terminations != 1:
        counts.append((Decimal(usage.terminations), "terminations"))
    return counts
