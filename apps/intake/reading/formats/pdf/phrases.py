"""The grouping of words that stand a space apart into phrases. Gaps are measured in ems."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from apps.intake.reading.formats.pdf.page import MIN_SIZE, Word
from apps.intake.reading.formats.typography import RAISED_DIGITS

_WIDEST_SPACE = 0.68  # a typewriter's is 0.6
_TOUCHING = 0.1
_ORDINAL_ENDING = re.compile(r"(?:st|nd|rd|th|d)\b", re.IGNORECASE)
_LEADER = re.compile(r"[.·]{4,}|…{2,}\.*")
_DOTS = re.compile(r"[.·…]+")


@dataclass(slots=True)
class Phrase:
    """Words on one line with no wide gap between them."""

    words: list[Word]
    text: str
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def of(cls, words: list[Word]) -> "Phrase":
        middle = words[len(words) // 2]
        text = " ".join([word.text for word in words])
        return cls(words, text, words[0].left, middle.top, words[-1].right, middle.bottom)

    @property
    def size(self) -> float:
        return max(self.bottom - self.top, MIN_SIZE)

    def overlap(self, left: float, right: float) -> float:
        """Its horizontal overlap with a range. If there is none, the gap as a negative number."""
        return min(self.right, right) - max(self.left, left)


def phrases_of(words: Iterable[Word]) -> list[Phrase]:
    """The words grouped into phrases, in the file's order, which keeps a stamp's words from those under it."""
    runs: list[list[Word]] = []
    run: list[Word] = []
    top = bottom = right = space = 0.0
    for word in words:
        gap = word.left - right
        if word.top == top and 0 < gap < space and word.bottom == bottom and word.spaced:
            run.append(word)
        else:
            if run and _follows(run[-1], word):
                run[-1:] = _joined(run[-1], word)
            else:
                runs.append(run := [word])
            top, bottom = run[-1].top, run[-1].bottom
            space = _WIDEST_SPACE * (bottom - top)
        right = word.right
    phrases = list(map(Phrase.of, runs))
    if _has_leader("\n".join([phrase.text for phrase in phrases])):
        return [piece for phrase in phrases for piece in _parted(phrase)]
    return phrases


def _follows(before: Word, word: Word) -> bool:
    if word.top > before.bottom:
        return False
    small, large = sorted((before.bottom - before.top, word.bottom - word.top))
    level = min(before.bottom, word.bottom) - max(before.top, word.top) > 0.45 * small
    return level and large < 2.5 * small and -0.3 * small < word.left - before.right < _WIDEST_SPACE * large


def _joined(before: Word, word: Word) -> list[Word]:
    """The two as one word or as two. A raised figure is a footnote mark, and never a digit of its neighbor."""
    gap = (word.left - before.right) / max(before.bottom - before.top, word.bottom - word.top, 1)
    if _is_raised(word, before):
        is_ending = before.text[-1].isdigit() and _ORDINAL_ENDING.match(word.text)
        if is_ending or (gap < 2 * _TOUCHING and not word.text[0].isalpha()):
            return [replace(before, text=before.text + _as_raised(word.text), right=word.right)]
        return [before, replace(word, text=_as_raised(word.text), top=before.top, bottom=before.bottom)]
    if _is_raised(before, word):
        return [replace(before, text=_as_raised(before.text), top=word.top, bottom=word.bottom), word]
    if not word.spaced and gap <= _TOUCHING:
        bold = before.bold if before.text[-1].isalnum() else before.bold and word.bold
        return [replace(before, text=before.text + word.text, right=word.right, bold=bold)]
    return [before, word]


def _is_raised(mark: Word, beside: Word) -> bool:
    size = beside.bottom - beside.top
    return mark.bottom - mark.top < 0.9 * size and mark.bottom < beside.bottom - 0.2 * size and len(mark.text) < 9


def _as_raised(text: str) -> str:
    return text if "(" in text or "/" in text else text.translate(RAISED_DIGITS)


def _has_leader(text: str) -> bool:
    return "...." in text or ". . . ." in text or "……" in text or "····" in text


def _parted(phrase: Phrase) -> Iterator[Phrase]:
    """What stands on either side of a leader."""
    if not _has_leader(phrase.text):
        yield phrase
        return
    run: list[Word] = []
    pieces = [piece for word in phrase.words for piece in _cut_at_leaders(word)]
    for dotted, group in groupby(pieces, lambda word: _DOTS.fullmatch(word.text) is not None):
        words = list(group)
        if not dotted or sum(len(word.text) for word in words) < 2:
            run += words
        elif run:
            if words[0].text == "." and len(last := run[-1].text) > 5 and last.find(".") == len(last) - 1:
                run[-1] = replace(run[-1], text=last[:-1])  # the first dot of a spaced leader
            yield Phrase.of(run)
            run = []
    if run:
        yield Phrase.of(run)


def _cut_at_leaders(word: Word) -> list[Word]:
    if not (leader := _LEADER.search(word.text)):
        return [word]
    before, after = word.text[: leader.start()], word.text[leader.end() :]
    # Only the ends of the word are known, so its letters are given the narrowest width that they could have.
    letter = min(0.45 * (word.bottom - word.top), (word.right - word.left) / len(word.text))
    pieces = [
        replace(word, text=before, right=word.left + letter * len(before)),
        replace(word, text=leader[0]),
        replace(word, text=after, left=word.right - letter * len(after)),
    ]
    return [piece for piece in pieces if piece.text]
