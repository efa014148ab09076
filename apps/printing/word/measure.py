"""Estimates of the room that text takes in Word, which breaks its own lines. They err on the long side."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import ceil
from typing import Self

from reportlab.pdfbase.pdfmetrics import stringWidth

from apps.printing.column_widths import MAX_WORD_LENGTH, share_width
from apps.printing.word.geometry import CELL_GAP, LEADING
from apps.printing.word.markup import NOTHING, Xml, joined

_CAUTION = 1.02


@dataclass(frozen=True, slots=True)
class MeasuredXml:
    """A piece of the document, and its height on the page."""

    xml: Xml = NOTHING
    height: float = 0

    @classmethod
    def stacked(cls, parts: Iterable["MeasuredXml"]) -> Self:
        listed = list(parts)
        return cls(joined(part.xml for part in listed), sum(part.height for part in listed))


@dataclass(frozen=True, slots=True)
class CellText:
    """The words of a cell, and where they stand."""

    words: str
    column: int
    columns: int = 1
    bold: bool = False
    inset: float = 0  # in ems: what keeps a figure's point in line with those above and below


def width_of(words: str, size: float, *, bold: bool = False) -> float:
    return _CAUTION * size * sum(_advance(character, bold) for character in words)


def height_of(words: str, width: float, size: float, *, bold: bool = False) -> float:
    lines, filled, space = 1, 0.0, width_of(" ", size)
    for word in words.split(" "):
        needed = width_of(word, size, bold=bold)
        if filled and filled + needed > width:
            lines, filled = lines + 1, 0
        broken = max(ceil(needed / max(width, size)) - 1, 0)
        lines, filled = lines + broken, filled + needed - broken * max(width, size) + space
    return lines * size * LEADING


def column_widths(entries: Sequence[CellText], room: float, size: float, *, stretch: int | None = None) -> list[float]:
    """Widths that fill the room. No word is broken while any column could wrap instead.

    Room to spare goes to the column `stretch`, or is shared by all.
    """
    least, most = _needs(entries, size, stretch)
    if sum(least) >= room:
        return [width * room / sum(least) for width in least]
    if sum(most) > room:
        return share_width(least, most, room)
    spare = room - sum(most)
    if stretch is None:
        return [width + spare / len(most) for width in most]
    return [width + spare * (column == stretch) for column, width in enumerate(most)]


def narrowest(entries: Sequence[CellText], size: float) -> float:
    """The width of a table with every cell wrapped as far as it can be."""
    return sum(_needs(entries, size, None)[0])


def _needs(entries: Sequence[CellText], size: float, stretch: int | None) -> tuple[list[float], list[float]]:
    count = max(entry.column + entry.columns for entry in entries)
    least, most = [CELL_GAP + 1.0] * count, [CELL_GAP + 1.0] * count
    for entry in sorted(entries, key=lambda entry: entry.columns):
        longest = min(
            max(width_of(word, size, bold=entry.bold) for word in entry.words.split(" ")), MAX_WORD_LENGTH * size
        )
        spanned = range(entry.column, entry.column + entry.columns)
        takers = [column for column in spanned if column == stretch] or spanned
        for widths, needed in ((least, longest), (most, width_of(entry.words, size, bold=entry.bold))):
            lacking = needed + entry.inset * size + CELL_GAP + 1 - sum(widths[column] for column in spanned)
            for column in takers:
                widths[column] += max(lacking, 0) / len(takers)
    return least, list(map(max, least, most))


@lru_cache(maxsize=2048)
def _advance(character: str, bold: bool) -> float:
    """In ems. Times New Roman has the widths of Times; what that lacks is taken to be as wide as it is high."""
    if not character.encode("cp1252", "ignore") or not character.isprintable():
        return 1
    return float(stringWidth(character, "Times-Bold" if bold else "Times-Roman", 1))
