"""A filing's changes by section and service, from which the letter's reasons and the rate exhibit are both written."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import Enum
from functools import cached_property

from apps.filings.composing import Composition
from apps.looseleaf.changes import ChangeKind
from apps.looseleaf.changes.marks import is_wording
from apps.looseleaf.changes.proposals import RevisedSheet, propose
from apps.looseleaf.drafting.moving import SheetLine
from apps.looseleaf.drafting.running_headings import paragraph_at
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.outline.tree import Paragraph
from apps.looseleaf.promotions import promotions_in
from apps.looseleaf.rates import Rate, RateKind, read_rates
from apps.looseleaf.rates.labels import is_general
from apps.looseleaf.rates.services import name_of, says_grandfathered
from apps.looseleaf.sheets import Sheet

_NEARLY_ALL = 0.7  # of a section's lines: the rest may have been paired with whatever took its place

Place = tuple[SheetNumber, int]  # a line of a sheet


class ServiceEvent(Enum):
    """What a filing does to a whole service. The value is the exhibit's word for it."""

    NEW = "New"
    WITHDRAWN = "Discontinued"
    GRANDFATHERED = "Closed to new customers"


@dataclass(frozen=True)
class ServiceChange:
    """A section that a filing adds, withdraws or grandfathers as a whole."""

    event: ServiceEvent
    start: Paragraph  # in the old text, if it is withdrawn
    name: str
    places: frozenset[Place]
    rates: tuple[Rate, ...]
    is_offering: bool  # it has a price or is a promotion, and so is no mere rule


class TariffSide:
    """The sheets of a filing before it or after it, in their edition."""

    def __init__(self, edition: Edition, sheets: Collection[Sheet]) -> None:
        self.edition, self.sheets = edition, {sheet.number: sheet for sheet in sheets}

    @cached_property
    def rates(self) -> dict[Place, list[Rate]]:
        found = defaultdict(list)
        for number, sheet in self.sheets.items():
            for rate in read_rates(self.edition, sheet):
                found[number, rate.line].append(_with_band_named(sheet, rate))
        return dict(found)

    @cached_property
    def places(self) -> dict[ParagraphNumber, list[Place]]:
        """The lines with words under each section, its subsections included."""
        found = defaultdict(list)
        for number, sheet in self.sheets.items():
            for line in (line for line, text in enumerate(sheet.body.texts) if is_wording(text)):
                for section in paragraph_at(self.edition.outline, sheet, line).lineage:
                    found[section].append((number, line))
        return dict(found)

    @cached_property
    def named(self) -> dict[Paragraph, str]:
        """The paragraphs that start on these sheets with a name of their own."""
        starts = (start for sheet in self.sheets.values() for start in self.edition.outline.on(sheet))
        names = {start: name_of(start) for start in starts if not (start.continued or start.reserved)}
        return {start: name for start, name in names.items() if not is_general(name)}

    def subject_at(self, place: Place) -> tuple[str, ParagraphNumber]:
        """The nearest name over a line, and the number of the nearest paragraph that is a heading or has that name."""
        outline = self.edition.outline
        number = paragraph_at(outline, self.sheets[place[0]], place[1])
        over = [start for each in number.lineage if (start := outline.start_of(each)) and start.number == each]
        titled = [start for start in over if name_of(start) and not start.reserved]
        named = [start for start in titled if not is_general(name_of(start))] or titled
        cited = [start.number for start in over if start.in_full or start in titled]
        return name_of(named[-1]) if named else "", cited[-1] if cited else number


class FilingChanges:
    """The changes of one filing, measured against the revisions that it cancels."""

    def __init__(self, composition: Composition) -> None:
        edition, self.marked = composition.edition, composition.marked
        sheets = [edition.by_number[number] for number in self.marked]
        added = {sheet.number for sheet in sheets if sheet.previous is None}
        cancelled = [replace(sheet.previous, left_in=False) for sheet in sheets if sheet.previous]
        earlier = replace(edition, sheets=tuple(sheet for sheet in edition.sheets if sheet.number not in added))
        self.before, self.after = TariffSide(earlier.with_sheets(cancelled), cancelled), TariffSide(edition, sheets)
        self.revised: dict[SheetNumber, RevisedSheet] = propose(
            {sheet.number: (sheet.cancelled_text, sheet.text) for sheet in sheets}
        )

    def kinds_at(self, place: Place) -> frozenset[ChangeKind]:
        """The kinds of change on a new line, after the drafter's own symbols."""
        return frozenset().union(*(each.kinds for each in self.marked[place[0]].changes if each.line == place[1]))

    @cached_property
    def services(self) -> list[ServiceChange]:
        proposals = [(number, each) for number, sheet in self.revised.items() for each in sheet.proposals]
        added = {(number, each.line) for number, each in proposals if ChangeKind.NEW in each.kinds and not each.old}
        deleted = {(number, line) for number, each in proposals for line in each.deleted}
        return [
            *self._whole(ServiceEvent.NEW, self.after, self.before, added),
            *self._whole(ServiceEvent.WITHDRAWN, self.before, self.after, deleted),
            *self._grandfathered(),
        ]

    def service_at(self, place: Place, *events: ServiceEvent) -> ServiceChange | None:
        return next((each for each in self.services if each.event in events and place in each.places), None)

    def _whole(
        self, event: ServiceEvent, side: TariffSide, other: TariffSide, changed: set[Place]
    ) -> Iterator[ServiceChange]:
        """The outermost named sections that are on one side only. A whole top-level section is told by its parts."""
        kept, found = {name.casefold() for name in other.named.values()}, list[ParagraphNumber]()
        for start, name in side.named.items():
            places = side.places.get(start.number, [])
            rest = [place for place in places if place != (start.sheet.number, start.line)] or places
            has_parts = len(start.number) == 1 and any(each.number.parent == start.number for each in side.named)
            if name.casefold() in kept or has_parts or any(number.holds(start.number) for number in found):
                continue
            if rest and len(changed.intersection(rest)) >= _NEARLY_ALL * len(rest):
                found.append(start.number)
                yield _service(event, side, start, name)

    def _grandfathered(self) -> Iterator[ServiceChange]:
        def is_closed(side: TariffSide, start: Paragraph) -> bool:
            rates = [rate for place in side.places.get(start.number, ()) for rate in side.rates.get(place, ())]
            over = filter(None, map(side.edition.outline.start_of, start.number.parent.lineage))
            is_among_them = any(each.is_heading and says_grandfathered(each.title) for each in over)
            return is_among_them or (bool(rates) and all(rate.grandfathered for rate in rates))

        was_open = {name.casefold() for start, name in self.before.named.items() if not is_closed(self.before, start)}
        found: list[ParagraphNumber] = []
        for start, name in self.after.named.items():
            is_inside = any(number.holds(start.number) for number in found)
            if name.casefold() in was_open and is_closed(self.after, start) and not is_inside:
                found.append(start.number)
                yield _service(ServiceEvent.GRANDFATHERED, self.after, start, name)


def _service(event: ServiceEvent, side: TariffSide, start: Paragraph, name: str) -> ServiceChange:
    places = side.places.get(start.number, [])
    rates = tuple(rate for place in places for rate in side.rates.get(place, ()))
    is_promotion = not rates and any(start.number.holds(each.section) for each in side.edition.once(promotions_in))
    return ServiceChange(event, start, name, frozenset(places), rates, bool(rates) or is_promotion)


def _with_band_named(sheet: Sheet, rate: Rate) -> Rate:
    """A row that is only figures takes the heading over it. Bands of minutes are priced by the minute."""
    table = SheetLine(sheet, rate.line).table
    if table is None or not rate.row or any(map(str.isalpha, rate.row)):
        return rate
    heading = sheet.body.texts[table.line].split("\t")[0]
    is_by_minute = "minutes" in heading.casefold() and rate.kind is RateKind.MONEY and Decimal(rate.amount or 1) < 1
    return replace(rate, row=f"{heading} {rate.row}".strip(), unit=rate.unit or "per minute" * is_by_minute)
