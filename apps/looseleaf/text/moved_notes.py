"""Moved-material notes: the line at the foot of a sheet that says where its text went, or came from."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.references.sheet_citations import find_sheet_citations
from apps.looseleaf.text.body import LINE_CACHE_SIZE, Body

_SUBJECT = re.compile(r"\b(?:material|matter|text|information|regulations?|rates?|provisions?)\b", re.IGNORECASE)
_CUE = re.compile(
    r"\b(?:(?P<to>now|(?:moved|transferred|relocated) to)"
    r"|(?P<from>originally|formerly|previously|(?:moved|transferred|relocated)(?: here)? from))\b",
    re.IGNORECASE,
)
_MAX_NOTE_LENGTH = 300


class MoveDirection(StrEnum):
    TO = "to"
    FROM = "from"


@dataclass(frozen=True, slots=True)
class MovedNote:
    """A note that material moved to, or from, other sheets."""

    line: int
    direction: MoveDirection
    sheets: tuple[SheetNumber, ...]


def read_moves(body: Body) -> list[MovedNote]:
    if not body.mentions("page", "sheet"):
        return []
    return [
        MovedNote(index, direction, sheets)
        for index, text in enumerate(body.texts)
        if text
        for direction, sheets in moves_in(text).items()
    ]


@lru_cache(LINE_CACHE_SIZE)
def moves_in(text: str) -> Mapping[MoveDirection, tuple[SheetNumber, ...]]:
    """The sheets that one line names, by the last word of direction that stands before each."""
    folded = text.lower() if 20 < len(text) <= _MAX_NOTE_LENGTH else ""
    citations = list(find_sheet_citations(text)) if "page" in folded or "sheet" in folded else []
    if not citations or not _SUBJECT.search(text):
        return {}
    named: dict[MoveDirection, tuple[SheetNumber, ...]] = {}
    for citation in citations:
        if cues := list(_CUE.finditer(text, 0, citation.span.start)):
            direction = MoveDirection.TO if cues[-1]["to"] else MoveDirection.FROM
            named[direction] = (*named.get(direction, ()), citation.number)
    return named
