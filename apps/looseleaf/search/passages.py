"""The split of a sheet into searchable passages: the lines of one numbered section, with its lettered items."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.contents import read_rows
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.tree import Outline
from apps.looseleaf.references import ReferenceKind
from apps.looseleaf.references.resolve import line_at
from apps.looseleaf.search.terms import SearchToken, indexed, numbered_part, section_term, section_terms, tokens
from apps.looseleaf.sheets import Sheet

IN_TITLE = "0"  # before a word's term
_RUN_IN = 5  # words: a longer opening is a sentence, not a title


class OutlineTerm(NamedTuple):
    """Words whose meaning only the outline knows: the "A." that heads 2.5.5.A, or the "(a) above" that cites it."""

    line: int
    start: int
    end: int
    term: str


class PassageText(NamedTuple):
    """One passage's lines and search terms, as the `Passage` model stores them."""

    lines: range
    section: str
    title: str
    repeats: bool  # running headings or contents, and no more
    terms: str
    places: list[OutlineTerm]


def line_tokens(sheet: Sheet, lines: range) -> Iterator[tuple[int, SearchToken]]:
    texts = sheet.body.texts
    contents = {row.line for row in read_rows(sheet.body)}
    for line in lines:
        for token in tokens(texts[line], in_table="\t" in texts[line] and line not in contents):
            yield line, token


def passages_of(edition: Edition, sheet: Sheet) -> Iterator[PassageText]:
    outline, texts = edition.outline, sheet.body.texts
    repeated = {found.line for found in outline.on(sheet) if found.continued and found.is_heading}
    repeated |= {row.line for row in read_rows(sheet.body)}
    all_places = list(_places(edition, sheet))
    worded = (line for line, text in enumerate(texts) if text)
    for number, group in groupby(worded, lambda line: numbered_part(outline.at(sheet, line))):
        own = list(group)
        lines = range(own[0], own[-1] + 1)
        found = [token for _, token in line_tokens(sheet, lines)]
        places = [place for place in all_places if place.line in lines]
        title = _title(outline, number)
        senses = {sense for token in found for sense in token.senses} | {place.term for place in places}
        senses |= {IN_TITLE + token.term for token in tokens(title)}
        terms = indexed((token.term for token in found), senses)
        yield PassageText(lines, str(number), title, repeated.issuperset(own), terms, places)


def _title(outline: Outline, number: ParagraphNumber) -> str:
    """Its own or, if it opens with a sentence, that of the section that it stands under."""
    starts = (outline.starts.get(level) for level in reversed(number.lineage))
    titled = (start for start in starts if start and (start.is_heading or len(start.title.split()) <= _RUN_IN))
    return next((start.title for start in titled if start.number.holds(number)), "")


def _places(edition: Edition, sheet: Sheet) -> Iterator[OutlineTerm]:
    for paragraph in edition.outline.on(sheet):
        for number in edition.outline.started_by(paragraph):
            yield OutlineTerm(paragraph.line, 0, len(paragraph.marker), section_term(number, "h"))
    for reference in edition.references_on(sheet):
        if reference.kind in (ReferenceKind.SECTION, ReferenceKind.RELATIVE):
            line = line_at(sheet, reference.span.start)
            start, end = (offset - sheet.body.spans[line].start for offset in reference.span)
            if reference.target[:1].isdigit():
                yield from (
                    OutlineTerm(line, start, end, term)
                    for term in section_terms(ParagraphNumber.parse(reference.target))
                )
