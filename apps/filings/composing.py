"""The derivation of a filing's sheets from what staff wrote: revisions, symbols, contents and check sheet."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from apps.filings.baseline import FilingBaseline
from apps.filings.kinds import suggest_kinds
from apps.filings.models import Filing
from apps.looseleaf.changes import MarkedSheet, mark_filing, merge, strip_change_marks
from apps.looseleaf.drafting import is_check_sheet, regenerate_check_sheet, update_contents
from apps.looseleaf.edition import Draft, Edition
from apps.looseleaf.effect.notice_periods import FilingKind
from apps.looseleaf.front_matter.legend import legend_on, revised_legend
from apps.looseleaf.memo import gc_paused
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import NumberSource, Sheet
from apps.tariffs.cache import cached_record
from apps.tariffs.editions import TariffRecord, load_sheets
from apps.tariffs.models import SheetRevision


@dataclass(frozen=True)
class Composition:
    """The tariff as a filing would leave it, with the changes marked on each of the filing's sheets."""

    edition: Edition  # the tariff as the filing leaves it
    marked: Mapping[SheetNumber, MarkedSheet]  # the changes on each sheet that takes symbols
    suggested_kinds: list[FilingKind]
    displaced: Mapping[SheetNumber, Sheet] = field(default_factory=dict)  # by its substitute sheets

    @property
    def sheets(self) -> list[Sheet]:
        """The filing's own sheets, each with the revision that it cancels as `previous`."""
        return [sheet for sheet in self.edition.sheets if sheet.drafted]


def sources_of(filing: Filing) -> dict[SheetNumber, str]:
    return {row.sheet_number: row.source for row in filing.sheets.filter(automatic=False)}


def composition_of(filing: Filing, record: TariffRecord | None = None) -> Composition:
    """The composition of an open filing as it is now, or of a filed one as it was filed."""
    record = record or TariffRecord(filing.tariff)
    if filing.issuance_id is None:
        return compose(FilingBaseline(filing, record), sources_of(filing))
    edition = record.as_filed(filing.issuance_id)
    texts = {sheet.number: sheet for sheet in edition.sheets if sheet.drafted and not sheet.entries}
    pairs = {number: (sheet.cancelled_text, sheet.text) for number, sheet in texts.items()}
    marked = {} if filing.whole_tariff else mark_filing(pairs, edition.legend, edition.style)
    rows = SheetRevision.objects.filter(displaced_by__issuance=filing.issuance_id) if filing.substitutes_id else ()
    displaced = {sheet.number: sheet for sheet in load_sheets({row.pk for row in rows}).values()} if rows else {}
    return Composition(edition, marked, [FilingKind(kind) for kind in filing.suggested_kinds], displaced)


def cached_composition(filing: Filing, typed: Mapping[SheetNumber, str] | None = None) -> Composition:
    """`composition_of` for screens, with any text that is not saved yet. It is cached, so do not change it."""
    record = cached_record(filing.tariff)
    if filing.issuance_id and not typed:
        return record.keep(("filed", filing.pk), lambda: composition_of(filing, record))
    saved = sources_of(filing) if filing.pk else {}
    sources = saved | dict(typed or {})
    name = "saved" if sources == saved else "typed", filing.pk
    printed = filing.tariff.carrier.issuer, filing.tariff.commission.marks_substitutes
    given = filing.version, filing.issued, filing.effective, printed, sources
    return record.keep(name, lambda: compose(FilingBaseline(filing, record), sources), given)


@gc_paused()
def compose(baseline: FilingBaseline, sources: Mapping[SheetNumber, str]) -> Composition:
    filing, composer, own = baseline.filing, _Composer(baseline), set(sources)
    sources = {number: row.source for number, row in baseline.rows_on_file.items()} | dict(sources)
    for number, source in sources.items():
        composer.put(number, source)
    composer.follow_legend()
    contents = composer.follow_contents()
    composer.keep_revisions_filed()
    marked = {} if filing.whole_tariff else composer.mark()
    composer.regenerate_check_sheet()
    by_hand = (marks for number, marks in marked.items() if number in sources and number not in contents)
    kinds = suggest_kinds(change for marks in by_hand for change in marks.changes)
    displaced = composer.keep_what_is_on_file(own)
    edition = replace(
        composer.edition(), draft=replace(_draft(baseline, own), unchanged=composer.unchanged(own), displaced=displaced)
    )
    return Composition(edition, marked, [FilingKind.NEW_TARIFF] if filing.whole_tariff else kinds, displaced)


def _draft(baseline: FilingBaseline, sources: Collection[SheetNumber]) -> Draft:
    filing = baseline.filing
    return Draft(
        baseline.before,
        filed_on=filing.sheets_issued,
        effective=filing.effective,
        notices=tuple(filing.tariff.notices(filing.kinds)),
        whole_tariff=filing.whole_tariff,
        short_notice_reason=filing.short_notice_reason,
        customer_notice_on=filing.customer_notice_on,
        overtakes=() if filing.substitutes_id else tuple(baseline.pending(filing.effective)),
        brings_early={number: day for number in sources if (day := baseline.pending_until(number))},
        replaced_on=next((row.timeline.due for row in baseline.record.endings if row.tariff_id != row.ends_id), None),
    )


class _Composer:
    def __init__(self, baseline: FilingBaseline) -> None:
        self.baseline, self.filing = baseline, baseline.filing
        self.drafted: dict[SheetNumber, Sheet] = {}
        self.legend = baseline.before.legend
        self.issuer = baseline.issuer()
        self.issuance = max(baseline.record.timelines, default=0) + 1

    def edition(self) -> Edition:
        return replace(self.baseline.before.with_sheets(self.drafted.values()), legend=self.legend)

    def put(self, number: SheetNumber, text: str) -> None:
        base = self.baseline.base(number)
        standing = self.baseline.before.by_number.get(number)
        self.drafted[number] = Sheet(
            number,
            self.baseline.next_revision(number),
            text,
            cancels=base.revision if base else None,
            number_source=NumberSource.INFERRED if base and base.is_guess else NumberSource.PRINTED,
            issued=self.filing.sheets_issued,
            effective=self.filing.effective,
            issuer=self.issuer,
            entries=standing.entries if standing else (),
            drafted=True,
            issuance=self.issuance,
            previous=base,
        )

    def follow_legend(self) -> None:
        sheets = self.drafted.values()
        if self.filing.whole_tariff:
            self.legend = {letter: text for sheet in sheets for letter, text in legend_on(sheet).items()} or self.legend
            return
        for sheet in sheets:
            self.legend = revised_legend(self.legend, sheet.previous, sheet)

    def follow_contents(self) -> set[SheetNumber]:
        before = self.baseline.before
        fix = self.filing.mends or self.filing.whole_tariff
        followed = update_contents(before, self.edition(), fix=fix, struck=self.filing.struck_sections)
        for number, text in followed.items():
            if number not in self.drafted:
                standing, base = before.by_number[number], self.baseline.base(number)
                # A filing that takes effect later may have revised the contents already, and must not be undone.
                text = merge(
                    strip_change_marks(standing.text),
                    strip_change_marks(text),
                    strip_change_marks((base or standing).text),
                ).text
            self.put(number, text)
        return set(followed)

    def keep_revisions_filed(self) -> None:
        """For substitutes: a sheet that followed from a change stays in the filing, though that is taken back."""
        for number, filed in self.baseline.on_file.items():
            base = self.baseline.base(number)
            if number not in self.drafted and (base or not filed.entries):
                self.put(number, strip_change_marks((base or filed).text))

    def mark(self) -> dict[SheetNumber, MarkedSheet]:
        pairs = {
            number: (sheet.cancelled_text, sheet.text)
            for number, sheet in self.drafted.items()
            if not is_check_sheet(sheet)
        }
        marked = mark_filing(pairs, self.legend, self.baseline.style)
        for number, marks in marked.items():
            self.drafted[number] = replace(self.drafted[number], text=marks.text)
        return marked

    def unchanged(self, written: Collection[SheetNumber]) -> tuple[SheetNumber, ...]:
        sheets = (self.drafted[number] for number in written)
        on_file = ((sheet, self.baseline.on_file.get(sheet.number) or sheet.previous) for sheet in sheets)
        return tuple(
            sheet.number
            for sheet, filed in on_file
            if filed and not sheet.entries and strip_change_marks(filed.text) == strip_change_marks(sheet.text)
        )

    def keep_what_is_on_file(self, written: Collection[SheetNumber]) -> dict[SheetNumber, Sheet]:
        """For substitutes: leave out the sheets that come out as they were filed. Returns those that are displaced."""
        displaced, headed = {}, self.filing.tariff.commission.marks_substitutes
        for number, filed in self.baseline.on_file.items():
            sheet = self.drafted.get(number, filed)
            if number in written or sheet.text != filed.text:
                displaced[number], self.drafted[number] = filed, replace(sheet, headed_substitute=headed)
            else:
                self.drafted[number] = replace(filed, issuance=self.issuance, previous=sheet.previous)
        return displaced

    def regenerate_check_sheet(self) -> None:
        pages = regenerate_check_sheet(
            self.edition(),
            next_revision=self.baseline.next_revision,
            taken=lambda: (self.baseline.taken - self.baseline.on_file.keys()) | self.drafted.keys(),
            struck={*map(SheetNumber.parse, self.filing.struck), *self.baseline.held_back},
            fix=self.filing.mends or bool(self.filing.struck),
        )
        for number, (text, entries) in pages.items():
            self.put(number, text)
            self.drafted[number] = replace(self.drafted[number], entries=entries)
