"""The calculation of the days on which each revision is in effect, and of those for which the record has none."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from itertools import groupby
from typing import NamedTuple

from apps.looseleaf.effect.revisions import SheetInEffect, sheet_in_effect, turning_days
from apps.portfolio.models import GapPeriod
from apps.tariffs.editions import TariffRecord

_Run = tuple[date, date | None, SheetInEffect | None]


class EffectivePeriod(NamedTuple):
    """The days on which one revision is in effect, or is the last one known."""

    key: int
    since: date
    until: date | None
    may_end_sooner: bool = False


def effective_periods(record: TariffRecord) -> Iterator[EffectivePeriod]:
    for runs in _runs_by_sheet(record):
        for key, group in groupby(runs, lambda run: run[2] and run[2].current and run[2].current.key):
            own = list(group)
            if key:
                yield EffectivePeriod(key, own[0][0], own[-1][1], any(place and place.last_known for *_, place in own))


def gap_periods(record: TariffRecord) -> list[GapPeriod]:
    """Unsaved rows, which may overlap. The gaps on a day are the sum of those that cover it."""
    runs = [run for runs in _runs_by_sheet(record) for run in runs]
    missing = Counter((since, until) for since, until, place in runs if place and not place.current)
    unsure = Counter((since, until) for since, until, place in runs if place and place.last_known)
    return [
        GapPeriod(
            tariff=record.tariff, since=days[0], until=days[1], not_on_record=missing[days], last_known=unsure[days]
        )
        for days in missing | unsure
    ]


def _runs_by_sheet(record: TariffRecord) -> Iterator[list[_Run]]:
    """The record is asked what stands on each day on which the answer could change."""
    endings = (row for row in record.issuances if row.ends_id == record.tariff.pk)
    turning = {day for row in endings for day in row.timeline.change_dates}
    for revisions in record.revisions_by_sheet.values():
        days = sorted({date.min, *turning, *turning_days(revisions)})
        yield [
            (day, until, None if turning and record.ending_on(day) else sheet_in_effect(revisions, day))
            for day, until in zip(days, [*days[1:], None], strict=True)
        ]
