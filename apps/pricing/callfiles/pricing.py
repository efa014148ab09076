"""The pricing of many calls: calls that must cost the same share one answer from the calculator."""

from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import product

from apps.looseleaf.terms.periods import DAY
from apps.pricing.calculating.bands import MAX_MILES, whole_miles
from apps.pricing.calculating.calls import MAX_SECONDS, PricedCall, billed_seconds
from apps.pricing.calculating.periods import plan_week
from apps.pricing.calculating.worksheet import Worksheet
from apps.pricing.callfiles.causes import UNKNOWN_CAUSE
from apps.pricing.callfiles.values import MILLION, BadCellError, LookupCache, number_in
from apps.pricing.plans.plan import BandMeasure, Plan, ProvisionKind
from apps.pricing.plans.week import holiday_on

_UNROUNDED = 100  # millionths: a bill that does not round to the cent still stops at four places


@dataclass(slots=True)
class SharedPrice:
    """The price of every call that is like `call`."""

    call: PricedCall
    filed: int  # in millionths of a dollar
    text: str
    billed_seconds: int
    mistakes: Iterator[tuple[Decimal, str]]  # those not tried yet
    causes: dict[int, str] = field(default_factory=dict)  # by the amount that each would give

    def cause_of(self, billed: int) -> str:
        """Empty if it is as filed."""
        if self.filed % 10_000 and abs(billed - self.filed) < _UNROUNDED:
            return ""
        if not (self.call.seconds and billed):
            return "An unanswered call was billed" if billed else "Not billed"
        while billed not in self.causes and (mistake := next(self.mistakes, None)):
            self.causes.setdefault(int(mistake[0] * MILLION), mistake[1])
        return self.causes.get(billed, UNKNOWN_CAUSE)


class PlanClasses:
    """For one plan, the classes of lengths, distances and volumes within which its price cannot differ."""

    def __init__(self, plan: Plan, decimal_comma: bool) -> None:
        self.plan, self._decimal_comma = plan, decimal_comma
        seconds = (
            {max(int(each.amount or 0), 1) for each in plan.of_kind(kind)} or {1}
            for kind in (ProvisionKind.INITIAL, ProvisionKind.INCREMENT)
        )
        self._timings = list(product(*seconds))
        self._edges = {
            measure: sorted(
                {
                    edge
                    for each in plan.provisions
                    if each.band and each.band.measure is measure
                    for edge in each.band[1:3]
                    if edge is not None
                }
            )
            for measure in BandMeasure
        }
        self.lengths = LookupCache(self._of_length)
        self.distances = LookupCache(self._of_miles)
        self.splits = Worksheet(plan).rule("crossing") == "split"
        self.accrues = Worksheet(plan).rule("tiers") == "incremental"

    def _of_length(self, seconds: int) -> tuple[int, ...]:
        """What each of the plan's timings would bill, the longest first."""
        if seconds > MAX_SECONDS:
            raise BadCellError("It is longer than seven days.")
        return tuple(sorted((billed_seconds(seconds, *timing) for timing in self._timings), reverse=True))

    def miles_in(self, cell: str) -> Decimal | None:
        miles = number_in(cell, self._decimal_comma)
        if cell.strip() and self._edges[BandMeasure.MILES] and (miles is None or miles > MAX_MILES):
            raise BadCellError("Its miles cannot be read.")
        return miles

    def _of_miles(self, cell: str) -> Hashable:
        if (miles := self.miles_in(cell)) is None or not self._edges[BandMeasure.MILES]:
            return None
        whole = whole_miles(Worksheet(self.plan), miles)
        return self.place(BandMeasure.MILES, whole) * 2 + (whole != miles)

    def place(self, measure: BandMeasure, value: Decimal) -> int:
        """The same for all values between the same two limits of bands."""
        return bisect_left(self._edges[measure], value) + bisect_right(self._edges[measure], value)


class ServiceDay:
    """One service and option on one day."""

    def __init__(self, classes: PlanClasses, day: date, option: str, kinds: dict[Hashable, int]) -> None:
        plan, start = classes.plan, day.weekday() * DAY
        self.classes, self.day, self.option = classes, day, option
        self.month, self.service = f"{day:%Y-%m}", str(plan)
        self.lengths, self.distances, self.measure = classes.lengths, classes.distances, plan.volume_measure
        self.week, self.minutes_left, self.start = *plan_week(plan), start
        steps = tuple(each.counts_on(day) for each in plan.provisions if each.starts or each.ends)
        self.kind = kinds.setdefault((plan, option, day.weekday() > 4, holiday_on(day), steps), len(kinds))
