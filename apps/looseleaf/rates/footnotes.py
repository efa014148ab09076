"""The parser of a sheet's footnotes, and of the marks that refer to them."""

import re
from collections.abc import Sequence

from apps.looseleaf.rates.figures import INDIVIDUAL
from apps.looseleaf.rates.rate import Figure, RateKind

SIGN = r"[*†‡#]{1,4}|[¹²³⁴⁵⁶⁷⁸⁹]"
MARK = rf"{SIGN}|\(\d\)|\[\d\]|(?:See )?Note \d"
MIRRORS = re.compile(
    r"""\bmirror(?:s|ed|ing)?\b|\bconcurs\ (?:in|with)\ the\ (?:\w+\ ){0,3}rates\b
        |\b(?:same\ as|identical\ to|equal\ to|at\ parity\ with|set\ forth\ in|found\ in|see)\ [^.;]{0,60}
         \b(?:interstate\ (?:\w+\ ){0,2}(?:rates?|tariff)|F\.?C\.?C\b)""",
    re.VERBOSE | re.IGNORECASE,
)
_OPENS = re.compile(rf"(?:^|(?<=\t))(?P<mark>{MARK})[ \t:.–—-]*(?=[A-Z])|(?<= )(?P<run_in>{SIGN}) (?=[A-Z][a-z]+ )")
_CALL = re.compile(rf" ?({MARK})(?![\w*])")
_MIN_WORDS = 3


class Footnotes:
    """One sheet's footnotes, looked up by their marks."""

    def __init__(self, texts: Sequence[str]) -> None:
        self._notes: dict[str, str] = {}
        self.starts: dict[int, int] = {}  # where the footnotes on a line begin
        for line, text in enumerate(texts):
            opens = list(_OPENS.finditer(text)) if _OPENS.match(text) or "\t*" in text else []
            for found, end in zip(opens, [*(each.start() for each in opens[1:]), len(text)], strict=False):
                note, mark = text[found.end() : end].strip(), _key(found["mark"] or found["run_in"])
                if len(note.split()) > _MIN_WORDS or (len(note.split()) > 1 and note.endswith(".")):
                    self._notes.setdefault(mark, note.replace("\t", " "))
                    if not found[0].startswith("("):  # which may as well be a numbered paragraph
                        self.starts.setdefault(line, found.start())

    def called_at(self, text: str, position: int) -> str:
        """The footnote whose mark stands at that place."""
        call = _CALL.match(text, position)
        return self._notes.get(_key(call[1]), "") if call else ""

    def called_by(self, label: str) -> str:
        """The footnote whose mark ends a heading or a label."""
        call = re.search(rf"(?:{SIGN})(?= \(\w+\)$)|(?:{MARK})(?=[:,]?$)", label[-16:]) if self._notes else None
        return self._notes.get(_key(call[0]), "") if call else ""

    def in_place_of_a_rate(self, mark: str, start: int) -> Figure | None:
        """The rate that a lone mark stands for, if its footnote says where the rate is to be found."""
        note = self._notes.get(_key(mark), "") if re.fullmatch(MARK, mark) else ""
        kind = RateKind.MIRRORED if MIRRORS.search(note) else RateKind.INDIVIDUAL if INDIVIDUAL.search(note) else None
        return Figure(start, start + len(mark), kind, note=note) if kind else None


def _key(mark: str) -> str:
    return mark.translate(str.maketrans("¹²³⁴⁵⁶⁷⁸⁹", "123456789")).strip("()[]")[-1 if "Note" in mark else 0 :]
