"""The parser of section citations, like "Section 2.7.3" and "as set forth in 2.10.4", with lists and ranges."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from apps.looseleaf.numbering.numerals import from_roman
from apps.looseleaf.numbering.paragraph_numbers import LOWER_LEVEL, PARAGRAPH_NUMBER, ParagraphNumber
from apps.looseleaf.outline.markers import UNIT
from apps.looseleaf.references.context import LIST_JOIN
from apps.looseleaf.text.body import Span
from apps.looseleaf.text.prefilter import word_offsets

DIRECTION = r"(?:above|below|preceding|following)"
# A direction that ends its phrase, unlike those of "1.5 above the prime rate" and "two (2) preceding months".
POINTER = rf"""(?i:{DIRECTION}(?=\s?[.,;:)]|[ ]?(?:\n|\Z)
    |\s+(?:and|or|is|are|will|shall|may|must|for|in|to|of|do(?:es)?|appl(?:y|ies)|ha(?:s|ve)|if|when|unless)\b))"""

_FLAGS = re.VERBOSE | re.IGNORECASE
_KEYWORD = r"(?:(?:sub-?)?(?:section|paragraph)(?:s|\(s\))?|sec(?:ts?|s)?\.|paras?\.|§§?|rules?)"
_END = r"(?![\w%+]|/\d(?!\d?\.\d)|[.,:]\d|-[a-z])"
_NO_UNIT = rf"(?!/\D|\s?(?i:(?:business\ |working\ |calendar\ )?{UNIT}))"
_PHRASE_ENDS = rf"(?=[.,;:)]|$|\s+(?i:{DIRECTION}|of|and|or|through|herein)\b)"
# "2.5.5 (A) above" cites item A; in "under 2.5 (a) the Customer ..." a list begins.
_SPACED_ITEM = rf"""(?:(?:\ |,\ (?i:(?:sub)?paragraph|subsection|item)\ )
    (?:(?:\((?:\d{{1,2}}|[A-Za-z]|[ivx]{{2,4}})\)\ ?){{1,4}}(?<!\ )|[A-Z]{LOWER_LEVEL}{{0,3}}){_PHRASE_ENDS})?"""
_NUMBER = rf"(?:[A-Z](?=[1-9]))?{PARAGRAPH_NUMBER}{_SPACED_ITEM}"
_ROMAN = rf"[IVX]{{1,6}}(?:{LOWER_LEVEL}{{1,6}}|{_PHRASE_ENDS}|(?<=[IVX]{{2}}))"

_DOTTED = re.compile(r"\.(?<=\d\.)(?<![.$]\d\.)(?<!\D0\.)(?<![.$]\d\d\.)\d")
_OPENING = re.compile(
    rf"""(?<![\w-])
         (?:(?P<keyword>(?i:{_KEYWORD}))(?i:\s+nos?\.)?\s{{0,3}}(?=[\dIVX]|[A-Z][1-9])
           |(?<![.,$/\#])(?=[A-Z]?[1-9]\d?\.\d))""",
    re.VERBOSE,
)
_FIRST = re.compile(rf"(?:{_NUMBER}|{_ROMAN}){_END}", re.VERBOSE | re.MULTILINE)
_OPENS_A_PARAGRAPH = re.compile(r"(?:\A|(?<=\n\n))[A-Z]?[\d.]{3,20} (?:\[|[A-Z][a-z])")
_CODE_SECTION = re.compile(r"\d+(?:[.-]\d+[A-Za-z]?){0,4}(?:\(\w{1,4}\)){0,5}")
_NEXT = re.compile(
    rf"""(?:\s\([A-Z][\w\ ]{{3,40}}\)|,?\s(?i:{DIRECTION}))?
         (?P<join>(?i:{LIST_JOIN})|(?:/|;\ (?:and\ |or\ )?)(?=\d\d?\.\d(?:[\d.]{{0,12}}(?:[;,/)]|\.\s|\Z))))
         (?:(?P<keyword>(?i:{_KEYWORD}))\s{{0,3}})?
         (?:(?P<number>{_NUMBER}|(?=[IVX]{{2}}|V){_ROMAN}){_END}(?(keyword)|{_NO_UNIT})
           |(?P<item>\(\w{{1,4}}\)(?!\ (?i:the|an?|if|any)\b)|[A-Z]{_PHRASE_ENDS}|[B-HJ-Z](?=\s[a-z])))""",
    re.VERBOSE,
)
_ITEM_OF = re.compile(
    rf"(?i:{_KEYWORD}|items?)\s+(?P<item>(?:\(\w{{1,4}}\)|[A-Z]|\d\d?){LOWER_LEVEL}{{0,4}})\.?\s+(?i:of)\s+$"
)
_ITEM_WORD = re.compile(r"(?i:(?:sub)?paragraph|subsection|item)")

_PREPOSITION = re.compile(
    r"""\b(?:(?<!result\ )(?<!results\ )(?P<place>in|under)
           |see|to|with|by|of|per|from|also|and|or|notwithstanding)\s{1,3}\Z""",
    _FLAGS,
)
_REFERS = re.compile(
    r"""(?:(?:forth|out|described|specified|defined|stated|listed|shown|found|outlined|contained|provided|for|to
             |noted|detailed|identified|referenced|indicated|discussed|explained)\s+(?:in|under)
          |(?:found|forth|listed|located)\s+at
          |(?:pursuant|refer|according|subject)\s+to|(?:accordance|compliance)\s+with|provisions\s+of|\bsee(?:\s+also)?
       )\s+\Z""",
    _FLAGS,
)
_POINTS = re.compile(rf"\.?,?\s{{0,3}}\(?(?:{POINTER}|herein\w*|hereof|of\s+this\s+(?:tariff|price|section))", _FLAGS)
_POINTS_LOOSELY = re.compile(rf",?\s{{1,3}}{DIRECTION}\b", _FLAGS)
_CLAUSE_GOES_ON = re.compile(r"\.?(?:\s*$|[,;)]|\s+(?:and|or|are|is|for|will|shall|appl(?:y|ies)|that)\b)|\.\s", _FLAGS)
_DATE = re.compile(r"\d\d?\.\d\d?\.(?:0\d|[6-9]\d)")
_MEASURED = re.compile(rf"(?:{LIST_JOIN}[\d.]{{1,9}}){{0,6}}(?:/|\s?{UNIT})", _FLAGS)


@dataclass(frozen=True, slots=True)
class SectionCitation:
    number: ParagraphNumber | None  # None for a number that only a statute or a code would have
    span: Span
    phrase: Span  # the whole list that it is a member of
    as_rule: bool = False  # "Rule 7", which is the tariff's own only if it is divided into rules
    in_roman: bool = False


def find_section_citations(text: str) -> Iterator[SectionCitation]:
    position = 0
    for candidate in _candidates(text):
        if candidate < position or not (opening := _OPENING.match(text, candidate)):
            continue
        start, at, position = opening.start(), opening.end(), opening.end() + 1
        keyword = (opening["keyword"] or "").casefold()
        plural = keyword.rstrip(".)").endswith(("s", "§§"))
        as_rule = keyword.startswith("rule")
        code = _CODE_SECTION.match(text, at)
        if keyword and code and _is_code_section(code[0], plural):
            position = code.end()
            yield SectionCitation(None, Span(start, position), Span(start, position), as_rule)
        elif first := _FIRST.match(text, at):
            members = _members(text, first, start, plural)
            number, end = members[0][0], members[-1][1].end
            # "Paragraph 3" is an item of the list at hand, not Section 3.
            is_item = len(number) == 1 and keyword.startswith(("para", "sub"))
            if not is_item and (keyword or _is_cited(text, first, number, end)):
                phrase = Span(members[0][1].start, end)
                in_roman = first[0][0] in "IVX" and not number.series
                yield from (SectionCitation(member, span, phrase, as_rule, in_roman) for member, span in members)
            position = end


def _candidates(text: str) -> list[int]:
    """Where a citation might open."""
    numbers = [dot.start() - 1 - text[dot.start() - 2 : dot.start() - 1].isdigit() for dot in _DOTTED.finditer(text)]
    numbers = [at - (at > 0 and text[at - 1].isupper()) for at in numbers]
    in_sentences = [at for at in numbers if not _OPENS_A_PARAGRAPH.match(text, at)]
    return sorted([*word_offsets(text, "sec", "sub-", "subp", "subsec", "para", "§", "rule"), *in_sentences])


def _members(text: str, first: re.Match[str], start: int, plural: bool) -> list[tuple[ParagraphNumber, Span]]:
    number = _number(first[0])
    if item := _ITEM_OF.search(text, max(0, start - 40), start):
        labels = ParagraphNumber.parse(item["item"]).parts
        if not (labels[0].isdigit() and len(labels) > 1):
            number, start = ParagraphNumber(number.parts + labels), item.start()
    members = [(number, Span(start, first.end()))]
    while member := _NEXT.match(text, members[-1][1].end):
        last, end = members[-1][0], members[-1][1].end
        if member["item"]:
            label = member["item"].strip("()")
            if text[end - 1].isdigit() or len(last) == 1 or not _are_alike(label, last.parts[-1]):
                break
            members.append((last.parent.child(label), Span(*member.span("item"))))
        elif _goes_on_the_list(member, last, plural):
            begins = member.start("keyword" if member["keyword"] else "number")
            members.append((_number(member["number"]), Span(begins, member.end())))
        else:
            break
    return members


def _number(printed: str) -> ParagraphNumber:
    first, *rest = ParagraphNumber.parse(_ITEM_WORD.sub("", printed)).parts
    return ParagraphNumber((str(from_roman(first) or first), *rest))


def _are_alike(label: str, other: str) -> bool:
    return (label.isdigit(), label.isupper()) == (other.isdigit(), other.isupper())


def _goes_on_the_list(member: re.Match[str], last: ParagraphNumber, plural: bool) -> bool:
    """False for the 800 of "Section 4 - 800 Service" and the 10 of "Section 2.6, 10 copies"."""
    printed, join = member["number"], member["join"].strip()
    if member["keyword"] or ("." in printed and printed[0] != "0"):
        return True
    is_section = printed[0] != "0" and (len(printed) < 3 or not printed.isdigit())
    return is_section and (plural or (len(last) == 1 and join[0].isalpha()))


def _is_code_section(printed: str, plural: bool) -> bool:
    """251(b), 64.1100 and 39-3-11: no tariff numbers its sections so."""
    figures = re.findall(r"\d+", printed)
    is_range = printed.count("-") == 1 and (plural or printed.count(".") > 1) and len(figures[-1]) < 3
    return len(figures[0]) > 2 or any(len(figure) > 3 for figure in figures) or ("-" in printed and not is_range)


def _is_cited(text: str, first: re.Match[str], number: ParagraphNumber, end: int) -> bool:
    """Whether a number with no "Section" before it is a reference, rather than a rate or a speed."""
    if len(number) < 3 and _MEASURED.match(text, first.end()):
        return False
    before = text[max(0, first.start() - 24) : first.start()]
    if _POINTS.match(text, end):
        return not before.endswith("$ ")
    if _REFERS.search(before):
        return True
    preposition = _PREPOSITION.search(before)
    if preposition is None or _DATE.fullmatch(first[0]):
        return False
    if len(number) > 2:
        # A list item may end on "and", and the next paragraph open with its own number.
        return not (before.endswith("\n") and preposition[0].strip().casefold() in ("and", "or"))
    goes_on = _CLAUSE_GOES_ON.match(text, end) or _POINTS_LOOSELY.match(text, end)
    return bool(preposition["place"] and goes_on)
