"""The rate period of a moment, holidays included."""

from datetime import datetime
from typing import NamedTuple

from apps.looseleaf.terms.periods import DAY
from apps.pricing.calculating.worksheet import Worksheet
from apps.pricing.plans.plan import NoPriceError, Plan
from apps.pricing.plans.week import DAY_NAMES, RateWeek, holiday_on, leaves_days_open, week_of

_WEEKDAY_EVENING = 19 * 60


class RateMoment(NamedTuple):
    period: str
    holiday: str  # its name, if the holiday's rate may apply
    holiday_period: str


def plan_week(plan: Plan) -> RateWeek:
    return week_of(plan.periods, plan.rules["weekend"].answer if "weekend" in plan.rules else "usual")


def period_at(plan: Plan, at: datetime) -> tuple[str, int]:
    """The period by the clock alone, and the seconds until it or the day ends."""
    (week, left), minute = plan_week(plan), at.weekday() * DAY + at.hour * 60 + at.minute
    return week[minute], 60 * left[minute] - at.second


def moment_of(sheet: Worksheet, at: datetime) -> RateMoment:
    plan = sheet.plan
    if not (period := period_at(plan, at)[0]):
        what = f"no one rate period for that hour of {DAY_NAMES[at.weekday()]}" if plan.periods else "no hours for them"
        raise NoPriceError(f"The rates of {plan} depend on the rate period, but its plan has {what}.")
    if at.weekday() > 4 and leaves_days_open(plan.periods):
        sheet.rule("weekend")
    sheet.doubt("periods")
    for span in plan.periods:
        sheet.cite(span.source if span.name == period else None)
    return RateMoment(period, *_holiday(sheet, at, plan_week(plan).periods))


def _holiday(sheet: Worksheet, at: datetime, week: tuple[str, ...]) -> tuple[str, str]:
    (name, is_observed), holidays = holiday_on(at.date()), sheet.plan.holidays
    if name and holidays:
        sheet.doubt("holidays")
    if not holidays or name not in holidays.names or (is_observed and sheet.rule("observed") == "date"):
        return "", ""
    sheet.cite(holidays.source)
    if holidays.period in week:
        return name, holidays.period
    return (name, week[_WEEKDAY_EVENING]) if sheet.rule("holiday") == "evening" else ("", "")
