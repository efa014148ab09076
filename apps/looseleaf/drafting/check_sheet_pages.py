"""The parser and writer of one page of a check sheet. Its prose is kept, and its table is written anew."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from math import ceil
from typing import Self

from apps.looseleaf.drafting.revision_wording import RevisionWording
from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.check_sheet_text import (
    ENTRY_DATE,
    PrintedEntry,
    is_check_sheet_heading,
    is_revision_first,
    read_listing,
    with_range_extended,
)
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import CheckSheetEntry, Sheet
from apps.looseleaf.text.body import Body
from apps.looseleaf.text.headings import without_continued

ROWS = 28  # what fits US Letter at 11 pt, with a heading and a paragraph
MAX_ROWS = 36  # what fits in smaller type, for a page that is on file with that many

_COLUMN_WORD = r"(?:(?:page|sheet|section|revision|release|version|number|level|date)s?|rev|no|of|effective|issued?)\b"
_COLUMNS = re.compile(rf"[\W_]*(?:{_COLUMN_WORD}[\W_]*)+", re.IGNORECASE)
_SUBHEADING = re.compile(r"section \d", re.IGNORECASE)
_EXPLAINS_ASTERISK = re.compile(r"asterisk|^(?=.*\*).*[a-z]{4}", re.IGNORECASE | re.MULTILINE)


def blank_check_sheet(style: HouseStyle) -> str:
    word = style.sheet_word
    return (
        f"**CHECK SHEET**\n\nEach {word.lower()} listed below is in effect from the date shown on it.\n\n"
        f"{word}\tRevision\t{word}\tRevision"
    )


def is_check_sheet(sheet: Sheet) -> bool:
    """Whether it lists sheets, or has the headings of a check sheet and no entries yet."""
    return bool(sheet.entries) or _is_headed_check_sheet(sheet)


@memoize_by_text
def _is_headed_check_sheet(body: Body) -> bool:
    texts = [text for text in body.texts if text] if body.mentions("check", "list of") else []
    rows = [text for text in texts if "\t" in text]
    headed = any(map(is_check_sheet_heading, texts[:3]))
    return headed and (bool(read_listing(body)) or (bool(rows) and all(map(_COLUMNS.fullmatch, rows))))


@dataclass(frozen=True)
class CheckSheetPage:
    """One page of a check sheet: the prose above and below, and the shape of its table."""

    above: tuple[str, ...]
    columns: tuple[str, ...]
    below: tuple[str, ...]
    pairs: int
    across: bool = False  # read along each row, not down each column
    dates: dict[tuple[SheetNumber, int | None], str] = field(default_factory=dict)  # of a date column
    unread: dict[SheetNumber, str] = field(default_factory=dict)  # revisions that make no sense, as printed
    homes: dict[SheetNumber, int] = field(default_factory=dict)  # the column that each entry stands in
    depth: int = ROWS  # how many rows it may have

    @classmethod
    def of(cls, body: Body, style: HouseStyle) -> Self:
        texts, listing = body.texts, read_listing(body)
        rows = Counter(line for line, _ in {(listed.line, listed.column) for listed in listing})  # a range is one
        headings = [index for index, text in enumerate(texts) if _COLUMNS.fullmatch(text)]
        first, last = min(rows or headings, default=len(texts)), max(rows, default=-1)
        headings = [index for index in headings if index <= max(first, last)]
        prose = {
            index: line.unmarked().text
            for index, line in enumerate(body.lines)
            if index not in rows and index not in headings
            if not (index <= last and _SUBHEADING.match(texts[index]))  # each entry is written with its section
            if texts[index] or not first < index < last
        }
        heading = body.lines[headings[0]].unmarked().text.strip("\t").split("\t") if headings else []
        heading = [cell for cell in heading if cell and "section" not in cell.lower()]
        dates = _dates(texts, listing)
        width = 3 if dates else 2
        pairs = max([*rows.values(), len(heading) // width, 1])
        if len(heading) < width or len(heading) % width:
            heading = [style.sheet_word, "Revision", "Date"]
        lines = [listed.line for listed in listing]
        return cls(
            above=tuple(text for index, text in prose.items() if index < first),
            columns=tuple(heading[:width]),
            below=tuple(text for index, text in prose.items() if index > first),
            pairs=pairs,
            across=len(rows) > 1 and max(rows.values()) > 1 and lines == sorted(lines),
            dates=dates,
            unread=_unread(texts, listing),
            homes=_homes(listing, pairs),
            depth=max(ROWS, min(len(rows), MAX_ROWS)),
        )

    @property
    def room(self) -> int:
        return self.depth * self.pairs

    def continuation(self) -> Self:
        heading = next((text for text in self.above if is_check_sheet_heading(text.strip("*"))), "CHECK SHEET")
        footnotes = tuple(filter(_explains_asterisk, self.below))
        above = (f"**{without_continued(heading.strip('*'))} (Cont'd.)**",)
        return replace(self, above=above, below=footnotes, homes={}, depth=ROWS)

    def write(self, entries: Sequence[CheckSheetEntry], wording: RevisionWording, edition: Edition) -> str:
        blank = "\t" * (len(self.columns) - 1)
        columns = ([self._cells(entry, wording, edition) for entry in column] for column in self._columns(entries))
        rows = zip_longest(*columns, fillvalue=blank)
        above, below = "\n".join(self.above).strip("\n"), "\n".join(self.below).strip("\n")
        if (last := edition.sheets[-1]).drafted and last.previous is None:
            above = with_range_extended(above, last.number)
        headed = any(is_check_sheet_heading(text.strip("*")) for text in self.above[:12])
        explained = any(map(_explains_asterisk, self.above + self.below))
        blocks = [
            "" if headed else "**CHECK SHEET**",
            above,
            "\n".join("\t".join(row).rstrip("\t") for row in [self.columns * self.pairs, *rows]),
            below,
            "" if explained else "* Included in this filing.",
        ]
        return "\n\n".join(filter(None, blocks))

    def _columns(self, entries: Sequence[CheckSheetEntry]) -> list[Sequence[CheckSheetEntry]]:
        """An entry stays in its column, and a new one joins the one before it, unless a column would run over."""
        if self.across:
            return [entries[column :: self.pairs] for column in range(self.pairs)]
        kept: list[list[CheckSheetEntry]] = [[] for _ in range(self.pairs)]
        column = 0
        for entry in entries:
            column = max(column, self.homes.get(entry.sheet, column))
            kept[column].append(entry)
        if self.homes and max(map(len, kept)) <= self.depth:
            return list(kept)
        depth = max(ceil(len(entries) / self.pairs), 1)
        return [entries[start : start + depth] for start in range(0, len(entries), depth)]

    def _cells(self, entry: CheckSheetEntry, wording: RevisionWording, edition: Edition) -> str:
        revision = self.unread.get(entry.sheet, "Unknown") if entry.revision is None else wording(entry.revision)
        cells = [str(entry.sheet), revision + (" *" if entry.in_filing else "")]
        if is_revision_first(["\t".join(self.columns)]):
            cells.reverse()
        if len(self.columns) == 3:
            sheet = edition.by_number.get(entry.sheet)
            sheet = sheet if sheet and sheet.revision == entry.revision else _any_drafted(edition, entry)
            day = sheet and (sheet.issued if "issue" in self.columns[2].lower() else sheet.effective)
            cells.append(self.dates.get((entry.sheet, entry.revision)) or (f"{day:%m/%d/%Y}" if day else ""))
        return "\t".join(cells)


page_of = memoize_by_text(CheckSheetPage.of)


def _homes(listing: Sequence[PrintedEntry], pairs: int) -> dict[SheetNumber, int]:
    """Read down, a new column begins wherever the list goes back up the page."""
    homes, column, line = {}, 0, 0
    for listed in listing:
        column, line = column + (listed.line < line), listed.line
        homes[listed.entry.sheet] = column
    return homes if column < pairs else {}


def _any_drafted(edition: Edition, entry: CheckSheetEntry) -> Sheet | None:
    """A page revised here bears the dates of the rest of the filing."""
    return next((sheet for sheet in edition.sheets if sheet.drafted and entry.in_filing), None)


def _explains_asterisk(text: str) -> bool:
    return _EXPLAINS_ASTERISK.search(text.replace("**", "")) is not None


def _dates(texts: Sequence[str], listing: Sequence[PrintedEntry]) -> dict[tuple[SheetNumber, int | None], str]:
    dates = {}
    for listed in listing:
        following = texts[listed.line].split("\t")[listed.column + 1 : listed.column + 4]
        if found := ENTRY_DATE.search("\t".join(following)):
            dates[listed.entry.sheet, listed.entry.revision] = found[0]
    return dates


def _unread(texts: Sequence[str], listing: Sequence[PrintedEntry]) -> dict[SheetNumber, str]:
    return {
        listed.entry.sheet: cell.strip(" *")
        for listed in listing
        if listed.entry.revision is None
        for cell in texts[listed.line].split("\t")[listed.column + 1 : listed.column + 2]
        if cell.strip(" *")
    }
