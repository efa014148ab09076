"""The marks of footnotes and endnotes, counted as Word counts them."""

from xml.etree.ElementTree import Element

from apps.intake.reading.formats.word.ooxml import characters
from apps.intake.reading.formats.word.ooxml.lists import numeral
from apps.intake.reading.formats.word.ooxml.values import integer, value

_USUAL_FORMS = {"footnote": "decimal", "endnote": "lowerRoman"}
_CHICAGO = "*†‡§"
_MAX_REPEATS = 30


class NoteMarks:
    """A counter of footnote and endnote marks."""

    def __init__(self) -> None:
        self._setups: tuple[Element, ...] = ()  # the section's, then the document's
        self._counts = dict.fromkeys(_USUAL_FORMS, 0)

    def begin_section(self, setup: Element, settings: Element, *, new_page: bool) -> None:
        self._setups = setup, settings
        self._restart("eachSect")
        if new_page:
            self.begin_page()

    def begin_page(self) -> None:
        self._restart("eachPage")

    def next_mark(self, kind: str) -> str:
        """The next note's mark.

        Figures are raised and letters put in parentheses, so that neither becomes part of a rate.
        """
        self._counts[kind] += 1
        count = self._counts[kind] + integer(self._setting(kind, "numStart"), 1) - 1
        form = self._setting(kind, "numFmt") or _USUAL_FORMS[kind]
        if form == "chicago":
            return _CHICAGO[(count - 1) % 4] * min(max((count + 3) // 4, 1), _MAX_REPEATS)
        mark = numeral(count, form)
        return f"({mark.lower()})" if mark.isalpha() else characters.raised(mark)

    def _restart(self, when: str) -> None:
        self._counts |= {kind: 0 for kind in self._counts if self._setting(kind, "numRestart") == when}

    def _setting(self, kind: str, name: str) -> str:
        return next(filter(None, (value(setup, f"{kind}Pr/{name}") for setup in self._setups)), "")
