"""The value types of a Word page. A strip is a paragraph, a line broken by hand, or a table row, with its height."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from apps.looseleaf.text.body import Line


class PageBreak(Enum):
    """Why a page ends."""

    TYPED = auto()  # a page break
    FRESH = auto()  # the next paragraph must stand at the top of a page
    RECORDED = auto()  # the page was full when Word last saved the file


class FloatOrigin(Enum):
    """What a float's distance is measured down from."""

    ANCHOR = auto()
    MARGIN = auto()
    PAGE = auto()


class Extent(NamedTuple):
    """The left and right edge of a cell's text."""

    left: float
    right: float


@dataclass(slots=True)
class FloatingBox:
    """A text box, frame or drawn line."""

    strips: list["WordStrip"]
    down: float = 0
    origin: FloatOrigin = FloatOrigin.ANCHOR
    across: float = 0  # from the left margin
    bar: float = 0  # the length of an upright line


@dataclass(slots=True)
class WordStrip:
    """One horizontal slice of a page: its text, its margin symbols and its estimated height."""

    text: str = ""  # sheet text
    margin: tuple[str, ...] = ()
    height: float = 0
    pitch: float = 0  # the height of one line
    above: float = 0
    below: float = 0
    fill: float = 0  # the share of the measure that its last line takes
    reaches: tuple[Extent, ...] = ()  # of each cell, in a row made with tabs
    turn: PageBreak | None = None  # a strip that ends a page holds nothing else
    style: str = ""
    floats: list[FloatingBox] = field(default_factory=list)
    footnotes: list["WordStrip"] = field(default_factory=list)
    doubt: str = ""
    bordered: bool = False  # on one side only, as a change bar is drawn
    broken: bool = False  # follows a line break in its paragraph
    centered: bool = False
    heading: bool = False
    in_grid: bool = False  # a row of a table of figures
    is_footnote: bool = False
    afloat: bool = False
    wraps: bool = False

    @property
    def plain(self) -> str:
        return Line(self.text).plain

    @property
    def is_blank(self) -> bool:
        return not (self.text or self.margin)


def tops(strips: Sequence[WordStrip], start: float = 0) -> list[float]:
    """Where the first line of each strip stands and, last, where they all end."""
    found, space = [], 0.0
    for strip in strips:
        start += max(space, strip.above)
        found.append(start)
        start, space = start + strip.height, strip.below
    return [*found, start + space]
