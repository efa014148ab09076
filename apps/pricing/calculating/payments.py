"""The credit for an outage, and the charge for paying late."""

from decimal import ROUND_DOWN, ROUND_HALF_DOWN, ROUND_UP, Decimal

from apps.pricing.calculating.worksheet import PriceAnswer, Worksheet, dollars, figure, to_cents
from apps.pricing.plans.options import listed, needs, words_of
from apps.pricing.plans.plan import NoPriceError, Plan, ProvisionKind

_PARTS = {"whole": ROUND_DOWN, "major": ROUND_HALF_DOWN, "up": ROUND_UP}


def outage_credit(plan: Plan, monthly: Decimal, hours: Decimal) -> PriceAnswer:
    """`monthly` is the fixed monthly charge for what was out of service."""
    sheet = Worksheet(plan)
    if not plan.of_kind(ProvisionKind.OUTAGE_SHARE):
        raise NoPriceError("No rule was found that credits an outage as a share of the monthly charge.")
    share, step = (
        sheet.amount(sheet.only(plan.of_kind(kind), what))
        for kind, what in ((ProvisionKind.OUTAGE_SHARE, "share"), (ProvisionKind.OUTAGE_STEP, "length of outage"))
    )
    if not (share and step):
        raise NoPriceError("The plan's rule on outages has a figure of zero.")
    sheet.assume(
        "outage-cause", "The outage was continuous and was reported, and its cause is one that earns a credit."
    )
    shortest = plan.of_kind(ProvisionKind.OUTAGE_LEAST)
    if shortest and hours < (least := sheet.amount(sheet.only(shortest, "shortest outage"))):
        sheet.steps.append(f"An outage of less than {figure(least)} hours earns no credit.")
        return sheet.answer(Decimal("0.00"))
    count = hours / step
    if count % 1 and (part := sheet.rule("outage")) != "prorated":
        count = count.quantize(Decimal(1), _PARTS[part])
    credit = count * monthly / share
    sheet.steps.append(f"{figure(hours)} hours count as {figure(count)} × {figure(step)}.")
    sheet.steps.append(f"{figure(count)} × 1/{figure(share)} × {dollars(monthly)} = {dollars(credit)}.")
    if credit > monthly:
        sheet.assume("outage-cap", "A month's credit is no more than its monthly charge.")
    return sheet.answer(to_cents(min(credit, monthly)))


def late_charge(plan: Plan, balance: Decimal, months: int = 1, option: str = "") -> PriceAnswer:
    """`option` is the class of customer, where the charge depends on it."""
    sheet, charges = Worksheet(plan), plan.of_kind(ProvisionKind.LATE)
    if not charges:
        raise NoPriceError("No late payment charge was found in the tariff.")
    fitting = [each for each in charges if needs(each) <= words_of(option)]
    if not fitting:
        classes = listed(", ".join(each.options) for each in charges)
        raise NoPriceError(f"The late payment charge depends on the class of customer. Choose one of: {classes}.")
    percent = sheet.amount(sheet.only(fitting, "late payment charge"))
    times = months if months > 1 and sheet.rule("late") == "monthly" else 1
    charge = to_cents(balance * percent / 100) * times
    sheet.steps.append(f"{percent:f}% of {dollars(balance)}{f' × {times} months' * (times > 1)} = {dollars(charge)}.")
    return sheet.answer(charge)
