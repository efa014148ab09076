"""Word's fields. Each reads as Word last showed it, except a page number, which is stale on every page but one."""

import re
from dataclasses import dataclass

from apps.intake.reading.formats.word.ooxml.characters import from_font
from apps.intake.reading.formats.word.ooxml.lists import numeral

# Noncharacters hold the place of a page number until its page is known.
_PAGE = re.compile("\ufdd0(\\w*):([-+]\\d{1,4})\ufdd1")
_SUM = re.compile(r"=\s*\ufdd0\w*:\+0\ufdd1\s*([-+])\s*(\d{1,4})\s*(?:\\.*)?")
_SYMBOL = re.compile(r'SYMBOL\s+(\d{1,5})\b(?:.*\\f\s*"([^"]*)")?', re.IGNORECASE | re.ASCII)
_FORMS = {
    "roman": "lowerRoman",
    "Roman": "upperRoman",
    "ROMAN": "upperRoman",
    "alphabetic": "lowerLetter",
    "ALPHABETIC": "upperLetter",
    "Arabic": "decimal",
    "ARABIC": "decimal",
    "arabic": "decimal",
}
_UNSAVED = ("AUTONUM", "AUTONUMLGL", "AUTONUMOUT", "LISTNUM", "EQ")


def page_number(form: str = "", step: str = "+0") -> str:
    return f"\ufdd0{form}:{step}\ufdd1"


def with_page_number(text: str, count: int, form: str = "", chapter: str = "") -> str:
    if "\ufdd0" not in text:
        return text
    return _PAGE.sub(lambda found: chapter + numeral(count + int(found[2]), found[1] or form), text)


@dataclass(slots=True)
class WordField:
    code: str = ""
    in_result: bool = False

    @property
    def computed(self) -> str | None:
        """What stands for the result that was saved, if anything does."""
        code = self.code.strip()
        form = next((_FORMS[word] for word in re.findall(r"\\\*\s*(\w+)", code) if word in _FORMS), "")
        if self._name == "PAGE":
            return page_number(form)
        if found := _SUM.fullmatch(code):
            return page_number(form, found[1] + found[2])
        found = _SYMBOL.match(code)
        return from_font(int(found[1]), found[2] or "") if found else None

    @property
    def doubt(self) -> str:
        if self._name in _UNSAVED and not self.in_result:
            return f"Word does not save what its {self._name} field shows, so a number or formula is missing here."
        if self._name == "STYLEREF" or (_PAGE.search(self.code) and self.computed is None):
            return "A field that changes from page to page was read as Word last saved it."
        return ""

    @property
    def _name(self) -> str:
        return "".join(self.code.replace("\\", " ").split()[:1]).upper()
