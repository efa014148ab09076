"""Parsers of WordprocessingML's attribute values: switches, integers and lengths."""

import re
from xml.etree.ElementTree import Element

TWIP = 1 / 20  # in points, as every length here is
EMU = 1 / 12700

_LENGTH = re.compile(r"\s*(-?(?:\d{1,12}\.?\d*|\.\d+))\s*+(pt|in|cm|mm|pc|pi|px)?\s*")
_UNITS = {"pt": 1, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4, "pc": 12, "pi": 12, "px": 0.75}


def value(parent: Element | None, path: str, attribute: str = "val") -> str:
    found = None if parent is None else parent.find(path)
    return "" if found is None else found.get(attribute, "")


def is_on(written: str | None) -> bool:
    return written not in (None, "0", "false", "off", "none", "nil")


def flag(parent: Element | None, path: str) -> bool:
    found = None if parent is None else parent.find(path)
    return found is not None and is_on(found.get("val", "1"))


def integer(written: str | None, default: int = 0) -> int:
    return int(written) if written and re.fullmatch(r"-?\d{1,9}", written, re.ASCII) else default


def length(written: str | None, default: float = 0, unit: float = TWIP) -> float:
    found = _LENGTH.fullmatch(written or "")
    return float(found[1]) * _UNITS.get(found[2], unit) if found else default
