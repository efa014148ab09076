"""The strips of a table whose cells may span rows, and may be boxed."""

from collections.abc import Sequence
from typing import NamedTuple

from apps.printing.pdf.strips import LEADING, HorizontalRule, Strip, TextBox, side_by_side_strips

PADDING = 0.5  # ems between a box's side and its words, and above and below them together

_ANY_DEPTH = 10**6  # lines


class PlacedCell(NamedTuple):
    """A cell's words, the sides of its box, and the rows that it spans: 0 if it lies under a cell of a row above."""

    words: TextBox
    left: float
    right: float
    rows: int


def grid_strips(
    rows: Sequence[Sequence[PlacedCell]], size: float, heading_rows: int, *, boxed: bool
) -> list[list[Strip]]:
    """One strip for each row. The words of a cell that spans rows hang down from the first of them."""
    padding = PADDING * size * boxed
    strips = [Strip(size * LEADING + padding) for _ in rows]
    cells = [
        (top, cell, side_by_side_strips([cell.words], size, _ANY_DEPTH)[0])
        for top, row in enumerate(rows)
        for cell in row
        if cell.rows
    ]
    for top, cell, words in sorted(cells, key=lambda each: each[1].rows):
        spanned = strips[top : top + cell.rows]
        spanned[-1].height += max(words.height + padding - sum(strip.height for strip in spanned), 0)
    for top, cell, words in cells:
        spanned = strips[top : top + cell.rows]
        drop = (sum(strip.height for strip in spanned) - words.height) / 2 if boxed else 0
        strips[top].slugs += [slug._replace(depth=slug.depth + drop) for slug in words.slugs]
        for strip in spanned[:-1]:
            strip.keep = True
        if boxed or top + cell.rows == heading_rows:
            spanned[-1].rules.append(HorizontalRule(cell.left, cell.right, spanned[-1].height + (not boxed)))
    if boxed:
        strips[0].rules.append(HorizontalRule(rows[0][0].left, rows[0][-1].right, 0))
        for strip, row in zip(strips, rows, strict=True):
            strip.uprights = [row[0].left, *(cell.right for cell in row)]
    elif heading_rows:
        strips[heading_rows - 1].height += 2
    return [[strip] for strip in strips]
