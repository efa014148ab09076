"""Finding "Page 14" and "Sheets 8, 9 and 10"."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from apps.looseleaf.body import Span
from apps.looseleaf.markers import UNIT
from apps.looseleaf.references.context import LIST_JOIN
from apps.looseleaf.sheet_numbers import NUMBERED_SHEET, SheetNumber

_NUMBER = rf"(?P<number>{NUMBERED_SHEET})(?![\w/]|[.,]\d{{3}}|\.\d|\s?{UNIT})"
_FIRST = re.compile(rf"\b(?:page|sheet)(?P<plural>s)?(?: nos?\.| numbers?)?[ \n]{{1,2}}{_NUMBER}", re.IGNORECASE)
_NEXT = re.compile(rf"{LIST_JOIN}(?P<named>(?:page|sheet)\s+)?{_NUMBER}", re.IGNORECASE)
_COUNTED = re.compile(r"\b(?:per|each|web|first|additional|white|yellow)\s$", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class SheetCitation:
    number: SheetNumber
    span: Span
    phrase: Span  # the whole list that it is a member of


def find_sheet_citations(text: str) -> Iterator[SheetCitation]:
    position = 0
    while first := _FIRST.search(text, position):
        members = [(first["number"], Span(first.start(), first.end()))]
        position = first.end()
        while (member := _NEXT.match(text, position)) and (first["plural"] or member["named"]):
            members.append((member["number"], Span(*member.span("number"))))
            position = member.end()
        if not _COUNTED.search(text, max(0, first.start() - 12), first.start()):
            for printed, span in members:
                if number := SheetNumber.read(printed):
                    yield SheetCitation(number, span, Span(first.start(), position))
