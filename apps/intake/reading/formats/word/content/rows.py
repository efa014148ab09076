"""The conversion of a table row to strips: one, or one for each line where its cells hold lists side by side."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

from apps.intake.reading.formats.word.content.tab_columns import belongs_with
from apps.intake.reading.formats.word.ooxml.values import value
from apps.intake.reading.formats.word.strips import WordStrip, tops
from apps.intake.reading.furniture.line_kinds import read_fields
from apps.intake.reading.furniture.margins import merge_margins
from apps.looseleaf.text.body import Line


@dataclass(slots=True)
class WordCell:
    element: Element
    column: int
    width: float
    strips: list[WordStrip]
    merged: bool = False  # with the cell above or below

    @property
    def lines(self) -> list[WordStrip]:
        return [strip for strip in self.strips if not strip.is_blank]

    @property
    def height(self) -> float:
        return tops(self.strips)[-1]

    def drop(self, row_height: float) -> float:
        """How far below the top of its row it begins."""
        share = {"center": 0.5, "bottom": 1}.get(value(self.element, "tcPr/vAlign"), 0)
        return max(row_height - self.height, 0) * share


def row_strips(cells: list[WordCell], columns: list[int], *, ours: bool) -> list[WordStrip]:
    """The strips of a table row.

    At least one of them is no page break. A row that runs over a page is read a page at a time.
    """
    strips: list[WordStrip] = []
    pieces = [_page_by_page(cell.strips) for cell in cells]
    for page in range(max(map(len, pieces))):
        here = [piece[page] if page < len(piece) else (None, []) for piece in pieces]
        strips += [turn for turn, _ in here if turn][:1]
        if any(found for _, found in here) or (not page and max(map(len, pieces)) == 1):
            parts = [replace(cell, strips=found) for cell, (_, found) in zip(cells, here, strict=True)]
            strips += _on_one_page(parts, columns, ours)
    return strips if any(not strip.turn for strip in strips) else [*strips, WordStrip()]


def _page_by_page(strips: list[WordStrip]) -> list[tuple[WordStrip | None, list[WordStrip]]]:
    pieces: list[tuple[WordStrip | None, list[WordStrip]]] = [(None, [])]
    for strip in strips:
        if strip.turn:
            pieces.append((strip, []))
        else:
            pieces[-1][1].append(strip)
    return pieces


def take_opening_break(cells: list[WordCell]) -> list[WordStrip]:
    """Takes out the break that Word records, in one cell or in each, at the start of a row that opens a page."""
    opening = [cell for cell in cells if cell.strips and cell.strips[0].turn]
    return [cell.strips.pop(0) for cell in opening][:1]


def _on_one_page(cells: list[WordCell], columns: list[int], ours: bool) -> list[WordStrip]:
    filled = [cell for cell in cells if cell.lines]
    if not ours and _is_prose(filled, columns):
        lead = filled[-1] if filled else max(cells, key=lambda cell: cell.height)
        for number in filled[:-1]:
            first = lead.lines[0]
            first.text = f"{number.lines[0].plain} {first.text}"
        strips = lead.strips or [WordStrip()]
        others = [strip for cell in cells if cell is not lead for strip in cell.strips]
        _move_attachments(others, strips[0])
        return strips
    height = max(cell.height for cell in cells)
    if _are_lists(filled):
        strips = _level_by_level(filled, columns, height)
    else:
        strips = [_row({cell.column: cell.lines for cell in filled}, columns, ours)]
        strips[0].height = height
    _move_attachments([strip for cell in cells for strip in cell.strips], strips[0])
    return strips


def _is_prose(filled: list[WordCell], columns: list[int]) -> bool:
    """One cell of words, with at most a paragraph's number in a cell before it."""
    if len(filled) == 2 and len(filled[0].lines) == 1 and "\t" not in filled[1].lines[0].text:
        return belongs_with(filled[0].lines[0].plain, filled[1].lines[0].plain, opens_line=True) == " "
    if len(filled) != 1:
        return not filled
    lines = filled[0].lines
    return filled[0].column == columns[0] or len(lines) > 2 or len(lines[0].text) > 45 or "\t" in lines[0].text


def _are_lists(filled: list[WordCell]) -> bool:
    """Whether the lines of a cell are entries of their own, and not one entry that was broken to fit."""
    if not any(len(cell.lines) > 1 for cell in filled):
        return False
    if any("\t" in line.text or read_fields(line.plain) for cell in filled for line in cell.lines):
        return True
    counts = [sum(any(map(str.isdigit, line.text)) for line in cell.lines) for cell in filled]
    is_spaced_down = any(count and cell.strips[0].is_blank for cell, count in zip(filled[1:], counts[1:], strict=True))
    return is_spaced_down or max(counts[1:], default=0) > 1 or (counts[0] > 1 and len(filled[-1].lines) > 1)


def _level_by_level(filled: list[WordCell], columns: list[int], height: float) -> list[WordStrip]:
    evenly = len({len(cell.lines) for cell in filled}) == 1
    placed = []
    for cell in filled:
        levels = zip(tops(cell.strips, cell.drop(height)), cell.strips, strict=False)
        placed.append([(top, cell.column, strip) for top, strip in levels if not strip.is_blank])
    if evenly:  # then they pair off, however the type falls
        placed = [[(lead[0], *each[1:]) for lead, each in zip(placed[0], cell, strict=True)] for cell in placed]
    rows: list[tuple[float, float, dict[int, list[WordStrip]]]] = []
    for top, column, strip in sorted((each for cell in placed for each in cell), key=lambda each: each[:2]):
        if not rows or column in rows[-1][2] or top > rows[-1][1]:
            rows.append((top, top + strip.height - strip.pitch / 2, {}))
        rows[-1][2][column] = [strip]
    strips = [_row(cells, columns, ours=False) for *_, cells in rows]
    for strip, (top, *_), end in zip(strips, rows, [*(row[0] for row in rows[1:]), height], strict=True):
        strip.height = max(end - top, 0)
    strips[0].above = rows[0][0]
    return strips


def _row(cells: dict[int, list[WordStrip]], columns: Sequence[int], ours: bool) -> WordStrip:
    lines = [line for column in sorted(cells) for line in cells[column]]
    texts: list[str] = []
    for column in columns:
        words = " ".join(line.text for line in cells.get(column, ()) if line.text)
        words = words if ours or "[[" in words else Line(words).plain
        joint = belongs_with(texts[-1], words, opens_line=len(texts) == 1) if texts and words and not ours else None
        texts.append(words if joint is None else texts.pop() + joint + words)
    return WordStrip(
        "\t".join(texts).rstrip("\t"),
        merge_margins(line.margin for line in lines),
        pitch=max((line.pitch for line in lines), default=0),
        in_grid=True,
    )


def _move_attachments(strips: list[WordStrip], target: WordStrip) -> None:
    for strip in strips:
        target.floats += strip.floats
        target.footnotes += strip.footnotes
        target.doubt = target.doubt or strip.doubt
