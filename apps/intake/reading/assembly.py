"""The reader's stages that every kind of file shares: source lines in, an Edition out."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from apps.intake.reading import identity
from apps.intake.reading.formats.limits import Unreadable, refuse_many_sheets
from apps.intake.reading.furniture.dates import parse_date, read_dates
from apps.intake.reading.furniture.margins import take_margins
from apps.intake.reading.furniture.parts import LineRole
from apps.intake.reading.furniture.printed_flags import PrintedFlag
from apps.intake.reading.furniture.roles import classify
from apps.intake.reading.numbering.binding import binding_order, in_binding_order, legend_of
from apps.intake.reading.numbering.sheets import NumberedPage, number_pages
from apps.intake.reading.pagination.fragments import cut_fragments
from apps.intake.reading.pagination.pages import PageFurniture, ParsedPage, split_pages
from apps.intake.reading.pagination.paragraphs import text_of
from apps.intake.reading.source import Extract
from apps.intake.reading.style import read_style, takes_new_numbers
from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.check_sheet_text import read_entries
from apps.looseleaf.house_style import RENUMBERS, Binding
from apps.looseleaf.sheets import NumberSource, Sheet
from apps.looseleaf.states import STATES

_SPEAKS_OF_A_TARIFF = re.compile(r"tariff|price list|rate schedule", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class SheetSource:
    """Where in the file a sheet's text stood."""

    first: int = 0  # see `SourceLine.place`
    last: int = 0
    scanned: bool = False
    doubts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Reading:
    """The reader's result: an edition, notes for staff, and the source of each sheet."""

    edition: Edition
    notes: tuple[str, ...]  # what was inferred or could not be read, as sentences
    sources: tuple[SheetSource, ...] = ()  # one for each sheet
    letter: str = ""  # any cover letter or order that was bound in


def assemble(extract: Extract, commission: str | None = None, *, loose: bool = False) -> Reading:
    """Build an edition from source lines.

    If `loose`, the file may be a sheet or two, with nothing to show that they are a tariff's.
    """
    lines = extract.lines
    take_margins(lines)
    pages, paged = split_pages(classify(lines), extract.fixed_pages)
    refuse_many_sheets(len(pages))
    if not any(page.has_text for page in pages):
        raise Unreadable("The file holds no text of a tariff: nothing but headers, footers or marks.")
    numbered = number_pages(cut_fragments(pages, paged))
    refuse_many_sheets(len(numbered))
    _place_stray_symbols(numbered)
    for item in numbered:
        _date_from_stamp(item.page)
    frames = [item.page.frame for item in numbered]
    read = [_sheet(item, frame) for item, frame in zip(numbered, frames, strict=True)]
    parts = tuple(dict(item.part for item in numbered if item.part).items())
    binding = Binding(parts, binding_order(read), takes_new_numbers(frames))
    order, sheets = zip(*in_binding_order(read, binding), strict=True)
    named = identity.read_commission(frames, sheets)
    carrier, dba = identity.read_carrier(frames, sheets)
    edition = Edition(
        sheets,
        commission=commission.upper() if commission else named,
        carrier=carrier,
        dba=dba,
        designation=identity.read_designation(frames, sheets),
        style=replace(read_style(frames, sheets), binding=binding),
        legend=legend_of(sheets),
    )
    if not loose:
        _refuse_what_is_no_tariff(edition, frames)
    notes = (*extract.notes, *_notes(edition, numbered, named))
    return Reading(edition, notes, tuple(_source(numbered[index]) for index in order), extract.letter)


def _source(item: NumberedPage) -> SheetSource:
    lines = [part.line for part in item.page.body]
    places = [line.place for line in lines if line.place] or [0]
    doubts = tuple(dict.fromkeys([*item.page.frame.doubts, *(line.doubt for line in lines if line.doubt)]))
    return SheetSource(places[0], max(places), any(line.scanned for line in lines), doubts)


def _place_stray_symbols(pages: list[NumberedPage]) -> None:
    """Symbols between two pages go with the first, unless it is an Original and the second is a revision."""
    for item, following in pairwise([*pages, None]):
        assert item is not None
        if following and item.revision == 0 and following.revision:
            following.page.body += item.page.strays
        else:
            item.page.body += item.page.strays


def _date_from_stamp(page: ParsedPage) -> None:
    """Some commissions have the effective date left blank, and stamp it on the sheet themselves."""
    if page.frame.dates.get("effective") != "":
        return
    if stamped := read_dates([part.text for part in page.body if part.role is LineRole.STAMP]).get("effective"):
        page.foot.dates["effective"] = stamped
        page.foot.doubts += (f"The effective date is left blank. {stamped} was taken from the commission's stamp.",)


def _sheet(item: NumberedPage, frame: PageFurniture) -> Sheet:
    sheet = Sheet(
        item.number,
        item.revision,
        text_of(item.page.body),
        cancels=frame.cancels.revision if frame.cancels else None,
        number_source=NumberSource.INFERRED if item.inferred else NumberSource.PRINTED,
        issued=parse_date(frame.dates.get("issued", "")),
        effective=parse_date(frame.dates.get("effective", "")),
        issuer="\n".join(frame.issuer),
        stamps=tuple(part.text for part in item.page.body if part.role is LineRole.STAMP),
        furniture=tuple(frame.printed),
        left_in=PrintedFlag.LEFT_IN in frame.notices,
        scanned=any(part.line.scanned for part in item.page.body),
    )
    return replace(sheet, entries=entries) if (entries := read_entries(sheet.body)) else sheet


def _refuse_what_is_no_tariff(edition: Edition, frames: Sequence[PageFurniture]) -> None:
    if edition.check_sheet or any(map(_has_a_sheet_label, frames)):
        return
    dated = any(sheet.issued and sheet.effective for sheet in edition.sheets)
    numbered = sum(paragraph.in_full for paragraph in edition.outline.paragraphs) >= 3
    says_so = any(_SPEAKS_OF_A_TARIFF.search(" ".join((sheet.text, *sheet.furniture))) for sheet in edition.sheets)
    if dated + numbered + says_so < 2:
        raise Unreadable(
            'The file does not look like a tariff: it has no sheet headers such as "Original Page 1", no check sheet, '
            "and too few issued dates or numbered sections."
        )


def _has_a_sheet_label(frame: PageFurniture) -> bool:
    """Any report says "Page 4". A tariff's label has a revision, a cancels clause, a date or a word of the trade."""
    label = frame.label
    return bool(label and (label.names_a_revision or label.sheet_word != "Page" or frame.cancels or frame.dates))


def _notes(edition: Edition, pages: Sequence[NumberedPage], named: str | None) -> Iterator[str]:
    total = len(edition.sheets)
    if named and edition.commission != named:
        yield (
            f"The file reads like a tariff for {STATES[named]}, "
            f"but was taken as one for {edition.commission}, as asked."
        )
    if inferred := sum(sheet.inferred for sheet in edition.sheets):
        source = (
            "the check sheet and the contents" if edition.check_sheet else "the order of the pages and the contents"
        )
        yield f"{inferred} of {total} sheets have lost their header. Their numbers were inferred from {source}."
    if counted := sum(not caption for _, caption in edition.style.binding.parts):
        yield (
            f"The sheet numbers start again {counted} times, and the headers do not name the parts. "
            "The parts were counted in the order of the file: 3-1 is the first sheet of the third."
        )
    if edition.style.binding.renumbers:
        yield RENUMBERS
    if unknown := sum(sheet.revision is None for sheet in edition.sheets):
        yield f"The revision of {unknown} of {total} sheets is not known."
    if undated := sum(sheet.effective is None for sheet in edition.sheets):
        yield f"{undated} of {total} sheets show no effective date, and count as in effect from the import."
    if drafts := sum(PrintedFlag.DRAFT in item.page.head.notices for item in pages):
        yield f"{drafts} of {total} sheets are marked DRAFT. The mark was left out."
    if empty := sum(PrintedFlag.NO_TEXT in item.page.head.notices for item in pages):
        yield f"{empty} of {total} sheets say that their text is not on record, and are empty."
    for item in pages:
        for name, printed in item.page.frame.dates.items():
            if printed and not parse_date(printed):
                where = edition.style.name(item.number)
                yield f'The {name} date of {where}, "{printed}", is no real day and was left blank.'
    for number, count in Counter(entry.sheet.number for entry in edition.contents if entry.garbled).items():
        where = edition.style.name(number)
        yield f"The table of contents on {where} is garbled: {count} of its lines could not be fully checked."
    for sheet in edition.sheets:
        if sheet.left_in:
            yield f"The file has more than one {edition.name(sheet)}. All were kept; the older is flagged as left in."
