"""The search for every place in a tariff that a rollout's change could touch."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from zlib import crc32

from apps.filings.baseline import FilingBaseline
from apps.filings.models import Filing
from apps.looseleaf.changes import strip_change_marks
from apps.looseleaf.changes.amounts import SheetAmounts
from apps.looseleaf.changes.quantities import QuantityKind
from apps.looseleaf.drafting.amount_words import with_its_words
from apps.looseleaf.drafting.replacing import Occurrence, find_occurrences, is_amount, replacement
from apps.looseleaf.drafting.repricing import Adjustment, reprice
from apps.looseleaf.drafting.sections.adding import next_under
from apps.looseleaf.drafting.sections.reserving import lines_of_section
from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.contents import read_rows
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.tree import Paragraph
from apps.looseleaf.rates.reading import read_rates
from apps.looseleaf.rates.services import name_of
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body, without_markup
from apps.looseleaf.text.headings import stems, without_continued
from apps.tariffs.models import Tariff

_AROUND = 160  # characters shown on each side

PLACEHOLDER = re.compile(r"(?<!\u2060)\{(\w*)\}")
PLACEHOLDERS = ("number", "carrier", "state", "commission")


class SectionAction(StrEnum):
    ADD = "add"
    REPLACE = "replace"
    REMOVE = "remove"


@dataclass(frozen=True, slots=True)
class RolloutChange:
    """What a rollout changes: a wording, an amount, the issuing officer, a service's rates or a whole section."""

    old: tuple[str, ...] = ()  # any of these
    new: str = ""
    near: str = ""  # words that single out the hits that are meant
    issuer: str = ""  # new lines for the foot of the sheet
    effective: date | None = None
    adjustment: Adjustment | None = None  # of the rates under the headings that have the words of `near`
    action: SectionAction | None = None  # on the sections whose headings have them
    heading: str = ""  # of a section that is added or replaced, whose text is `new`


@dataclass(frozen=True, slots=True)
class RolloutHit:
    """One place that a change could touch, with the text before and after."""

    tariff: Tariff
    sheet: Sheet  # as the filing would build on it
    place: Occurrence | None  # in its text without symbols; None for its footer
    section: str
    before: str
    old: str
    new: str
    after: str
    likely: bool  # selected at first
    column: str = ""  # the heading over its cell
    number: ParagraphNumber | None = None  # of a whole section

    @property
    def key(self) -> str:
        """Its value in a form.

        Names the revision and its words too, so that a selection never lands on text that the user did not see.
        """
        parts = self.sheet.key, crc32(self.sheet.text.encode()), *(self.place or self._whole)
        return "-".join(map(str, parts))

    @property
    def _whole(self) -> tuple[object, ...]:
        return (self.number, crc32(self.old.encode())) if self.number else ("foot",)


def hits_in(tariff: Tariff, change: RolloutChange) -> list[RolloutHit]:
    today = tariff.commission.today()
    baseline = FilingBaseline(Filing(tariff=tariff, issued=today, effective=max(change.effective or today, today)))
    latest = baseline.record.sheets_on(baseline.record.last_day)
    bases = [
        base for number, sheet in latest.by_number.items() if not sheet.entries and (base := baseline.base(number))
    ]
    edition = Edition(tuple(bases))
    if change.action:
        return list(_sections(tariff, edition, change))
    if change.adjustment:
        return list(_rates(tariff, bases, change.near, change.adjustment))
    return [
        hit
        for sheet in bases
        for hit in (*_in_text(tariff, edition, sheet, change), *_in_footer(tariff, sheet, change, bases))
    ]


def _in_text(tariff: Tariff, edition: Edition, sheet: Sheet, change: RolloutChange) -> Iterator[RolloutHit]:
    body = Body.parse(strip_change_marks(sheet.text))
    if not (places := find_occurrences(body, change.old)):
        return
    contents = {row.line for row in read_rows(body)}  # these follow the headings by themselves
    worded = [index for index, text in enumerate(sheet.body.texts) if text]
    on_file = dict(zip((index for index, text in enumerate(body.texts) if text), worded, strict=False))
    amounts = SheetAmounts(body)
    for place in (place for place in places if place.line not in contents):
        text = body.texts[place.line]
        old, headings = (
            text[place.start : place.end],
            _headings(edition, edition.outline.at(sheet, on_file.get(place.line, 0))),
        )
        if (new := replacement(old, change.new, change.old)) != old:
            setting = " ".join([text, *(start.title for start in headings)])
            likely = _has_words(setting, change.near) and not _is_a_count(amounts, place)
            start, end, new = with_its_words(text, place.start, place.end, new)
            yield _hit(tariff, sheet, amounts, Occurrence(place.line, start, end), new, headings, likely)


def _hit(
    tariff: Tariff,
    sheet: Sheet,
    amounts: SheetAmounts,
    place: Occurrence,
    new: str,
    headings: list[Paragraph],
    likely: bool,
) -> RolloutHit:
    text = amounts.texts[place.line]
    before, old, after = text[: place.start], text[place.start : place.end], text[place.end :]
    column = amounts.tables.columns(place.line)[before.count("\t")]
    named = [_named(start) for start in headings if start.in_full and start.is_heading]
    before = f"…{before[-_AROUND:]}" if len(before) > _AROUND else before
    after = f"{after[:_AROUND]}…" if len(after) > _AROUND else after
    return RolloutHit(
        tariff, sheet, place, "".join(named[-1:]), before, old, new, after, likely and not sheet.is_guess, column
    )


def _headings(edition: Edition, number: ParagraphNumber) -> list[Paragraph]:
    starts = ((each, edition.outline.starts.get(each)) for each in number.lineage)
    return [start for each, start in starts if start and start.number == each]


def _named(start: Paragraph) -> str:
    return f"{start.number} {without_continued(start.title)}"


def _has_words(text: str, words: str) -> bool:
    return all(word in text.casefold() for word in words.casefold().replace("-", " ").split())


def _is_a_count(amounts: SheetAmounts, place: Occurrence) -> bool:
    """Whether it is a bare figure that is no sum or percentage, like the 20 of "Block of 20 numbers"."""
    text = amounts.texts[place.line]
    if not is_amount(figure := text[place.start : place.end]) or "$" in figure or "%" in figure:
        return False
    at = amounts.at(place.line, place.start)
    return at is None or at.kind not in (QuantityKind.MONEY, QuantityKind.PERCENT)


def _rates(tariff: Tariff, bases: list[Sheet], near: str, adjustment: Adjustment) -> Iterator[RolloutHit]:
    edition = Edition(tuple(replace(sheet, text=strip_change_marks(sheet.text)) for sheet in bases))
    for base, sheet in zip(bases, edition.sheets, strict=True):
        headings = {
            rate: _headings(edition, ParagraphNumber.parse(rate.section)) for rate in read_rates(edition, sheet)
        }
        rates = [
            rate for rate, own in headings.items() if _has_words(" ".join([rate.service, *map(_named, own)]), near)
        ]
        amounts = SheetAmounts(sheet.body)
        for each in (each for each in reprice(sheet, rates, adjustment) if each.new):
            yield _hit(tariff, base, amounts, each.place, each.new, headings[each.rate], likely=True)


def _sections(tariff: Tariff, edition: Edition, change: RolloutChange) -> Iterator[RolloutHit]:
    """The outermost sections whose headings have the words. One is selected at first only if it is plainly meant."""
    starts = [
        start for number, start in edition.outline.starts.items() if start.number == number and not start.reserved
    ]
    found = [start for start in starts if name_of(start) and _has_words(name_of(start), change.near)]
    if change.action is SectionAction.ADD:
        found = [start for start in found if "".join(start.number[1:] or "0").isdigit()]
    found = [start for start in found if not any(each.number in start.number.parent.lineage for each in found)]
    meant = found if len(found) == 1 else [start for start in found if stems(start.title) == stems(change.near)]
    for start in found:
        lines = lines_of_section(edition, start.number).items()
        old = "\n".join(sheet.body.texts[line] for sheet, own in lines for line in own if sheet.body.texts[line])
        number, old = (
            (next_under(edition, start.number), "") if change.action is SectionAction.ADD else (start.number, old)
        )
        heading, text = (filled_in(each, tariff, number) for each in (change.heading, change.new))
        new = "" if change.action is SectionAction.REMOVE else without_markup(f"{number} {heading}\n{text}")
        likely = meant == [start] and not start.sheet.is_guess
        yield RolloutHit(tariff, start.sheet, None, _named(start), "", old, new, "", likely, number=number)


def filled_in(text: str, tariff: Tariff, number: ParagraphNumber) -> str:
    """The text with one tariff's own number and names."""
    names = str(number), tariff.carrier.name, tariff.commission.state, tariff.commission.name
    values = dict(zip(PLACEHOLDERS, names, strict=True))
    return PLACEHOLDER.sub(lambda found: values.get(found[1].lower(), found[0]), text)


def _in_footer(tariff: Tariff, sheet: Sheet, change: RolloutChange, sheets: list[Sheet]) -> Iterator[RolloutHit]:
    """Only the first sheet is selected at first: the others take the new footer whenever they are next revised."""
    if change.issuer and sheet.issuer.split() != change.issuer.split():
        old, new = (" · ".join(lines.splitlines()) for lines in (sheet.issuer, change.issuer))
        yield RolloutHit(tariff, sheet, None, "Footer", "", old, new, "", sheet is sheets[0] and not sheet.is_guess)
