"""The geometry of a rate's history chart. Time is to scale, and amounts start from zero."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from apps.portfolio.rates.history import RatePeriod

LEFT, RIGHT, TOP, FLOOR = 40, 960, 50, 220  # within the template's viewBox

_LETTER, _DATE_WIDTH = 8, 90
_MIN_TAIL = 30  # days drawn after the last change


@dataclass(frozen=True, slots=True)
class ChartSegment:
    """The level line that draws one amount."""

    step: RatePeriod
    left: int
    width: int
    level: int | None  # None where there is no figure, and a band is drawn
    rises_from: int | None
    label: str  # empty where it would not fit
    dated: bool  # whether there is room for its date on the axis
    scheduled: bool


@dataclass(frozen=True, slots=True)
class RateChart:
    treads: list[ChartSegment]
    today: int | None


def chart_of(steps: Sequence[RatePeriod], today: date) -> RateChart:
    start, latest = steps[0].first.toordinal(), max(steps[-1].first, today).toordinal()
    days = latest - start + max((latest - start) // 6, _MIN_TAIL)

    def across(day: date) -> int:
        return LEFT + (RIGHT - LEFT) * (day.toordinal() - start) // days

    amounts = [Decimal(step.rate.amount) if step.rate and step.rate.amount else None for step in steps]
    scale = [Decimal(0), *(amount for amount in amounts if amount is not None)]
    low, reach = min(scale), max(scale) - min(scale) or 1
    levels = [None if amount is None else FLOOR - round((FLOOR - TOP) * (amount - low) / reach) for amount in amounts]
    edges = [*(across(step.first) for step in steps), RIGHT]
    treads: list[ChartSegment] = []
    free_for_label = free_for_date = RIGHT + LEFT
    for place in reversed(range(len(steps))):  # where two labels would collide, the later one is kept
        step, left, level = steps[place], edges[place], levels[place]
        label = step.rate.printed if step.rate else step.remark
        repeats = place and level is not None and amounts[place] == amounts[place - 1]
        if repeats or left + _LETTER * len(label) > free_for_label:
            label = ""
        dated = left + _DATE_WIDTH <= free_for_date
        free_for_label, free_for_date = left if label else free_for_label, left if dated else free_for_date
        rises_from = levels[place - 1] if place else None
        width = max(edges[place + 1] - left, 2)
        treads.append(ChartSegment(step, left, width, level, rises_from, label, dated, step.first > today))
    return RateChart(treads[::-1], across(today) if today >= steps[0].first else None)
