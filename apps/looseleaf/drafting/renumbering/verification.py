"""The verification of a renumbering: the result is parsed again, and refused unless it says what it did before."""

import re
from collections import Counter
from collections.abc import Mapping
from itertools import pairwise
from textwrap import shorten

from apps.looseleaf.drafting.moving import SheetLine
from apps.looseleaf.drafting.renumbering.numbers import NewNumbers
from apps.looseleaf.drafting.renumbering.placing import body_of
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.tree import Outline
from apps.looseleaf.references import Reference, ReferenceKind, ReferenceStatus
from apps.looseleaf.references.cited_by import cited_number
from apps.looseleaf.references.resolve import line_at
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import Sheet

_THROUGH = re.compile(r"(?:,?\s(?:above|below|preceding|following))?,?\s*(?:through|thru|to|[-–—])\s*", re.IGNORECASE)


def verify_paragraphs(meant: Mapping[SheetLine, ParagraphNumber], after: Edition) -> None:
    read = Counter((number, at.written) for at, number in body_of(after.outline, after.sheets).items())
    for at, number in meant.items():
        read[number, at.written] -= 1
        # A table that is joined up again loses its repeated heading row.
        if read[number, at.written] < 0 and at.table != at:
            raise Refused(
                f'"{shorten(at.sheet.body.texts[at.line], 60, placeholder=" …")}" on {after.name(at.sheet)} would not '
                f"be read as part of {number or 'the front matter'}. Choose a number that follows on from its "
                "neighbors, or make this change by hand."
            )


def verify_references(before: Edition, relabeled: Mapping[Sheet, Sheet], after: Edition, numbers: NewNumbers) -> None:
    read = Counter(_lead(reference, reference.sheet, cited_number(reference)) for reference in _sound(after))
    for reference in _sound(before):
        cited = cited_number(reference)
        lead = _lead(reference, relabeled[reference.sheet], cited and numbers.of(cited))
        read[lead] -= 1
        if read[lead] < 0:
            raise Refused(
                f'"{reference.text}" on {before.name(reference.sheet)} would no longer reach the paragraph that it '
                f'means. Write it in full first, as "Section {cited or reference.target}".'
            )


def verify_ranges(before: Edition, after: Edition, numbers: NewNumbers) -> None:
    for first, last in pairwise(before.references):
        start, end, text = cited_number(first), cited_number(last), first.sheet.body.plain
        if start and end and first.sheet is last.sheet and _THROUGH.fullmatch(text, first.span.end, last.span.start):
            covered = set(map(numbers.of, _between(before.outline, start, end)))
            if covered != _between(after.outline, numbers.of(start), numbers.of(end)):
                words = " ".join(text[first.span.start : last.span.end].split())
                raise Refused(
                    f'The range "{words}" on {before.name(first.sheet)} would cover other paragraphs than it does now. '
                    "Reword it as a list first."
                )


def _sound(edition: Edition) -> list[Reference]:
    inward = (
        reference
        for reference in edition.references
        if reference.kind in (ReferenceKind.SECTION, ReferenceKind.RELATIVE)
    )
    return [reference for reference in inward if reference.status is not ReferenceStatus.MISSING]


def _lead(reference: Reference, sheet: Sheet, cited: ParagraphNumber | None) -> tuple[str, ParagraphNumber | None]:
    """The citing line, as `sheet` has it, and where it leads."""
    return sheet.body.texts[line_at(reference.sheet, reference.span.start)], cited


def _between(outline: Outline, start: ParagraphNumber, end: ParagraphNumber) -> set[ParagraphNumber]:
    order = list(outline.starts)
    inside = order[order.index(start) : order.index(end) + 1] if start in order and end in order else []
    return {*inside, *filter(end.holds, order)}
