"""The questions that tariffs often leave open, each with its possible answers. Names and answers are stored."""

from typing import NamedTuple

from apps.pricing.plans.plan import BY_TIME, BandMeasure, Plan, ProvisionKind
from apps.pricing.plans.week import leaves_days_open


class PlanQuestion(NamedTuple):
    title: str
    answers: dict[str, str]  # the first is assumed, unless the plan has another


QUESTIONS = {
    "rounding": PlanQuestion(
        "Rounding",
        {
            "nearest": "Each call is rounded to the nearest cent.",
            "up": "Each call is rounded up to the next cent.",
            "down": "A fraction of a cent is dropped from each call.",
            "total": "Calls are not rounded, only the bill's total.",
        },
    ),
    "crossing": PlanQuestion(
        "A call that crosses two rate periods",
        {
            "start": "The rate at connection applies to the whole call.",
            "split": "Each increment takes the rate of the period in which it begins.",
        },
    ),
    "weekend": PlanQuestion(
        "Days of the rate periods",
        {
            "usual": "Saturday, and Sunday until evening, take the night or off-peak rate.",
            "same": "The rate periods are the same on every day of the week.",
        },
    ),
    "holiday": PlanQuestion(
        "Holidays, where the plan has no such rate",
        {
            "evening": "Holidays take the rate that applies on a weekday evening.",
            "none": "Holidays are priced like any other day.",
        },
    ),
    "observed": PlanQuestion(
        "A holiday that falls on a weekend",
        {
            "date": "Only the holiday itself counts, and not the weekday on which it is observed.",
            "observed": "The weekday on which a holiday is observed counts as well.",
        },
    ),
    "unit": PlanQuestion(
        "Unit of the usage rates",
        {
            "minute": "The usage rates are per minute.",
            "increment": "The usage rates are for the initial period, and for each increment.",
        },
    ),
    "first": PlanQuestion(
        "The first minute, where the initial period is shorter",
        {
            "minute": "The first-minute rate applies to the first 60 seconds.",
            "initial": "The first-minute rate applies to the initial period alone.",
        },
    ),
    "miles": PlanQuestion(
        "Rounding of miles",
        {
            "up": "A fraction of a mile is rounded up.",
            "nearest": "Miles are rounded to the nearest whole mile.",
            "down": "A fraction of a mile is dropped.",
        },
    ),
    "bands": PlanQuestion(
        "A value in two bands, or between two",
        {"lower": "The lower band applies.", "higher": "The higher band applies."},
    ),
    "tiers": PlanQuestion(
        "Volume tiers",
        {
            "retroactive": "The tier that the month reaches applies to all of its usage.",
            "incremental": "Each tier applies only to the usage that falls within it.",
        },
    ),
    "term": PlanQuestion(
        "A term with both its own rate and a percentage",
        {
            "rate": "The rate printed for the term already includes its percentage.",
            "percent": "The percentage is taken off the rate for no term.",
            "both": "The percentage is taken off the rate printed for the term.",
        },
    ),
    "shortfall": PlanQuestion(
        "Usage below the commitment",
        {"billed": "The shortfall is billed.", "waived": "The shortfall is not billed."},
    ),
    "month": PlanQuestion(
        "Part of a month",
        {
            "thirty": "Part of a month is prorated on 30 days.",
            "actual": "Part of a month is prorated on that month's own days.",
        },
    ),
    "mileage": PlanQuestion(
        "Miles of a private line",
        {
            "all": "The band's rate per mile applies to every mile.",
            "band": "The band's rate per mile applies only to the miles within it.",
        },
    ),
    "outage": PlanQuestion(
        "The last part of an outage",
        {
            "prorated": "Part of an hour or day is credited in proportion.",
            "whole": "Only whole hours or days are credited.",
            "major": "Part of an hour or day counts as a whole one if it is more than half.",
            "up": "Any part of an hour or day counts as a whole one.",
        },
    ),
    "late": PlanQuestion(
        "An amount that stays unpaid",
        {
            "monthly": "The late charge applies again each month, and is not compounded.",
            "once": "The late charge applies once.",
        },
    ),
    "percent": PlanQuestion(
        "The percentage that the customer reports",
        {
            "intrastate": "It is the share of minutes that are intrastate.",
            "interstate": "It is the share of minutes that are interstate.",
        },
    ),
}


def questions_of(plan: Plan) -> list[str]:
    """The names of those that can bear on this plan's prices."""
    kinds = {each.kind for each in plan.provisions}
    measures = {each.band.measure for each in plan.provisions if each.band and each.kind is not ProvisionKind.MONTHLY}
    by_time, by_period = not kinds.isdisjoint(BY_TIME), any(each.periods for each in plan.provisions)
    bears = {
        "rounding": by_time,
        "crossing": by_period,
        "weekend": by_period and (leaves_days_open(plan.periods) or not plan.periods),
        "holiday": plan.holidays and plan.holidays.period not in {span.name for span in plan.periods},
        "observed": plan.holidays,
        "unit": by_time,
        "first": ProvisionKind.FIRST in kinds,
        "miles": BandMeasure.MILES in measures or any("per mile" in each.unit for each in plan.provisions),
        "bands": measures,
        "tiers": measures - {BandMeasure.MILES},
        "term": any(not each.band for each in plan.of_kind(ProvisionKind.DISCOUNT)),
        "shortfall": ProvisionKind.MINIMUM in kinds,
        "month": kinds & {ProvisionKind.MONTHLY, ProvisionKind.FEATURE, ProvisionKind.FIXED},
        "mileage": any(each.band for each in plan.of_kind(ProvisionKind.MILE)),
        "outage": ProvisionKind.OUTAGE_SHARE in kinds,
        "late": ProvisionKind.LATE in kinds,
        "percent": ProvisionKind.ELEMENT in kinds,
    }
    return [name for name in QUESTIONS if bears[name]]
