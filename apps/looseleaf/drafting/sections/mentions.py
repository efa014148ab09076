"""The services of a tariff by name, and the places that mention one by number or by name."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from apps.looseleaf.drafting.replacing import find_occurrences
from apps.looseleaf.drafting.running_headings import paragraph_at
from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.contents import rows_on
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.rates.labels import is_general
from apps.looseleaf.rates.services import name_of
from apps.looseleaf.references.cited_by import cited_number
from apps.looseleaf.references.resolve import line_at
from apps.looseleaf.sheets import Sheet

_AROUND = 70  # characters quoted on each side


class SectionMention(NamedTuple):
    """A line that cites a section by its number or has its name."""

    sheet: Sheet
    section: ParagraphNumber  # that the line stands in
    by_number: bool
    quote: str


def named_sections(edition: Edition) -> dict[ParagraphNumber, str]:
    """The sections that have a name of their own, in order."""
    starts = (start for number, start in edition.outline.starts.items() if start.number == number)
    names = {start.number: name_of(start) for start in starts if not (start.reserved or start.sheet.left_in)}
    return {number: name for number, name in names.items() if not is_general(name)}


def namesakes(edition: Edition, number: ParagraphNumber) -> list[ParagraphNumber]:
    """The section, and any other of the same name, as where one describes a service and another gives its rates."""
    names = named_sections(edition)
    name = service_name(names.get(number, "")).casefold()
    alike = [other for other, its in names.items() if other == number or service_name(its).casefold() == name]
    return [other for other in alike if not any(outer != other and outer.holds(other) for outer in alike)]


def mentions_of(edition: Edition, numbers: Collection[ParagraphNumber]) -> list[SectionMention]:
    """The lines outside these sections that mention one. The contents are left out, since they follow by themselves."""
    named = named_sections(edition)
    names = {service_name(named[number]) for number in numbers if number in named}
    # "Premier WATS I" is no mention of "Premier WATS".
    longer = {
        other
        for other in map(service_name, named.values())
        if other not in names and any(name in other for name in names)
    }
    found: dict[tuple[Sheet, int], SectionMention] = {}
    for sheet in edition.by_number.values():
        contents = {row.line for row in rows_on(sheet)}
        for line, start, end, by_number in _places(edition, sheet, numbers, names, longer):
            section, text = paragraph_at(edition.outline, sheet, line), sheet.body.texts[line]
            if line not in contents and not any(number.holds(section) for number in numbers):
                found.setdefault((sheet, line), SectionMention(sheet, section, by_number, _quoted(text, start, end)))
    return list(found.values())


def _places(
    edition: Edition, sheet: Sheet, numbers: Collection[ParagraphNumber], names: set[str], longer: set[str]
) -> Iterator[tuple[int, int, int, bool]]:
    for reference in edition.references_on(sheet):
        if (cited := cited_number(reference)) and any(number.holds(cited) for number in numbers):
            line = line_at(sheet, reference.span.start)
            offset = sheet.body.spans[line].start
            yield line, reference.span.start - offset, reference.span.end - offset, True
    wanted = {name.casefold() for name in names}
    for line, start, end in find_occurrences(sheet.body, [*names, *longer]):
        if sheet.body.texts[line][start:end].casefold() in wanted:
            yield line, start, end, False


def service_name(name: str) -> str:
    """A name without a last word such as "Service", unless too little would be left to know it by."""
    head, _, last = name.rpartition(" ")
    return head if last.casefold() in ("service", "services") and " " in head else name


def _quoted(text: str, start: int, end: int) -> str:
    before, after = text[:start], text[end:]
    before = "… " + before[-_AROUND:].partition(" ")[2] if len(before) > _AROUND else before
    after = after[:_AROUND].rpartition(" ")[0] + " …" if len(after) > _AROUND else after
    return " ".join((before + text[start:end] + after).split())
