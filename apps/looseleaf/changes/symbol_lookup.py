"""The nature of a change, and the letter that one tariff's legend gives it."""

import re
from collections.abc import Collection, Iterable, Mapping
from enum import StrEnum


class Nature(StrEnum):
    NEW = "new"
    DELETED = "deleted"
    TEXT = "text"
    INCREASE = "increase"
    REDUCTION = "reduction"
    MOVED = "moved"


DIRECTIONS = frozenset([Nature.INCREASE, Nature.REDUCTION])

# In the order in which letters are printed together.
_CUSTOMARY = {
    Nature.MOVED: "M",
    Nature.INCREASE: "I",
    Nature.REDUCTION: "R",
    Nature.NEW: "N",
    Nature.DELETED: "D",
    Nature.TEXT: "T",
}
_UNDEFINED = {letter: nature for nature, letter in _CUSTOMARY.items()} | dict.fromkeys("CSZ", Nature.TEXT)
_MEANINGS = {
    Nature.MOVED: re.compile(r"\bmov(?:e|ed|ing)\b|relocat|transfer"),
    Nature.INCREASE: re.compile(r"increas|higher"),
    Nature.REDUCTION: re.compile(r"reduc|decreas|lower"),
    Nature.DELETED: re.compile(r"delet|discontinu|withdraw|remov|omi[st]"),
    Nature.NEW: re.compile(r"\bnew\b|\badd(?:ed|ition)\b"),
    Nature.TEXT: re.compile(r"\btext|wording|language|editorial"),
}
_DENIAL = re.compile(r"\b(?:no|not|without|neither)\b.*")  # "a change in text, but no increase"
_ANY_RATE_CHANGE = re.compile(r"\b(?>\w*?chang)\w* (?:in |of )?(?:an? |the )?(?:rate|charge|price)s?\W*$")
_REGULATION = re.compile(r"(?m)^(?>.*?chang).*\b(?:regulation|rule)")
_ARRIVING = re.compile(r"\bfrom\b")
_LEAVING = re.compile(r"\bto (?:an|other|a diff)")


class Letters:
    """A legend, read for what its letters mean."""

    def __init__(self, legend: Mapping[str, str]) -> None:
        self._meanings = {letter: _DENIAL.sub("", meaning.lower()) for letter, meaning in legend.items()}
        self._stated = {letter: _stated(meaning) for letter, meaning in self._meanings.items()}
        if not any(DIRECTIONS.intersection(stated) for stated in self._stated.values()):
            for letter, meaning in self._meanings.items():
                if _ANY_RATE_CHANGE.search(meaning):
                    self._stated[letter] = [Nature.INCREASE, Nature.REDUCTION]

    def of(self, natures: Collection[Nature], *, leaving: bool = False) -> tuple[str, ...]:
        """`leaving` is for the place that text has left: some legends have a letter for each end of a move."""
        return tuple(dict.fromkeys(self._letter(nature, leaving) for nature in _CUSTOMARY if nature in natures))

    def natures(self, letters: Iterable[str]) -> frozenset[Nature]:
        """A changed regulation, a correction and whatever else a legend defines count as text."""
        return frozenset(
            nature for letter in letters for nature in self._stated.get(letter) or [_UNDEFINED.get(letter, Nature.TEXT)]
        )

    def reissues(self, letter: str) -> bool:
        """Whether it marks matter that is printed again unchanged."""
        return "reissu" in self._meanings[letter] if letter in self._meanings else letter == "S"

    def _letter(self, nature: Nature, leaving: bool) -> str:
        fitting = [letter for letter, stated in self._stated.items() if nature in stated]
        if nature is Nature.MOVED:
            this_end = _LEAVING if leaving else _ARRIVING
            fitting = [letter for letter in fitting if this_end.search(self._meanings[letter])] or fitting
        if nature is Nature.TEXT and not fitting:
            unstated = (letter for letter, stated in self._stated.items() if not stated)
            fitting = [letter for letter in unstated if _REGULATION.search(self._meanings[letter])]
        customary = _CUSTOMARY[nature]
        return customary if customary in fitting or not fitting else fitting[0]


def _stated(meaning: str) -> list[Nature]:
    found = [nature for nature, words in _MEANINGS.items() if words.search(meaning)]
    return found[:2] if found[:2] == [Nature.INCREASE, Nature.REDUCTION] else found[:1]
