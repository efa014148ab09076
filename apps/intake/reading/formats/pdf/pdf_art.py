"""The extraction of what a PDF page draws besides text: straight lines, shapes and pictures."""

import ctypes
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import pypdfium2.raw as pdfium
from pypdfium2 import PdfMatrix

from apps.intake.reading.formats.pdf.page import Stroke

Box = tuple[float, float, float, float]  # left, bottom, right and top, as PDF measures them

_THICKEST = 4.5  # points, of what is still a line
_MAX_PATH_LENGTH = 400  # segments; a longer one is a drawing
_DEEPEST = 8  # forms within forms


@dataclass(slots=True)
class PageGraphics:
    lines: list[Box] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    shapes: int = 0  # filled outlines, which may be letters
    covers: list[tuple[int, Box]] = field(default_factory=list)  # filled boxes, each with its turn in the drawing
    order: dict[int, int] = field(default_factory=dict)  # each text object's turn, by its address
    forms: dict[int, int] = field(default_factory=dict)  # the form that a text object stands in, by their addresses


def page_graphics(page: Any) -> PageGraphics:
    art = PageGraphics()
    count = pdfium.FPDFPage_CountObjects(page.raw)
    _gather(art, [pdfium.FPDFPage_GetObject(page.raw, index) for index in range(count)], PdfMatrix(), 0)
    return art


def turned(box: Box, angle: int) -> Stroke:
    """A box as it lies once the page is rotated by a right angle or two, measured downward."""
    left, bottom, right, top = box
    if not angle:
        return Stroke(left, -top, right, -bottom)
    cos, sin = round(math.cos(math.radians(angle))), round(math.sin(math.radians(angle)))
    left, right, top, bottom = (
        *sorted((left * cos + bottom * sin, right * cos + top * sin)),
        *sorted((left * sin - bottom * cos, right * sin - top * cos)),
    )
    return Stroke(left, top, right, bottom)


def _gather(art: PageGraphics, objects: list[Any], placing: PdfMatrix, depth: int, form: int = 0) -> None:
    for drawn, kind in zip(objects, map(pdfium.FPDFPageObj_GetType, objects), strict=True):
        if kind == pdfium.FPDF_PAGEOBJ_TEXT:
            art.order[address := ctypes.addressof(drawn.contents)] = len(art.order)
            if form:
                art.forms[address] = form
        elif kind == pdfium.FPDF_PAGEOBJ_PATH:
            _add_path(art, drawn, placing)
        elif kind == pdfium.FPDF_PAGEOBJ_IMAGE:
            art.pictures.append(placing.on_rect(*_bounds(drawn)))
        elif kind == pdfium.FPDF_PAGEOBJ_FORM and depth < _DEEPEST:
            count = pdfium.FPDFFormObj_CountObjects(drawn)
            inner = [pdfium.FPDFFormObj_GetObject(drawn, index) for index in range(count)]
            _gather(art, inner, _matrix(drawn).multiply(placing), depth + 1, ctypes.addressof(drawn.contents))


def _add_path(art: PageGraphics, path: Any, placing: PdfMatrix) -> None:
    count = pdfium.FPDFPath_CountSegments(path)
    box = placing.on_rect(*_bounds(path))
    if count <= 5 and _is_line(box):
        art.lines.append(box)
        return
    filled, stroked = ctypes.c_int(), ctypes.c_int()
    pdfium.FPDFPath_GetDrawMode(path, filled, stroked)
    if filled.value and count <= 5 and art.order:
        art.covers.append((len(art.order), box))
    if stroked.value and count <= _MAX_PATH_LENGTH:
        art.lines += filter(_is_line, _segments(path, count, _matrix(path).multiply(placing)))
    elif count > 5:
        art.shapes += count // 12 + 1


def _segments(path: Any, count: int, placing: PdfMatrix) -> Iterator[Box]:
    x, y = ctypes.c_float(), ctypes.c_float()
    last = (0.0, 0.0)
    for index in range(count):
        segment = pdfium.FPDFPath_GetPathSegment(path, index)
        pdfium.FPDFPathSegment_GetPoint(segment, x, y)
        point = placing.on_point(x.value, y.value)
        if pdfium.FPDFPathSegment_GetType(segment) == pdfium.FPDF_SEGMENT_LINETO:
            (left, right), (bottom, top) = map(sorted, zip(last, point, strict=True))
            yield left, bottom, right, top
        last = point


def _is_line(box: Box) -> bool:
    thickness, length = sorted((box[2] - box[0], box[3] - box[1]))
    return thickness <= _THICKEST < length


def _bounds(drawn: Any) -> list[float]:
    edges = [ctypes.c_float() for _ in range(4)]
    pdfium.FPDFPageObj_GetBounds(drawn, *edges)
    return [edge.value for edge in edges]


def _matrix(drawn: Any) -> PdfMatrix:
    matrix = pdfium.FS_MATRIX()
    pdfium.FPDFPageObj_GetMatrix(drawn, matrix)
    return PdfMatrix.from_raw(matrix)
