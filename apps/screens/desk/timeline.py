"""The desk's chart of the filings under way, each as a bar from its filing to its effective date."""

from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import Q, QuerySet

from apps.filings.models import UNFILED, Filing, FilingState
from apps.looseleaf.effect.outcomes import EffectStatus
from apps.portfolio.notifications.milestones import with_dates, with_dates_since
from apps.screens.base.filing_status import StatusBadge, status_badge
from apps.screens.desk.cards import Card

_BEHIND, _MIN_AHEAD, _MAX_AHEAD = timedelta(14), timedelta(45), timedelta(180)
_LAST_LABEL = 92  # percent: a month's name has no room further right


@dataclass(frozen=True, slots=True)
class Bar:
    """One span of a filing's row in the chart."""

    kind: str  # planned, filed or suspended
    x: float
    width: float


@dataclass(frozen=True, slots=True)
class Lane:
    """One filing's row in the chart."""

    filing: Filing
    badge: StatusBadge
    bars: list[Bar]
    mark: float | None  # where it takes effect, if that is known and in view


class Timeline:
    """The chart's layout. Places are in percent of the width. A bar that runs past either edge is cut off there."""

    def __init__(self, filings: QuerySet[Filing], today: date) -> None:
        self.start = today - _BEHIND
        live = filings.filter(
            Q(state__in=(*UNFILED, FilingState.SUSPENDED)) | with_dates_since(self.start), substitutes=None
        )
        self.filings = sorted(
            filter(_is_under_way, with_dates(live).prefetch_related("steps")),
            key=lambda row: (_day(row) or date.max, row.pk),
        )
        last = max(filter(None, map(_day, self.filings)), default=today) + timedelta(7)
        self.days = (min(max(last, today + _MIN_AHEAD), today + _MAX_AHEAD) - self.start).days
        self.today = self._x(today)
        firsts = (day for offset in range(self.days) if (day := self.start + timedelta(offset)).day == 1)
        self.months = [(self._x(day), day if self._x(day) < _LAST_LABEL else None) for day in firsts]

    @property
    def card(self) -> Card:
        return Card("timeline", "Filings under way", self.filings, self._lane)

    def _lane(self, filing: Filing) -> Lane:
        day = _day(filing)
        if filing.issuance is None:
            bars = [self._bar("planned", filing.file_by, filing.effective)]
        else:
            timeline, filed_on = filing.issuance.timeline, filing.issuance.filed_on
            turns = sorted({filed_on, *timeline.change_dates})
            kinds = {EffectStatus.PENDING: "filed", EffectStatus.SUSPENDED: "suspended"}
            spans = zip(turns, [*turns[1:], date.max], strict=True)
            bars = [
                self._bar(kind, since, until)
                for since, until in spans
                if (kind := kinds.get(timeline.status_on(since)))
            ]
        mark = self._x(day) if day and 0 < self._x(day) < 100 else None
        return Lane(filing, status_badge(filing), [bar for bar in bars if bar.width > 0], mark)

    def _bar(self, kind: str, since: date, until: date) -> Bar:
        return Bar(kind, self._x(since), round(self._x(until) - self._x(since), 1))

    def _x(self, day: date) -> float:
        return round(min(max((day - self.start).days / self.days, 0), 1) * 100, 1)


def _day(filing: Filing) -> date | None:
    return filing.issuance.timeline.takes_effect if filing.issuance else filing.effective


def _is_under_way(filing: Filing) -> bool:
    if filing.issuance is None:
        return filing.is_open
    timeline = filing.issuance.timeline
    return not timeline.failed and (timeline.takes_effect or date.max) > filing.tariff.commission.today()
