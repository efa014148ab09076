"""The reading of one PDF page, turned so that its text is upright."""

import re
from collections.abc import Iterable
from contextlib import closing
from dataclasses import replace
from typing import Any

from apps.intake.reading.formats.pdf.own_text import stored_text
from apps.intake.reading.formats.pdf.page import PrintedPage, Stroke, Word
from apps.intake.reading.formats.pdf.pdf_art import Box, page_graphics, turned
from apps.intake.reading.formats.pdf.pdf_text import PageText
from apps.intake.reading.formats.pdf.visibility import hidden_words, without_words
from apps.intake.reading.furniture.headers import take_label

_UNMAPPED = re.compile("[\x00\x01\x03-\x08\x0e-\x1f\x7f-\x9f\ue000-\uefff\uf100-\uf8ff\ufffd]")
_WORDLIKE = re.compile(r"\W{0,3}(?:[A-Z]?[a-z]*[aeiouy][a-z]*|[A-Z]*[AEIOUY][A-Z]*|[\d.,/-]+\w{0,2}|\w|\W)(?:\W.*)?")
_SCAN = 0.5  # of the page: a picture that covers more is the page
_FIGURE = 0.01  # and one that covers less is an ornament
_STAMP_WORDS = 60  # the most that are added to a scan by stamping it
_OUTLINED = 100  # shapes, on a page whose letters are drawn rather than typed


def read_page(page: Any, number: int, *, layered_forms: bool = False) -> tuple[PrintedPage, bool]:
    """The page as its own text gives it, and whether it needs OCR."""
    art, paper = page_graphics(page), page.get_bbox()
    with closing(page.get_textpage()) as text_page:
        text = PageText(text_page, paper)
    angle, sideways = _direction(text.by_angle, page.get_rotation())
    frame = turned(paper, angle)
    printed = PrintedPage(number, frame.right - frame.left, frame.bottom - frame.top, stored_text=stored_text(page))
    printed.strokes = [_within(turned(line, angle), frame) for line in art.lines]
    cover = sum(map(_area, art.pictures)) / max(_area(paper), 1)
    printed.scanned = cover > _SCAN and bool(text.hidden)
    covered = [] if cover > _SCAN else hidden_words(page, text.runs, art, layered_forms=layered_forms)
    if covered:
        said = " ".join(word.text for word in covered)[:200]
        printed.left_out.append(f'"{said}", which is painted over, white or in a layer that is switched off')
        text = without_words(page, text, covered)
    if text.hidden and not printed.scanned:
        printed.left_out.append("invisible text")
        unseen = set(map(id, text.hidden))
        text.by_angle = {at: [w for w in words if id(w) not in unseen] for at, words in text.by_angle.items()}
    for at, words in text.by_angle.items():
        if at == angle:
            printed.words += _on_paper(words, printed)
        elif at != sideways:
            printed.words += [replace(word, slanted=True, face=at) for word in words]
    if sideways is not None and text.by_angle[sideways]:  # unless all of it was invisible
        _set_in(printed, text.by_angle[sideways])
    is_picture = cover > _SCAN or art.shapes > _OUTLINED or (cover > 10 * _FIGURE and not printed.words)
    if _is_garbage(text.text, printed.words):
        printed.words = []
        return printed, True
    if is_picture and len(printed.words) <= (5 if printed.scanned else _STAMP_WORDS) and not _is_labeled(printed.words):
        return printed, True
    if _UNMAPPED.search(text.text):
        printed.left_out.append("characters that the file does not spell out")
        for word in printed.words:
            word.text, count = _UNMAPPED.subn("\ufffd", word.text)
            word.sure = not count
    if cover > _FIGURE and not printed.scanned:
        printed.left_out.append("a picture")
    return printed, False


def _direction(by_angle: dict[int, list[Word]], rotation: int) -> tuple[int, int | None]:
    """The angle at which the page reads, and that of a body set sideways between an upright header and footer."""
    square = sorted((at for at in by_angle if at % 90 == 0), key=lambda at: -len(by_angle[at])) or [rotation]
    if len(square) > 1 and not _is_labeled(by_angle[square[0]]) and _is_labeled(by_angle[square[1]]):
        return square[1], square[0]
    return square[0], None


def _is_labeled(words: list[Word]) -> bool:
    label = take_label(" ".join(word.text for word in words))[0]
    return label is not None and label.revision is not None


def _on_paper(words: list[Word], printed: PrintedPage) -> list[Word]:
    width, height = printed.width, printed.height
    seen = [word for word in words if word.right > 0 and word.left < width and word.bottom > 0 and word.top < height]
    if len(seen) < len(words):
        printed.left_out.append("text beyond the edge of the page")
    return seen


def _set_in(printed: PrintedPage, body: list[Word]) -> None:
    """Open the page at its middle, to take a body that has been turned upright."""
    middle = printed.height / 2
    top, left = min(word.top for word in body), min(word.left for word in body)
    depth = max(word.bottom for word in body) - top
    for word in printed.words:
        if word.top > middle and not word.slanted:
            word.top, word.bottom = word.top + depth, word.bottom + depth
    for word in body:
        word.top, word.bottom = word.top - top + middle, word.bottom - top + middle
        word.left, word.right = word.left - left + 72, word.right - left + 72
    printed.words += body
    printed.strokes = []
    printed.width, printed.height = max(printed.width, printed.height), printed.height + depth


def _within(line: Stroke, frame: Stroke) -> Stroke:
    return Stroke(line.left - frame.left, line.top - frame.top, line.right - frame.left, line.bottom - frame.top)


def _area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def _is_garbage(text: str, words: Iterable[Word]) -> bool:
    """Whether the fonts do not say which letters their glyphs are."""
    if len(_UNMAPPED.findall(text)) > len(text) / 10:
        return True
    every = [word.text for word in words]
    sample = every[:: len(every) // 30 + 1]
    return len(sample) >= 15 and sum(_WORDLIKE.fullmatch(word) is not None for word in sample) < len(sample) / 3
