"""The parser of a table of contents."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.numbering.numerals import from_roman
from apps.looseleaf.numbering.paragraph_numbers import LOWER_LEVEL, ParagraphNumber
from apps.looseleaf.numbering.sheet_numbers import NUMBERED_SHEET, Series, SheetNumber
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body
from apps.looseleaf.text.headings import without_continued

_HEADING = re.compile(r"(?:(?:general|master|tariff|price list|subject) )?(?:(?:table of )?contents|index)", re.I)
_SECTION = re.compile(
    rf"(?:(?:section|part) ?(?P<named>\d{{1,2}}(?:\.\d{{1,3}}){{0,3}}|[ivx]{{1,6}})\b"
    rf"|(?P<bare>\d{{1,2}}{LOWER_LEVEL}{{0,9}})(?=\.?\s))\.?[\s\-–—:]*",
    re.IGNORECASE,
)
_SHEET = re.compile(
    rf"(?:(?:pages?|sheets?) )?(?P<number>{NUMBERED_SHEET}|title|[ivx]{{1,5}})(?: page| sheet)?(?: ?[-–] ?[\d.]+)?",
    re.IGNORECASE,
)
_LEADER = re.compile(r"(?<![.…_])(?: ?[.…_]){3,} ?|\t")
_DEBRIS = re.compile(r"\d\.\d|^\W*$")


@dataclass(frozen=True, slots=True)
class ContentsRow:
    """One line of a table of contents, as parsed from its sheet alone."""

    line: int
    section: ParagraphNumber | None
    title: str
    number: SheetNumber | None
    garbled: bool  # cells have run together or been lost, so the row proves little


@dataclass(frozen=True, slots=True)
class ContentsEntry:
    """One line of a table of contents, with the sheet that prints it and the sheet number that it gives."""

    section: ParagraphNumber | None
    title: str
    number: SheetNumber | None  # the sheet that it points to
    sheet: Sheet  # the sheet that it is printed on
    line: int
    garbled: bool = False


def is_contents_heading(text: str) -> bool:
    folded = text.lower() if len(text) < 60 else ""
    return ("contents" in folded or "index" in folded) and _HEADING.fullmatch(without_continued(text)) is not None


def read_rows(body: Body) -> list[ContentsRow]:
    """The rows under a "Table of Contents" heading; none if the sheet has no such heading."""
    texts = body.texts if body.mentions("contents", "index") else ()
    heading = next((index for index, text in enumerate(texts[:12]) if is_contents_heading(text)), None)
    if heading is None:
        return []
    rows, gives_sheets = [], True
    for index, text in enumerate(texts[heading + 1 :], heading + 1):
        cells = [cell.strip() for cell in _LEADER.split(text) if cell.strip()]
        if len(cells) == 1 and len(text) > 150:
            break
        if cells and cells[-1].casefold() in ("section", "section no.", "section number"):
            gives_sheets = False
        elif cells and (row := _row(index, cells, gives_sheets)):
            rows.append(row)
    # A numbered line below the last row that names a sheet is the body beginning, unless it is laid out as a row.
    while rows and rows[-1].number is None and _begins_body(texts[rows[-1].line :]):
        rows.pop()
    return rows


def read_contents(sheets: Sequence[Sheet], by_section: bool) -> tuple[ContentsEntry, ...]:
    return tuple(entry for sheet in sheets if not sheet.left_in for entry in _entries(sheet, by_section))


def first_sheet(row: ContentsRow, by_section: bool) -> SheetNumber | None:
    """The sheet that a row points to. 12-15 is a range, unless the tariff numbers its sheets by section."""
    number = row.number
    if number is not None and number.series is Series.BY_SECTION and not by_section:
        return SheetNumber(Series.PLAIN, 0, (int(number.section),))
    if number is not None and number.series is Series.PLAIN and by_section and row.section:
        return SheetNumber(Series.BY_SECTION, row.section.section, number.parts, number.letter)
    return number


@memoize_by_text
def rows_on(body: Body) -> tuple[ContentsRow, ...]:
    return tuple(read_rows(body))


def _entries(sheet: Sheet, by_section: bool) -> list[ContentsEntry]:
    if not (rows := rows_on(sheet)):
        return []
    garbled = sum(row.garbled for row in rows)
    # Where a scan has lost many cells, titles and numbers have slipped in the rows that look whole too.
    slipped = garbled >= 3 and 10 * garbled >= len(rows)
    return [
        ContentsEntry(row.section, row.title, first_sheet(row, by_section), sheet, row.line, row.garbled or slipped)
        for row in rows
    ]


def _row(index: int, cells: list[str], gives_sheets: bool) -> ContentsRow | None:
    if len(cells) == 1 and " " in cells[0] and not cells[0].casefold().startswith("section ", cells[0].rfind(" ") - 7):
        words, last = cells[0].rsplit(" ", 1)
        cells = [words, last] if last[0].isdigit() and _SHEET.fullmatch(last) else cells
    sheet = _SHEET.fullmatch(cells[-1]) if len(cells) > 1 else None
    title = " ".join(cells[:-1] if sheet else cells) + " "
    section = None
    while (match := _SECTION.match(title)) and (section is None or match["named"]):
        printed = match["named"] or match["bare"]
        section = section or ParagraphNumber.parse(str(from_roman(printed) or printed))
        title = title[match.end() :]
    if section is None and sheet is None:
        return None
    number = SheetNumber.read(sheet["number"]) if sheet and gives_sheets else None
    garbled = _DEBRIS.match(title) is not None or (sheet is None and len(cells) > 2) or str(section) == "0"
    return ContentsRow(index, section, title.strip(), number, garbled)


def _begins_body(texts: Sequence[str]) -> bool:
    return "\t" not in texts[0] and any(len(text) > 150 or text.endswith(".") for text in texts[1:])
