"""A search for the paragraph that a broken reference most likely means."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from apps.integrity.rules.base import Fix
from apps.looseleaf.edition import Edition
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.numbering.paragraph_numbers import PARAGRAPH_NUMBER, ParagraphNumber
from apps.looseleaf.outline.item_levels import readings
from apps.looseleaf.outline.tree import Outline, Paragraph
from apps.looseleaf.references import Reference, ReferenceKind
from apps.looseleaf.references.resolve import line_at
from apps.looseleaf.references.section_citations import find_section_citations
from apps.looseleaf.text.body import Body, Span
from apps.looseleaf.text.headings import is_title, stems

_WORDS = r"[A-Z][\w'’/-]*(?:[ ](?:(?:of|and|for|to|in|the|by|or|&)[ ]){0,2}[A-Z][\w'’/-]*){0,9}"
_TITLE = re.compile(
    rf"""(?:[ ](?:of[ ]this[ ]\w+|above|below|herein|preceding|following))?
        (?:,?[ ](?:(?:en)?titled[ ]|headed[ ])?\(?["“](?P<quoted>[A-Z][^"”\n]{{2,80}}?)[,.]?["”]
          |[ ]\((?P<bracketed>{_WORDS})\)
          |(?:,|[ ][-–—]|:|,?[ ](?:en)?titled)?[ ](?P<bare>{_WORDS})(?=[,.;)]|[ ](?:of[ ]this|above|below)))""",
    re.VERBOSE,
)
_PRINTED = re.compile(PARAGRAPH_NUMBER)
_CONTEXT = 200  # characters on each side of the reference that may say what it is about
# In almost any sentence of a tariff, so they point nowhere.
_COMMONPLACE = stems("general service customer company carrier tariff")


def likely_target(edition: Edition, reference: Reference) -> Paragraph | None:
    """None unless one paragraph stands out: a wrong suggestion is worse than none."""
    if reference.kind is ReferenceKind.SHEET:
        return None
    if (given := title_given(reference)) and len(named := sections_titled(edition, given.words)) == 1:
        return named[0]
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


def retargeted(reference: Reference, number: ParagraphNumber) -> Fix | None:
    """The edit that makes a reference cite another section, if it prints the whole of its number."""
    (start, end), text = reference.span, reference.sheet.body.plain
    printed = _PRINTED.search(text, start, end) if reference.kind is ReferenceKind.SECTION else None
    if printed is None or str(ParagraphNumber.parse(printed[0])).casefold() != reference.target.casefold():
        return None
    return Fix(f"Change “{printed[0]}” to “{number}”", reference.sheet, ((Span(*printed.span()), str(number)),))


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


class GivenTitle(NamedTuple):
    """The title that a reference gives its section."""

    words: str
    is_marked: bool  # by quotation marks or brackets, so it cannot be the next words of the sentence


def title_given(reference: Reference) -> GivenTitle | None:
    if reference.kind is not ReferenceKind.SECTION:
        return None
    titles, end = _titles_on(reference.sheet), reference.span.end
    if end not in titles:
        titles[end] = _title_at(reference.sheet.body.plain, end)
    return titles[end]


@memoize_by_text
def _titles_on(body: Body) -> dict[int, GivenTitle | None]:
    """The titles that have been looked for in a text, by where they would begin."""
    return {}


def _title_at(text: str, start: int) -> GivenTitle | None:
    found = _TITLE.match(text, start)
    if found is None or not is_title(words := found["quoted"] or found["bracketed"] or found["bare"]):
        return None
    if found["bare"] and " " not in words and found[0] == f" {words}":
        return None  # the next word of the sentence
    return GivenTitle(words, not found["bare"]) if len(words) > 3 and stems(words) else None


def sections_titled(edition: Edition, title: str) -> list[Paragraph]:
    return edition.once(_by_title).get(frozenset(stems(title)), [])


def _by_title(edition: Edition) -> dict[frozenset[str], list[Paragraph]]:
    found = defaultdict(list)
    for number, start in edition.outline.starts.items():
        if start.number == number and start.in_full:
            found[frozenset(stems(start.title))].append(start)
    return found
