"""Corrections of what OCR gets wrong most: a mark that stands alone, with no word around it."""

import re
from dataclasses import replace

from apps.intake.reading.formats.pdf.margin import UNREAD
from apps.intake.reading.formats.pdf.ocr.phrases import Ink, InkPhrase
from apps.intake.reading.formats.pdf.ocr.words import read_phrase, type_box, weight
from apps.intake.reading.formats.pdf.page import Word

_MARGIN = 0.8  # of the page's width: where the right margin may begin
_WIDEST_MARK = 5  # in heights of a capital
_BLOTTED = 0.3  # no stroke of a letter is so thick
_BRACKETED = re.compile(r"[(\[{]([A-Za-z|1!0](?:[,/]?[A-Z]){0,2})[)\]}]")
_STROKES = {"l": "I", "1": "I", "|": "I", "!": "I", "0": "O"}
_FIGURE = re.compile(r"\$?[\dOoIl,]*(?:\.[\dOoIl]+|[\dOoIl])")
_AS_DIGITS = str.maketrans("OoIl", "0011")
_SPECK_FOR_A_SPACE = re.compile(r"(?<=[a-z]{3})\.(?=[A-Z][a-z]{3})")
_ORDINAL = re.compile(r"(\d*)[Il]st")


def read_mark(ink: Ink, phrase: InkPhrase, phrases: list[InkPhrase]) -> list[Word] | None:
    """The words of a short phrase, none if it is only dirt, and None if the phrase is not short."""
    if phrase.right - phrase.left > _WIDEST_MARK * ink.capital:
        return None
    top, bottom = type_box(ink, phrase)
    letters = [blot for blot in phrase.blots if not ink.is_dot(blot)]
    tallest = max(letters, key=lambda blot: blot.height)
    if len(letters) == 1 and tallest.height > 1.15 * ink.capital and tallest.width < 0.3 * ink.capital:
        return [Word("|", tallest.left, top, tallest.right, bottom)]
    beside = [other for other in phrases if other is not phrase and other.level_with(phrase)]
    if tallest.height < 0.6 * ink.capital and not beside:
        return []
    if len(phrase.blots) == 1 and tallest.height < 0.25 * ink.capital:  # a dash, for a cell with no rate
        return [Word("-", tallest.left, top, tallest.right, bottom, sure=False)]
    words = read_phrase(ink, phrase)
    in_margin = phrase.left > _MARGIN * ink.page.shape[1] and not any(other.left > phrase.right for other in beside)
    if not in_margin or tallest.height < 0.6 * ink.capital:
        return [word for word in words if word.sure or len(word.text) > 1 or tallest.height >= 0.8 * ink.capital]
    # A speck beside a symbol reads as a period, so it gets a second look without any.
    alone = read_phrase(ink, InkPhrase(letters)) if len(letters) < len(phrase.blots) else words
    for reading in (words, alone):
        if found := _BRACKETED.fullmatch("".join(word.text for word in reading)):
            return [_symbol(found[1], reading)]
    legible = any(word.sure or any(map(str.isdigit, word.text)) for word in words)
    if not legible or weight(ink, phrase) > _BLOTTED * ink.capital:
        return [Word(UNREAD, phrase.left, top, phrase.right, bottom, sure=False)]
    return words


def _symbol(letters: str, reading: list[Word]) -> Word:
    symbol = "".join(_STROKES.get(letter, letter) for letter in letters).upper()
    sure = symbol == letters and all(word.sure for word in reading)
    return replace(reading[0], text=f"({symbol})", right=reading[-1].right, sure=sure)


def corrected_word(word: Word) -> Word:
    """The word with OCR's usual slips fixed. Where that is a guess, staff should see for themselves."""
    if found := _ORDINAL.fullmatch(word.text):
        return replace(word, text=f"{found[1]}1st")
    if _SPECK_FOR_A_SPACE.search(word.text):
        return replace(word, text=_SPECK_FOR_A_SPACE.sub(" ", word.text), sure=False)
    if _FIGURE.fullmatch(word.text) and re.search(r"[$.][^$.]*\d", word.text) and not word.text[0].isalpha():
        figure = word.text.translate(_AS_DIGITS)
        return replace(word, text=figure, sure=word.sure and figure == word.text)
    return word


def with_letter_i(words: list[Word], capital: float) -> list[Word]:
    """The words with a misread (I) corrected.

    In a column of (C), (D) and (M), what was read as (1) or (l) is (I). Where there is a (2), it stays.
    """

    def among_capitals(word: Word) -> bool:
        column = [other.text for other in words if abs(other.left - word.left) < capital]
        capitals = sum(bool(re.fullmatch(r"\([A-Z]\)", text)) for text in column)
        return capitals >= 2 and not {"(2)", "(k)", "(m)"}.intersection(column)

    return [
        replace(word, text="(I)", sure=False) if word.text in ("(1)", "(l)", "(|)") and among_capitals(word) else word
        for word in words
    ]
