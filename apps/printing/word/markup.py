"""Builders of WordprocessingML strings. Only `text` and attribute values take users' words, and both escape them."""

import re
from collections.abc import Iterable
from html import escape
from typing import NewType

Xml = NewType("Xml", str)

NOTHING = Xml("")
TAB = Xml("<w:r><w:tab/></w:r>")
UNPRINTABLE = "■"

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_GAP = re.compile(r"(\t|\r\n?|\n)")


def escaped(words: str) -> str:
    return escape(_FORBIDDEN.sub(UNPRINTABLE, words))


def joined(parts: Iterable[Xml]) -> Xml:
    return Xml("".join(parts))


def w(tag: str, /, *children: Xml, **attributes: str | int) -> Xml:
    """An element. Word insists on the schema's order of children, so keep to it."""
    named = "".join(f' w:{name}="{escaped(str(value))}"' for name, value in attributes.items())
    inner = "".join(children)
    return Xml(f"<w:{tag}{named}>{inner}</w:{tag}>" if inner else f"<w:{tag}{named}/>")


def twips(points: float) -> int:
    return round(points * 20)


def type_size(points: float) -> Xml:
    return w("sz", val=round(points * 2))


def border(side: str, space: int = 0) -> Xml:
    return w(side, val="single", sz=8, space=space, color="auto")


def style_id(name: str) -> str:
    return name.title().replace(" ", "")


def text(words: str, *properties: Xml) -> Xml:
    """A run, with its tabs and line ends kept."""
    if not words:
        return NOTHING
    return w("r", w("rPr", *properties) if any(properties) else NOTHING, *map(_stretch, _GAP.split(words)))


def _stretch(words: str) -> Xml:
    if _GAP.fullmatch(words):
        return w("tab" if words == "\t" else "br")
    return Xml(f'<w:t xml:space="preserve">{escaped(words)}</w:t>' if words else "")


def paragraph(style: str, *runs: Xml, properties: Iterable[Xml] = ()) -> Xml:
    return w("p", w("pPr", w("pStyle", val=style_id(style)), *properties), *runs)


def cell(width: float, *paragraphs: Xml, properties: Iterable[Xml] = ()) -> Xml:
    return w("tc", w("tcPr", w("tcW", w=twips(width), type="dxa"), *properties), *paragraphs)


def row(cells: Iterable[Xml], *, heads: bool = False) -> Xml:
    return w("tr", w("trPr", w("tblHeader")) if heads else NOTHING, *cells)


def table(style: str, widths: list[float], rows: Iterable[Xml], *, indent: float = 0) -> Xml:
    properties = w(
        "tblPr",
        w("tblStyle", val=style_id(style)),
        w("tblW", w=twips(sum(widths)), type="dxa"),
        w("tblInd", w=twips(indent), type="dxa"),
        w("tblLayout", type="fixed"),
    )
    return w("tbl", properties, w("tblGrid", *(w("gridCol", w=twips(width)) for width in widths)), *rows)
