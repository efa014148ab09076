"""The typeface: its sizes, its widths, and the characters that it lacks."""

import unicodedata
from functools import cache, lru_cache
from importlib.resources import as_file, files

from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont

FULL_SIZE = 10.0  # points: as wide as 11.5-point Times
SMALLEST_SIZE = 6.0
MISSING_MARK = "■"

# Characters that look just like one that the typeface has, or like nothing.
_ALIKE = str.maketrans({"\u2011": "-", "\u2007": "\xa0", "\u202f": "\xa0"} | dict.fromkeys("\xad\u200b\u2060\ufeff"))


@cache
def _load(weight: str) -> TTFont:
    name = f"SourceSerifPro-{weight}"
    with as_file(files("font_source_serif_pro") / "files" / f"{name}.ttf") as path:
        font = TTFont(name, str(path))
    registerFont(font)
    return font


_REGULAR, _BOLD = _load("Regular"), _load("Bold")


def _face(bold: bool, italic: bool) -> TTFont:
    """The italics are loaded only when a sheet has some."""
    return _load("BoldIt" if bold else "It") if italic else _BOLD if bold else _REGULAR


def font_name(bold: bool, italic: bool = False) -> str:
    return _face(bold, italic).fontName


@lru_cache(16384)
def ems(text: str, bold: bool = False, italic: bool = False) -> float:
    """The width of printable text at a size of one point."""
    return _face(bold, italic).stringWidth(text, 1)


def has_italics_for(text: str, bold: bool) -> bool:
    return all(ord(char) in _face(bold, italic=True).face.charToGlyph for char in text)


def printable(text: str) -> str:
    """The text with a mark for each character that the typeface lacks, which reportlab would silently drop."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(char if char in _held() else " " if char.isspace() else MISSING_MARK for char in _composed(text))


def lacking(text: str) -> list[str]:
    if text.isascii() and text.isprintable():
        return []
    return [char for char in _composed(text) if char not in _held() and not char.isspace()]


def describe_lack(place: str, char: str) -> str:
    name = f"U+{ord(char):04X} {unicodedata.name(char, '')}".rstrip()
    shown = f"“{char}” ({name})" if char.isprintable() else name
    return f"{place}: the typeface lacks {shown}, so {MISSING_MARK} is printed in its place."


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text).translate(_ALIKE)


@cache
def _held() -> frozenset[str]:
    return frozenset(chr(code) for code in _REGULAR.face.charToGlyph.keys() & _BOLD.face.charToGlyph if code >= 32)
