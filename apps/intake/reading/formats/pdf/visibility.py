"""Detection of hidden text in a PDF: painted over, white on white, or in a layer that is switched off.

Only words that may be hidden are tried. Each is drawn with and without its text: if nothing changes, it is hidden.
"""

import ctypes
import math
from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import Any

import pypdfium2.raw as pdfium

from apps.intake.reading.formats.pdf.page import Word
from apps.intake.reading.formats.pdf.pdf_art import Box, PageGraphics
from apps.intake.reading.formats.pdf.pdf_text import PageText, WordRun, unchecked

_SCALE = 2  # pixels to the point
_MAX_TRIALS = 300  # on one page
_LAYER = "OC\0".encode("utf-16-le")

_count_marks = unchecked(pdfium.FPDFPageObj_CountMarks)
_get_mark = unchecked(pdfium.FPDFPageObj_GetMark, ctypes.c_void_p)
_get_name = unchecked(pdfium.FPDFPageObjMark_GetName)


def hidden_words(page: Any, runs: Sequence[WordRun], art: PageGraphics, *, layered_forms: bool) -> list[Word]:
    """The words that the page does not show.

    `layered_forms`: the file has drawings that belong to layers, which PDFium does not tell from others.
    """
    paper = page.get_bbox()
    hidden: list[Word] = []
    for tried, words in list(_suspects(runs, art, paper, layered_forms))[:_MAX_TRIALS]:
        if not _shows(page, *tried, paper):
            hidden += words
    return list({id(word): word for word in hidden}.values())


def without_words(page: Any, text: PageText, hidden: Sequence[Word]) -> PageText:
    """The page's text read anew, since PDFium drops each character that is typed over one like it."""
    unseen = set(map(id, hidden))
    owners = {run.owner for run in text.runs if not unseen.isdisjoint(map(id, run.words))}
    for owner in owners:
        pdfium.FPDFPageObj_SetIsActive(ctypes.cast(owner, pdfium.FPDF_PAGEOBJECT), False)
    with closing(page.get_textpage()) as text_page:
        anew = PageText(text_page, page.get_bbox())
    shown = [word for run in text.runs if run.owner in owners for word in run.words if id(word) not in unseen]
    anew.by_angle.setdefault(0, []).extend(shown)
    return anew


def _suspects(
    runs: Sequence[WordRun], art: PageGraphics, paper: Box, layered_forms: bool
) -> Iterator[tuple[tuple[int, Word], list[Word]]]:
    """A word to try with its text object, and the words that show or do not show along with it."""
    layers: dict[int, list[WordRun]] = {}
    for run in runs:
        if layer := _layer_of(run.owner) or (art.forms.get(run.owner) if layered_forms else None):
            layers.setdefault(layer, []).append(run)
        if run.white:
            yield (run.owner, _longest(run.words)), run.words
        if not art.covers:
            continue
        first, order = run.words[0], art.order.get(run.owner, math.inf)
        height = paper[3] - (first.top + first.bottom) / 2
        for left, _, right, _ in (box for at, box in art.covers if at > order and box[1] < height < box[3]):
            under = (word for word in run.words if left < paper[0] + (word.left + word.right) / 2 < right)
            yield from (((run.owner, word), [word]) for word in under)
    for members in layers.values():
        longest = max(members, key=lambda run: len(run.words))
        yield (longest.owner, _longest(longest.words)), [word for run in members for word in run.words]


def _longest(words: list[Word]) -> Word:
    return max(words, key=lambda word: len(word.text))


def _layer_of(owner: int) -> int | None:
    drawn = ctypes.c_void_p(owner)
    for index in range(_count_marks(drawn)):
        mark: int = _get_mark(drawn, index)
        name, length = ctypes.create_string_buffer(len(_LAYER)), ctypes.c_ulong()
        _get_name(ctypes.c_void_p(mark), name, len(_LAYER), ctypes.byref(length))
        if name.raw == _LAYER:
            return mark
    return None


def _shows(page: Any, owner: int, word: Word, paper: Box) -> bool:
    width, height = paper[2] - paper[0], paper[3] - paper[1]
    inset = 0.1 * (word.bottom - word.top)
    crop = [max(side, 0) for side in (word.left, height - word.bottom + inset, width - word.right, word.top + inset)]
    if (
        page.get_rotation()
        or min(width - crop[0] - crop[2], height - crop[1] - crop[3]) < 2
        or word.bottom - word.top > 200
    ):
        return True
    drawn = ctypes.cast(owner, pdfium.FPDF_PAGEOBJECT)
    pictures = []
    for is_active in (False, True):
        pdfium.FPDFPageObj_SetIsActive(drawn, is_active)
        with closing(page.render(scale=_SCALE, crop=crop, draw_annots=False, grayscale=True)) as bitmap:
            pictures.append(bytes(bitmap.buffer))
    return pictures[0] != pictures[1]
