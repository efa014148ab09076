"""Strips: horizontal slices of laid-out text that stack down a page. A page may end between any two.

All is in points, from the top left.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from apps.looseleaf.text.codes import Code
from apps.printing.margins import Margin
from apps.printing.pdf.fonts import ems
from apps.printing.pdf.lines import RunLine, plain_line, width, wrap

PAPER_WIDTH, PAPER_HEIGHT = 612, 792  # US Letter
LEFT, RIGHT = 72, 558  # of the header and footer
TEXT_RIGHT = 516  # beyond it is the margin for symbols
SYMBOL_CENTER, SYMBOL_ROOM = 544, 46
TOP = 48

LEADING = 1.22  # ems
DEEPEST_STRIP = 12  # lines
FRAME = -1  # stands for the line of what is not sheet text

FLUSH_LEFT, CENTERED, FLUSH_RIGHT = 0.0, 0.5, 1.0
SIDES = {Code.LEFT: FLUSH_LEFT, Code.CENTER: CENTERED, Code.RIGHT: FLUSH_RIGHT}


class PrintedLine(NamedTuple):
    """One printed line."""

    x: float
    depth: float  # of its top, in its strip
    size: float
    line: RunLine


class HorizontalRule(NamedTuple):
    left: float
    right: float
    depth: float
    dotted: bool = False


@dataclass(slots=True)
class Strip:
    """A slice of the page that is never split: its height, and the lines, rules and change bars in it."""

    height: float
    slugs: list[PrintedLine] = field(default_factory=list)
    rules: list[HorizontalRule] = field(default_factory=list)
    line: int = FRAME  # of the sheet's text
    space: float = 0  # above it
    bars: list[tuple[float, float]] = field(default_factory=list)  # in the margin: from one depth to another
    keep: bool = False  # on the same page as the next
    uprights: list[float] = field(default_factory=list)  # where the sides of boxes run down it


class TextBox(NamedTuple):
    """Paragraphs between two edges."""

    paragraphs: Sequence[RunLine]
    left: float
    right: float
    align: float = FLUSH_LEFT


def side_by_side_strips(boxes: Iterable[TextBox], size: float, deepest: int = DEEPEST_STRIP) -> list[Strip]:
    """Boxes side by side, each read to its end before the next."""
    leading = size * LEADING
    strips = [Strip(leading)]
    for paragraphs, left, right, align in boxes:
        lines = (line for runs in paragraphs for line in wrap(runs, (right - left) / size))
        for count, line in enumerate(lines):
            index, row = divmod(count, deepest)
            if index == len(strips):
                strips.append(Strip(leading))
            strip = strips[index]
            strip.height = max(strip.height, (row + 1) * leading)
            if line:
                strip.slugs.append(
                    PrintedLine(left + align * (right - left - width(line) * size), row * leading, size, line)
                )
    return strips


def ruled(height: float, left: float = LEFT, right: float = RIGHT) -> Strip:
    return Strip(height, rules=[HorizontalRule(left, right, height / 2)])


def with_margin(strips: list[Strip], line: int, margin: Margin, size: float, space: float) -> list[Strip]:
    """The strips of one line of a sheet, with its symbols level with the first and the bar beside them."""
    leading = size * LEADING
    symbols = _symbol_rows(margin.symbols, size)
    strips += [Strip(leading) for _ in symbols[len(strips) :]]
    strips[0].space = space
    if margin.bar_above:
        strips[0].bars.append((-space, 0))
    for index, strip in enumerate(strips):
        strip.line = line
        clear = 0.0
        if index < len(symbols):
            strip.slugs.append(
                PrintedLine(SYMBOL_CENTER - ems(symbols[index]) * size / 2, 0, size, plain_line(symbols[index]))
            )
            clear = leading
        if margin.bar_below:
            strip.bars.append((clear, strip.height))
    return strips


def _symbol_rows(symbols: Iterable[str], size: float) -> list[str]:
    rows: list[str] = []
    for symbol in symbols:
        if rows and ems(longer := f"{rows[-1]}({symbol})") * size <= SYMBOL_ROOM:
            rows[-1] = longer
        else:
            rows.append(f"({symbol})")
    return rows


def depth_of(strips: Iterable[Strip]) -> float:
    return sum([strip.space + strip.height for strip in strips])


def fitting(strips: Sequence[Strip], room: float, start: int = 0) -> int:
    """The index of the first strip from `start` that finds no room."""
    for index in range(start, len(strips)):
        room -= strips[index].space + strips[index].height
        if room < 0:
            return index
    return len(strips)


def page_end(strips: Sequence[Strip], room: float, start: int) -> int:
    """Where the next page starts. Strips that keep together are split only if they fill a page."""
    end = max(fitting(strips, room, start), start + 1)
    if end == len(strips):
        return end
    return next((index for index in range(end, start, -1) if not strips[index - 1].keep), end)


PlacedStrips = list[
    tuple[float, Sequence[Strip]]
]  # one side of paper: stacks of strips, each with the depth of its top
