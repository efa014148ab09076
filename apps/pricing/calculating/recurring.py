"""Charges by the month: a private line, and the proration of part of a month or of a rate that changes within it."""

from calendar import monthrange
from collections.abc import Callable
from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from itertools import groupby

from apps.looseleaf.dates import long_date
from apps.pricing.calculating.bands import in_band, whole_miles
from apps.pricing.calculating.worksheet import PriceAnswer, Worksheet, dollars, figure, for_option, to_cents
from apps.pricing.plans.options import PlanOption
from apps.pricing.plans.plan import NoPriceError, Plan, Provision, ProvisionKind


def price_line(plan: Plan, miles: Decimal | None, option: str = "") -> PriceAnswer:
    """A whole month of a private line."""
    if not plan.of_kind(ProvisionKind.FIXED, ProvisionKind.MILE):
        raise NoPriceError(f"{plan} has no rates for a private line.")
    return for_option(plan, option, partial(_line, miles=miles))


def _line(sheet: Worksheet, option: PlanOption, miles: Decimal | None) -> PriceAnswer:
    distance = whole_miles(sheet, miles)
    rates = [
        each for each in sheet.plan.of_kind(ProvisionKind.FIXED, ProvisionKind.MILE) if each.options == option.rates
    ]
    rates = in_band(sheet, rates, distance) or [each for each in rates if each.band is None]
    if not rates:
        raise NoPriceError(f"No band of {sheet.plan} holds {figure(distance)} miles.")
    fixed, by_mile = (
        [each for each in rates if each.kind is kind] for kind in (ProvisionKind.FIXED, ProvisionKind.MILE)
    )
    total = sheet.amount(sheet.only(fixed, "fixed charge")) if fixed else Decimal(0)
    terms = [dollars(total)] if fixed else []
    if by_mile:
        rate = sheet.only(by_mile, "rate per mile")
        if rate.band and rate.band.low > 1 and sheet.rule("mileage") == "band":
            distance -= rate.band.low - 1
        total += distance * sheet.amount(rate)
        terms.append(f"{figure(distance)} miles × {rate.written}")
    sheet.steps.append(f"{str(rates[0].band or 'A month').capitalize()}: {' + '.join(terms)} = {dollars(total)}.")
    return sheet.answer(to_cents(total))


def price_charge(plan: Plan, charge: Provision, count: int = 1) -> PriceAnswer:
    """A whole month of one monthly charge."""
    sheet = Worksheet(plan)
    amount = sheet.amount(charge) * count
    sheet.assume("condition", f"The charge applies, as it does with {charge.band}." if charge.band else "")
    sheet.steps.append(f"{charge.label}: {count:,} × {charge.written} = {dollars(amount)} a month.")
    return sheet.answer(amount)


def prorate(
    plan: Plan, monthly_on: Callable[[date], PriceAnswer], first: date, last: date, *, in_full: bool = False
) -> PriceAnswer:
    """The charge for these days of one month, each at the rate that was in effect on it."""
    if first > last or (first.year, first.month) != (last.year, last.month):
        raise NoPriceError("Give a first and a last day in the same month.")
    sheet, length = Worksheet(plan), monthrange(first.year, first.month)[1]
    days = [(day, monthly_on(day)) for day in (first + timedelta(count) for count in range((last - first).days + 1))]
    runs = [list(run) for _, run in groupby(days, lambda each: each[1].amount)]
    if in_full or (len(days) == length and len(runs) == 1):
        sheet.take_over(answer := days[-1][1])
        sheet.steps += [*answer.steps, *["It is charged in full for any part of a month."] * (len(days) < length)]
        return sheet.answer(answer.amount)
    if len(days) < length != 30 and sheet.rule("month") == "thirty":
        length = 30
    total = Decimal(0)
    for (day, answer), count in ((run[0], len(run)) for run in runs):
        sheet.take_over(answer)
        total += (part := answer.amount * count / length)
        share = f"{dollars(answer.amount)} × {count}/{length} = {dollars(part)}"
        sheet.steps += [*answer.steps, f"{count} day{'s' * (count > 1)} from {long_date(day)}: {share}."]
    return sheet.answer(to_cents(total))
