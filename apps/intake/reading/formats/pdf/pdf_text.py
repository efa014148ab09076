"""The extraction of a PDF page's words. Calls into PDFium are costly, so only the ends of each word are asked for."""

import ctypes
import math
import re
import struct
import unicodedata
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from apps.intake.reading.formats.limits import damaged
from apps.intake.reading.formats.pdf.page import Word
from apps.intake.reading.formats.pdf.pdf_art import Box, turned

# PDFium gives a hyphen at the end of a line a code of its own, and no line break after it.
_WORD = re.compile(r"[^\s\x02\ufffe]+[\x02\ufffe]?|[\x02\ufffe]")
_LINE = re.compile(r"\S(?:[^\r\n\x02\ufffe]*\S)?")
_BOLD_NAME = re.compile(rb"bold|black|heavy|demi|cmbx", re.IGNORECASE)
_LETTERS = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)} | {
    **dict.fromkeys((0x02, 0xFFFE, 0xAD, 0x2010, 0x2011), "-"),
    **dict.fromkeys((0xF0B7, 0xF0A7, 0xF0D8, 0xF076), "•"),  # Word's bullets, from symbol fonts
}
_ASCENT, _DESCENT = 0.8, 0.2  # of the type's size
_ASKEW = 3  # degrees that a line may lean, as on a scan, and still be level


def unchecked(function: Any, returns: Any = ctypes.c_int) -> Callable[..., Any]:
    """The same function without ctypes' checks of its arguments, which would double its cost."""
    bare = ctypes.PYFUNCTYPE(returns)(ctypes.cast(function, ctypes.c_void_p).value or 0)
    bare.argtypes = None  # type: ignore[assignment]
    return bare


_get_box = unchecked(pdfium.FPDFText_GetLooseCharBox)
_get_object = unchecked(pdfium.FPDFText_GetTextObject, ctypes.c_void_p)
_get_matrix = unchecked(pdfium.FPDFText_GetMatrix)
_get_size = unchecked(pdfium.FPDFText_GetFontSize, ctypes.c_double)
_get_color = unchecked(pdfium.FPDFText_GetFillColor)
_get_font = unchecked(pdfium.FPDFTextObj_GetFont, ctypes.c_void_p)
_get_mode = unchecked(pdfium.FPDFTextObj_GetTextRenderMode)


class TextStyle(NamedTuple):
    """How a run of text is set."""

    angle: int  # degrees, counterclockwise
    top: float  # measured across the line, downwards
    bottom: float
    bold: bool
    face: int
    hidden: bool
    white: bool


class WordRun(NamedTuple):
    """Level words of one text object."""

    owner: int  # the object's address
    words: list[Word]
    white: bool


class PageText:
    """Words by the angle at which they are set, each placed as if the paper were turned to make it level."""

    def __init__(self, text_page: Any, paper: Box) -> None:
        self._paper = paper
        self.handle = ctypes.cast(text_page.raw, ctypes.c_void_p)
        self.raw = text_page.raw
        self.by_angle: dict[int, list[Word]] = {}
        self.hidden: list[Word] = []  # invisible, as the text that OCR lays under a scan
        self.runs: list[WordRun] = []
        self._styles: dict[int, TextStyle] = {}
        self._bold: dict[int, bool] = {}
        self._floats = (ctypes.c_float * 6)()
        self._color = (ctypes.c_uint * 4)()
        self._channels = [ctypes.byref(self._color, 4 * index) for index in range(4)]
        self.text = self._text()
        self._read()

    def _text(self) -> str:
        """One character for each of PDFium's indexes."""
        count = max(pdfium.FPDFText_CountChars(self.raw), 0)
        buffer = (ctypes.c_ushort * (2 * count + 1))()
        length = pdfium.FPDFText_GetText(self.raw, 0, count, buffer) - 1
        text = bytes(buffer)[: 2 * max(length, 0)].decode("utf-16-le", "replace")
        if len(text) == count:
            return text
        codes = (pdfium.FPDFText_GetUnicode(self.raw, index) for index in range(count))
        text = "".join(chr(code) if 0 < code < 0x110000 else "\ufffd" for code in codes)
        return re.sub("[\ud800-\udbff][\udc00-\udfff]|[\ud800-\udfff]", _whole_character, text)

    def _read(self) -> None:
        handle, text, box, x = self.handle, self.text, self._floats, self._paper[0]
        for start, end, owner in self._runs():
            setting = self._styles.get(owner) or self._styles.setdefault(owner, self._style(owner, start))
            angle, top, bottom, bold, face, hidden, white = setting
            is_plain = text[start:end].isascii() and text[end - 1] != "\x02"
            words = []
            for found in _WORD.finditer(text, start, end):
                first, last = found.span()
                if angle:
                    origin = _corner(self._paper, angle)[0]
                    left, right = self._along(angle, first)[0] - origin, self._along(angle, last - 1)[1] - origin
                else:
                    _get_box(handle, first, box)
                    left = box[0] - x
                    _get_box(handle, last - 1, box)
                    right = box[2] - x
                letters = found[0] if is_plain else found[0].translate(_LETTERS)
                words.append(Word(letters, left, top, right, bottom, bold, False, True, face))
            words[0].spaced = text[start - 1] == " "
            self.by_angle.setdefault(angle, []).extend(words)
            if hidden:
                self.hidden += words
            elif not angle:
                self.runs.append(WordRun(owner, words, white))

    def _runs(self) -> Iterator[tuple[int, int, int]]:
        """Stretches of one text object. A word is cut where its type changes, as it does at a raised mark."""
        handle = self.handle
        for line in _LINE.finditer(self.text):
            start, end = line.span()
            while start < end:
                owner, stop = _get_object(handle, start), end
                if not owner or owner != _get_object(handle, end - 1):
                    stop = self._end_of(owner, start, end)
                if owner:
                    yield start, stop, owner
                following = _WORD.search(self.text, stop, end)
                start = following.start() if following else end

    def _end_of(self, owner: int | None, start: int, end: int) -> int:
        stop = start + 1
        for word in _WORD.finditer(self.text, stop, end):
            first, last = word.span()
            if _get_object(self.handle, last - 1) != owner:
                while first < last - 1 and _get_object(self.handle, first) == owner:
                    stop = first = first + 1
                break
            stop = last
        return stop

    def _along(self, angle: int, index: int) -> tuple[float, float]:
        """Where a character begins and ends, measured along its line."""
        _get_box(self.handle, index, self._floats)
        left, top, right, bottom = self._floats[:4]
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        middle = (left + right) / 2 * cos + (top + bottom) / 2 * sin
        x, y = ctypes.c_double(), ctypes.c_double()
        pdfium.FPDFText_GetCharOrigin(self.raw, index, x, y)
        begins = x.value * cos + y.value * sin
        return begins, 2 * middle - begins

    def _style(self, owner: int, index: int) -> TextStyle:
        _get_matrix(self.handle, index, self._floats)
        a, b, c, d, x, y = struct.unpack("6f", self._floats)
        size = _get_size(self.handle, index)
        if not math.isfinite(a + b + c + d + x + y + size):
            raise damaged("PDF")
        if size < 0:
            a, b, size = -a, -b, -size
        angle = round(math.degrees(math.atan2(b, a))) % 360 if b or a < 0 else 0
        if abs(lean := (angle + 45) % 90 - 45) <= _ASKEW:
            angle = (angle - lean) % 360
        size *= abs(a * d - b * c) / (math.hypot(a, b) or 1)
        base = x * math.sin(math.radians(angle)) - y * math.cos(math.radians(angle)) if angle else -y
        base -= _corner(self._paper, angle)[1]
        if size < 2:  # a font of drawn glyphs may state any size
            _get_box(self.handle, index, self._floats)
            size = max(abs(self._floats[1] - self._floats[3]), 2)
            if not math.isfinite(size):
                raise damaged("PDF")
        pointer = ctypes.c_void_p(owner)
        font, mode = _get_font(pointer), _get_mode(pointer)
        if font not in self._bold:
            self._bold[font] = _is_bold(ctypes.cast(font, pdfium.FPDF_FONT))
        _get_color(self.handle, index, *self._channels)
        return TextStyle(
            angle,
            base - _ASCENT * size,
            base + _DESCENT * size,
            self._bold[font] or mode == pdfium.FPDF_TEXTRENDERMODE_FILL_STROKE,
            hash((font, round(size), bytes(self._color))),
            mode == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE,
            self._color[:3] == [255, 255, 255],
        )


@lru_cache(64)
def _corner(paper: Box, angle: int) -> tuple[float, float]:
    frame = turned(paper, angle)
    return frame.left, frame.top


def _whole_character(halves: re.Match[str]) -> str:
    return halves[0].encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace").ljust(len(halves[0]))


def _is_bold(font: Any) -> bool:
    name = ctypes.create_string_buffer(256)
    pdfium.FPDFFont_GetBaseFontName(font, name, len(name))
    return _BOLD_NAME.search(name.value) is not None
