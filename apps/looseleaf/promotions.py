"""A parser of the promotions that a tariff offers, and of their first and last days."""

import re
from calendar import monthrange
from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum

from apps.looseleaf.dates import MONTHS, month_number, printed_day
from apps.looseleaf.edition import Edition
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.tree import Outline, Paragraph
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body
from apps.looseleaf.text.headings import is_reserved

_PROMOTION = re.compile(r"\bpromo(?:tion(?:al|s)?|s)?\b|\bspecial offer(?:ing)?s?\b", re.IGNORECASE)
# A heading made of these words alone names the subject, and no one promotion.
_GENERAL_WORDS = re.compile(
    r"""\b(?:promo\w*|special|offer\w*|general|rates?|programs?|services?|trials?|market|and|of|current|temporary
           |terms|conditions|regulations|descriptions?|discounts?|campaigns?|notice|applica\w+|eligibility)\b|\W""",
    re.VERBOSE | re.IGNORECASE,
)
_ALLOWS = re.compile(
    r"from time to time|reserves the right|\bmay\b[^.]{0,60}\b(?:offer|engage|conduct|establish|run)\b[^.]{0,80}promot",
    re.IGNORECASE,
)
_OFFERS = re.compile(r"\b(?:this|following)\s(?:\w+\s){0,2}(?:promotion|offer)\b", re.IGNORECASE)
_SENTENCE_END = re.compile(r"(?<=[a-z\d)]\.)(?<![ap]\.m\.)\s(?=[A-Z])")


class PromotionStatus(StrEnum):
    COMING = "not yet begun"
    RUNNING = "running"
    ENDED = "ended"
    OPEN_ENDED = "no end date"
    BACKWARDS = "ends before it starts"


@dataclass(frozen=True)
class Promotion:
    """A promotional offer: its section, and the dates that its text gives."""

    section: ParagraphNumber
    title: str
    sheet: Sheet
    line: int  # of its heading
    starts: date | None
    ends: date | None  # its last day: the latest, if the text gives several
    drafted: bool  # a draft adds it, or changes its words

    def status_on(self, day: date) -> PromotionStatus:
        if self.starts and self.ends and self.ends < self.starts:
            return PromotionStatus.BACKWARDS
        if self.starts and day < self.starts:
            return PromotionStatus.COMING
        if self.ends is None:
            return PromotionStatus.OPEN_ENDED
        return PromotionStatus.ENDED if self.ends < day else PromotionStatus.RUNNING


def promotions_in(edition: Edition) -> list[Promotion]:
    speaking = set(filter(_speaks_of_promotions, edition.sheets))
    if not speaking:
        return []
    outline = edition.outline
    titled = (start for sheet in speaking for start in outline.on(sheet) if _is_promotional(start))
    headed = {start.number for start in titled if outline.start_of(start.number) is start}
    nearby = speaking.union(*(outline.sections[section] for section in {number[0] for number in headed}))
    lines: dict[Paragraph, list[tuple[Sheet, str]]] = defaultdict(list)
    for sheet in (edition.by_number[number] for number in sorted({sheet.number for sheet in nearby})):
        numbers = [outline.at(sheet, -1), *[paragraph.number for paragraph in outline.on(sheet)]]
        if sheet in speaking or any(not headed.isdisjoint(number.lineage) for number in numbers):
            for index, text in enumerate(sheet.body.texts):
                if text and (number := outline.at(sheet, index)):
                    lines[_owner(outline, number, headed)].append((sheet, text))
    found = (_read(start, text, not headed.isdisjoint(start.number.lineage)) for start, text in lines.items())
    return [promotion for promotion in found if promotion]


@memoize_by_text
def _speaks_of_promotions(body: Body) -> bool:
    return body.mentions("promo", "special offer")


def _is_promotional(start: Paragraph) -> bool:
    """Its heading says so, or the title that is run into its first line."""
    return bool(_PROMOTION.search(start.title)) and (start.is_heading or start.title.istitle())


def _is_named(start: Paragraph) -> bool:
    """Like "Spring Promotion", and unlike "Promotional Offerings"."""
    return bool(_GENERAL_WORDS.sub("", start.title)) and not re.search(
        r"(?i)(?:promotion|offer|offering)s\b", start.title
    )


def _owner(outline: Outline, number: ParagraphNumber, headed: set[ParagraphNumber]) -> Paragraph:
    """The heading of the promotion that a line would be part of."""
    starts = list(filter(None, map(outline.start_of, number.lineage)))
    path = [start for depth, start in enumerate(starts, 1) if len(start.number) == depth]
    for depth in reversed(range(len(path))):
        if path[depth].number in headed:
            if _is_named(path[depth]):
                return path[depth]
            above = [start for start in path[:depth] if start.number in headed and _is_named(start)]
            return above[-1] if above else path[min(depth + 1, len(path) - 1)]
    return next((start for start in reversed(path) if start.in_full), starts[-1])


def _read(start: Paragraph, lines: list[tuple[Sheet, str]], is_headed: bool) -> Promotion | None:
    starts: list[date] = []
    ends: list[date] = []
    for _, line in lines:
        for sentence in _SENTENCE_END.split(line):
            is_about = (
                is_headed or _PROMOTION.search(sentence) or (_OFFERS.search(sentence) and _PROMOTION.search(line))
            )
            if is_about and not _ALLOWS.search(sentence):
                first, last = period_in(sentence)
                starts, ends = starts + first, ends + last
    text = "\n".join(line for _, line in lines)
    is_one = (_is_promotional(start) and _is_named(start)) or (
        start.is_heading and _is_named(start) and _OFFERS.search(text)
    )
    if is_reserved(start.title) or not (starts or ends or (is_headed and is_one and not _ALLOWS.search(text))):
        return None
    drafted = any(sheet.drafted and not (sheet.previous and line in sheet.previous.body.texts) for sheet, line in lines)
    first_day, last_day = min(starts, default=None), max(ends, default=None)
    return Promotion(start.number, start.title, start.sheet, start.line, first_day, last_day, drafted)


_FLAGS = re.VERBOSE | re.IGNORECASE
_DATE = re.compile(
    rf"""\b(?:(?P<name>{"|".join(MONTHS)})[a-z]{{0,6}}\.?\s(?P<day>\d\d?)(?:st|nd|rd|th)?\b(?:,?\s?(?P<year>(?:19|2[01])\d\d))?
           |(?P<figures>\d\d?[/-]\d\d?[/-](?:19|2[01])?\d\d)|(?P<iso>(?:19|2[01])\d\d-\d\d-\d\d))\b""",
    _FLAGS,
)
_FILLER = r"(?:\s(?:on|at|as|of|is|midnight|and\ including|[\d:]{1,5}\ ?[ap]\.?m\.?))*[:,]?\s\Z"
_STARTS = re.compile(
    rf"\b(?:from|between|effective|(?:begin|start|commenc)\w*(?:\ date)?|on\ or\ after|(?P<after>after)){_FILLER}",
    _FLAGS,
)
_ENDS = re.compile(
    rf"""\b(?:through|thru|until|(?:expir\w+|end(?:s|ed|ing)?|terminat\w+|conclud\w+)(?:\ date)?|extended\ to|by
           |on\ or\ before|later\ than|(?P<before>before|prior\ to)){_FILLER}""",
    _FLAGS,
)
_CLOSES = re.compile(r"\b(?:not?|expir\w+|ends?|discontinued|withdrawn)\b[^,;]*\Z", _FLAGS)  # "not offered after"
_JOIN = re.compile(r",?\s?(?:to|and|through|thru|until|[-–—])\s?", _FLAGS)
_LENGTH = r"for\s(?:a\ period\ of\s)?(?:[a-z-]+\s)?\(?(?P<count>\d{1,3})\)?\s(?:calendar\s)?(?P<unit>day|week|month)s?"
_LENGTH_BEFORE = re.compile(rf"{_LENGTH},?\s(?:from|(?:begin|start|commenc)\w*)(?:\son)?\s\Z", _FLAGS)
_LENGTH_AFTER = re.compile(rf",?\s(?:and\s(?:will\s)?(?:continu|run|last)\w*\s)?{_LENGTH}", _FLAGS)
_DAY = timedelta(1)


def period_in(sentence: str) -> tuple[list[date], list[date]]:
    """The first days and the last days in a sentence. A date with no word to say which it is counts as neither."""
    starts: list[date] = []
    ends: list[date] = []
    found = list(_DATE.finditer(sentence))
    for index, match in enumerate(found):
        earlier, later = found[index - 1] if index else None, next(iter(found[index + 1 : index + 2]), None)
        day, before = _day(match, later), sentence[max(0, match.start() - 80) : match.start()]
        if day is None:
            continue
        if later and _JOIN.fullmatch(sentence, match.end(), later.start()):
            starts.append(day)
        elif earlier and _JOIN.fullmatch(sentence, earlier.end(), match.start()):
            ends.append(day)
        elif word := _ENDS.search(before):
            ends.append(day - _DAY if word["before"] else day)
        elif (word := _STARTS.search(before)) and word["after"] and _CLOSES.search(before):
            ends.append(day)
        elif word:
            starts.append(day := day + _DAY if word["after"] else day)
            if length := _LENGTH_BEFORE.search(before) or _LENGTH_AFTER.match(sentence, match.end()):
                ends.append(_last_day(day, int(length["count"]), length["unit"].lower()))
    return starts, ends


def _day(match: re.Match[str], later: re.Match[str] | None) -> date | None:
    """March 1 takes its year from the "through May 31, 2024" that follows it."""
    try:
        if match["iso"]:
            return date.fromisoformat(match["iso"])
        if match["figures"]:
            return printed_day(*re.split("[/-]", match["figures"]))
        if match["year"]:
            return printed_day(match["name"], match["day"], match["year"])
        month, day = month_number(match["name"]), int(match["day"])
        last = _day(later, None) if later else None
        return last and date(last.year - ((month, day) > (last.month, last.day)), month, day)
    except ValueError:
        return None


def _last_day(first: date, count: int, unit: str) -> date:
    if unit != "month":
        return first + timedelta(count * (7 if unit == "week" else 1)) - _DAY
    year, month = divmod(first.year * 12 + first.month - 1 + count, 12)
    return date(year, month + 1, 1) + timedelta(min(first.day - 1, monthrange(year, month + 1)[1])) - _DAY
