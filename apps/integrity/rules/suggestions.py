"""A search for the paragraph that a broken reference most likely means."""

from collections.abc import Iterator

from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.item_levels import readings
from apps.looseleaf.outline.tree import Outline, Paragraph
from apps.looseleaf.references import Reference, ReferenceKind
from apps.looseleaf.references.resolve import line_at
from apps.looseleaf.references.section_citations import find_section_citations
from apps.looseleaf.text.headings import stems

_CONTEXT = 200  # characters on each side of the reference that may say what it is about
# In almost any sentence of a tariff, so they point nowhere.
_COMMONPLACE = stems("general service customer company carrier tariff")


def likely_target(edition: Edition, reference: Reference) -> Paragraph | None:
    """None unless one paragraph stands out: a wrong suggestion is worse than none."""
    if reference.kind is ReferenceKind.SHEET:
        return None
    here = edition.outline.at(reference.sheet, line_at(reference.sheet, reference.span.start))
    wanted = ParagraphNumber.parse(reference.target)
    if reference.kind is ReferenceKind.RELATIVE:
        return next(_relettered(edition, here, wanted.parts[0]), None)
    sentence = _sentence(reference)
    about = stems(sentence)
    cited = {citation.number for citation in find_section_citations(sentence)}
    named = [
        paragraph
        for number, paragraph in _one_slip_from(wanted, edition.outline)
        if number == paragraph.number and not number.holds(here)
        if number not in cited and not paragraph.reserved and _is_named(paragraph, about)
    ]
    return named[0] if len(named) == 1 else None


def _sentence(reference: Reference) -> str:
    text, span = reference.sheet.body.plain, reference.span
    before = text[max(0, span.start - _CONTEXT) : span.start].rpartition("\n")[2].rpartition(". ")[2]
    after = text[span.end : span.end + _CONTEXT].partition("\n")[0].partition(". ")[0]
    return before + text[span.start : span.end] + after


def _one_slip_from(wanted: ParagraphNumber, outline: Outline) -> Iterator[tuple[ParagraphNumber, Paragraph]]:
    """The paragraphs whose numbers differ from this one at a single level."""
    for depth in range(len(wanted)):
        for sibling in outline.children.get(wanted[:depth], ()):
            number = ParagraphNumber(sibling + wanted[depth + 1 :])
            if number != wanted and number in outline.starts:
                yield number, outline.starts[number]


def _is_named(paragraph: Paragraph, about: set[str]) -> bool:
    """Whether the sentence has every telling word of the paragraph's title."""
    title = stems(paragraph.title) - _COMMONPLACE
    return bool(title) and title <= about


def _relettered(edition: Edition, here: ParagraphNumber, label: str) -> Iterator[Paragraph]:
    """ "(a) above" in a list that has since been numbered 1, 2, 3 means 1."""
    values = {way.value for way in readings(label)}
    for number in edition.outline.children.get(here.parent, ()):
        if number != here and len(number) > 2 and values & {way.value for way in readings(number[-1])}:
            yield edition.outline.starts[number]
