"""Finding "Section 2.7.3", "as set forth in 2.10.4", and their lists and ranges."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from apps.looseleaf.body import Span
from apps.looseleaf.markers import UNIT
from apps.looseleaf.numerals import from_roman
from apps.looseleaf.paragraph_numbers import LOWER_LEVEL, PARAGRAPH_NUMBER, ParagraphNumber
from apps.looseleaf.references.context import LIST_JOIN

DIRECTION = r"(?:above|below|preceding|following)"

_KEYWORD = r"(?:(?:sub-?)?(?:section|paragraph)s?|secs?\.|paras?\.|§§?)"
_END = rf"(?![\w%/]|[.,:]\d|-[a-z]|\s?(?i:{UNIT}))"
# "2.5.5 (A) above" cites item A; in "under 2.5 (a) the Customer ..." a list begins.
_SPACED_ITEM = rf"(?:\ (?:\(\w{{1,4}}\))+(?=[.,;:)]|$|\s+(?i:{DIRECTION}|of|and|or|through|herein)\b))?"
_NUMBER = rf"{PARAGRAPH_NUMBER}{_SPACED_ITEM}"
_STATUTE = r"\d+(?:[.-]\d+[A-Za-z]?){0,4}(?:\(\w{1,4}\)){0,5}"

_OPENING = re.compile(
    rf"""(?:(?<![\w-])(?P<keyword>(?i:{_KEYWORD}))(?i:\s+no\.)?\s{{0,3}}(?=[\dIVX])
           |\b(?P<cue>(?i:in|under|see|to|with|by|of|per))\s{{1,3}}(?=[1-9]\d?\.\d))""",
    re.VERBOSE,
)
_FIRST = re.compile(rf"(?:{_NUMBER}|[IVX]{{1,6}}(?=[.,;)]|\s+(?i:of|{DIRECTION})\b)){_END}")
_CODE_SECTION = re.compile(_STATUTE)
_NEXT = re.compile(
    rf"""(?i:{LIST_JOIN})(?:(?P<keyword>(?i:{_KEYWORD}))\s{{0,3}})?
         (?:(?P<number>{_NUMBER}){_END}|(?P<item>\(\w{{1,4}}\)|[A-Z](?=[.,;]|\s+(?i:of|{DIRECTION})\b)))""",
    re.VERBOSE,
)
_REFERS = re.compile(
    r"(?:(?:forth|out|described|specified|defined|stated|listed|shown|found|outlined|contained|provided)\s+(?:in|under)"
    r"|(?:pursuant|refer|according)\s+to|accordance\s+with|\bsee)\s+$",
    re.IGNORECASE,
)
_POINTS = re.compile(rf",?\s*\(?(?:{DIRECTION}|herein\w*|hereof|of\s+this)\b", re.IGNORECASE)
_CLAUSE_GOES_ON = re.compile(r"\.?(?:\s*$|[,;)]|\s+(?:and|or|are|is|for|will|shall|appl(?:y|ies)|that)\b)|\.\s", re.I)
_ITEM_OF = re.compile(rf"(?i:{_KEYWORD}|items?)\s+(?P<item>\(\w{{1,4}}\)|[A-Z]){LOWER_LEVEL}{{0,4}}\.?\s+(?i:of)\s+$")


@dataclass(frozen=True, slots=True)
class SectionCitation:
    number: ParagraphNumber | None  # None for a number that only a statute or a code would have
    span: Span
    phrase: Span  # the whole list that it is a member of


def find_section_citations(text: str) -> Iterator[SectionCitation]:
    position = 0
    while opening := _OPENING.search(text, position):
        position = opening.end()
        keyword = opening["keyword"] or ""
        start = opening.start() if keyword else position
        plural = keyword.casefold().rstrip(".").endswith(("s", "§§"))
        code = _CODE_SECTION.match(text, position)
        if keyword and code and _is_code_section(code[0], plural):
            position = code.end()
            yield SectionCitation(None, Span(start, position), Span(start, position))
        elif first := _FIRST.match(text, position):
            members = _members(text, first, start, plural)
            position = members[-1][1].end
            if keyword or _is_cited(text, opening, members[0][0], position):
                yield from (SectionCitation(number, span, Span(start, position)) for number, span in members)


def _members(text: str, first: re.Match[str], start: int, plural: bool) -> list[tuple[ParagraphNumber, Span]]:
    number = ParagraphNumber.parse(str(from_roman(first[0]) or first[0]))
    if item := _ITEM_OF.search(text, max(0, start - 40), start):
        labels = ParagraphNumber.parse(text[item.start("item") : start]).parts[:-1]
        number, start = ParagraphNumber(number.parts + labels), item.start()
    members = [(number, Span(start, first.end()))]
    while member := _NEXT.match(text, members[-1][1].end):
        last = members[-1][0]
        if member["item"]:
            label = member["item"].strip("()")
            if text[members[-1][1].end - 1].isdigit() or label.isdigit() != last.parts[-1].isdigit():
                break
            members.append((last.parent.child(label), Span(*member.span("item"))))
        elif "." in member["number"] or member["keyword"] or plural or (len(last) == 1 and member[0][0] != ","):
            begins = member.start("keyword" if member["keyword"] else "number")
            members.append((ParagraphNumber.parse(member["number"]), Span(begins, member.end())))
        else:
            break
    return members


def _is_code_section(printed: str, plural: bool) -> bool:
    """251(b), 64.1100 and 39-3-11: no tariff numbers its sections so."""
    figures = re.findall(r"\d+", printed)
    is_range = printed.count("-") == 1 and (plural or printed.count(".") > 1) and len(figures[-1]) < 3
    return len(figures[0]) > 2 or any(len(figure) > 3 for figure in figures) or ("-" in printed and not is_range)


def _is_cited(text: str, opening: re.Match[str], number: ParagraphNumber, end: int) -> bool:
    """Whether a number with no "Section" before it is a reference, rather than a rate or a speed."""
    return bool(
        len(number) > 2
        or _POINTS.match(text, end)
        or _REFERS.search(text, max(0, opening.start() - 16), opening.end())
        or (opening["cue"].casefold() in ("in", "under") and _CLAUSE_GOES_ON.match(text, end))
    )
