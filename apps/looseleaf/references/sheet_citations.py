"""The parser of sheet citations, like "Page 14" and "Sheets 8, 9 and 10"."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from apps.looseleaf.numbering.sheet_numbers import NUMBERED_SHEET, PREFIXED_SHEET, SheetNumber
from apps.looseleaf.outline.markers import UNIT
from apps.looseleaf.references.context import LIST_JOIN
from apps.looseleaf.text.body import Span
from apps.looseleaf.text.prefilter import matches_at, word_offsets

_NUMBER = rf"(?P<number>{NUMBERED_SHEET}|(?<!\n){PREFIXED_SHEET})(?![\w/]|[.,]\d{{3}}|\.\d|\s?{UNIT})"
_FIRST = re.compile(rf"\b(?:page|sheet)(?P<plural>s)?(?: nos?\.| numbers?)?[ \n]{{1,2}}{_NUMBER}", re.IGNORECASE)
_NEXT = re.compile(rf"{LIST_JOIN}(?P<named>(?:page|sheet)\s+)?{_NUMBER}", re.IGNORECASE)
_COUNTED = re.compile(r"\b(?:per|each|web|first|additional|white|yellow)\s$", re.IGNORECASE)
# "Page 1 of 3" and "page 2 of the bill" are not sheets of a tariff.
_OF_SOMETHING_ELSE = re.compile(
    r"\s+of\s+(?:\d|(?:[\w'’]+\s+){1,3}(?:bill|invoice|statement|directory|application|form)s?\b)", re.IGNORECASE
)
# Labels with nothing else on their line head a sheet that stands for several; "Sheet No." alone heads a column.
_ONLY_LABELS = re.compile(
    r"\s*(?:(?:(?:original|\w+ revised) (?:page|sheet)(?: no\.)? \S++\s*+)++|(?:page|sheet)(?: no\.)?)", re.IGNORECASE
)
_SECTION_BEFORE = re.compile(r"section (\d{1,2}),? (?:original |\w+ revised )?\Z", re.IGNORECASE)
_SECTION_AFTER = re.compile(r",? (?:of|in) section (\d{1,2})\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class SheetCitation:
    number: SheetNumber
    span: Span
    phrase: Span  # the whole list that it is a member of
    section: int | None = None  # as in "Section 3, Page 2"


def find_sheet_citations(text: str) -> Iterator[SheetCitation]:
    position = 0
    for first in matches_at(_FIRST, text, word_offsets(text, "page", "sheet")):
        if first.start() < position:
            continue
        members = [(first["number"], Span(first.start(), first.end()))]
        position = first.end()
        while (member := _NEXT.match(text, position)) and (first["plural"] or member["named"]):
            members.append((member["number"], Span(*member.span("number"))))
            position = member.end()
        before = text[max(0, first.start() - 40) : first.start()]
        line = text[text.rfind("\n", 0, first.start()) + 1 :][:400].partition("\n")[0]
        if "\t" in line and "\n" in first[0]:  # a column's heading, and the next row
            continue
        if _ONLY_LABELS.fullmatch(line) or _COUNTED.search(before) or _OF_SOMETHING_ELSE.match(text, position):
            continue
        section = _SECTION_BEFORE.search(before) or _SECTION_AFTER.match(text, position)
        for printed, span in members:
            if number := SheetNumber.read(printed):
                yield SheetCitation(number, span, Span(first.start(), position), int(section[1]) if section else None)
