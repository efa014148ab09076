"""Rules on section numbers that are skipped or used twice."""

from collections.abc import Iterator
from itertools import pairwise

from apps.integrity.rules.base import Finding, Severity, rule
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.tree import Paragraph

_COUNT = [str(number) for number in range(1, 100)]  # how most lists are numbered


@rule("numbering-gap", Severity.WARNING, "Section number skipped")
def skipped_numbers(edition: Edition) -> Iterator[Finding]:
    """Section numbers run on without a gap."""
    outline = edition.outline
    for parts, children in outline.children.items() if edition.complete else ():
        if not "".join(parts[1:] or "0").isdigit() or [number[-1] for number in children] == _COUNT[: len(children)]:
            continue
        starts = {int(number[-1]): number for number in children if number[-1].isdigit()}
        for before, after in pairwise(sorted({0, *starts} if parts else starts)):
            if after > before + 1 and (start := outline.starts[starts[after]]).in_full:
                parent = ParagraphNumber(parts)
                first, last = parent.child(str(before + 1)), parent.child(str(after - 1))
                if edition.printed_numbers.sheet_with(first):
                    continue
                reached = parent.child(str(after))
                skipped = f"is no {first}" if first == last else f"are no sections {first} to {last}"
                message = (
                    f"There {skipped}: the numbering jumps to {reached} on {edition.name(start.sheet)}. "
                    'Look for a missing sheet, or add the number as "Reserved for Future Use".'
                )
                yield Finding(str(first), start.sheet, message).on_line(start.line)


@rule("numbering-duplicate", Severity.WARNING, "Section number used twice")
def repeated_numbers(edition: Edition) -> Iterator[Finding]:
    """No section number is used twice, other than in a running heading."""
    first_use: dict[tuple[str, ParagraphNumber], Paragraph] = {}
    repeated: set[tuple[ParagraphNumber, int]] = set()
    for paragraph in edition.outline.paragraphs:
        if not paragraph.in_full or paragraph.continued:
            continue
        first = first_use.setdefault((edition.style.run_of(paragraph.sheet.number), paragraph.number), paragraph)
        # "2.0 General" opens Section 2; and what stands under a repeated heading is part of the same fault.
        if first is paragraph or paragraph.marker.rstrip(".").endswith(".0"):
            continue
        if not any((ancestor, id(paragraph.sheet)) in repeated for ancestor in paragraph.number.lineage):
            message = (
                f"{paragraph.number} is used on {edition.label(first.sheet)} and again on "
                f'{edition.label(paragraph.sheet)}. Renumber one, or head the second "(Cont\'d.)".'
            )
            yield Finding(str(paragraph.number), paragraph.sheet, message).on_line(paragraph.line)
        repeated.add((paragraph.number, id(paragraph.sheet)))
