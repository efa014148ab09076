"""The queries of what belongs in a period's bundle. No draft does, whoever asks: a bundle is handed on."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from zoneinfo import ZoneInfo

from django.db.models import Q

from apps.accounts.eventlog.seals import SealedModel
from apps.accounts.models import Event, Seal
from apps.filings.models import Approval, Attachment, Filing
from apps.integrity.models import Finding
from apps.tariffs.editions import TariffRecord
from apps.tariffs.models import Issuance, Outcome, SheetRevision, Tariff


@dataclass(frozen=True)
class EvidencePeriod:
    """One tariff between two dates."""

    tariff: Tariff
    start: date
    end: date

    @cached_property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.tariff.commission.time_zone)

    @cached_property
    def moments(self) -> tuple[datetime, datetime]:
        """Its first and last instants, at the commission."""
        return datetime.combine(self.start, time.min, self.zone), datetime.combine(self.end, time.max, self.zone)

    @cached_property
    def filings(self) -> list[Filing]:
        """The filings on which anything was done, or that took or lost effect, in the period."""
        days = self.start, self.end
        touched = Q(effective__range=days) | Q(steps__on__range=days) | Q(steps__until__range=days)
        filed = Filing.objects.filter(touched, tariff=self.tariff).exclude(issuance=None).distinct().order_by("pk")
        return list(filed.prefetch_related("steps__by", "steps__attachments", "waivers__by", "findings", "editors"))

    @cached_property
    def findings(self) -> list[Finding]:
        first, last = self.moments
        standing = Q(last_seen__gte=first - timedelta(days=1)) | ~Q(state="closed")
        return list(
            self.tariff.findings.filter(standing, first_seen__lte=last).select_related("waived_by").order_by("pk")
        )

    @cached_property
    def sealed(self) -> list[SealedModel]:
        """The rows that the editions and filings in the bundle were made from."""
        record = TariffRecord(self.tariff)
        keys = {sheet.key for day in (self.start, self.end) for sheet in record.edition_on(day).sheets}
        revisions = SheetRevision.sealed_rows().filter(sheet__tariff=self.tariff).order_by("pk")
        issuances = {filing.issuance_id for filing in self.filings}
        return [
            *(row for row in revisions if row.pk in keys or row.issuance_id in issuances),
            *Issuance.objects.filter(tariff=self.tariff),
            *Outcome.objects.filter(issuance__tariff=self.tariff),
            *self.filings,
            *(step for filing in self.filings for step in filing.steps.all()),
            *Approval.objects.filter(step__filing__in=self.filings),
            *(filing.package for filing in self.filings),
            *Attachment.objects.filter(step__filing__in=self.filings),
        ]

    @cached_property
    def events(self) -> list[Event]:
        """The events of the period and of its filings, and those that sealed what is in the bundle."""
        filed = self.tariff.filings.exclude(issuance=None).values("pk")
        events = Event.objects.filter(Q(filing_id=None) | Q(filing_id__in=filed), tariff_id=self.tariff.pk)
        held = {(row.seal_kind, row.pk) for row in self.sealed}
        seals = Seal.objects.filter(event__in=events).values_list("kind", "key", "event")
        sealing = {event for kind, key, event in seals if (kind, key) in held}
        filings, (first, last) = {filing.pk for filing in self.filings}, self.moments
        return [
            event
            for event in events.prefetch_related("seals")
            if first <= event.at <= last or event.filing_id in filings or event.pk in sealing
        ]
