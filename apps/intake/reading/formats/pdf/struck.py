"""Detection of words with a line through them, as in a redline. They are not the sheet's text."""

from bisect import bisect_left
from dataclasses import replace
from operator import attrgetter

from apps.intake.reading.formats.pdf.page import PrintedPage, Stroke, Word
from apps.intake.reading.formats.pdf.phrases import Phrase, phrases_of

_TOP = attrgetter("top")
_GONE = "\ue000"  # holds a struck word's place, so that the room it took is not taken for a gutter


def without_struck(phrases: list[Phrase], page: PrintedPage) -> tuple[list[Phrase], list[str]]:
    """The phrases that are not struck out, and the words that are."""
    level_lines = sorted((line for line in page.strokes if not line.is_upright), key=_TOP)
    standing, struck = [], []
    for phrase in phrases:
        if not (strikes := _strikes(phrase, level_lines)):
            standing.append(phrase)
            continue
        # From the page's own pieces, since an old figure and a new one may touch.
        pieces = [word for word in page.words if _is_in(word, phrase)]
        struck += [word.text for word in pieces if _is_under(word, strikes)]
        for marked in phrases_of(replace(word, text=_GONE) if _is_under(word, strikes) else word for word in pieces):
            kept = [replace(word, text=text) for word in marked.words if (text := word.text.replace(_GONE, ""))]
            standing += [replace(Phrase.of(kept), left=marked.left, right=marked.right)] if kept else []
    return standing, struck


def _strikes(phrase: Phrase, level_lines: list[Stroke]) -> list[Stroke]:
    """A strike begins and ends with words. A rule or a stamp's border that happens to cross them does not."""
    size = phrase.bottom - phrase.top
    start = bisect_left(level_lines, phrase.top + 0.3 * size, key=_TOP)
    level = level_lines[start : bisect_left(level_lines, phrase.top + 0.62 * size, start, key=_TOP)]
    edges = [edge for word in phrase.words for edge in (word.left, word.right)] if level else []
    return [
        line
        for line in level
        if phrase.left - size < line.left < line.right < phrase.right + size
        and any(min(abs(edge - line.left), abs(edge - line.right)) < 0.15 * size for edge in edges)
    ]


def _is_in(word: Word, phrase: Phrase) -> bool:
    level = phrase.top - 0.2 * phrase.size < (word.top + word.bottom) / 2 < phrase.bottom
    return level and not (word.slanted or word.laid_on) and phrase.left <= word.left and word.right <= phrase.right


def _is_under(word: Word, strikes: list[Stroke]) -> bool:
    covered = sum(max(min(word.right, line.right) - max(word.left, line.left), 0) for line in strikes)
    return covered > 0.6 * (word.right - word.left)
