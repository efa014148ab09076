"""The query of the sheets that changed between two dates, and of the filings that changed them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from difflib import unified_diff

from django.db.models import Q

from apps.looseleaf.changes.edition_diff import diff_editions
from apps.looseleaf.effect.outcomes import EffectStatus, FilingTimeline
from apps.looseleaf.effect.revisions import RevisionDates, sheet_in_effect
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import Sheet
from apps.tariffs.editions import TariffRecord
from apps.tariffs.models import SheetRevision


@dataclass(frozen=True)
class SheetChange:
    """One sheet at the start and the end of a period, and the issuances in between."""

    number: SheetNumber
    old: Sheet | None
    new: Sheet | None
    issuances: list[int]  # those that came into effect meanwhile, or went out of it

    @property
    def kind(self) -> str:
        if any(sheet and (sheet.last_known or not sheet.on_record) for sheet in (self.old, self.new)):
            return "unknown"
        if self.old == self.new:
            return "undone"
        return "added" if self.old is None else "removed" if self.new is None else "revised"

    @property
    def difference(self) -> str | None:
        """A unified diff. With either text not on record, nothing can truthfully be shown."""
        if self.kind == "unknown":
            return None
        old, new = (sheet.text.splitlines() if sheet else [] for sheet in (self.old, self.new))
        return "\n".join(unified_diff(old, new, "before", "after", lineterm=""))


def changes_between(record: TariffRecord, start: date, end: date) -> Iterator[SheetChange]:
    """The sheets that changed between two dates, including any that changed and changed back."""
    filings = (row for row in record.issuances if not row.substitutes_id)
    turns = {row.pk: days for row in filings if (days := _turns(row.timeline, start, end))}
    endings = [row.pk for row in record.issuances if row.ends_id == record.tariff.pk and row.pk in turns]
    record = record if endings else record.of_sheets(_stirring(record, start, end))
    old, new = record.edition_on(start), record.edition_on(end)
    differing = {difference.number for difference in diff_editions(old, new)}
    issuance_of = {id(timeline): key for key, timeline in record.timelines.items()}  # two filings can run equal courses
    for number, revisions in record.revisions_by_sheet.items():
        own = {issuance_of[id(page.timeline)] for page in revisions if page.timeline} & turns.keys()
        watched = {start, *(day for key in own for day in turns[key])}
        moved = len({_current(revisions, day) for day in watched}) > 1
        if number in differing or moved or (endings and number in old.by_number):
            yield SheetChange(number, old.by_number.get(number), new.by_number.get(number), sorted({*own, *endings}))


def _stirring(record: TariffRecord, start: date, end: date) -> Q:
    """The sheets with a revision that may take effect or lose it in the period. No other can have changed."""
    filed = [
        key for key, timeline in record.timelines.items() if any(start < day <= end for day in timeline.change_dates)
    ]
    dated = Q(effective__gt=start, effective__lte=end) | Q(effective=None)
    sheets = SheetRevision.objects.values("sheet")
    return Q(
        sheet__in=sheets.filter(Q(issuance__in=filed) | Q(issuance__substitutes__in=filed)).union(
            sheets.filter(dated, sheet__tariff=record.tariff)
        )
    )


def _turns(timeline: FilingTimeline, start: date, end: date) -> list[date]:
    def in_force(day: date) -> bool:
        return timeline.status_on(day) is EffectStatus.IN_EFFECT

    return [
        day for day in timeline.change_dates if start < day <= end and in_force(day) != in_force(day - timedelta(1))
    ]


def _current(revisions: list[RevisionDates], on: date) -> RevisionDates | None:
    return place.current if (place := sheet_in_effect(revisions, on)) else None
