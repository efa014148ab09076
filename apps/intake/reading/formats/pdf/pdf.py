"""A PDF as source lines. Pages that are pictures go to OCR."""

import ctypes
import threading
from contextlib import closing
from dataclasses import replace
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from apps.intake.reading.formats.limits import Unreadable, refuse_many_sheets
from apps.intake.reading.formats.pdf.layout import lay_out_lines
from apps.intake.reading.formats.pdf.page import PrintedPage
from apps.intake.reading.formats.pdf.pdf_page import read_page
from apps.intake.reading.source import Extract, Progress

_PDFIUM = threading.Lock()  # it is not thread-safe, even with a document to each thread
_MOST_PIXELS = 5000  # along a side of a page that is drawn for OCR
_STAMPS = (pdfium.FPDF_ANNOT_STAMP, pdfium.FPDF_ANNOT_FREETEXT, pdfium.FPDF_ANNOT_WATERMARK)
_WORDLESS = (pdfium.FPDF_ANNOT_LINK, pdfium.FPDF_ANNOT_POPUP)
_AGAIN = "Download or save it again."


def pdf_extract(data: bytes, progress: Progress | None = None) -> Extract:
    with _PDFIUM:
        document = _open(data)
        count = len(document)
    try:
        refuse_many_sheets(count)
        pages = []
        for index in range(count):
            pages.append(_read(document, index))
            if progress:
                progress(index + 1, count)
    finally:
        with _PDFIUM:
            document.close()
    if not any(page.words for page in pages):
        raise Unreadable("The PDF holds no text: its pages are blank.")
    return lay_out_lines(pages)


def _open(data: bytes) -> Any:
    # PDFium mends what it can, and would give the first pages of a cut-off file as if they were all.
    if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-4096:]:
        raise Unreadable(f"The PDF is cut off: its end is missing. {_AGAIN}")
    try:
        return pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        if error.err_code in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
            raise Unreadable("The PDF is protected by a password. Save a copy without one.") from None
        raise Unreadable(f"The PDF is damaged, or has no pages, and cannot be opened. {_AGAIN}") from None


def _read(document: Any, index: int) -> PrintedPage:
    try:
        with _PDFIUM, closing(document[index]) as page:
            printed, needs_ocr = read_page(page, index + 1)
            if not needs_ocr:
                _add_annotations(printed, document, page)
                return printed
            from apps.intake.reading.formats.pdf import ocr

            width, height = page.get_size()
            with closing(page.render(scale=min(ocr.DPI / 72, _MOST_PIXELS / max(width, height, 1)))) as bitmap:
                image = bitmap.to_pil().copy()
    except pypdfium2.PdfiumError:
        raise Unreadable(f"The PDF is damaged: page {index + 1} cannot be read. {_AGAIN}") from None
    return ocr.read_scanned(image, index + 1, width, height)


def _add_annotations(printed: PrintedPage, document: Any, page: Any) -> None:
    """Stamps and filled-in fields lie on top of the page. Pressed into it, they are the words that were not there."""
    kinds = {kind: text for kind, text in _annotations(page) if kind not in _WORDLESS}
    if kinds.keys() - {*_STAMPS, pdfium.FPDF_ANNOT_WIDGET}:
        printed.left_out.append("a comment or mark-up")
    stamped = any(kind in kinds for kind in _STAMPS)
    if not stamped and pdfium.FPDF_ANNOT_WIDGET not in kinds:
        return
    pdfium.FPDFPage_Flatten(page.raw, pdfium.FLAT_NORMALDISPLAY)
    with closing(document[printed.number - 1]) as pressed:
        words = read_page(pressed, printed.number)[0].words
    before = {(word.text, round(word.left), round(word.top)) for word in printed.words}
    added = [word for word in words if (word.text, round(word.left), round(word.top)) not in before]
    printed.words += [replace(word, laid_on=stamped) for word in added]
    if stamped and not added:
        said = " ".join(" ".join(kinds.get(kind, "") for kind in _STAMPS).split())[:200]
        printed.left_out.append(f'a stamp described as "{said}"' if said else "a stamp that is a picture")


def _annotations(page: Any) -> list[tuple[int, str]]:
    found = []
    for index in range(pdfium.FPDFPage_GetAnnotCount(page.raw)):
        if annotation := pdfium.FPDFPage_GetAnnot(page.raw, index):
            contents = (ctypes.c_ushort * 1000)()
            pdfium.FPDFAnnot_GetStringValue(annotation, b"Contents", contents, ctypes.sizeof(contents))
            text = bytes(contents).decode("utf-16-le", "replace").rstrip("\0")
            found.append((pdfium.FPDFAnnot_GetSubtype(annotation), text))
            pdfium.FPDFPage_CloseAnnot(annotation)
    return found
