"""The reverse index of references: for each section, the lines that cite it."""

from collections.abc import Iterable

from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.references.mentions import mentions_on
from apps.looseleaf.references.resolve import Reference
from apps.looseleaf.references.section_citations import SectionCitation
from apps.looseleaf.sheets import Sheet


def cited_number(reference: Reference) -> ParagraphNumber | None:
    """The number that a reference leads to.

    As the outline spells it: 2.1.A for "2.1(a)". None unless it leads to a numbered paragraph.
    """
    if reference.paragraph is None:
        return None
    target, found = ParagraphNumber.parse(reference.target), reference.paragraph.number
    return ParagraphNumber(found[: len(target)] + target[len(found) :])


def cited_by(edition: Edition, sheet: Sheet) -> dict[ParagraphNumber, list[Reference]]:
    """The references to each section that starts on this sheet, from the top of the sheet down."""
    sections = dict.fromkeys(paragraph.number[0] for paragraph in edition.outline.on(sheet))
    references = (reference for section in sections for reference in edition.once(_leading_into, section))
    leading_here = [found for found in references if found.cited_sheet is sheet and not found.sheet.left_in]
    grouped: dict[ParagraphNumber, list[Reference]] = {}
    for reference in sorted(leading_here, key=lambda found: found.paragraph.line if found.paragraph else 0):
        if number := cited_number(reference):
            grouped.setdefault(number, []).append(reference)
    return grouped


def _leading_into(edition: Edition, section: str) -> list[Reference]:
    """Only a sheet that names a top-level section can cite it, or one that stands in it and says "(a) above"."""
    citing = {*edition.outline.sections[section], *edition.once(_sections_named).get(section, ())}
    return [
        reference
        for sheet in filter(citing.__contains__, edition.sheets)
        for reference in edition.references_on(sheet)
        if reference.paragraph and reference.paragraph.number[0] == section
    ]


def _sections_named(edition: Edition) -> dict[str, list[Sheet]]:
    return sections_named(edition.sheets, edition.designation)


def sections_named(sheets: Iterable[Sheet], designation: str) -> dict[str, list[Sheet]]:
    """By top-level section, the sheets that cite a number in it."""
    named: dict[str, list[Sheet]] = {}
    for sheet in sheets:
        for citation in (mention.citation for mention in mentions_on(sheet, designation)):
            if isinstance(citation, SectionCitation) and citation.number:
                named.setdefault(citation.number[0], []).append(sheet)
    return named
