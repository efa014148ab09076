"""The parser of relative citations, like "(a) above" and "paragraphs (B) and (C)"."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from apps.looseleaf.numbering.paragraph_numbers import LOWER_LEVEL, ParagraphNumber
from apps.looseleaf.references.context import LIST_JOIN
from apps.looseleaf.references.section_citations import DIRECTION, POINTER
from apps.looseleaf.text.body import Span
from apps.looseleaf.text.prefilter import matches_at, word_offsets

# Every relative citation ends on one of the first words, or begins with one of the second.
_CLOSING_WORDS = ("above", "below", "preceding", "following", "of this s", "of this p")
_OPENING_WORDS = ("paragraph", "item", "section (", "sections (")
_MAX_LIST_LENGTH = 100  # characters
_LABEL = r"(?:\d{1,2}|[A-Za-z]|[ivx]{2,5}|[IVX]{2,5})"
_ITEM = rf"""(?:\({_LABEL}\)|{_LABEL}\)|(?:[A-Z]|\d\d?(?!\.\d))(?![\w'’-])){LOWER_LEVEL}{{0,4}}
             (?:\.(?=,?\s+(?:{DIRECTION}|and|or)\b))?"""
_LABEL_AFTER_A_WORD = re.compile(r"\s(?=\(|\d|[A-Z](?![a-z])|[a-z]\)|[ivx]{2,5}\))")
_ENDS_IN_A_LABEL = re.compile(r"(?:[\d)A-Z]|\.[a-z]{1,4})\.?,?\s+$")
_ITEMS = re.compile(rf"(?<![A-Za-z]){_ITEM}", re.VERBOSE)
_PHRASE = re.compile(
    rf"""(?<![\w)])
         (?:(?i:(?P<keyword>(?:sub-?)?paragraphs?|sub-?sections?|items?|sections?(?!\s+[\dIVX]))
               |(?P<place>in|under|see|per)|with|to|of|by|from)\s{{1,3}}
           |(?<=[a-z,]\ )(?=\())
         (?P<items>{_ITEM}(?:(?i:{LIST_JOIN}){_ITEM}){{0,20}})
         (?:,?\s{{1,3}}(?P<direction>(?P<pointer>{POINTER})|(?i:{DIRECTION})\b))?""",
    re.VERBOSE,
)
# A count that is spelled out first, or a label that belongs to something other than a paragraph.
_NO_PARAGRAPH = re.compile(
    r"""\b(?:one|two|three|four|five|six|seven|eight|nine|ten|twelve|\w+teen|\w+ty
           |(?:foot)?notes?|options?|plans?|tables?|columns?|examples?)\ \Z""",
    re.VERBOSE | re.IGNORECASE,
)
_OF_THIS_PARAGRAPH = re.compile(r"\.?\s+of\s+this\s+(?:sub-?)?(?:section|paragraph)\b(?!\s\d)", re.IGNORECASE)
_PART_OF_SOMETHING = re.compile(r"\s+of\s+(?!this\s+(?:sub)?(?:section|paragraph))", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class RelativeCitation:
    labels: ParagraphNumber  # the last levels of the number meant
    looks_below: bool
    span: Span
    phrase: Span


def find_relative_citations(text: str) -> Iterator[RelativeCitation]:
    for phrase in matches_at(_PHRASE, text, _openings(text)):
        direction = (phrase["direction"] or "").casefold()
        if not _is_cited(text, phrase):
            continue
        for item in _ITEMS.finditer(text, *phrase.span("items")):
            looks_below = direction not in ("above", "preceding")
            whole = Span(phrase.start("items"), phrase.end())
            yield RelativeCitation(ParagraphNumber.parse(item[0]), looks_below, Span(*item.span()), whole)


def _openings(text: str) -> Iterator[int]:
    """A phrase begins with the word before a label, or with the label itself."""
    closings = (at for at in word_offsets(text, *_CLOSING_WORDS) if _ENDS_IN_A_LABEL.search(text, max(0, at - 9), at))
    stretches = [(max(0, at - _MAX_LIST_LENGTH), at) for at in closings]
    stretches += [(at, at + 16) for at in word_offsets(text, *_OPENING_WORDS)]
    for space in sorted({label.start() for span in stretches for label in _LABEL_AFTER_A_WORD.finditer(text, *span)}):
        start = end = len(text[max(0, space - 2) : space].rstrip()) + max(0, space - 2)
        while start > max(0, end - 16) and (text[start - 1].isalpha() or text[start - 1] == "-"):
            start -= 1
        yield from (start, space + 1)


def _is_cited(text: str, phrase: re.Match[str]) -> bool:
    first, start = phrase["items"][0], phrase.start("items")
    if _OF_THIS_PARAGRAPH.match(text, phrase.end()):
        return bool(phrase["keyword"] or phrase["place"])
    if phrase["keyword"]:
        return bool(phrase["direction"] or (first == "(" and not _PART_OF_SOMETHING.match(text, phrase.end())))
    if first.isdigit() and ")" not in phrase["items"]:
        return bool(phrase["place"] and phrase["pointer"])
    if phrase["place"]:
        return bool(phrase["direction"])
    return bool(phrase["pointer"]) and not _NO_PARAGRAPH.search(text, max(0, start - 12), start)
