"""The choice of a band, the division of a month's usage among tiers, and mileage."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from apps.pricing.calculating.worksheet import ROUNDINGS, Worksheet, figure
from apps.pricing.plans.plan import NoPriceError, PlanBand, Provision

MAX_MILES = 20_000


def airline_miles(v1: int, h1: int, v2: int, h2: int) -> Decimal:
    """The distance between two points of the V&H grid, before rounding."""
    return (Decimal((v1 - v2) ** 2 + (h1 - h2) ** 2) / 10).sqrt()


def whole_miles(sheet: Worksheet, miles: Decimal | None) -> Decimal:
    if miles is None:
        raise NoPriceError(f"The price of {sheet.plan} depends on the distance. Give the miles.")
    if not miles % 1:
        return miles
    whole = miles.quantize(Decimal(1), ROUNDINGS[sheet.rule("miles")])
    if (step := f"{figure(miles)} miles count as {whole}.") not in sheet.steps:
        sheet.steps.append(step)
    return whole


def in_band(
    sheet: Worksheet, provisions: Sequence[Provision], value: Decimal, *, widest_gap: int = 1
) -> list[Provision]:
    """Those of the band that holds a value. One in a small gap, like 999.5 minutes, goes to a band beside it."""
    bands = sorted({each.band for each in provisions if each.band}, key=lambda band: band.low)
    near = [band for band in bands if band.holds(value)]
    if not near:
        below, above = [band for band in bands if band.low < value], [band for band in bands if band.low > value]
        if not (below and above) or above[0].low - (below[-1].high or 0) > widest_gap:
            return []
        near = [below[-1], above[0]]
    lower, higher = ([each for each in provisions if each.band == band] for band in (near[0], near[-1]))
    agree = [each.amount for each in lower] == [each.amount for each in higher]
    return lower if agree or sheet.rule("bands") == "lower" else higher


def tiers_of(provisions: Sequence[Provision]) -> Iterator[tuple[Provision, Decimal, Decimal | None]]:
    """Each tier, with where it begins and ends. "0 to 999" ends at 1,000, and "$101 to $500" begins at $100."""
    tiers = sorted(((each.band, each) for each in provisions if each.band), key=lambda tier: tier[0].low)
    for at, (band, provision) in enumerate(tiers):
        start = _meeting(tiers[at - 1][0], band) if at else None
        end = _meeting(band, tiers[at + 1][0]) if at + 1 < len(tiers) else band.high
        yield provision, band.low if start is None else start, end


def _meeting(lower: PlanBand, upper: PlanBand) -> Decimal:
    if lower.high is None or not 0 <= upper.low - lower.high <= 1:
        return upper.low
    return lower.high if upper.low % 5 else upper.low
