"""The sheet text that our own PDFs keep with a page. It is believed only if it is what the page shows."""

import ctypes
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

import pypdfium2.raw as pdfium

from apps.intake.reading.formats.pdf.page import PrintedPage
from apps.intake.reading.formats.pdf.rows import PrintedRow
from apps.intake.reading.source import SourceLine
from apps.looseleaf.text.body import BAR, Body, normalize_text
from apps.looseleaf.text.codes import PDF_TAG

_MAX_BYTES = 400_000
_MARGIN = 516  # points from the left edge
_SYMBOLS = re.compile(r"(?:\([A-Z]{1,2}\))+")


def stored_text(page: Any) -> str:
    """What is kept with the first words on the page, if anything is."""
    drawn = (pdfium.FPDFPage_GetObject(page.raw, at) for at in range(pdfium.FPDFPage_CountObjects(page.raw)))
    first = next((each for each in drawn if pdfium.FPDFPageObj_GetType(each) == pdfium.FPDF_PAGEOBJ_TEXT), None)
    if first is None or pdfium.FPDFPageObj_CountMarks(first) < 1:
        return ""
    mark, length, name = pdfium.FPDFPageObj_GetMark(first, 0), ctypes.c_ulong(), (ctypes.c_ushort * 32)()
    pdfium.FPDFPageObjMark_GetName(mark, name, ctypes.sizeof(name), length)
    if bytes(name).decode("utf-16-le", "replace").rstrip("\0") != PDF_TAG:
        return ""
    text = (ctypes.c_ubyte * _MAX_BYTES)()
    found = pdfium.FPDFPageObjMark_GetParamBlobValue(mark, b"Text", text, _MAX_BYTES, length)
    return normalize_text(bytes(text)[: length.value].decode(errors="replace")) if found else ""


def stored_lines(page: PrintedPage, rows: Sequence[PrintedRow]) -> list[SourceLine]:
    """The lines of the stored text. There are none unless the body has just its characters, in its order."""
    if not page.stored_text:
        return []
    lines = Body.parse(page.stored_text).lines
    runs = (run for line in lines for cell in line.runs() for run in cell)
    stored = _characters(_bracketed(run.text.split(",")) if run.symbol else run.text for run in runs)
    in_order = _characters(word.text for word in page.words if word.left < _MARGIN or not _SYMBOLS.fullmatch(word.text))
    shown = _characters(row.text + _bracketed(row.margin) for row in rows)
    if stored not in in_order or Counter(shown) != Counter(stored + "".join(_bracketed(line.margin) for line in lines)):
        return []
    return [SourceLine(line.text, line.margin, indent=not line.plain, whole=True, settled=True) for line in lines]


def _bracketed(symbols: Iterable[str]) -> str:
    return "".join(f"({symbol})" for symbol in symbols if symbol != BAR)


def _characters(texts: Iterable[str]) -> str:
    return "".join("".join(texts).split())
