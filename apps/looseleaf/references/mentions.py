"""The citations on one sheet, with all that can be told of them without looking at any other."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from apps.looseleaf.front_matter.contents import read_rows
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.references.context import is_external, is_numbering_example
from apps.looseleaf.references.relative_citations import RelativeCitation, find_relative_citations
from apps.looseleaf.references.section_citations import SectionCitation, find_section_citations
from apps.looseleaf.references.sheet_citations import SheetCitation, find_sheet_citations
from apps.looseleaf.text.body import Body

Citation = SectionCitation | RelativeCitation | SheetCitation


class Mention(NamedTuple):
    """A citation on a sheet, before its target is looked up."""

    citation: Citation
    words: str
    line: int
    opens: int | None  # the line that its phrase opens, and so may be the heading of
    external: bool


@memoize_by_text
def mentions_on(body: Body, designation: str) -> tuple[Mention, ...]:
    """A sheet's citations in order, without those in a table of contents or given as examples."""
    text = body.plain
    citations = sorted(_citations(text), key=lambda citation: citation.span.start)
    contents = {row.line for row in read_rows(body)} if citations else set()
    mentions = []
    for citation in citations:
        start, end = citation.phrase
        line = line_in(body, start)
        if line not in contents and not is_numbering_example(text, start):
            external = is_external(text, start, end, designation)
            shown = citation.phrase if isinstance(citation, RelativeCitation) and not external else citation.span
            words = " ".join(text[shown.start : shown.end].split())
            opens = line if body.spans[line].start == start else None
            mentions.append(Mention(citation, words, line_in(body, citation.span.start), opens, external))
    return tuple(mentions)


def line_in(body: Body, offset: int) -> int:
    return bisect_right(body.spans, offset, key=lambda span: span.start) - 1


def _citations(text: str) -> Iterator[Citation]:
    sections = list(find_section_citations(text))
    yield from sections
    # The "(A) above" of "2.5.5 (A) above" is already spoken for.
    taken = {offset for citation in sections for offset in range(citation.span.start, citation.span.end)}
    yield from (citation for citation in find_relative_citations(text) if citation.span.start not in taken)
    yield from find_sheet_citations(text)
