"""Estimates of the room that text takes.

A Word file holds no positions, yet only position ties a symbol to its text.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache

from reportlab.pdfbase.pdfmetrics import getFont

from apps.intake.reading.formats.word.ooxml.styles import Format
from apps.intake.reading.formats.word.ooxml.values import is_on, length
from apps.intake.reading.formats.word.strips import Extent

_USUAL_TAB = 36
_WORDS = re.compile(r"[^ -]*-+ *|[^ -]+ *| +")
# Words in a font's name, then the standard font most like it, their ratio of widths, and its line height in ems.
_LIKENESSES = (
    (("courier", "mono", "consol", "gothic", "typewriter"), "Courier", 1.0, 1.133),
    (("narrow",), "Helvetica", 0.82, 1.15),
    (("calibri", "carlito", "minorhansi"), "Helvetica", 0.91, 1.22),
    (("verdana",), "Helvetica", 1.14, 1.215),
    (("arial", "helvet", "sans", "tahoma", "univers", "aptos", "segoe"), "Helvetica", 1.0, 1.15),
    (("cambria", "caladea", "georgia", "palatino", "antiqua", "century", "bookman"), "Times-Roman", 1.09, 1.17),
)
_BOLD = {"Times-Roman": "Times-Bold", "Helvetica": "Helvetica-Bold", "Courier": "Courier"}


@dataclass(frozen=True, slots=True)
class FontMetrics:
    widths: Sequence[int]
    scale: float
    leading: float

    def width(self, words: str) -> float:
        return sum(map(self.widths.__getitem__, words.encode("cp1252", "replace"))) * self.scale


def font_metrics(setting: Format) -> FontMetrics:
    font = setting.get("rFonts.ascii") or setting.get("rFonts.asciiTheme", "")
    return _metrics(font.lower(), max(length(setting.get("sz"), 10, unit=0.5), 1), is_on(setting.get("b")))


@cache
def _metrics(font: str, size: float, bold: bool) -> FontMetrics:
    likenesses = (each[1:] for each in _LIKENESSES if any(name in font for name in each[0]))
    like, ratio, leading = next(likenesses, ("Times-Roman", 1.0, 1.15))
    return FontMetrics(getFont(_BOLD[like] if bold else like).widths, size * ratio / 1000, size * leading)


class Ruler:
    """A paragraph's indents and tab stops."""

    def __init__(self, setting: Format, width: float) -> None:
        self._setting = setting
        self.left = length(setting.get("ind.left"))
        self.first = self.left + length(setting.get("ind.firstLine"))
        self.right = max(width - length(setting.get("ind.right")), self.left + 10)
        stops = [(length(key[5:]), kind) for key, kind in setting.items() if key.startswith("tabs.")]
        self._stops = sorted([*(stop for stop in stops if stop[1] not in ("clear", "bar")), (self.left, "left")])
        self.has_bar = any(kind == "bar" and place > width * 0.8 for place, kind in stops)

    def pitch(self, face: FontMetrics) -> float:
        line, rule = length(self._setting.get("spacing.line"), 12), self._setting.get("spacing.lineRule", "auto")
        pitch = {"exact": line, "atLeast": max(line, face.leading)}.get(rule, face.leading * line / 12)
        return max(abs(pitch), 0.05)

    def set(self, cells: Iterable[str], face: FontMetrics, start: float) -> tuple[list[Extent], int]:
        """Where each segment between tabs begins and ends, and how many lines they all take."""
        reaches: list[Extent] = []
        place, lines = start, 1
        for cell in cells:
            width = face.width(cell)
            if reaches:
                place = self._after_tab(place, width)
            begins = place
            if place + width <= self.right + 0.5 or (reaches and len(cell) < 12):  # a symbol may hang in the margin
                place += width
            else:
                for word in _WORDS.findall(cell):
                    if place + face.width(word.rstrip()) > self.right and place > self.left:
                        place, lines = self.left, lines + 1
                    place += face.width(word)
            reaches.append(Extent(begins, place))
        return reaches, lines

    def _after_tab(self, place: float, width: float) -> float:
        usual = ((place // _USUAL_TAB + 1) * _USUAL_TAB, "left")
        stop, kind = next((stop for stop in self._stops if stop[0] > place + 0.1), usual)
        return max(place, stop - width * {"right": 1, "end": 1, "center": 0.5, "decimal": 0.5}.get(kind, 0))
