"""References, seen from the paragraph that they lead to."""

from collections.abc import Iterable

from apps.looseleaf.paragraph_numbers import ParagraphNumber
from apps.looseleaf.references.resolve import Reference
from apps.looseleaf.sheets import Sheet


def cited_number(reference: Reference) -> ParagraphNumber | None:
    """As the outline spells it: 2.1.A for "2.1(a)". None unless it leads to a numbered paragraph."""
    if reference.paragraph is None:
        return None
    target, found = ParagraphNumber.parse(reference.target), reference.paragraph.number
    return ParagraphNumber(found[: len(target)] + target[len(found) :])


def cited_by(references: Iterable[Reference], sheet: Sheet) -> dict[ParagraphNumber, list[Reference]]:
    """The references to each section that starts on this sheet, from the top of the sheet down."""
    leading_here = [found for found in references if found.cited_sheet is sheet and not found.sheet.left_in]
    grouped: dict[ParagraphNumber, list[Reference]] = {}
    for reference in sorted(leading_here, key=lambda found: found.paragraph.line if found.paragraph else 0):
        if number := cited_number(reference):
            grouped.setdefault(number, []).append(reference)
    return grouped
