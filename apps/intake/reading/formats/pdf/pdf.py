"""The entry point of the PDF reader. Pages that are pictures go to OCR."""

import ctypes
import re
import threading
from contextlib import closing
from dataclasses import replace
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from apps.intake.reading.formats.limits import Unreadable, refuse_many_sheets
from apps.intake.reading.formats.pdf.layout import lay_out_lines
from apps.intake.reading.formats.pdf.margin import is_symbol
from apps.intake.reading.formats.pdf.page import PrintedPage, Word
from apps.intake.reading.formats.pdf.pdf_art import Box
from apps.intake.reading.formats.pdf.pdf_page import read_page
from apps.intake.reading.formats.pdf.pdf_text import PageText
from apps.intake.reading.source import Extract, Progress

_PDFIUM = threading.Lock()  # it is not thread-safe, even with a document to each thread
_MAX_PIXELS = 5000  # along a side of a page that is drawn for OCR
_STAMPS = (pdfium.FPDF_ANNOT_STAMP, pdfium.FPDF_ANNOT_FREETEXT, pdfium.FPDF_ANNOT_WATERMARK)
_WORDLESS = (pdfium.FPDF_ANNOT_LINK, pdfium.FPDF_ANNOT_POPUP)
_LAYERED_FORM = re.compile(rb"/OC\s*(?:\d|<<)")  # a form is a stream, so its dictionary is never compressed
_AGAIN = "Download or save it again."


def pdf_extract(data: bytes, progress: Progress | None = None) -> Extract:
    with _PDFIUM:
        document = _open(data)
        count = len(document)
    try:
        refuse_many_sheets(count)
        pages, layered_forms = [], _LAYERED_FORM.search(data) is not None
        for index in range(count):
            pages.append(_read(document, index, layered_forms))
            if progress:
                progress(index + 1, count)
    finally:
        with _PDFIUM:
            document.close()
    if not any(page.words for page in pages):
        raise Unreadable("The PDF holds no text: its pages are blank.")
    return lay_out_lines(pages)


def _open(data: bytes) -> Any:
    # PDFium repairs what it can, and would give the first pages of a cut-off file as if they were all.
    if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-4096:]:
        raise Unreadable(f"The PDF is cut off: its end is missing. {_AGAIN}")
    try:
        return pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        if error.err_code in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
            raise Unreadable("The PDF is protected by a password. Save a copy without one.") from None
        raise Unreadable(f"The PDF is damaged, or has no pages, and cannot be opened. {_AGAIN}") from None


def _read(document: Any, index: int, layered_forms: bool = False) -> PrintedPage:
    try:
        with _PDFIUM, closing(document[index]) as page:
            printed, needs_ocr = read_page(page, index + 1, layered_forms=layered_forms)
            if not needs_ocr:
                _add_annotations(printed, document, page)
                return printed
            from apps.intake.reading.formats.pdf import ocr

            width, height = page.get_size()
            with closing(page.render(scale=min(ocr.DPI / 72, _MAX_PIXELS / max(width, height, 1)))) as bitmap:
                image = bitmap.to_pil().copy()
    except pypdfium2.PdfiumError:
        raise Unreadable(f"The PDF is damaged: page {index + 1} cannot be read. {_AGAIN}") from None
    return ocr.read_scanned(image, index + 1, width, height)


def _add_annotations(printed: PrintedPage, document: Any, page: Any) -> None:
    """Stamps and filled-in fields lie on top of the page. Pressed into it, they are the words that were not there."""
    annotations = _annotations(page)
    kinds = {kind: text for kind, text, _ in annotations if kind not in _WORDLESS}
    if kinds.keys() - {*_STAMPS, pdfium.FPDF_ANNOT_WIDGET}:
        printed.left_out.append("a comment or mark-up")
    stamped = any(kind in kinds for kind in _STAMPS)
    if not stamped and pdfium.FPDF_ANNOT_WIDGET not in kinds:
        return
    # Flattening takes a size that the page only inherits for US Letter, and would move every word.
    paper = page.get_bbox()
    page.set_mediabox(*paper)
    page.set_cropbox(*paper)
    with closing(page.get_textpage()) as text_page:
        typed = [word for words in PageText(text_page, paper).by_angle.values() for word in words]
    pdfium.FPDFPage_Flatten(page.raw, pdfium.FLAT_NORMALDISPLAY)
    with closing(document[printed.number - 1]) as pressed:
        words = read_page(pressed, printed.number)[0].words
    before = {(word.text, round(word.left), round(word.top)) for word in (*printed.words, *typed)}
    added = [word for word in words if (word.text, round(word.left), round(word.top)) not in before]
    for kind, text, (left, top, right, bottom) in annotations:
        # A symbol typed on with Acrobat may have no drawn form, and then only its description gives it.
        box = left - paper[0], paper[3] - top, right - paper[0], paper[3] - bottom
        is_drawn = any(box[0] - 2 < word.left < box[2] and box[1] < word.bottom < box[3] + 5 for word in added)
        if kind == pdfium.FPDF_ANNOT_FREETEXT and is_symbol(text.strip()) and not is_drawn and not page.get_rotation():
            added.append(Word(" ".join(text.split()), *box))
    printed.words += [replace(word, laid_on=stamped) for word in added]
    if stamped and not added:
        said = " ".join(" ".join(kinds.get(kind, "") for kind in _STAMPS).split())[:200]
        printed.left_out.append(f'a stamp described as "{said}"' if said else "a stamp that is a picture")


def _annotations(page: Any) -> list[tuple[int, str, Box]]:
    """The kind, description and place of each."""
    found = []
    for index in range(pdfium.FPDFPage_GetAnnotCount(page.raw)):
        if annotation := pdfium.FPDFPage_GetAnnot(page.raw, index):
            contents = (ctypes.c_ushort * 1000)()
            pdfium.FPDFAnnot_GetStringValue(annotation, b"Contents", contents, ctypes.sizeof(contents))
            text = bytes(contents).decode("utf-16-le", "replace").rstrip("\0")
            pdfium.FPDFAnnot_GetRect(annotation, rect := pdfium.FS_RECTF())
            found.append(
                (pdfium.FPDFAnnot_GetSubtype(annotation), text, (rect.left, rect.top, rect.right, rect.bottom))
            )
            pdfium.FPDFPage_CloseAnnot(annotation)
    return found
