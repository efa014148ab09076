"""Automatic paragraph numbers, counted as Word counts them."""

import re
from collections import defaultdict
from typing import NamedTuple
from xml.etree.ElementTree import Element

from apps.intake.reading.formats.word.ooxml.styles import Format, Styles, format_of
from apps.intake.reading.formats.word.ooxml.values import flag, integer, value
from apps.looseleaf.numbering.numerals import ordinal, ordinal_words, to_roman

BULLET = "•"

_TENS = ("", "X", "XX", "XXX", "XL", "L", "LX", "LXX", "LXXX", "XC")
_LEVEL = re.compile(r"%([1-9])")
_HIGHEST_IN_LETTERS = 780  # where Word gives up too


def numeral(count: int, form: str) -> str:
    """A count in one of Word's number formats."""
    if form == "none":
        return ""
    if not 0 < count <= _HIGHEST_IN_LETTERS:
        return str(count)
    letters = chr(ord("A") + (count - 1) % 26) * ((count + 25) // 26)
    roman = "C" * (count // 100) + _TENS[count // 10 % 10] + to_roman(count % 10)
    forms = {
        "upperLetter": letters,
        "lowerLetter": letters.lower(),
        "upperRoman": roman,
        "lowerRoman": roman.lower(),
        "decimalZero": f"{count:02}",
        "ordinal": ordinal(count),
        "ordinalText": ordinal_words(count),
    }
    return forms.get(form, str(count))


class ListItem(NamedTuple):
    number: str  # with the tab or space after it
    indents: Format


class ListCounter:
    def __init__(self, part: Element, styles: Styles) -> None:
        self._styles = styles
        self._schemes = {each.get("abstractNumId", ""): each for each in part.iterfind("abstractNum")}
        self._lists = {each.get("numId", ""): each for each in part.iterfind("num")}
        self._counts: defaultdict[str, dict[int, int]] = defaultdict(dict)  # lists of one scheme count on together
        self._begun: set[tuple[str, int]] = set()

    def next_item(self, setting: Format, style: str) -> ListItem | None:
        key = setting.get("numPr.numId", "")
        if key not in self._lists:
            return None
        scheme, levels = self._levels(key)
        linked = (depth for depth, level in levels.items() if style and value(level, "pStyle") == style)
        depth = integer(setting.get("numPr.ilvl"), next(linked, 0))
        if depth not in levels:
            return None
        level, counts = levels[depth], self._count(key, scheme, levels, depth)

        def printed(found: re.Match[str]) -> str:
            shown = int(found[1]) - 1
            form = value(levels.get(shown), "numFmt")
            is_legal = flag(level, "isLgl") and form != "decimalZero"
            return numeral(counts[shown], "decimal" if is_legal else form) if shown in counts else ""

        pattern = value(level, "lvlText")
        if value(level, "numFmt") == "bullet":
            number = pattern if pattern in ("", "-", "–", "*") else BULLET
        else:
            number = _LEVEL.sub(printed, pattern)
        gap = {"space": " ", "nothing": ""}.get(value(level, "suff"), "\t")
        return ListItem(number and number + gap, format_of(level.find("pPr")))

    def _levels(self, key: str) -> tuple[str, dict[int, Element]]:
        scheme = value(self._lists[key], "abstractNumId")
        if style := value(self._schemes.get(scheme), "numStyleLink"):
            scheme = value(self._lists.get(self._styles.of("pPr", style).get("numPr.numId", "")), "abstractNumId")
        levels = [
            *self._schemes.get(scheme, Element("")).iterfind("lvl"),
            *self._lists[key].iterfind("lvlOverride/lvl"),
        ]
        return scheme, {depth: level for level in levels if 0 <= (depth := integer(level.get("ilvl"))) < 9}

    def _count(self, key: str, scheme: str, levels: dict[int, Element], depth: int) -> dict[int, int]:
        counts = self._counts[scheme]
        for each in range(depth + 1):
            restart = value(self._lists[key], f"lvlOverride[@ilvl='{each}']/startOverride")
            if restart and (key, each) not in self._begun and (each == depth or each not in counts):
                counts[each] = integer(restart)
            elif each not in counts:
                counts[each] = integer(restart or value(levels.get(each), "start"))
            elif each == depth:
                counts[each] += 1
        self._begun.add((key, depth))
        for deeper in [each for each in counts if each > depth]:
            if depth < integer(value(levels.get(deeper), "lvlRestart"), deeper):
                del counts[deeper]
        return counts
