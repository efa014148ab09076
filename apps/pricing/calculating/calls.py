"""The price of one call."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from functools import partial

from apps.pricing.calculating.periods import moment_of, period_at
from apps.pricing.calculating.rates import MinuteRates, of_period, rates_in, usage_provisions, varies_by_period
from apps.pricing.calculating.worksheet import (
    CENT,
    MILLIONTH,
    ROUNDINGS,
    PriceAnswer,
    Worksheet,
    dollars,
    figure,
    for_option,
)
from apps.pricing.plans.options import PlanOption, needs
from apps.pricing.plans.plan import NoPriceError, Plan, Provision, ProvisionKind

MAX_SECONDS = 7 * 24 * 3600


@dataclass(frozen=True)
class PricedCall:
    """The facts of a call on which its price may depend."""

    at: datetime  # when it was answered, by the caller's clock
    seconds: int
    miles: Decimal | None = None
    option: str = ""
    volume: Decimal | None = None  # of the month, in the plan's `volume_measure`
    stations: int | None = None  # of a conference call


def price_call(plan: Plan, call: PricedCall) -> PriceAnswer:
    """Raises `NoPriceError`, with the reason, where the tariff gives no price."""
    if not plan.prices_calls:
        raise NoPriceError(f"{plan} has no rates for calls.")
    if not 0 <= call.seconds <= MAX_SECONDS:
        raise NoPriceError("A call may last from no time to seven days.")
    return for_option(plan, call.option, partial(_price, call=call))


def billed_seconds(seconds: int, initial: int, increment: int) -> int:
    return seconds and initial + -(-max(0, seconds - initial) // increment) * increment


def _price(sheet: Worksheet, option: PlanOption, call: PricedCall) -> PriceAnswer:
    provisions = usage_provisions(sheet, option, call.at.date())
    billed, total = 0, Decimal(0)
    if not call.seconds:
        sheet.steps.append("A call that is not answered has no chargeable time.")
    elif flat := [each for each in provisions if each.kind is ProvisionKind.CALL]:
        total = sheet.amount(sheet.only(flat, "price per call"))
        sheet.steps.append(f"The call is {dollars(total)}, whatever its length.")
    else:
        initial, increment = _timing(sheet, option)
        billed = billed_seconds(call.seconds, initial, increment)
        sheet.steps.append(
            f"{call.seconds:,} seconds are billed as {billed:,}: {initial} at least, then increments of {increment}."
        )
        total = _usage(sheet, provisions, call, initial, increment) * _stations(sheet, provisions, call)
    for charge in _per_call(sheet, option, call):
        sheet.steps.append(f"{charge.label}: {dollars(amount := sheet.amount(charge))}.")
        total += amount * _stations(sheet, [charge], call)
    return sheet.answer(_rounded(sheet, total), billed)


def _timing(sheet: Worksheet, option: PlanOption) -> tuple[int, int]:
    """A timing for this kind of call comes before the service's own."""
    found = []
    for kind in (ProvisionKind.INITIAL, ProvisionKind.INCREMENT):
        fitting = [each for each in sheet.plan.of_kind(kind) if option.takes(each)]
        closest = [each for each in fitting if needs(each)] or fitting
        found.append(max(int(sheet.amount(sheet.only(closest, kind.words.lower()))), 1))
    return found[0], found[1]


def _usage(sheet: Worksheet, provisions: list[Provision], call: PricedCall, initial: int, increment: int) -> Decimal:
    billed = billed_seconds(call.seconds, initial, increment)
    runs = list(_runs(sheet, provisions, call, initial, increment))
    by_increment = sheet.rule("unit") == "increment"
    differs = any(rates.first != rates.additional for _, rates, _ in runs)
    first_ends = initial if by_increment or (differs and initial != 60 and sheet.rule("first") == "initial") else 60
    total = Decimal(0)  # in sixtieths of a dollar, so that no division comes before the sum
    for (start, rates, name), end in zip(runs, [*(run[0] for run in runs[1:]), billed], strict=True):
        cut = min(max(first_ends, start), end) if differs or by_increment else start
        lengths = (initial, increment) if by_increment else (60, 60)
        parts = zip((cut - start, end - cut), lengths, rates[:2], strict=True)
        counted = [(seconds, length, rate) for seconds, length, rate in parts if seconds]
        amount = sum(seconds * 60 // length * rate for seconds, length, rate in counted)
        unit = "" if by_increment else " min"
        terms = " + ".join(
            f"{figure(Decimal(seconds) / length)}{unit} × ${rate:f}" for seconds, length, rate in counted
        )
        where = ", ".join(filter(None, (name, rates.band))) or "usage"
        sheet.steps.append(f"{where[0].upper()}{where[1:]}: {terms} = {dollars(Decimal(amount) / 60)}.")
        total += amount
    return total / 60


def _runs(
    sheet: Worksheet, provisions: list[Provision], call: PricedCall, initial: int, increment: int
) -> Iterator[tuple[int, MinuteRates, str]]:
    """Each part of the call that has its own rates: its first second, those rates, and the name of their period."""
    rates_of = partial(rates_in, sheet, provisions, miles=call.miles, volume=call.volume)
    if not varies_by_period(provisions):
        yield 0, rates_of(""), ""
        return
    start, billed, last = 0, billed_seconds(call.seconds, initial, increment), None
    first = period_at(sheet.plan, call.at)
    while start < billed:
        period, left = period_at(sheet.plan, at := call.at + timedelta(seconds=start))
        if period != first[0] and sheet.rule("crossing") == "start":
            return
        if not start or sheet.plan.rules.get("crossing", ("",))[0] == "split":
            period, holiday, instead = moment_of(sheet, at)
            run = rates_of(period), period
            if holiday and (cheaper := rates_of(instead)).additional < run[0].additional:
                run = cheaper, f"{instead} rate for {holiday}"
            yield from [(start, *run)] * (run != last)
            last = run
        start = billed_seconds(start + left, initial, increment)


def _per_call(sheet: Worksheet, option: PlanOption, call: PricedCall) -> Iterator[Provision]:
    plan, day = sheet.plan, call.at.date()
    kinds = (ProvisionKind.SURCHARGE, ProvisionKind.ATTEMPT) if call.seconds else (ProvisionKind.ATTEMPT,)
    charges = [each for each in plan.of_kind(*kinds) if option.takes(each) and each.counts_on(day)]
    yield from (each for each in charges if not each.periods)
    if timed := [each for each in charges if each.periods]:
        yield from of_period(timed, moment_of(sheet, call.at).period)
    if option.operator and call.seconds:
        by_type = [each for each in plan.of_kind(ProvisionKind.OPERATOR) if each.options == option.operator]
        yield sheet.only((each for each in by_type if each.counts_on(day)), "charge for this type of call")


def _stations(sheet: Worksheet, provisions: list[Provision], call: PricedCall) -> int:
    if not any("per station" in each.unit for each in provisions):
        return 1
    if call.stations is None:
        sheet.assume("stations", "Stations: The price is for each station, and one is counted.")
    elif call.stations > 1:
        sheet.steps.append(f"That applies to each of {call.stations} stations.")
    return call.stations or 1


def _rounded(sheet: Worksheet, total: Decimal) -> Decimal:
    if not total % CENT:
        return total.quantize(CENT)
    if (rounding := sheet.rule("rounding")) == "total":
        return total.quantize(MILLIONTH)
    amount = total.quantize(CENT, ROUNDINGS[rounding])
    how = "to the nearest cent" if rounding == "nearest" else rounding
    sheet.steps.append(f"{dollars(total)} is rounded {how}: {dollars(amount)}.")
    return amount
