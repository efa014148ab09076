"""On which days each revision of a tariff is in effect."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from apps.looseleaf.effect.revisions import standing_on
from apps.tariffs.editions import Record


class Span(NamedTuple):
    key: int
    since: date
    until: date | None


def spans_of(record: Record) -> Iterator[Span]:
    """The record is asked what stands on each day on which the answer could change."""
    endings = (row for row in record.issuances if row.ends_id == record.tariff.pk)
    turning = {day for row in endings for day in row.course.turning_days}
    for held in record.held.values():
        days = turning.union(*(page.turning_days for page in held))
        key, since = None, date.min
        for day in sorted(days):
            place = None if turning and record.ending_on(day) else standing_on(held, day)
            now = place.current.key if place and place.current else None
            if now != key:
                if key:
                    yield Span(key, since, day)
                key, since = now, day
        if key:
            yield Span(key, since, None)
