"""The parser of a revision's number: Original is 0, and 1st Revised is 1."""

import re

from apps.looseleaf.numbering.numerals import ORDINAL_WORDS, from_ordinal_words

_REVISED = r"(?:revised|revision|rev\b\.?)"

# These capture nothing, and are meant for patterns that ignore case.
ORDINAL = rf"(?:\d{{1,4}}\ ?(?:st|nd|rd|th|d)\b|{ORDINAL_WORDS}\b)"
REVISION_IN_HEADER = rf"(?:original|orig\.|(?:{ORDINAL}|\d{{1,4}})\ ?{_REVISED})"
REVISION_IN_LIST = rf"(?:{REVISION_IN_HEADER}|orig\b|{ORDINAL}|(?:{_REVISED}|release):?\ ?(?:no\.\ ?)?\d{{1,4}}\b)"

_FIGURES = re.compile(r"\d+")
_WORDS = re.compile(ORDINAL_WORDS, re.IGNORECASE)


def revision_number(text: str) -> int:
    """The number in a match of one of the patterns above."""
    if figures := _FIGURES.search(text):
        return int(figures[0])
    words = _WORDS.search(text)
    return from_ordinal_words(words[0]) if words else 0
