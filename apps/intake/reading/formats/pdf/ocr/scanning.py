"""The OCR pipeline of one page, from its picture to its words."""

from dataclasses import replace
from statistics import median

import numpy as np
from PIL import Image

from apps.intake.reading.formats.pdf.ocr.cleaning import Box, deskewed, remove_lines, whitened
from apps.intake.reading.formats.pdf.ocr.engine import Pixels, TextBand, find_bands, recognize
from apps.intake.reading.formats.pdf.ocr.marks import corrected_word, read_mark, with_letter_i
from apps.intake.reading.formats.pdf.ocr.phrases import Ink, InkPhrase, group_phrases
from apps.intake.reading.formats.pdf.ocr.words import legibility, read_phrase, read_slanted, weight
from apps.intake.reading.formats.pdf.page import PrintedPage, Stroke, Word

_LEVEL = 4  # degrees
_BOLD = 1.22  # times the page's usual weight


def scan(image: Image.Image, number: int, width: float, height: float) -> PrintedPage:
    gray = np.asarray(image.convert("L"))
    page = deskewed(whitened(gray))
    if page.shape != gray.shape:
        width, height = height, width
    ink, phrases, stamps, lines = _survey(page)
    if _is_upside_down(ink, phrases):
        ink, phrases, stamps, lines = _survey(np.ascontiguousarray(np.rot90(page, 2)))
    points = width / page.shape[1]
    words = [
        replace(
            word, left=word.left * points, top=word.top * points, right=word.right * points, bottom=word.bottom * points
        )
        for word in (*_words(ink, phrases), *stamps)
    ]
    strokes = [Stroke(*(side * points for side in line)) for line in lines]
    return PrintedPage(number, width, height, words, strokes, scanned=True)


def _survey(page: Pixels) -> tuple[Ink, list[InkPhrase], list[Word], list[Box]]:
    page, lines = remove_lines(page)
    ink = Ink(page)
    level: list[TextBand] = []
    stamps: list[Word] = []
    stamped: set[int] = set()
    for band in find_bands(page) if ink.blots else []:
        if band.length < 3 * band.thickness:
            continue  # too short to show which way it runs
        if abs(band.angle) <= _LEVEL:
            level.append(band)
        elif words := read_slanted(page, band):
            stamps += words
            stamped |= {blot.label for blot in ink.under(replace(band, length=band.length + band.thickness))}
    return ink, group_phrases(ink, level, stamped), stamps, lines


def _is_upside_down(ink: Ink, phrases: list[InkPhrase]) -> bool:
    longest = sorted(phrases, key=lambda phrase: len(phrase.blots))[-3:]
    samples = [ink.picture(phrase, 10)[:, :400] for phrase in longest]
    letters = [letter for sample in samples for letter in recognize(sample)]
    if legibility(letters) > max(20, 0.93 * len(letters)):
        return False
    turned = sum(legibility(recognize(np.ascontiguousarray(np.rot90(sample, 2)))) for sample in samples)
    return turned > legibility(letters)


def _words(ink: Ink, phrases: list[InkPhrase]) -> list[Word]:
    weights = {phrase: weight(ink, phrase) for phrase in phrases}
    usual = median([weights[phrase] for phrase in phrases for _ in phrase.blots] or [0])
    words = []
    for phrase in sorted(phrases, key=lambda phrase: (phrase.top, phrase.left)):
        read = read_mark(ink, phrase, phrases)
        bold = len(phrase.blots) > 2 and weights[phrase] > _BOLD * usual
        words += [
            replace(corrected_word(word), bold=bold) for word in (read_phrase(ink, phrase) if read is None else read)
        ]
    return with_letter_i(words, ink.capital)
