"""The placing of change symbols that stand by themselves beside the strip that they are level with."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import groupby

from apps.intake.reading.formats.word.strips import WordStrip, tops
from apps.intake.reading.furniture.margins import CUSTOMARY, letters_of, merge_margins
from apps.looseleaf.text.body import BAR

BETWEEN = "A change symbol stands between two paragraphs. Check that it was put beside the right one."
BEYOND = "A change symbol stands above or below all the text, and was put beside the nearest line."

_ASTRAY = 20  # points
_BARS = "|¦│┃ǀ"
_BRACKETED = r"\( ?[A-Z]{1,2}(?: ?[,/] ?[A-Z]{1,2}){0,8} ?\)"
_SYMBOLS = re.compile(rf"(?:(?:{_BRACKETED}|[{_BARS}]),?\s*)+")
_BARE = re.compile(rf"(?:(?:{_BRACKETED}|[{_BARS}]|[{''.join(sorted(CUSTOMARY))}]{{1,2}}\b)[,/]?\s*)+")


def symbols_in(words: str, *, bare: bool = False) -> tuple[str, ...]:
    """The symbols in a text that has nothing but symbols and bars; otherwise none."""
    if len(words) > 60 or not (_BARE if bare else _SYMBOLS).fullmatch(words.strip()):
        return ()
    return merge_margins([letters_of(words)]) or (BAR,)


def holds_only_symbols(strips: Sequence[WordStrip], *, bare: bool = True) -> bool:
    return all(symbols_in(strip.plain, bare=bare) for strip in strips if strip.text)


def symbol_positions(strips: Sequence[WordStrip], start: float = 0) -> Iterator[tuple[float, tuple[str, ...]]]:
    """The symbols of a cell or box that holds nothing else, each with the middle of its line."""
    for strip, top in zip(strips, tops(strips, start), strict=False):
        if found := merge_margins([symbols_in(strip.plain, bare=True), strip.margin, (BAR,) * strip.bordered]):
            yield top + strip.pitch / 2, found


class SymbolPlacer:
    """Strips that have been measured, for symbols to be set beside."""

    def __init__(self, strips: Sequence[WordStrip], start: float = 0) -> None:
        self.strips = [strip for strip in strips if not strip.turn]
        self.tops = tops(self.strips, start)

    def mark(self, level: float, symbols: tuple[str, ...], anchor: WordStrip | None = None) -> None:
        index = self._index(level)
        strip = self.strips[index]
        if symbols == (BAR,):
            if level > self.tops[index] + strip.height:
                return
        elif not strip.text and strip is not anchor and (near := self._text_near(index, level)):
            strip = near
            strip.doubt = strip.doubt or BETWEEN
        elif not self.tops[0] - _ASTRAY < level < self.tops[-1] + _ASTRAY:
            strip.doubt = strip.doubt or BEYOND
        strip.margin = merge_margins([strip.margin, symbols])

    def draw_bar(self, top: float, bottom: float) -> None:
        for strip, start in zip(self.strips, self.tops, strict=False):
            if min(bottom, start + strip.height) - max(top, start) > strip.pitch / 2:
                strip.bordered = True

    def _index(self, level: float) -> int:
        index = min(max(bisect_right(self.tops, level) - 1, 0), len(self.strips) - 1)
        past = level - self.tops[index] - self.strips[index].height
        return index + (index + 1 < len(self.strips) and past > self.tops[index + 1] - level)

    def _text_near(self, index: int, level: float) -> WordStrip | None:
        """One empty line parts paragraphs. More than one is where matter was taken out, and may have its symbol."""
        around = self.strips[max(index - 1, 0) : index] + self.strips[index + 1 : index + 2]
        if not around or not all(strip.text for strip in around):
            return None
        return around[0] if level < self.tops[index] + self.strips[index].height / 2 else around[-1]


def borders_as_bars(strips: Sequence[WordStrip]) -> None:
    """Turn paragraph borders into change bars.

    A line down one side is a change bar only where it leads to a symbol. Otherwise it is ornament.
    """
    printed = [strip for strip in strips if not strip.is_blank]
    for _, group in groupby(printed, lambda strip: strip.bordered or bool(strip.margin)):
        run = list(group)
        if any(strip.margin for strip in run):
            for strip in run:
                strip.margin = strip.margin or (BAR,)
