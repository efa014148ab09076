"""The bill for a month of one service: usage, discounts, the minimum, and monthly charges."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import partial

from apps.pricing.calculating.bands import in_band, tiers_of
from apps.pricing.calculating.rates import (
    has_term_twice,
    of_period,
    rates_in,
    term_discounts,
    usage_provisions,
    varies_by_period,
)
from apps.pricing.calculating.worksheet import PriceAnswer, Worksheet, dollars, figure, for_option, to_cents
from apps.pricing.plans.options import PlanOption, needs, terms_in
from apps.pricing.plans.plan import BandMeasure, NoPriceError, Plan, Provision, ProvisionKind


@dataclass(frozen=True)
class MonthUsage:
    """One account's month. Give its usage in dollars, or else in billed minutes, or in calls if they have one price."""

    day: date
    option: str = ""
    dollars: Decimal | None = None
    minutes: Decimal | None = None
    calls: int | None = None
    lines: int = 1


def price_month(plan: Plan, month: MonthUsage) -> PriceAnswer:
    if not plan.prices_calls:
        raise NoPriceError(f"{plan} has no rates for calls.")
    return for_option(plan, month.option, partial(_price, month=month))


def _price(sheet: Worksheet, option: PlanOption, month: MonthUsage) -> PriceAnswer:
    usage = to_cents(_usage(sheet, option, month))
    total = usage + sum(beyond_usage(sheet, option, usage, month).values())
    sheet.steps.append(f"Total, before taxes, charges per call and optional features: {dollars(total)}.")
    return sheet.answer(total)


def beyond_usage(sheet: Worksheet, option: PlanOption, usage: Decimal, month: MonthUsage) -> dict[str, Decimal]:
    """A month's discounts, which are negative, its shortfall and its monthly charges."""
    sheet.doubt("discounts")
    net = usage - _volume_discount(sheet, option, usage)
    net -= _term_discount(sheet, option, net)
    charges = sum(_monthly_charges(sheet, option, usage, month), Decimal(0))
    return {"discounts": net - usage, "shortfall": _shortfall(sheet, option, net), "monthly": charges}


def _usage(sheet: Worksheet, option: PlanOption, month: MonthUsage) -> Decimal:
    if month.dollars is not None:
        sheet.steps.append(f"Usage, as given: {dollars(month.dollars)}.")
        return month.dollars
    provisions = usage_provisions(sheet, option, month.day)
    if flat := [each for each in provisions if each.kind is ProvisionKind.CALL]:
        return _by_calls(sheet, option, sheet.only(flat, "price per call"), month.calls)
    by_call = any(each.kind is not ProvisionKind.MINUTE for each in provisions) or sheet.rule("unit") != "minute"
    by_miles = any(each.band and each.band.measure is BandMeasure.MILES for each in provisions)
    if month.minutes is None or by_call or by_miles or varies_by_period(provisions):
        why = "no minutes were given" if month.minutes is None else "its rates differ from call to call"
        raise NoPriceError(f"Give the month's usage of {sheet.plan} in dollars, since {why}.")
    total = Decimal(0)
    for minutes, rate, band in _tiered(sheet, provisions, month.minutes):
        where = f", {band}" if band else ""
        sheet.steps.append(f"Usage{where}: {figure(minutes)} min × ${rate:f} = {dollars(minutes * rate)}.")
        total += minutes * rate
    return total


def _by_calls(sheet: Worksheet, option: PlanOption, price: Provision, calls: int | None) -> Decimal:
    if calls is None:
        raise NoPriceError(f"{sheet.plan} is priced by the call. Give the number of calls.")
    for allowance in filter(option.takes, sheet.plan.of_kind(ProvisionKind.ALLOWANCE)):
        sheet.steps.append(f"The first {figure(free := sheet.amount(allowance))} calls are free.")
        calls = max(calls - int(free), 0)
    each = sheet.amount(price)
    sheet.steps.append(f"Usage: {calls:,} calls × {dollars(each)} = {dollars(calls * each)}.")
    return calls * each


def _tiered(sheet: Worksheet, provisions: list[Provision], minutes: Decimal) -> Iterator[tuple[Decimal, Decimal, str]]:
    """The minutes at each rate."""
    measure = next((each.band.measure for each in provisions if each.band), None)
    if measure is None or sheet.rule("tiers") == "retroactive":
        volume = minutes
        if measure is BandMeasure.DOLLARS:
            sheet.assume("volume", "Volume: The tier is chosen by the month's usage at the lowest tier's rate.")
            volume *= rates_in(Worksheet(sheet.plan), provisions, "", None, None).first
        rate, _, band = rates_in(sheet, provisions, "", None, volume)
        yield minutes, rate, band
        return
    for provision, start, end in tiers_of(of_period(provisions, next(iter(provisions[0].periods), ""))):
        rate = sheet.amount(provision)
        room = minutes if end is None else (end - start) / (rate if measure is BandMeasure.DOLLARS and rate else 1)
        yield min(minutes, room), rate, str(provision.band)
        if (minutes := minutes - room) <= 0:
            return
    raise NoPriceError(f"No tier of {sheet.plan} holds so much usage.")


def _volume_discount(sheet: Worksheet, option: PlanOption, usage: Decimal) -> Decimal:
    tiers = [each for each in sheet.plan.of_kind(ProvisionKind.DISCOUNT) if each.band and option.takes(each)]
    if any(each.band and each.band.measure is not BandMeasure.DOLLARS for each in tiers):
        raise NoPriceError(f"The discount of {sheet.plan} does not go by dollars of usage, and is not computed.")
    if not any(each.band and each.band.low <= usage and each.amount != 0 for each in tiers):
        return Decimal(0)
    if sheet.rule("tiers") == "retroactive":
        reached = sheet.only(in_band(sheet, tiers, usage, widest_gap=10**9), "discount for this much usage")
        parts = [(usage, sheet.amount(reached))]
    else:
        below = ((each, min(usage, usage if end is None else end) - start) for each, start, end in tiers_of(tiers))
        parts = [(part, sheet.amount(each)) for each, part in below if part > 0 and each.amount != 0]
    discount = to_cents(sum((part * percent / 100 for part, percent in parts), Decimal(0)))
    terms = " + ".join(f"{percent:f}% of {dollars(part)}" for part, percent in parts) or "none"
    sheet.steps.append(f"Volume discount: {terms} = {dollars(discount)} off.")
    return discount


def _term_discount(sheet: Worksheet, option: PlanOption, usage: Decimal) -> Decimal:
    fitting = term_discounts(sheet, option)
    if not fitting and any(
        terms_in(needs(each)) & option.extras for each in sheet.plan.of_kind(ProvisionKind.DISCOUNT)
    ):
        raise NoPriceError(f"{sheet.plan} has a discount for this term, but none for this option.")
    if not fitting or (has_term_twice(sheet, option) and sheet.rule("term") == "rate"):
        return Decimal(0)
    percent = sheet.amount(sheet.only(fitting, "discount"))
    discount = to_cents(usage * percent / 100)
    whose = ", ".join(fitting[0].options) or "for all"
    sheet.steps.append(f"Discount, {whose}: {percent:f}% of {dollars(usage)} = {dollars(discount)} off.")
    return discount


def _shortfall(sheet: Worksheet, option: PlanOption, usage: Decimal) -> Decimal:
    fitting = list(filter(option.takes, sheet.plan.of_kind(ProvisionKind.MINIMUM)))
    if not fitting or (least := sheet.amount(sheet.only(fitting, "minimum"))) <= usage:
        return Decimal(0)
    if sheet.rule("shortfall") == "waived":
        return Decimal(0)
    sheet.assume("minimum", "Minimum: No other usage, such as interstate calls, counts toward it.")
    sheet.steps.append(f"Shortfall: {dollars(least)} - {dollars(usage)} = {dollars(least - usage)}.")
    return least - usage


def _monthly_charges(sheet: Worksheet, option: PlanOption, usage: Decimal, month: MonthUsage) -> Iterator[Decimal]:
    own = [
        (each, month.lines if "per line" in each.unit else 1)
        for each in sheet.plan.of_kind(ProvisionKind.MONTHLY)
        if option.takes(each) and each.counts_on(month.day) and (each.band is None or each.band.holds(usage))
    ]
    for charge, count in own:
        if amount := sheet.amount(charge) * count:
            times = f"{count:,} × {charge.written} = " if count != 1 else ""
            sheet.steps.append(
                f"{charge.label}{f', with {charge.band}' if charge.band else ''}: {times}{dollars(amount)}."
            )
            yield amount
