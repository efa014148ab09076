"""The parser of markers: the number or letter that opens a line, like "2.1" or "(A)"."""

import re
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from apps.looseleaf.numbering.numerals import from_roman
from apps.looseleaf.numbering.paragraph_numbers import LOWER_LEVEL, ParagraphNumber
from apps.looseleaf.text.body import LINE_CACHE_SIZE
from apps.looseleaf.text.headings import is_continued, is_title

# What follows a quantity, and so shows that "1.5" is not a paragraph.
UNIT = (
    r"(?:[%¢]|(?:[kmg]bps|[kmg]b|[kmg]?hz|percent|per|cents?|dollars?|miles?|feet|seconds?|minutes?|hours?|days?"
    r"|weeks?|months?|years?|times|dbm?|volts?|million|megabits?|kilobits?|inch(?:es)?|lines?|calls?)\b)"
)

_SECTION = re.compile(
    r"(?:section|part|rule|article) ?(?:no\. ?)?(?P<number>\d{1,2}(?:\.\d{1,3}){0,3}|[ivx]{1,6})(?![\w(]|\.\w)\.?",
    re.IGNORECASE,
)
_IN_FULL = re.compile(rf"\t*(?P<number>[A-Z]?[1-9]\d?\.\d{{1,3}}{LOWER_LEVEL}{{0,9}})\.?(?=\s|$|[-–—:] |,)")
_LETTERED_SECTION = re.compile(r"(?P<number>[A-Z][1-9]\d?)(?:\.(?=\s)|(?=\t))(?=\s+[A-Z]{3})")
_ITEM = re.compile(
    r"\t*(?P<open>\()?(?P<label>\d{1,2}|[A-Za-z]|[ivx]{2,5}|[IVX]{2,5})(?P<close>\)\.?|(?(open)(?!)|\.))(?=\s|$)"
)
_POINT_ITEM = re.compile(rf"\t*\.(?P<label>[1-9]\d?)\.?(?=\s(?!(?i:{UNIT}))[A-Z][a-z ])")
_BARE = re.compile(r"(?P<label>\d{1,2})(?=[ \t][A-Za-z])")
_PLAIN_WORD = re.compile(r"(?!sec|par|rul|art)[a-z]{2}[a-hj-uwyz ]|$", re.IGNORECASE)
_DASH = re.compile(r"\s*[-–—:]+\s*")
_PROSE = re.compile(r"(?:of|and|or|through|above|below|preceding|following|herein\w*|for|to|in)\b|[,;)]", re.IGNORECASE)
_QUANTITY = re.compile(UNIT, re.IGNORECASE)
_LETTERS = re.compile(r"[^\W\d_]{2}")


class MarkerForm(Enum):
    SECTION = auto()  # SECTION 2 - RULES, RULE 2 - DEPOSITS, A2. RULES
    IN_FULL = auto()  # 2.1.1
    ITEM = auto()  # (A), A., A), .1
    BARE = auto()  # 2 RULES, which is a heading only if what follows bears it out


class Marker(NamedTuple):
    """The number that opens a line, before it is known where in the outline the line belongs."""

    form: MarkerForm
    printed: str
    label: str
    rest: str
    continued: bool
    brackets: str = ""

    @property
    def number(self) -> ParagraphNumber:
        return ParagraphNumber.parse(self.label)

    @property
    def opens_like_a_title(self) -> bool:
        """Whether a title follows the number. It is false for "1.5 Mbps", "3.10 (monthly)" and a number alone."""
        first_cell = self.rest.split("\t")[0]
        return (
            _LETTERS.search(first_cell) is not None
            and not (first_cell[0].islower() or first_cell[0] in "($")
            and not (len(self.label.split(".")) == 2 and _QUANTITY.match(first_cell))
        ) or self.continued


@lru_cache(LINE_CACHE_SIZE)
def read_marker(line: str) -> Marker | None:
    if _PLAIN_WORD.match(line):
        return None
    if match := _SECTION.match(line):
        return _section(line, match)
    if match := _LETTERED_SECTION.match(line):
        return _marker(MarkerForm.SECTION, line, match, match["number"])
    if match := _IN_FULL.match(line):
        return _marker(MarkerForm.IN_FULL, line, match, match["number"])
    if match := _ITEM.match(line):
        return _marker(MarkerForm.ITEM, line, match, match["label"], (match["open"] or "") + match["close"][0])
    if match := _POINT_ITEM.match(line):
        return _marker(MarkerForm.ITEM, line, match, match["label"], ".1")
    if match := _BARE.match(line):
        return _marker(MarkerForm.BARE, line, match, match["label"])
    return None


def _section(line: str, match: re.Match[str]) -> Marker | None:
    """A heading, unless it is a sentence that begins with a reference."""
    label = match["number"] if match["number"][0].isdigit() else str(from_roman(match["number"]) or "")
    after = line[match.end() :]
    marker = _marker(MarkerForm.SECTION, line, match, label)
    is_heading = _DASH.match(after) or (is_title(marker.rest) and not _PROSE.match(after.strip()))
    return marker if label and (is_heading or (marker.continued and len(after) < 20)) else None


def _marker(form: MarkerForm, line: str, match: re.Match[str], label: str, brackets: str = "") -> Marker:
    after = line[match.end() :]
    dash = _DASH.match(after)
    rest = after[dash.end() :] if dash else after.strip()
    return Marker(form, match[0], label, rest, is_continued(rest[:160]), brackets)
