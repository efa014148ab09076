"""The grouping of phrases at one height into a row of cells. Gaps are measured in ems."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from operator import attrgetter

from apps.intake.reading.formats.pdf.page import MIN_SIZE, Stroke, Word
from apps.intake.reading.formats.pdf.phrases import Phrase, phrases_of
from apps.looseleaf.front_matter.check_sheet_text import opens_with_an_entry
from apps.looseleaf.outline.markers import read_marker

FIGURE = re.compile(r"[-(]?\$? ?[\d,]*(?:\.\d+|\d)[%¢)]?[*†‡#⁰¹²³⁴⁵⁶⁷⁸⁹ ]*(?:\([\w,]{1,5}\) ?)*")
BULLETS = frozenset("•◦▪■●○·–—-*o")

_GUTTER = 0.7
_AFTER_A_SENTENCE = 1.3  # typists put two spaces there
_THREE_TYPED_SPACES = 1.5
_NOTE_MARK = re.compile(r"\*{1,4}|[†‡#]|[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,2}")
_TYPED_RULE = re.compile(r"[-_=—–\s]{6,}")


@dataclass(slots=True)
class PrintedRow:
    """The phrases at one height on a page, and the symbols in its margin."""

    cells: list[Phrase]
    top: float
    bottom: float
    margin: tuple[str, ...] = ()
    hang: float | None = None  # where its words begin, if a number or bullet stands out before them
    unsure: tuple[str, ...] = ()  # symbols that OCR had its doubts of

    @property
    def text(self) -> str:
        return "\t".join([cell.text for cell in self.cells])

    @property
    def size(self) -> float:
        return max(self.bottom - self.top, MIN_SIZE)

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2


def is_figure_cell(text: str) -> bool:
    return text[0] == "$" or FIGURE.fullmatch(text) is not None


def rows_of(phrases: list[Phrase]) -> list[PrintedRow]:
    rows: list[PrintedRow] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.top + phrase.bottom):
        row = rows[-1] if rows else None
        if row and min(row.bottom, phrase.bottom) - max(row.top, phrase.top) > 0.55 * min(row.size, phrase.size):
            if len(phrase.text) > max(len(cell.text) for cell in row.cells):
                row.top, row.bottom = phrase.top, phrase.bottom
            row.cells.append(phrase)
        elif not _TYPED_RULE.fullmatch(phrase.text):
            rows.append(PrintedRow([phrase], phrase.top, phrase.bottom))
    for row in rows:
        if len(row.cells) > 1:
            row.cells.sort(key=attrgetter("left"))
            if any(after.left - before.right < 0.3 * row.size for before, after in pairwise(row.cells)):
                row.cells = phrases_of(_once([word for cell in row.cells for word in cell.words]))
    return [row for row in rows if row.cells]


def _once(words: list[Word]) -> list[Word]:
    """From left to right. Words that were printed twice, a hair apart, are bold."""
    kept: list[Word] = []
    for word in sorted(words, key=attrgetter("left")):
        if kept and word.text == kept[-1].text and word.left - kept[-1].left < 0.12 * (word.bottom - word.top):
            kept[-1] = replace(kept[-1], bold=True)
        else:
            kept.append(word)
    return kept


def is_typewritten(phrases: Sequence[Phrase]) -> bool:
    """Whether every letter is as wide as every other."""
    words = [word for phrase in phrases[:: len(phrases) // 12 + 1] for word in phrase.words[:3] if len(word.text) > 2]
    widths = sorted((word.right - word.left) / len(word.text) / max(word.bottom - word.top, 1) for word in words)
    return len(widths) > 3 and widths[len(widths) * 3 // 4] < 1.04 * widths[len(widths) // 4] and widths[0] > 0.48


def make_cells(row: PrintedRow, uprights: Sequence[Stroke], *, typewritten: bool) -> None:
    """Join the phrases that only a wide space separates, and hang a paragraph's number on its words."""
    if len(row.cells) < 2:
        return
    walls = [line.left for line in uprights if line.top < row.middle < line.bottom]
    hangs = _hangs(row)
    justified = _is_justified(row.cells[hangs:], row.size)
    cells = [row.cells[0]]
    for index, (before, phrase) in enumerate(pairwise(row.cells)):
        if hangs and not index:
            row.hang, apart = phrase.left, False
        elif before.text == "$" or (before.text.endswith(" $") and FIGURE.fullmatch(phrase.text)):
            apart = not (FIGURE.match(phrase.text) or phrase.text in BULLETS)
            if not apart:
                *label, sign = cells.pop().words
                cells += [Phrase.of(label)] if label else []
                figure = replace(phrase.words[0], text=f"${phrase.words[0].text}", left=sign.left)
                cells.append(Phrase.of([figure, *phrase.words[1:]]))
                continue
        elif any(before.right - 1 < wall < phrase.left + 1 for wall in walls):
            apart = True
        else:
            apart = not justified and _parts_cells(before, phrase, row.size, typewritten)
        cells[-1:] = [cells[-1], phrase] if apart else [Phrase.of(cells[-1].words + phrase.words)]
    row.cells = cells


def _hangs(row: PrintedRow) -> bool:
    first, words = row.cells[0].text, row.cells[1].text
    if len(row.cells[0].words) > 2 or len(first) > 24:
        return False
    if first in BULLETS or _NOTE_MARK.fullmatch(first):
        return words[0].isalpha() or len(row.cells) == 2
    marker = read_marker(f"{first} {words}")
    if marker is None or first.isdigit() or len(first.rstrip(".:-–— ")) > len(marker.printed):
        return False
    is_worded = words[0].isalpha() or words[0] in "\"“['" or marker.opens_like_a_title
    return (is_worded or (len(row.cells) == 2 and len(words) > 30)) and not opens_with_an_entry(row.text)


def _is_justified(phrases: list[Phrase], size: float) -> bool:
    if len(phrases) < 4:
        return False
    gaps = [after.left - before.right for before, after in pairwise(phrases)]
    small = sum(phrase.text[0].islower() for phrase in phrases[1:])
    if max(gaps) - min(gaps) < 0.05 * size and all(len(phrase.words) == 1 for phrase in phrases):
        return (2 * small >= len(gaps) and not any(FIGURE.fullmatch(phrase.text) for phrase in phrases[-1:])) or (
            len(phrases) > 5 and max(gaps) < 1.4 * size and small > 0
        )
    return small > 2 and max(gaps) < 2.5 * size and 2 * small >= len(gaps)


def _parts_cells(before: Phrase, after: Phrase, size: float, typewritten: bool) -> bool:
    gap = (after.left - before.right) / max(size, 1)
    if _NOTE_MARK.fullmatch(after.text) and gap < 3:
        return False
    if typewritten:
        by_a_figure = before.text[-1] in "0123456789*%" or FIGURE.fullmatch(after.text) is not None
        return gap > (_GUTTER if by_a_figure and before.text[-1] not in ".:;,?!" else _THREE_TYPED_SPACES)
    is_prose = len(before.words) > 2 or (before.text[0].islower() and len(after.words) > 3)
    if not (before.text[-1] in ".:;?!" and is_prose) or FIGURE.fullmatch(after.text):
        return gap > _GUTTER
    # In a justified line, the two spaces after a sentence are stretched like all the others.
    space = after.words[1].left - after.words[0].right if len(after.words) > 3 else 0
    return gap > max(_AFTER_A_SENTENCE, 2.4 * space / max(size, 1))
