"""The fitting of one sheet to one page, at the largest type size that holds it."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from apps.printing.blocks import SheetLayout, TextBlock
from apps.printing.pdf.fonts import FULL_SIZE, SMALLEST_SIZE, describe_lack, lacking
from apps.printing.pdf.frame import MIN_ROOM, REMARK_SIZE, PageFrame, frame_of
from apps.printing.pdf.galley import Galley
from apps.printing.pdf.lines import plain_line
from apps.printing.pdf.strips import (
    CENTERED,
    FRAME,
    LEADING,
    LEFT,
    RIGHT,
    TOP,
    PlacedStrips,
    Strip,
    TextBox,
    depth_of,
    fitting,
    page_end,
    ruled,
    side_by_side_strips,
)
from apps.printing.tables import TableBlock
from apps.printing.words import Words

SIZES = [half / 2 for half in range(int(FULL_SIZE * 2), int(SMALLEST_SIZE * 2) - 1, -1)]
NOTE_RULE = 108


@dataclass(frozen=True, slots=True)
class Fit:
    """How a sheet fits its page: the type size, any overflow, and characters that the font lacks."""

    size: float  # of the type as it is printed
    overflow: int | None  # the first line of the sheet's text that finds no room at full size
    missing: tuple[tuple[str, int], ...]  # characters that the typeface lacks, each with its line; -1: header or footer
    pages: int = 1  # more if it is too long even at the smallest size
    too_wide: tuple[int, ...] = ()  # the first line of each table that is too wide for columns


def fit(page: SheetLayout) -> Fit:
    return SheetPages(page).fit


class SheetPages:
    """A sheet laid out on its page, or on several if it overflows."""

    def __init__(self, page: SheetLayout) -> None:
        self.page = page
        self.frame = frame_of(page)
        self._set = cache(lambda size: (Galley(page.blocks, size), Galley(page.notes, size)))
        overflow = None if self._fits(FULL_SIZE) else self._first_without_room()
        size = FULL_SIZE if overflow is None else SIZES[bisect_left(SIZES, True, 1, len(SIZES) - 1, key=self._fits)]
        self.laid_pages = [self._leaf(size)] if self._fits(size) else self._run_over()
        missing, too_wide = tuple(dict.fromkeys(_missing(page))), tuple(self._set(size)[0].run_on)
        self.fit = Fit(size, overflow, missing, len(self.laid_pages), too_wide)

    @property
    def room_left(self) -> float:
        """At full size, in points."""
        return self.frame.room - sum(map(depth_of, self._stacks(FULL_SIZE)))

    @property
    def table_sizes(self) -> dict[int, float]:
        """The type size of each table, by its first line, while the rest of the sheet is at full size."""
        return self._set(FULL_SIZE)[0].table_sizes

    def problems(self) -> Iterator[str]:
        label = self.page.label
        for char, line in self.fit.missing:
            yield describe_lack(f"{label}, {'header or footer' if line == FRAME else f'line {line + 1}'}", char)
        for line in self.fit.too_wide:
            yield (
                f"{label}, line {max(line, 0) + 1}: the table is too wide for columns even in {SMALLEST_SIZE:g}-point "
                "type, so each row is printed as a paragraph. Split it into narrower tables."
            )
        if self.fit.pages > 1:
            yield (
                f"{label} does not fit one page even in {SMALLEST_SIZE:g}-point type, so it runs to "
                f"{self.fit.pages} pages. Move some of it to an inserted sheet."
            )

    def _stacks(self, size: float) -> tuple[list[Strip], list[Strip]]:
        body, notes = self._set(size)
        return body.strips, [Strip(4), ruled(6, right=LEFT + NOTE_RULE), *notes.strips] if notes.strips else []

    def _fits(self, size: float) -> bool:
        return sum(map(depth_of, self._stacks(size))) <= self.frame.room

    def _first_without_room(self) -> int:
        """The notes keep their place at the foot, unless they alone overfill the page."""
        body, notes = self._stacks(FULL_SIZE)
        room = self.frame.room - depth_of(notes)
        beyond = body[fitting(body, room) :] if room >= 0 else (body + notes)[fitting(body + notes, self.frame.room) :]
        return next((strip.line for strip in beyond if strip.line >= 0), max([0, *(strip.line for strip in body)]))

    def _leaf(self, size: float) -> PlacedStrips:
        frame, (body, notes) = self.frame, self._stacks(size)
        return [(TOP, frame.head), (frame.top, body), (frame.bottom - depth_of(notes), notes + frame.foot)]

    def _run_over(self) -> list[PlacedStrips]:
        frame, (body, notes) = self.frame, self._stacks(SMALLEST_SIZE)
        strips = body + notes
        if frame.room < MIN_ROOM:  # too long to repeat on each page
            frame, strips = PageFrame([], []), frame.head + strips + frame.foot
        room = frame.room - 2 * REMARK_SIZE * LEADING
        starts = [0]
        while starts[-1] < len(strips):
            starts.append(page_end(strips, room, starts[-1]))
        pages: list[PlacedStrips] = []
        for part in range(1, len(starts)):
            remark = plain_line(f"[Too long for one page: part {part} of {len(starts) - 1}]", bold=True)
            foot = side_by_side_strips([TextBox([remark], LEFT, RIGHT, CENTERED)], REMARK_SIZE)
            text = strips[starts[part - 1] : starts[part]]
            pages.append([(TOP, frame.head + text), (frame.bottom - depth_of(foot), foot + frame.foot)])
        return pages


def _missing(page: SheetLayout) -> Iterator[tuple[str, int]]:
    for text in *page.carrier, *page.caption, *page.notices, *page.issuer, *page.stamps:
        yield from ((char, FRAME) for char in lacking(text))
    standing = 0
    for line, words in _all_words(page):
        standing = max(line, standing)  # a line that a redline strikes has no number of its own
        yield from ((char, standing) for piece in words.pieces for char in lacking(piece.text))


def _all_words(page: SheetLayout) -> Iterator[tuple[int, Words]]:
    for block in page.blocks + page.notes:
        if isinstance(block, TableBlock):
            yield from ((row.line, cell.words) for row in block.head + block.rows for cell in row.cells)
            continue
        if isinstance(block, TextBlock):
            yield block.line, block.marker
        yield block.line, block.words
