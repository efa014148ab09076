"""The calculation of the days on which each revision of a tariff is in effect, which `Tenure` rows store."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from apps.looseleaf.effect.revisions import sheet_in_effect
from apps.tariffs.editions import TariffRecord


class EffectivePeriod(NamedTuple):
    """The days on which one revision is in effect."""

    key: int
    since: date
    until: date | None


def effective_periods(record: TariffRecord) -> Iterator[EffectivePeriod]:
    """The record is asked what stands on each day on which the answer could change."""
    endings = (row for row in record.issuances if row.ends_id == record.tariff.pk)
    turning = {day for row in endings for day in row.timeline.change_dates}
    for revisions in record.revisions_by_sheet.values():
        days = turning.union(*(page.change_dates for page in revisions))
        key, since = None, date.min
        for day in sorted(days):
            place = None if turning and record.ending_on(day) else sheet_in_effect(revisions, day)
            now = place.current.key if place and place.current else None
            if now != key:
                if key:
                    yield EffectivePeriod(key, since, day)
                key, since = now, day
        if key:
            yield EffectivePeriod(key, since, None)
