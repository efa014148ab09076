"""Layout analysis, which turns printed pages into source lines.

words -> phrases -> stamps -> rows -> header and footer -> margin -> cells -> paragraphs and tables
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from apps.intake.reading.formats.pdf.body import BodyReader, doubt
from apps.intake.reading.formats.pdf.margin import take_margin
from apps.intake.reading.formats.pdf.own_text import stored_lines
from apps.intake.reading.formats.pdf.page import PrintedPage
from apps.intake.reading.formats.pdf.phrases import Phrase
from apps.intake.reading.formats.pdf.prose import LineMetrics, Spelling
from apps.intake.reading.formats.pdf.rows import PrintedRow, is_typewritten, make_cells, rows_of
from apps.intake.reading.formats.pdf.stamps import split_layers
from apps.intake.reading.formats.pdf.struck import without_struck
from apps.intake.reading.furniture.zones import PageZones, divide_pages
from apps.intake.reading.pagination.cover_letters import PageSummary, letter_pages, text_of_letters
from apps.intake.reading.source import Extract, SourceLine, Zone

_USUAL_PITCH = 1.2  # ems
_PROSE = 50  # characters in a line


@dataclass(slots=True)
class _Leaf:
    page: PrintedPage
    rows: list[PrintedRow]
    stamps: list[Phrase]
    left_out: list[str]


def lay_out_lines(pages: Sequence[PrintedPage]) -> Extract:
    every = [_leaf(page) for page in pages]
    laid_pages = [laid_page for laid_page in every if laid_page.rows]
    zones = divide_pages([(laid_page.rows, laid_page.page.height) for laid_page in laid_pages])
    letters = letter_pages(glances := [_glance(each) for each in zones])
    sheets = [(laid_page, zones[index]) for index, laid_page in enumerate(laid_pages) if index not in letters]
    measures, spelling = _measures(sheets), Spelling(pages)
    lines: list[SourceLine] = []
    for (laid_page, parts), measure in zip(sheets, measures, strict=True):
        for line in _lines(laid_page, parts, BodyReader(laid_page.page, measure, spelling)):
            line.place, line.scanned = laid_page.page.number, laid_page.page.scanned
            lines.append(line)
    notes = tuple(_notes(every, [laid_pages[index].page.number for index in sorted(letters)]))
    return Extract(lines, notes, fixed_pages=True, letter=text_of_letters(glances, letters))


def _glance(page: PageZones[PrintedRow]) -> PageSummary:
    lines = [row.text for row in (*page.head, *page.body, *page.foot)]
    return PageSummary(lines, page.is_a_sheet, bool(page.head and page.foot))


def _leaf(page: PrintedPage) -> _Leaf:
    found = split_layers(page)
    standing, struck = (found.typed, []) if page.scanned else without_struck(found.typed, page)
    rows = take_margin(rows_of(standing), page)
    uprights = [line for line in page.strokes if line.is_upright]
    typewritten = is_typewritten(found.typed)
    for row in rows:
        make_cells(row, uprights, typewritten=typewritten)
    left_out = [*page.left_out, *(f'"{text[:200]}", printed across the page' for text in found.watermarks)]
    if struck:
        left_out.append(f'"{" ".join(struck)[:200]}", which is struck out')
    if not rows and found.stamps:
        left_out.append(f'a page with nothing but the stamp "{" ".join(line.text for line in found.stamps)[:200]}"')
    return _Leaf(page, rows, found.stamps, left_out)


def _measures(sheets: Sequence[tuple[_Leaf, PageZones[PrintedRow]]]) -> list[LineMetrics]:
    """A page with little on it does not show how far a line may reach, but the others of its size do."""
    reaches: defaultdict[int, list[float]] = defaultdict(list)
    pitches: Counter[float] = Counter()
    own = []
    for page, zones in sheets:
        prose = [row for row in zones.body if len(row.cells) == 1]
        own.append(max([row.cells[0].right for row in prose if len(row.cells[0].text) > _PROSE], default=0))
        reaches[round(page.page.width / 20)] += [own[-1]] if own[-1] else []
        pitches.update(
            round((below.bottom - above.bottom) / above.size, 1)
            for above, below in pairwise(prose)
            if below.cells[0].text[0].islower() and len(above.cells[0].text) > _PROSE
        )
    usual = {width: sorted(found)[len(found) * 3 // 4] for width, found in reaches.items() if found}
    pitch = min(max(pitches.most_common(1)[0][0] if pitches else 0, _USUAL_PITCH), 2.5)
    return [
        LineMetrics(max(reach, usual.get(round(page.page.width / 20), 0), 0.7 * page.page.width), pitch)
        for (page, _), reach in zip(sheets, own, strict=True)
    ]


def _lines(page: _Leaf, zones: PageZones[PrintedRow], reader: BodyReader) -> Iterator[SourceLine]:
    yield SourceLine("", page_break=True)
    yield from _furniture(zones.head, Zone.HEAD)
    # Where no field was found, or OCR may have spoilt one, the wording is left to show what is furniture.
    zone = Zone.BODY if zones.fields and not page.page.scanned else None
    yield SourceLine("")
    for line in stored_lines(page.page, zones.body) or reader.lines(zones.body):
        line.zone = zone
        yield line
    yield SourceLine("")
    yield from _furniture(zones.foot, Zone.FOOT)
    for phrase in page.stamps:
        yield SourceLine(phrase.text, zone=Zone.STAMP, whole=True, settled=True)


def _furniture(rows: list[PrintedRow], zone: Zone) -> Iterator[SourceLine]:
    for row in rows:
        unsure = doubt([row], [word.text for cell in row.cells for word in cell.words if not word.sure])
        yield SourceLine(row.text, row.margin, zone=zone, whole=True, settled=True, doubt=unsure)


def _notes(pages: Sequence[_Leaf], letters: list[int]) -> Iterator[str]:
    if scanned := [page.page.number for page in pages if page.page.scanned and page.rows]:
        yield f"Read by OCR: {_pages(scanned)}. Compare their rates, dates and change symbols with the source."
    if letters:
        yield f"Left out of {_pages(letters)}: a letter or an order, which is not part of the tariff."
    places: defaultdict[str, list[int]] = defaultdict(list)
    for page in pages:
        for what in dict.fromkeys(page.left_out) if page.page.number not in letters else ():
            places[what].append(page.page.number)
    for what, numbers in places.items():
        yield f"Left out of {_pages(numbers)}: {what}."


def _pages(numbers: Iterable[int]) -> str:
    """The file's pages 1 to 3, 7."""
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    named = ", ".join(f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs)
    return f"the file's page {named}" if named.isdigit() else f"the file's pages {named}"
