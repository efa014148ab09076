"""Finding "(a) above" and "paragraphs (B) and (C)"."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from apps.looseleaf.body import Span
from apps.looseleaf.paragraph_numbers import LOWER_LEVEL, ParagraphNumber
from apps.looseleaf.references.context import LIST_JOIN
from apps.looseleaf.references.section_citations import DIRECTION

_LABEL = r"(?:\d{1,2}|[A-Za-z]|[ivx]{2,5}|[IVX]{2,5})"
_ITEM = rf"(?:\({_LABEL}\)|{_LABEL}\)|[A-Z](?![\w'’-])){LOWER_LEVEL}{{0,4}}(?:\.(?=,?\s+(?:{DIRECTION}|and|or)\b))?"
_ITEMS = re.compile(_ITEM)
_PHRASE = re.compile(
    rf"""\b(?i:(?P<keyword>(?:sub-?)?(?:paragraph|section)s?|items?)|in|under|with|to|of|by|see|per|from)\s{{1,3}}
         (?P<items>{_ITEM}(?:(?i:{LIST_JOIN}){_ITEM}){{0,20}})
         (?:,?\s{{1,3}}(?P<direction>(?i:{DIRECTION}))\b)?""",
    re.VERBOSE,
)
_PART_OF_SOMETHING = re.compile(r"\s+of\s+(?!this\s+(?:sub)?(?:section|paragraph))", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class RelativeCitation:
    labels: ParagraphNumber  # the last levels of the number meant
    looks_below: bool
    span: Span
    phrase: Span


def find_relative_citations(text: str) -> Iterator[RelativeCitation]:
    for phrase in _PHRASE.finditer(text):
        direction = (phrase["direction"] or "").casefold()
        named = phrase["keyword"] and phrase["items"][0] == "(" and not _PART_OF_SOMETHING.match(text, phrase.end())
        if not (direction or named):
            continue
        for item in _ITEMS.finditer(text, *phrase.span("items")):
            looks_below = direction not in ("above", "preceding")
            whole = Span(phrase.start("items"), phrase.end())
            yield RelativeCitation(ParagraphNumber.parse(item[0]), looks_below, Span(*item.span()), whole)
