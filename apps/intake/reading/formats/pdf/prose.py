"""The joining of printed lines into paragraphs. Distances are in ems unless they are points."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from apps.intake.reading.formats.pdf.page import PrintedPage, Word
from apps.intake.reading.formats.pdf.phrases import Phrase
from apps.intake.reading.formats.pdf.rows import BULLETS, PrintedRow
from apps.intake.reading.formats.typography import SENTENCE_END
from apps.looseleaf.outline.markers import MarkerForm, read_marker
from apps.looseleaf.outline.parser import awaits_a_number
from apps.looseleaf.text.body import Line
from apps.looseleaf.text.headings import is_title

_BROKEN = re.compile(r"[A-Za-z\d]-$")
_PUNCTUATION = ".,;:()\"'“”"
_NEVER_LAST = frozenset(("the", "a", "an", "of", "to", "by", "under", "with"))
_ALIGNED = 0.6


@dataclass(frozen=True, slots=True)
class LineMetrics:
    """A page's right edge of text and its usual line spacing."""

    right: float  # how far a full line reaches, in points
    pitch: float  # from one line of a paragraph to the next

    def is_close(self, above: PrintedRow, below: PrintedRow) -> bool:
        return below.bottom - above.bottom < (self.pitch + 0.22) * max(above.size, below.size)


def wraps(above: Phrase, below: Phrase, right: float) -> bool:
    """Whether the first word below would have found no room above."""
    word = below.words[0]
    return above.right + 0.35 * above.size + word.right - word.left > right


def runs_on(paragraph: Sequence[PrintedRow], row: PrintedRow, measure: LineMetrics) -> bool:
    last = paragraph[-1]
    above, below, size = last.cells[0], row.cells[0], last.size
    if not measure.is_close(last, row) or abs(row.size - size) > 0.2 * size or below.words[0].text in BULLETS - {"-"}:
        return False
    unfinished = not SENTENCE_END.search(above.text[-10:])
    full = wraps(above, below, measure.right)
    begins = _words_begin(last) if len(paragraph) == 1 else above.left
    aligned = abs(below.left - begins) < _ALIGNED * size
    marker = read_marker(below.text)
    if row.hang is not None:
        return False
    if marker and marker.form is not MarkerForm.BARE:
        hangs = aligned and begins > paragraph[0].cells[0].left + size
        return (full and hangs and (unfinished or len(paragraph) > 1)) or (
            (full or aligned) and (awaits_a_number(above.text) or (full and unfinished and marker.rest[:1].islower()))
        )
    if above.words[-1].bold and not below.words[0].bold and all(word.bold for word in above.words):
        return False
    if (
        abs(above.left + above.right - below.left - below.right) < size < 2 * abs(above.left - below.left)
        and not aligned
    ):  # centered
        return unfinished and (full or above.right - above.left > 0.8 * (2 * measure.right - above.left - above.right))
    if not (
        aligned or (len(paragraph) == 1 and below.left < begins + 8 * size and (unfinished or below.left < begins))
    ):
        return full and unfinished and below.text[0].islower()
    if full:
        return True
    # A paragraph may be set narrower than the page.
    reach = max(below.right, *(line.cells[0].right for line in paragraph))
    narrow = wraps(above, below, reach) and len(above.text) > 40 and not is_title(above.text)
    if unfinished and len(above.text) > 40 and above.words[-1].text in _NEVER_LAST:
        return True
    if unfinished:
        return (below.text[0].islower() and len(above.text) > 25) or (narrow and above.right > 0.8 * measure.right)
    return narrow and len(paragraph) > 1 and reach < measure.right - 2 * size


def _words_begin(row: PrintedRow) -> float:
    if row.hang is not None:
        return row.hang
    cell = row.cells[0]
    marker = read_marker(cell.text)
    is_marked = (marker and marker.form in (MarkerForm.IN_FULL, MarkerForm.ITEM)) or cell.words[0].text in BULLETS
    return cell.words[1].left if is_marked and len(cell.words) > 1 else cell.left


class Spelling:
    """Tells a word broken at the end of a line from one with a hyphen, by how the rest of the file spells it."""

    def __init__(self, pages: Sequence[PrintedPage]) -> None:
        self.pages = pages

    @cached_property
    def _words(self) -> set[str]:
        spellings = {word.text for page in self.pages for word in page.words}
        return {spelling.strip(_PUNCTUATION).lower() for spelling in spellings}

    def joined(self, lines: Sequence[Phrase]) -> str:
        text = lines[0].text
        for line in lines[1:]:
            first = line.words[0].text
            if not _BROKEN.search(text[-2:]) or first in ("and", "or", "to"):
                text = f"{text} {line.text}"
            else:
                text = (text[:-1] if self._is_one_word(text.rpartition(" ")[2][:-1], first) else text) + line.text
        return text

    def _is_one_word(self, start: str, end: str) -> bool:
        if not (start[-1].isalpha() and end[0].isalpha()):
            return False
        start, end = start.strip(_PUNCTUATION).lower(), end.strip(_PUNCTUATION).lower()
        return start + end in self._words and f"{start}-{end}" not in self._words


def emphasized(text: str, words: list[Word]) -> str:
    """The text with ** around its bold words, if that leaves the words themselves as they were."""
    marked, at = "", 0
    for run in _bold_runs(words):
        if (start := text.find(run, at)) >= 0 and run[:1].isalnum() and len(run) > 2:
            marked, at = f"{marked}{text[at:start]}**{run}**", start + len(run)
    marked += text[at:]
    return marked if Line(marked).plain == text else text


def _bold_runs(words: list[Word]) -> Iterator[str]:
    marker = read_marker(" ".join(word.text for word in words[:6]))
    worded = words[len(marker.printed.split()) :] if marker else words
    for bold, run in groupby(worded, lambda word: word.bold):
        if bold:
            yield " ".join(word.text for word in run).strip(' -–—:,;"“”')
