"""The paragraph that a broken reference most likely means."""

from collections.abc import Iterator

from apps.looseleaf.edition import Edition
from apps.looseleaf.headings import stems
from apps.looseleaf.item_levels import readings
from apps.looseleaf.outline import Paragraph
from apps.looseleaf.paragraph_numbers import ParagraphNumber
from apps.looseleaf.references import Kind, Reference
from apps.looseleaf.references.resolve import line_at

_CONTEXT = 160  # characters before the reference that say what it is about


def likely_target(edition: Edition, reference: Reference) -> Paragraph | None:
    if reference.kind is Kind.SHEET:
        return None
    here = edition.outline.at(reference.sheet, line_at(reference.sheet, reference.span.start))
    wanted = ParagraphNumber.parse(reference.target)
    if reference.kind is Kind.RELATIVE:
        return next(_relettered(edition, here, wanted.parts[0]), None)
    text = reference.sheet.body.plain
    start = max(text.rfind("\n", 0, reference.span.start), reference.span.start - _CONTEXT, 0)
    about = stems(text[start : reference.span.end + 40])
    scored = [
        (_score(paragraph, wanted, about), paragraph)
        for number, paragraph in edition.outline.starts.items()
        if len(number) == len(wanted) and number == paragraph.number and number != here and not paragraph.reserved
        if sum(ours != theirs for ours, theirs in zip(number.parts, wanted.parts, strict=True)) == 1
    ]
    scored.sort(key=lambda pair: -pair[0])
    stands_out = bool(scored) and scored[0][0] >= 1 and (len(scored) == 1 or scored[0][0] > scored[1][0])
    return scored[0][1] if stands_out else None


def _score(paragraph: Paragraph, wanted: ParagraphNumber, about: set[str]) -> float:
    """One digit off counts for something, but the words around the reference must agree with the title."""
    title = stems(paragraph.title)
    shared = len(title & about) / len(title) if title else 0.0
    pairs = zip(paragraph.number.parts, wanted.parts, strict=True)
    adjacent = any(ours.isdigit() and theirs.isdigit() and abs(int(ours) - int(theirs)) == 1 for ours, theirs in pairs)
    return 2 * shared + 0.4 * adjacent + 0.3 * (paragraph.number.parent == wanted.parent)


def _relettered(edition: Edition, here: ParagraphNumber, label: str) -> Iterator[Paragraph]:
    """ "(a) above" in a list that has since been numbered 1, 2, 3 means 1."""
    values = {way.value for way in readings(label)}
    for number, paragraph in edition.outline.starts.items():
        is_sibling = number.parent == here.parent and number != here and len(number) > 2
        if is_sibling and values & {way.value for way in readings(number.parts[-1])}:
            yield paragraph
