"""The baseline of a filing: the revision that each sheet is built on, and the free numbers. Nothing here writes."""

from bisect import bisect_right
from collections.abc import Collection
from datetime import date
from functools import cached_property

from django.db.models import F, Q

from apps.filings.models import DraftSheet, Filing
from apps.looseleaf.edition import Edition
from apps.looseleaf.effect.outcomes import EffectStatus
from apps.looseleaf.effect.revisions import to_build_on
from apps.looseleaf.numbering.sheet_numbers import Series, SheetNumber
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import Sheet
from apps.tariffs.editions import TariffRecord
from apps.tariffs.models import SheetRevision


class FilingBaseline:
    """A read-only view of a tariff's record, as one filing builds on it.

    Substitute sheets build on what their filing did, so their `record` leaves out that filing and all later ones.
    """

    def __init__(self, filing: Filing, record: TariffRecord | None = None) -> None:
        self.filing = filing
        self.record = self.whole_record = record or TariffRecord(filing.tariff)
        self.style = filing.tariff.style
        self.on_file: dict[SheetNumber, Sheet] = {}  # for substitutes, the sheets that they may displace
        if filing.substitutes and (issuance := filing.substitutes.issuance_id):
            self.record, self.on_file = self.record.before(issuance), self.record.sheets_filed_with(issuance)

    @cached_property
    def rows_on_file(self) -> dict[SheetNumber, DraftSheet]:
        """For substitutes: what staff wrote for their filing, and for any substitutes filed since."""
        if not self.on_file:
            return {}
        corrected = self.filing.substitutes
        its_own = Q(filing=corrected) | Q(filing__substitutes=corrected, filing__issuance__isnull=False)
        rows = DraftSheet.objects.filter(its_own, automatic=False).order_by("filing__issuance")
        return {row.sheet_number: row for row in rows}

    def revised_since(self, number: SheetNumber) -> bool:
        """For substitutes: whether a sheet that is not in their filing is in a later one."""
        stored = (record.revisions_by_sheet.get(number, ()) for record in (self.record, self.whole_record))
        return number not in self.on_file and len(next(stored)) != len(next(stored))

    @cached_property
    def before(self) -> Edition:
        """The tariff on the effective date if nothing pending fails, and this filing is never made."""
        return self.record.sheets_on(max(self.filing.effective, self.record.imports_effective_on))

    def base(self, number: SheetNumber) -> Sheet | None:
        stored = to_build_on(self.record.revisions_by_sheet.get(number, ()), self.filing.effective)
        return self.record.load({stored.key})[stored.key] if stored else None

    def pending_until(self, number: SheetNumber) -> date | None:
        """When the revision that a sheet is built on takes effect, if that is after this filing does."""
        stored = to_build_on(self.record.revisions_by_sheet.get(number, ()), self.filing.effective)
        if stored and stored.timeline and stored.held_back(self.filing.effective):
            return stored.timeline.takes_effect or stored.timeline.due
        return None

    @property
    def held_back(self) -> list[SheetNumber]:
        """The sheets that the check sheet lists, but whose only filings are not in effect."""
        listed, standing = (entry.sheet for entry in self.before.check_sheet), self.before.by_number
        return [number for number in listed if number not in standing and number in self.record.revisions_by_sheet]

    def next_revision(self, number: SheetNumber) -> int:
        """A sheet's next revision number. Those of rejected and withdrawn filings are never used again."""
        if number in self.on_file:
            return self.on_file[number].revision or 0
        stored = self.whole_record.revisions_by_sheet.get(number, ())
        return max((max(page.rank, 0) for page in stored), default=-1) + 1

    @cached_property
    def taken(self) -> frozenset[SheetNumber]:
        """Numbers that a new sheet cannot have: on file, or listed though we do not hold the sheet."""
        on_file = (
            number
            for number, stored in self.whole_record.revisions_by_sheet.items()
            if not all(page.timeline and page.timeline.failed for page in stored)
        )
        unheld = (entry.sheet for entry in self.before.check_sheet if entry.sheet not in self.record.revisions_by_sheet)
        return frozenset({*on_file, *unheld})

    def free_number(self, after: SheetNumber, drafted: Collection[SheetNumber]) -> SheetNumber:
        numbers = sorted({*self.taken, *drafted})
        following = next(iter(numbers[bisect_right(numbers, after) :]), None)
        if following is None or (
            following.section != after.section and after.series in (following.series, Series.BY_SECTION)
        ):
            return after.next_whole()
        try:
            return after.insert_before(following, lettered=self.style.lettered_inserts)
        except ValueError as error:
            raise Refused(str(error)) from None

    def pending(self, on: date) -> list[date]:
        """The effective dates of the filings that are on file, but still to come on this day."""
        waiting = (
            timeline for timeline in self.record.timelines.values() if timeline.status_on(on) is EffectStatus.PENDING
        )
        return sorted(timeline.due for timeline in waiting if not timeline.failed and timeline.due > on)

    def issuer(self) -> str:
        """The issuer to print: the filing's own, or the carrier's officer, or else that of the latest sheet."""
        carrier, pending = self.filing.tariff.carrier, next((sheet.issuer for sheet in self.on_file.values()), "")
        if issuer := self.filing.issuer or carrier.issuer or pending or self.before.once(_latest_issuer):
            return issuer
        # A new tariff has no sheet of its own to go by.
        elsewhere = SheetRevision.objects.filter(sheet__tariff__carrier=carrier).exclude(issuer="")
        latest = elsewhere.order_by(F("issued").desc(nulls_last=True), "-pk").values_list("issuer", flat=True)
        return (latest.first() or "") if self.filing.whole_tariff else ""


def _latest_issuer(edition: Edition) -> str:
    signed = (sheet for sheet in edition.sheets if sheet.issuer)
    latest = max(signed, key=lambda sheet: (sheet.issuance or 0, sheet.issued or date.min), default=None)
    return latest.issuer if latest else ""
