"""Detection of the change symbols and bars in a printed page's right margin."""

import re
from collections.abc import Sequence
from dataclasses import replace

from apps.intake.reading.formats.pdf.page import PrintedPage, Stroke, Word
from apps.intake.reading.formats.pdf.phrases import Phrase
from apps.intake.reading.formats.pdf.rows import FIGURE, PrintedRow
from apps.intake.reading.furniture.line_kinds import is_authority, is_banner, read_fields
from apps.intake.reading.furniture.margins import CUSTOMARY, merge_margins
from apps.looseleaf.text.body import BAR

UNREAD = "(?)"  # stands for ink in the margin that OCR could not read

_GROUP = r"\( ?[A-Z]{1,2}(?: ?[,/] ?[A-Z]{1,2}){0,4} ?\)"
_SYMBOLS = re.compile(rf"(?:{_GROUP} ?)+")
_IN_THE_MARGIN = re.compile(rf"(?:(?:{_GROUP}|\([a-z?]\)|[|│¦]|(?<!\w)[A-Z]{{1,2}}(?!\w)[,/]?) ?)+")
_TOKEN = re.compile(r"\([a-z?]\)|[A-Z]{1,2}|[|│¦]")
_MARGIN = 0.7  # of the page's width: the margin lies beyond it
_EDGE = 0.2  # of its height


def is_symbol(text: str) -> bool:
    return _SYMBOLS.fullmatch(text) is not None


def take_margin(rows: list[PrintedRow], page: PrintedPage) -> list[PrintedRow]:
    """Move symbols and bars to the margin of the row that they are level with. A row may be left with no cells."""
    marked = [(row, count) for row in rows if (count := _marks_at_the_end(row, page))]
    counts = {id(row): count for row, count in marked}
    ends = [(row.cells[-1 - count].right, row) for row in rows if (count := counts.get(id(row), 0)) < len(row.cells)]
    edge = max((end for end, _ in ends), default=0)
    if marked:
        body_edge = next((end for end, row in sorted(ends, key=lambda pair: -pair[0]) if _may_be_body(row, page)), 0)
        for row, count in marked:
            _take(row, count, body_edge)
        edge = body_edge if any(row.margin for row in rows) else edge
    for row in rows:
        if len(row.cells) > 2:
            _set_beside_rates(row)
    rows = _leveled(rows)
    for bar in _drawn_bars(page, edge, rows):
        for row in rows:
            if bar.top - 1 < row.middle < bar.bottom + 1:
                row.margin = merge_margins([row.margin, (BAR,)])
    return rows


def _may_be_body(row: PrintedRow, page: PrintedPage) -> bool:
    """A header or a footer may reach over the margin."""
    height, text = row.middle / page.height, row.text
    if _EDGE < height < 1 - _EDGE:
        return True
    return not (read_fields(text) or is_banner(text) or is_authority(text) or not _EDGE / 2 < height < 1 - _EDGE / 2)


def _marks_at_the_end(row: PrintedRow, page: PrintedPage) -> int:
    count = 0
    for cell in reversed(row.cells):
        if len(cell.text) > 24 or cell.left < _MARGIN * page.width or not _IN_THE_MARGIN.fullmatch(cell.text):
            break
        count += 1
    return count


def _take(row: PrintedRow, count: int, edge: float) -> None:
    """Beyond the body's text, any letter is a symbol. Short of that, a bare one is a band or a class."""
    notes: list[Word] = []
    for _ in range(count):
        cell = row.cells[-1]
        tokens = _TOKEN.findall(cell.text)
        marks = [token if token.isalpha() else BAR for token in tokens if token[0] != "("]
        letters = tuple(marks if "(" in cell.text else "".join(marks))  # a bare DT is two symbols
        beyond, known = cell.left > edge, CUSTOMARY.issuperset(set(letters) - {BAR})
        if not ((beyond or known) if "(" in cell.text or letters == (BAR,) else (beyond and known)):
            break
        if not letters and not beyond and UNREAD not in tokens:
            break
        row.cells.pop()
        row.margin = merge_margins([letters, row.margin])
        row.unsure += tuple(word.text for word in cell.words if not word.sure)
        notes += [replace(cell.words[0], text=token) for token in tokens if token[0] == "(" and token != UNREAD]
    if notes:  # a footnote mark belongs to the text
        last = row.cells.pop().words if row.cells else []
        row.cells.append(Phrase.of([*last, *(replace(note, right=(last or notes)[-1].right) for note in notes)]))


def _set_beside_rates(row: PrintedRow) -> None:
    """A symbol between two columns belongs to the rate before it, and is no column."""
    cells = [row.cells[0]]
    for cell in row.cells[1:]:
        if is_symbol(cell.text) and FIGURE.fullmatch(cells[-1].text) and not cells[-1].text.isdigit():
            cells[-1] = replace(Phrase.of(cells[-1].words + cell.words), right=cells[-1].right)
        else:
            cells.append(cell)
    row.cells = cells


def _leveled(rows: list[PrintedRow]) -> list[PrintedRow]:
    """A symbol typed in a column or a frame of its own may stand up to half a line off."""
    worded = [row for row in rows if row.cells]
    if len(worded) == len(rows):
        return rows
    kept = []
    for row in rows:
        nearest = row if row.cells else min(worded, key=lambda other: abs(other.middle - row.middle), default=row)
        if nearest is not row and abs(nearest.middle - row.middle) < 0.8 * nearest.size:
            nearest.margin, nearest.unsure = merge_margins([nearest.margin, row.margin]), nearest.unsure + row.unsure
        else:
            kept.append(row)
    return kept


def _drawn_bars(page: PrintedPage, edge: float, rows: Sequence[PrintedRow]) -> list[Stroke]:
    """Upright lines beside the text, other than the side of a box or table and a rule down the whole margin."""
    uprights = [line for line in page.strokes if line.is_upright and line.left > _MARGIN * page.width]
    rules = [line for line in page.strokes if not line.is_upright and line.right - line.left > 20] if uprights else []

    def is_a_side(line: Stroke) -> bool:
        return any(
            rule.left - 3 < line.left < rule.right + 3
            and min(abs(rule.top - line.top), abs(rule.top - line.bottom)) < 3
            for rule in rules
        )

    def hangs_from_a_symbol(line: Stroke) -> bool:
        return any(row.top - 2 < line.top < row.bottom + row.size for row in rows if row.margin)

    def is_beyond_the_text(line: Stroke) -> bool:
        """A header may reach over the margin, so a bar from a symbol need only clear the rows beside it."""
        beside = (row.cells[-1].right for row in rows if row.cells and line.top < row.middle < line.bottom)
        return line.left > (max(beside, default=0) if hangs_from_a_symbol(line) else edge)

    return [
        line
        for line in _end_to_end(uprights)
        if is_beyond_the_text(line)
        and not is_a_side(line)
        and (line.bottom - line.top < page.height / 2 or hangs_from_a_symbol(line))
    ]


def _end_to_end(uprights: list[Stroke]) -> list[Stroke]:
    lines: list[Stroke] = []
    for line in sorted(uprights, key=lambda line: (round(line.left), line.top)):
        if lines and abs(lines[-1].left - line.left) < 1 and line.top < lines[-1].bottom + 2:
            lines[-1] = replace(lines[-1], bottom=max(line.bottom, lines[-1].bottom))
        else:
            lines.append(line)
    return lines
