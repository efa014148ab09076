"""The parser of a check sheet's entries."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import lru_cache
from itertools import pairwise

from apps.looseleaf.numbering.revisions import REVISION_IN_LIST, revision_number
from apps.looseleaf.numbering.sheet_numbers import NUMBERED_SHEET, PREFIXED_SHEET, Series, SheetNumber
from apps.looseleaf.sheets import CheckSheetEntry
from apps.looseleaf.text.body import LINE_CACHE_SIZE, Body
from apps.looseleaf.text.headings import without_continued

SIGNS_OF_A_CHECK_SHEET = ("check", "list of", "revision", "rev.", "rev\t", "release", "version")

_HEADING = re.compile(
    r"(?:(?:tariff|price list) )?check[ -]?(?:sheets?|pages?|list)|list of effective (?:pages|sheets)", re.I
)
_COLUMNS = re.compile(
    r"\b(?:page|sheet)s?\b.{0,20}?\b(?:revision|release|version|rev\b)|\b(?:revision|release).{0,12}\b(?:page|sheet)",
    re.I,
)
ENTRY_DATE = re.compile(r"\b(?:\d{1,2}[/-]\d{1,2}[/-]\d{2,4}|[a-z]{3,9}\.? \d{1,2}, ?\d{4})\b", re.IGNORECASE)
_TITLE = r"title(?: (?:page|sheet))?(?: \d(?=\t|\ +[a-z]|\ +\d+[a-z]))?"
_SHEET = rf"(?:(?:page|sheet) )?(?P<sheet>{_TITLE}|{NUMBERED_SHEET}|{PREFIXED_SHEET}|[ivx]{{1,5}})"
_SHEETS = rf"{_SHEET}(?:\s(?:through|thru|to|[-–])\s(?P<last>{NUMBERED_SHEET}|{PREFIXED_SHEET}))?"
_ROW = re.compile(rf"{_SHEETS}\s+{REVISION_IN_LIST} ?\*?(?:\t|  |$)", re.IGNORECASE)
_REVISION = (
    rf"(?:(?P<revision>{REVISION_IN_LIST}|\d{{1,4}}(?![\w.-]))|(?<=\t)(?P<garbled>\w*[a-z][^\t*]{{0,14}})(?=[\t*]|$))"
)
_ENTRY = rf"(?<![\w.-]){_SHEETS}(?P<early>\s*\*)?\s+{_REVISION}(?:\ (?:page|sheet)\b(?!\ \d))?"
_PLAIN_ENTRY = re.compile(_ENTRY, re.IGNORECASE)
_SECTION_ENTRY = re.compile(
    rf"(?:(?:section\ )?(?P<section>\d{{1,2}})\s+(?=\S+\s+{REVISION_IN_LIST}))?{_ENTRY}", re.IGNORECASE
)
_REVISION_FIRST = re.compile(
    rf"(?<![\w.-])(?P<revision>{REVISION_IN_LIST}|\d{{1,4}})(?P<early>\s*\*)?"
    rf"\s+(?:(?:page|sheet) no\. )?{_SHEETS}(?![\w.])",
    re.IGNORECASE,
)
_STATED_RANGE = re.compile(
    rf"(?:pages|sheets)(?: nos\.)? (?P<first>{NUMBERED_SHEET}|title),? "
    rf"(?:through|thru|to|-) (?P<last>{NUMBERED_SHEET})",
    re.IGNORECASE,
)
_ONLY_CHANGES = re.compile(r"changes? from the original|original (?:unless|except)|except as indicated", re.IGNORECASE)
_MAX_RANGE_LENGTH = 500
_SECTION_LINE = re.compile(r"section (\d{1,2})\b", re.IGNORECASE)
_MAX_ROW_LENGTH = 150
_PROSE = re.compile(r"[a-z]{3} [a-z]{2,} [a-z]{2}", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class PrintedEntry:
    """An entry, with the line and cell in which it is printed."""

    entry: CheckSheetEntry
    line: int
    column: int


def is_check_sheet_heading(text: str) -> bool:
    folded = text.lower() if len(text) < 50 else ""
    return ("check" in folded or "list of" in folded) and _HEADING.fullmatch(without_continued(text)) is not None


@lru_cache(LINE_CACHE_SIZE)
def opens_with_an_entry(text: str) -> bool:
    """Whether the line begins like "14.1  2nd Revised", which is no numbered paragraph."""
    return _ROW.match(text) is not None


def read_listing(body: Body) -> Sequence[PrintedEntry]:
    """The entries in the order in which they are meant to be read; none if this is no check sheet."""
    return _listing(body.texts) if body.mentions(*SIGNS_OF_A_CHECK_SHEET) else ()


@lru_cache(256)
def _listing(texts: tuple[str, ...]) -> Sequence[PrintedEntry]:
    headed = any(map(is_check_sheet_heading, texts[:12]))
    columns = next((text for text in texts[:16] if _is_column_heading(text)), "")
    if not (headed or columns):
        return []
    stars_lead = any(text.lstrip().startswith("*") and _PLAIN_ENTRY.match(text.lstrip("* \t")) for text in texts)
    by_section = "section" in columns.casefold()
    reader = _RowReader(
        stars_lead, _REVISION_FIRST if is_revision_first(texts) else _SECTION_ENTRY if by_section else _PLAIN_ENTRY
    )
    across = [listed for index, text in enumerate(texts) for listed in reader.read(index, text)]
    if sum(listed.entry.revision is not None for listed in across) < (1 if headed else 3):
        return []
    down = sorted(across, key=lambda listed: listed.column)
    return min(down, across, key=_descents)


def read_entries(body: Body) -> tuple[CheckSheetEntry, ...]:
    return tuple(listed.entry for listed in read_listing(body))


def is_revision_first(texts: Sequence[str]) -> bool:
    """Whether the column of revisions stands to the left of the sheets'."""
    columns = next((text for text in texts[:16] if _is_column_heading(text)), "")
    first = re.search(r"(revision|release)|page|sheet", columns.partition("\t")[0], re.IGNORECASE)
    return bool(first and first[1] and "\t" in columns)


def originals_implied(body: Body) -> tuple[SheetNumber, SheetNumber] | None:
    """The first and last sheet of a check sheet that states a range, and names only the sheets that were revised."""
    text = " ".join(body.plain.split())
    stated = _STATED_RANGE.search(text)
    names_originals = any(entry.revision == 0 and len(entry.sheet.parts) == 1 for entry in read_entries(body))
    if stated is None or (names_originals and not _ONLY_CHANGES.search(text)):
        return None
    first, last = SheetNumber.read(stated["first"]), SheetNumber.read(stated["last"])
    return (first, last) if first and last else None


def with_range_extended(text: str, last: SheetNumber) -> str:
    """The words "Pages 1 through 28", once a later sheet has been added."""
    stated = _STATED_RANGE.search(text)
    end = SheetNumber.read(stated["last"]) if stated else None
    if stated is None or end is None or end.series is not last.series or end >= last:
        return text
    return f"{text[: stated.start('last')]}{last}{text[stated.end('last') :]}"


def _members(first: SheetNumber, printed_last: str | None) -> list[SheetNumber]:
    """The sheets of "2 through 5" or "14.1 through 14.3"; only the ends if they differ in more than the last figure."""
    last = SheetNumber.read(printed_last) if printed_last else None
    if last is None:
        return [first]
    if first.series is Series.BY_SECTION and last.series is Series.PLAIN:
        last = last._replace(series=first.series, section=first.section)
    count = last.parts[-1] - first.parts[-1] if first.parts else 0
    if first[:2] != last[:2] or first.parts[:-1] != last.parts[:-1] or not 0 < count < _MAX_RANGE_LENGTH:
        return [first, last]
    between = (first._replace(parts=(*first.parts[:-1], first.parts[-1] + step), letter="") for step in range(1, count))
    return [first, *between, last]


class _RowReader:
    def __init__(self, stars_lead: bool, pattern: re.Pattern[str]) -> None:
        self.stars_lead = stars_lead
        self.pattern = pattern
        self.sections: dict[int, int] = {}  # by column: a section is named once, above its sheets

    def read(self, index: int, text: str) -> list[PrintedEntry]:
        if not text or (len(text) > _MAX_ROW_LENGTH and "\t" not in text and text.endswith(".")):
            return []
        text = ENTRY_DATE.sub("", text)
        if (subheading := _SECTION_LINE.match(text)) and not re.search(REVISION_IN_LIST, text, re.IGNORECASE):
            self.sections[0] = int(subheading[1])
            return []
        matches = list(self.pattern.finditer(text))
        if not matches or _PROSE.search(self.pattern.sub("\t", text)):
            return []
        ends = [0, *(match.end() for match in matches)]
        starts = [*(match.start() for match in matches), len(text)]
        gaps = [text[end:start] for end, start in zip(ends, starts, strict=True)]
        found = []
        for position, match in enumerate(matches):
            starred = bool(match["early"]) or "*" in gaps[position if self.stars_lead else position + 1]
            if number := self._number(match, position):
                column = text.count("\t", 0, match.start("sheet")) if "\t" in text else position
                entries = (CheckSheetEntry(each, _revision(match), starred) for each in _members(number, match["last"]))
                found += [PrintedEntry(entry, index, column) for entry in entries]
        return found

    def _number(self, match: re.Match[str], position: int) -> SheetNumber | None:
        number = SheetNumber.read(match["sheet"])
        if section := match.groupdict().get("section"):
            self.sections[position] = int(section)
        if number and number.series is Series.PLAIN and position in self.sections:
            return SheetNumber(Series.BY_SECTION, self.sections[position], number.parts, number.letter)
        return number


def _is_column_heading(text: str) -> bool:
    return (
        7 < len(text) < 150
        and not text.endswith(".")
        and _COLUMNS.search(text) is not None
        and not any(map(str.isdigit, text))
    )


def _revision(match: re.Match[str]) -> int | None:
    if match["revision"]:
        return revision_number(match["revision"])
    return 0 if SequenceMatcher(None, match["garbled"].casefold().strip(), "original").ratio() >= 0.75 else None


def _descents(listing: list[PrintedEntry]) -> int:
    return sum(after.entry.sheet < before.entry.sheet for before, after in pairwise(listing))
