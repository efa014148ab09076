"""The usage rates that apply to a call: those of its option, rate period and band."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from apps.pricing.calculating.bands import in_band, whole_miles
from apps.pricing.calculating.worksheet import Worksheet, figure
from apps.pricing.plans.options import NO_TERM, PlanOption, options_of, terms_in
from apps.pricing.plans.plan import USAGE, BandMeasure, NoPriceError, Provision, ProvisionKind


class MinuteRates(NamedTuple):
    first: Decimal
    additional: Decimal
    band: str


def usage_provisions(sheet: Worksheet, option: PlanOption, day: date) -> list[Provision]:
    plan = sheet.plan
    for rule in plan.of_kind(ProvisionKind.UNCOMPUTED):
        raise NoPriceError(f"{plan} has a rule that is not computed: {rule.label}.")
    sheet.doubt("service")
    labels = _rate_labels(sheet, option)
    found = [each for each in plan.of_kind(*USAGE) if each.options == labels and each.counts_on(day)]
    if not found:
        raise NoPriceError(f"{plan} has no rate for calls on that day.")
    return found


def term_discounts(sheet: Worksheet, option: PlanOption) -> list[Provision]:
    discounts = sheet.plan.of_kind(ProvisionKind.DISCOUNT)
    return [each for each in discounts if each.band is None and option.takes(each)]


def has_term_twice(sheet: Worksheet, option: PlanOption) -> bool:
    """Whether the option's term has both rates of its own and a percentage."""
    own = terms_in(option._replace(extras=frozenset()).words) - {NO_TERM}
    return any(own & PlanOption(each.options).words for each in term_discounts(sheet, option) if each.amount)


def _rate_labels(sheet: Worksheet, option: PlanOption) -> tuple[str, ...]:
    if not (has_term_twice(sheet, option) and sheet.rule("term") == "percent"):
        return option.rates
    own = PlanOption(option.rates).words
    base = (each for each in options_of(sheet.plan) if PlanOption(each.rates).words == own - terms_in(own) | {NO_TERM})
    return next(base, option).rates


def varies_by_period(provisions: list[Provision]) -> bool:
    """Not if each period of the plan has the very same rates."""
    periods = {period for each in provisions for period in each.periods or ("",)}
    tables = {
        frozenset((each.kind, each.band, each.amount) for each in provisions if period in (each.periods or ("",)))
        for period in periods
    }
    return len(tables) > 1 or (len(periods) == 1 and "" not in periods)


def of_period(provisions: list[Provision], period: str) -> list[Provision]:
    """A rate that names the period comes before one for any time."""
    named = [each for each in provisions if period in each.periods]
    return named or [each for each in provisions if not (period and each.periods)]


def rates_in(
    sheet: Worksheet, provisions: list[Provision], period: str, miles: Decimal | None, volume: Decimal | None
) -> MinuteRates:
    """`period` is empty where it makes no difference."""
    found = _of_band(sheet, of_period(provisions, period), miles, volume)
    what = f"{period} rate".strip()
    first, additional = (
        sheet.only([each for each in found if each.kind in (kind, ProvisionKind.MINUTE)], what)
        for kind in (ProvisionKind.FIRST, ProvisionKind.ADDITIONAL)
    )
    band = str(first.band) if first.band and all(each.band == first.band for each in found) else ""
    return MinuteRates(sheet.amount(first), sheet.amount(additional), band)


def _of_band(
    sheet: Worksheet, provisions: list[Provision], miles: Decimal | None, volume: Decimal | None
) -> list[Provision]:
    bands = [each.band for each in provisions if each.band]
    if not bands:
        return provisions
    measure, lowest = bands[0].measure, min(band.low for band in bands)
    if measure is BandMeasure.MILES:
        readable = {(each.kind, each.amount) for each in provisions}
        if miles is None and len(readable) == len({each.kind for each in provisions}):
            return provisions  # the same in every band
        value = whole_miles(sheet, miles)
    elif volume is None:
        sheet.assume("volume", "Volume: The month's usage was not given, so it is taken to be in the lowest tier.")
        value = lowest
    else:
        sheet.rule("tiers")
        value = max(volume, lowest) if lowest <= 1 else volume
    if found := in_band(sheet, provisions, value):
        return found
    raise NoPriceError(f"No band of {sheet.plan} holds {figure(value)} {measure}.")
