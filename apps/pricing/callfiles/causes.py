"""The likely cause of a wrong bill: the first mistake that would give exactly the amount billed."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Protocol

from apps.looseleaf.dates import long_date
from apps.pricing.calculating.calls import PricedCall, price_call
from apps.pricing.calculating.worksheet import Worksheet, assuming
from apps.pricing.plans.options import options_of
from apps.pricing.plans.plan import BY_TIME, BandMeasure, NoPriceError, PeriodSpan, Plan, ProvisionKind

UNKNOWN_CAUSE = "No cause was found"
_MOST_OPTIONS = 24
_ROUNDED = {
    "up": "Rounded up",
    "nearest": "Rounded to the nearest cent",
    "down": "Rounded down",
    "total": "Not rounded",
}


class PlanSource(Protocol):
    """What an audit needs of a tariff's record."""

    def plan(self, section: str, day: date) -> Plan:
        """Raises `NoPriceError`."""

    def neighbor(self, plan: Plan, day: date, step: int) -> tuple[Plan, date] | None:
        """The service's rates before these (-1) or after them (1), and the day on which they changed."""


def mistaken_amounts(plans: PlanSource, plan: Plan, call: PricedCall) -> Iterator[tuple[Decimal, str]]:
    for cause, other_plan, other_call in _mistakes(plans, plan, call):
        try:
            yield price_call(other_plan, other_call).amount, cause
        except NoPriceError:
            continue


def _mistakes(plans: PlanSource, plan: Plan, call: PricedCall) -> Iterator[tuple[str, Plan, PricedCall]]:
    if older := plans.neighbor(plan, call.at.date(), -1):
        yield f"Old rate used after {long_date(older[1])}", older[0], call
    yield "Billed in whole minutes", plan, replace(call, seconds=-(-call.seconds // 60) * 60)
    if newer := plans.neighbor(plan, call.at.date(), 1):
        yield f"New rate used before {long_date(newer[1])}", newer[0], call
    yield from ((cause, misread, call) for cause, misread in _misreadings(plan))
    for increment in plan.of_kind(ProvisionKind.INCREMENT)[:1]:
        yield "Billed for one increment more", plan, replace(call, seconds=call.seconds + int(increment.amount or 0))
    yield "Payphone surcharge added", plan, replace(call, option=f"{call.option} payphone")
    for option in filter(str, options_of(plan)[:_MOST_OPTIONS]):
        yield f"Billed at the rate for {option}", plan, replace(call, option=str(option))
    for band in dict.fromkeys(each.band for each in plan.of_kind(*BY_TIME) if each.band):
        if band.measure is BandMeasure.MILES:
            yield "Billed in another mileage band", plan, replace(call, miles=band.low + 1)
        else:
            yield "Billed at another volume tier", plan, replace(call, volume=band.low + 1)


@lru_cache(16)
def _misreadings(plan: Plan) -> list[tuple[str, Plan]]:
    """The plan, each time with one thing wrong."""
    rounding, crossing = map(Worksheet(plan).rule, ("rounding", "crossing"))
    found = [(cause, assuming(plan, "rounding", other)) for other, cause in _ROUNDED.items() if other != rounding]
    for name in dict.fromkeys(span.name for span in plan.periods):
        always = replace(plan, periods=(PeriodSpan(name, 0, 0, None),), holidays=None)
        found.append((f"Billed at the {name} rate", always))
    if plan.periods:
        cause, other = ("Split", "split") if crossing == "start" else ("Not split", "start")
        found.append((f"{cause} between rate periods", assuming(plan, "crossing", other)))
    bare = tuple(each for each in plan.provisions if each.kind is not ProvisionKind.SURCHARGE or each.options)
    return found + [("Surcharge left off", replace(plan, provisions=bare))] * (bare != plan.provisions)
