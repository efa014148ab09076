"""The recognition of a phrase, and its split into words. Sizes are still in pixels."""

import re
from itertools import groupby
from statistics import median

import cv2
import numpy as np

from apps.intake.reading.formats.pdf.ocr.cleaning import ink_of
from apps.intake.reading.formats.pdf.ocr.engine import OcrCharacter, Pixels, TextBand, recognize
from apps.intake.reading.formats.pdf.ocr.phrases import Blot, Ink, InkPhrase
from apps.intake.reading.formats.pdf.page import Word
from apps.intake.reading.formats.text.decoding import normalize

_SURE, _SURE_OF_A_FIGURE = 0.6, 0.9
_MARGIN = 10
_ABOVE, _BELOW = 1.3, 0.32  # a line of type about its baseline, in heights of a capital


def read_phrase(ink: Ink, phrase: InkPhrase) -> list[Word]:
    offset = phrase.left - _MARGIN
    letters = recognize(ink.picture(phrase, _MARGIN))
    runs = [list(run) for space, run in groupby(letters, key=lambda letter: letter.text == " ") if not space]
    top, bottom = type_box(ink, phrase)
    words = []
    start = phrase.left
    for run, following in zip(runs, [*runs[1:], None], strict=False):
        end, resume = phrase.right, phrase.right
        if following:
            end, resume = _widest_gap(phrase.blots, offset + run[-1].x, offset + following[0].x)
        words.append(Word(_spelled(run), start, top, max(end, start + 1), bottom, sure=_is_sure(run)))
        start = resume
    return words


def read_slanted(page: Pixels, band: TextBand) -> list[Word]:
    """A stamp's line, if it can be read from either end."""
    size = round(band.length + 2 * band.thickness), round(2.6 * band.thickness)
    turn = cv2.getRotationMatrix2D((band.x, band.y), band.angle, 1)
    turn = turn + np.array([[0, 0, size[0] / 2 - band.x], [0, 0, size[1] / 2 - band.y]])
    line = cv2.warpAffine(page, turn, size, borderValue=(255,))
    letters = max(recognize(line), recognize(np.ascontiguousarray(np.rot90(line, 2))), key=legibility)
    if not re.search(r"[A-Za-z]{3}|\d\d[-/]\d", text := _spelled(letters)) or legibility(letters) < 0.7 * len(letters):
        return []
    left, top, width, height = cv2.boundingRect(cv2.boxPoints(((band.x, band.y), size, band.angle)))
    return [Word(text.strip(), left, top, left + width, top + height, slanted=True, sure=_is_sure(letters))]


def legibility(letters: list[OcrCharacter]) -> float:
    return sum(letter.certainty**4 for letter in letters)


def type_box(ink: Ink, phrase: InkPhrase) -> tuple[float, float]:
    """The top and bottom that a PDF would give its words, whichever letters happen to rise or hang."""
    letters = [blot for blot in phrase.blots if blot.height > 0.55 * ink.capital]
    if len(letters) < (8 if phrase.bottom - phrase.top < 1.6 * ink.capital else 4):
        # Too few to show a baseline. Brackets hang below it, and an asterisk floats above.
        baseline = min(phrase.bottom, (phrase.top + phrase.bottom) / 2 + 0.42 * ink.capital)
        baseline = max(baseline, phrase.top + ink.capital * 0.95) if letters or _is_star(ink, phrase) else baseline
        return baseline - _ABOVE * ink.capital, baseline + _BELOW * ink.capital
    baseline = median(blot.bottom for blot in letters)
    capital = float(np.percentile([baseline - blot.top for blot in letters], 90))
    if 0.65 * ink.capital < capital < 1.2 * ink.capital:
        capital = ink.capital
    return baseline - _ABOVE * capital, baseline + _BELOW * capital


def weight(ink: Ink, phrase: InkPhrase) -> float:
    """How thick its strokes are: their area, over half their outline."""
    marks = ink_of(ink.picture(phrase, 1))
    outline = np.count_nonzero(np.diff(marks, axis=0)) + np.count_nonzero(np.diff(marks, axis=1))
    return 2 * int(marks.sum()) / max(int(outline), 1)


def _is_star(ink: Ink, phrase: InkPhrase) -> bool:
    return phrase.bottom - phrase.top > 0.35 * ink.capital


def _widest_gap(blots: list[Blot], after: float, before: float) -> tuple[int, int]:
    """The network says between which letters a space falls, and the ink says exactly where."""
    gaps = []
    edge = blots[0].right
    for blot in blots[1:]:
        if blot.left > edge and after <= (edge + blot.left) / 2 <= before:
            gaps.append((edge, blot.left))
        edge = max(edge, blot.right)
    middle = round((after + before) / 2)
    return max(gaps, key=lambda gap: gap[1] - gap[0], default=(middle - 2, middle + 2))


def _spelled(letters: list[OcrCharacter]) -> str:
    return normalize("".join(letter.text for letter in letters))


def _is_sure(letters: list[OcrCharacter]) -> bool:
    least = _SURE_OF_A_FIGURE if any(letter.text.isdigit() for letter in letters) else _SURE
    return all(letter.certainty >= least for letter in letters if letter.text != " ")
