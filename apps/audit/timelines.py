"""Timelines: the events of one sheet, and any run of events prepared for display."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Q, QuerySet

from apps.accounts.models import Event, EventKind, Seal
from apps.filings.models import DraftSheet, Filing
from apps.tariffs.models import Sheet, Tariff

_TONES = {EventKind.APPROVAL: "good", EventKind.FILING: "good", EventKind.WAIVER: "warning", EventKind.OUTCOME: "note"}


@dataclass(frozen=True, slots=True)
class TimelineEntry:
    """An event, with the tariff and filing that it concerns."""

    event: Event
    tariff: Tariff | None
    filing: Filing | None

    @property
    def tone(self) -> str:
        return _TONES.get(EventKind(self.event.kind), "") if self.event.kind in EventKind.values else "error"


def entries(events: Iterable[Event]) -> list[TimelineEntry]:
    events = list(events)
    tariffs = Tariff.objects.select_related("carrier", "commission").in_bulk({event.tariff_id for event in events})
    filings = Filing.objects.in_bulk({event.filing_id for event in events})
    return [TimelineEntry(event, tariffs.get(event.tariff_id), filings.get(event.filing_id)) for event in events]


def of_sheet(events: QuerySet[Event], sheet: Sheet) -> QuerySet[Event]:
    """The events of one sheet: its own, those of each filing that has it, and the end of its tariff."""
    seals = Seal.objects.order_by().values("event")
    touching = seals.filter(kind="revision", key__in=sheet.revisions.values("pk")).union(  # OR would use no index
        seals.filter(kind="issuance", key__in=sheet.tariff.endings.values("pk")),
        seals.filter(kind="text", sheet=sheet.number, event__tariff_id=sheet.tariff_id),
    )
    filings = DraftSheet.objects.filter(filing__tariff=sheet.tariff_id, sort_key=sheet.sort_key).values("filing")
    timeline = Q(filing_id__in=filings) & ~Q(kind__in=[EventKind.DRAFT, EventKind.EXPORT])
    return events.filter(Q(pk__in=touching) | timeline)
