"""The loader that turns a tariff's stored rows into an `Edition` for any date."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property

from django.db.models import Q
from django.db.models.expressions import RawSQL
from django.db.models.functions import Coalesce

from apps.looseleaf.edition import Edition
from apps.looseleaf.effect.gaps import RecordGaps
from apps.looseleaf.effect.outcomes import EffectStatus, TariffEnding
from apps.looseleaf.effect.revisions import RevisionDates, SheetInEffect, sheet_in_effect
from apps.looseleaf.front_matter.legend import legend_on, revised_legend
from apps.looseleaf.memo import gc_paused
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import CheckSheetEntry, Masthead, NumberSource, Sheet
from apps.tariffs import models
from apps.tariffs.models import Issuance, SheetRevision, Tariff

_STORED = (
    *("pk", "revision", "text", "cancels", "number_source", "issued", "effective", "issuer", "stamps", "furniture"),
    *("left_in", "carrier_name", "carrier_dba", "designation", "issuance", "issuance__substitutes"),
    *("source_page__scanned", "source_page__checked", "headed_substitute"),
)


def edition_on(tariff: Tariff, on: date) -> Edition:
    """The tariff as in effect on a date, in the same few queries whatever its size."""
    return TariffRecord(tariff).edition_on(on)


def latest_edition(tariff: Tariff) -> Edition:
    """The tariff once everything on file has taken effect, or as it last stood if it has ended."""
    record = TariffRecord(tariff)
    return record.sheets_on(record.last_day)


class TariffRecord:
    """The numbers and dates of everything on file for one tariff, read once. It gives the edition of any date."""

    def __init__(self, tariff: Tariff) -> None:
        self.tariff = tariff
        self.issuances = list(Issuance.objects.filter(Q(tariff=tariff) | Q(ends=tariff)).prefetch_related("outcomes"))
        own = [row for row in self.issuances if row.tariff_id == tariff.pk and row.ends_id != tariff.pk]
        self.timelines = {row.pk: row.timeline for row in own if not row.substitutes_id}
        self._filing_of = {row.pk: row.substitutes_id or row.pk for row in own}
        self._loaded: dict[int, Sheet] = {}

    @cached_property
    def revisions_by_sheet(self) -> Mapping[SheetNumber, list[RevisionDates]]:
        return self.read_revisions(Q())

    def of_sheets(self, condition: Q) -> "TariffRecord":
        """A copy of the record with only the sheets whose revisions meet this condition."""
        part = copy(self)
        part.revisions_by_sheet = self.read_revisions(condition)
        return part

    def before(self, issuance: int) -> "TariffRecord":
        """The record without one filing and those that came after it."""
        part = TariffRecord(self.tariff)
        part.timelines = {key: timeline for key, timeline in part.timelines.items() if key < issuance}
        part.issuances = [row for row in part.issuances if (row.substitutes_id or row.pk) < issuance]
        part._loaded = self._loaded
        return part

    def read_revisions(self, condition: Q) -> dict[SheetNumber, list[RevisionDates]]:
        rows = SheetRevision.objects.filter(condition, sheet__tariff=self.tariff)
        recorded_on = Coalesce("attested_on", "recorded_on")
        columns = "pk", "revision", recorded_on, "cancels", "effective", "left_in", "cancelled_on"
        usable: dict[str, list[RevisionDates]] = defaultdict(list)
        substitutes = []
        for number, issuance, displaces, *facts in rows.values_list("sheet__number", "issuance", "displaces", *columns):
            timeline = self.timelines.get(self._filing_of.get(issuance, 0))
            if timeline or not issuance:  # a filing stored since the issuances were read is not there yet
                page = RevisionDates(*facts, timeline=timeline, issuance=issuance)  # type: ignore[misc]
                if displaces:
                    substitutes.append((displaces, number, page))
                else:
                    usable[number].append(page)
        for key, number, page in sorted(substitutes):
            usable[number] = [other.substituted_by(page) if other.key == key else other for other in usable[number]]
        numbered = {SheetNumber.parse(number): revisions for number, revisions in usable.items()}
        return {number: numbered[number] for number in sorted(numbered, key=self.tariff.style.binding.place)}

    @cached_property
    def imports_effective_on(self) -> date:
        """The first day on which every imported sheet counts as in effect."""
        return last_imported(self.revisions_by_sheet)

    @property
    def last_day(self) -> date:
        """The day after which nothing on file changes, or today if that is later."""
        days = (day for timeline in self.timelines.values() for day in timeline.change_dates)
        last: date = max(self.tariff.commission.today(), self.imports_effective_on, *days)
        return last

    @property
    def last_effective_date(self) -> date:
        """Like `last_day`, but not for a date that passes without effect, as that of a suspended filing does."""
        turns = (
            day
            for timeline in self.timelines.values()
            for day in timeline.change_dates
            if (timeline.status_on(day) is EffectStatus.IN_EFFECT)
            != (timeline.status_on(day - timedelta(1)) is EffectStatus.IN_EFFECT)
        )
        last: date = max(self.tariff.commission.today(), self.imports_effective_on, *turns)
        return last

    @property
    def last_filing_effective(self) -> date | None:
        """The day on which the last of its filings takes effect, of those that do."""
        return max(filter(None, (timeline.takes_effect for timeline in self.timelines.values())), default=None)

    def unsettled_days(self) -> list[date]:
        """The days from today on which filings do not stand as they were drafted to: one is late, or overtaken."""
        today, timelines = self.tariff.commission.today(), list(self.timelines.values())
        days = {today, *(day for timeline in timelines for day in timeline.change_dates if day > today)} - {
            self.last_day
        }

        def unsettled(day: date) -> bool:
            waiting = False
            for timeline in timelines:
                status = timeline.status_on(day)
                if waiting and status is EffectStatus.IN_EFFECT:
                    return True
                waiting = waiting or status in (EffectStatus.PENDING, EffectStatus.SUSPENDED)
            return False

        return sorted(filter(unsettled, days))

    def ending_on(self, on: date) -> TariffEnding | None:
        for row in self.issuances:
            if row.ends_id == self.tariff.pk and (timeline := row.timeline).status_on(on) is EffectStatus.IN_EFFECT:
                since = min(day for day in timeline.change_dates if timeline.status_on(day) is EffectStatus.IN_EFFECT)
                return TariffEnding(row.ending, since, row.docket)
        return None

    @property
    def endings(self) -> list[Issuance]:
        """What is on file to end the tariff, now or later, and has not failed."""
        return [row for row in self.issuances if row.ends_id == self.tariff.pk and not row.timeline.failed]

    @property
    def predecessor(self) -> Tariff | None:
        """The tariff that this one replaced in its entirety."""
        replacing = (row for row in self.issuances if row.ends_id != self.tariff.pk and not row.timeline.failed)
        return next((row.ends for row in replacing if row.ends_id), None)

    def edition_on(self, on: date) -> Edition:
        ending = self.ending_on(on)
        return replace(self._edition((), on), ending=ending) if ending else self.sheets_on(on)

    def sheets_on(self, on: date) -> Edition:
        """Like `edition_on`, but whether or not the whole tariff has ended."""
        return self._edition(self._standing(self.revisions_by_sheet, on), on)

    def gaps_on(self, on: date) -> RecordGaps:
        """What the edition of a day lacks, without reading any text."""
        sheets = () if self.ending_on(on) else self.revisions_by_sheet.values()
        places = list(filter(None, (sheet_in_effect(revisions, on) for revisions in sheets)))
        return RecordGaps(sum(not place.current for place in places), sum(place.last_known for place in places))

    def as_filed(self, issuance: int) -> Edition:
        """The tariff as one filing would leave it, whatever became of that filing. Its own sheets are `drafted`."""
        effective = next(row.effective for row in self.issuances if row.pk == issuance)
        edition = self.sheets_on(day := max(effective, self.imports_effective_on))
        own = {}
        for number, revisions in self.revisions_by_sheet.items():
            for page in (each for last in revisions for each in (last, *last.displaces) if each.issuance == issuance):
                cancelled = (other for other in revisions if other.rank == page.cancels and not other.left_in)
                base = next((other.version_before(page).key for other in cancelled), None)
                stored = self.load({page.key, base or page.key})
                own[number] = replace(stored[page.key], drafted=True, previous=stored[base] if base else None)
        kept = (sheet for sheet in edition.sheets if sheet.number not in own)
        return self._edition(edition.style.binding.in_order([*own.values(), *kept]), day)

    def sheets_filed_with(self, issuance: int) -> dict[SheetNumber, Sheet]:
        """The sheets of one filing, each in its latest version."""
        timeline = self.timelines[issuance]
        own = {
            number: page.key
            for number, revisions in self.revisions_by_sheet.items()
            for page in revisions
            if page.timeline is timeline
        }
        stored = self.load(set(own.values()))
        return {number: stored[key] for number, key in own.items()}

    def load(self, keys: set[int]) -> Mapping[int, Sheet]:
        if missing := keys.difference(self._loaded):
            self._loaded |= load_sheets(missing)
        return self._loaded

    @cached_property
    def _legend(self) -> dict[str, str]:
        return dict(self.tariff.legend.values_list("letter", "meaning"))

    def _edition(self, sheets: tuple[Sheet, ...], on: date) -> Edition:
        tariff = self.tariff
        names = (tariff.commission.code, tariff.carrier.name, tariff.carrier.dba, tariff.designation)
        return Edition(sheets, *names, style=tariff.style, legend=self._legend_of(sheets), as_of=on)

    def _legend_of(self, sheets: tuple[Sheet, ...]) -> Mapping[str, str]:
        """The stored legend is that of the sheet as it came on record. Any other revision brings its own."""
        legend: Mapping[str, str] = self._legend
        for sheet in sheets:
            revisions = self.revisions_by_sheet[sheet.number]
            if (sheet.issuance or len(revisions) > 1) and not sheet.left_in and legend_on(sheet):
                key = self._key_as_recorded(revisions)
                if key != sheet.key:
                    legend = revised_legend(legend, self.load({key})[key] if key else None, sheet)
        return legend

    def _key_as_recorded(self, revisions: list[RevisionDates]) -> int | None:
        """Of the latest imported revision or, in a tariff that was begun here, of the one in its first filing."""
        first = self.timelines[min(self.timelines)] if self.imports_effective_on == date.min else None
        recorded = (page for page in revisions if page.timeline is first and not page.left_in)
        return max(((page.rank, page.key) for page in recorded), default=(0, None))[1]

    @gc_paused()
    def _standing(self, among: Mapping[SheetNumber, list[RevisionDates]], on: date) -> tuple[Sheet, ...]:
        places = {number: place for number, revisions in among.items() if (place := sheet_in_effect(revisions, on))}
        self.load({revisions.key for place in places.values() for revisions in _needed(place) if revisions})
        return tuple(sheet for item in places.items() for sheet in self._pages(*item, on))

    def _pages(self, number: SheetNumber, place: SheetInEffect, on: date) -> Iterator[Sheet]:
        stored = self._loaded
        if place.current is None:
            yield Sheet(number, revision=None, on_record=False)
        elif place.previous or place.overtook or place.current.left_in or place.last_known:
            previous = None
            for page in filter(None, (*reversed(place.earlier), place.previous)):
                previous = replace(stored[page.key], previous=previous, held_back=page.held_back(on))
            overtook = (
                replace(stored[page.key], previous=stored[base.key] if base else None) for page, base in place.overtook
            )
            sheet = replace(stored[place.current.key], left_in=False, last_known=place.last_known)
            yield replace(sheet, previous=previous, overtook=tuple(overtook))
        else:
            yield stored[place.current.key]
        yield from (stored[page.key] for page in place.left_in)


def last_imported(among: Mapping[SheetNumber, list[RevisionDates]]) -> date:
    pages = (page for revisions in among.values() for page in revisions if page.timeline is None)
    return max((page.effective or page.recorded_on for page in pages), default=date.min)


def _needed(place: SheetInEffect) -> Iterator[RevisionDates | None]:
    yield from (place.current, place.previous, *place.left_in, *place.earlier)
    yield from (page for pair in place.overtook for page in pair)


def load_sheets(keys: set[int]) -> dict[int, Sheet]:
    """Stored revisions as values, by key."""
    # Written out, because SQLite takes fewer parameters than a large tariff has revisions.
    wanted = RawSQL(",".join(f"{key:d}" for key in keys) or "NULL", ())
    entries = defaultdict(list)
    listed = models.CheckSheetEntry.objects.filter(revision__in=wanted)
    for key, number, *facts in listed.values_list("revision_id", "sheet_number", "listed_revision", "in_filing"):
        entries[key].append(CheckSheetEntry(SheetNumber.parse(number), *facts))
    rows = SheetRevision.objects.filter(pk__in=wanted).values(*_STORED, "sheet__number", "sheet__tariff__designation")
    return {
        row["pk"]: Sheet(
            number=SheetNumber.parse(row["sheet__number"]),
            revision=row["revision"],
            text=row["text"],
            cancels=row["cancels"],
            number_source=NumberSource(row["number_source"]),
            issued=row["issued"],
            effective=row["effective"],
            issuer=row["issuer"],
            entries=tuple(entries.get(row["pk"], ())),
            stamps=tuple(row["stamps"]),
            furniture=tuple(row["furniture"]),
            left_in=row["left_in"],
            masthead=Masthead(
                row["carrier_name"], row["carrier_dba"], row["designation"] or row["sheet__tariff__designation"]
            ),
            issuance=row["issuance__substitutes"] or row["issuance"],
            key=row["pk"],
            headed_substitute=row["headed_substitute"],
            scanned=bool(row["source_page__scanned"] and not row["source_page__checked"]),
        )
        for row in rows
    }
