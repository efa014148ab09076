"""The kinds of change, and the lookup of the letter that one tariff's legend gives each."""

import re
from collections.abc import Collection, Iterable, Mapping
from enum import StrEnum


class ChangeKind(StrEnum):
    """What a change symbol means, whatever letter a legend gives it."""

    NEW = "new"
    DELETED = "deleted"
    TEXT = "text"
    INCREASE = "increase"
    REDUCTION = "reduction"
    MOVED = "moved"


DIRECTIONS = frozenset([ChangeKind.INCREASE, ChangeKind.REDUCTION])

# In the order in which letters are printed together.
_CUSTOMARY = {
    ChangeKind.MOVED: "M",
    ChangeKind.INCREASE: "I",
    ChangeKind.REDUCTION: "R",
    ChangeKind.NEW: "N",
    ChangeKind.DELETED: "D",
    ChangeKind.TEXT: "T",
}
_UNDEFINED = {letter: nature for nature, letter in _CUSTOMARY.items()} | dict.fromkeys("CSZ", ChangeKind.TEXT)
_MEANINGS = {
    ChangeKind.MOVED: re.compile(r"\bmov(?:e|ed|ing)\b|relocat|transfer"),
    ChangeKind.INCREASE: re.compile(r"increas|higher"),
    ChangeKind.REDUCTION: re.compile(r"reduc|decreas|lower"),
    ChangeKind.DELETED: re.compile(r"delet|discontinu|withdraw|remov|omi[st]"),
    ChangeKind.NEW: re.compile(r"\bnew\b|\badd(?:ed|ition)\b"),
    ChangeKind.TEXT: re.compile(r"\btext|wording|language|editorial"),
}
_DENIAL = re.compile(r"\b(?:no|not|without|neither)\b.*")  # "a change in text, but no increase"
_ANY_RATE_CHANGE = re.compile(r"\b(?>\w*?chang)\w* (?:in |of )?(?:an? |the )?(?:rate|charge|price)s?\W*$")
_REGULATION = re.compile(r"(?m)^(?>.*?chang).*\b(?:regulation|rule)")
_ARRIVING = re.compile(r"\bfrom\b")
_LEAVING = re.compile(r"\bto (?:an|other|a diff)")


class SymbolLookup:
    """A map between kinds of change and the letters of one legend."""

    def __init__(self, legend: Mapping[str, str]) -> None:
        self._meanings = {letter: _DENIAL.sub("", meaning.lower()) for letter, meaning in legend.items()}
        self._stated = {letter: _stated(meaning) for letter, meaning in self._meanings.items()}
        if not any(DIRECTIONS.intersection(stated) for stated in self._stated.values()):
            for letter, meaning in self._meanings.items():
                if _ANY_RATE_CHANGE.search(meaning):
                    self._stated[letter] = [ChangeKind.INCREASE, ChangeKind.REDUCTION]

    def of(self, kinds: Collection[ChangeKind], *, leaving: bool = False) -> tuple[str, ...]:
        """The letters for these kinds of change.

        `leaving` is for the place that text has left: some legends have a letter for each end of a move.
        """
        return tuple(dict.fromkeys(self._letter(kind, leaving) for kind in _CUSTOMARY if kind in kinds))

    def kinds(self, letters: Iterable[str]) -> frozenset[ChangeKind]:
        """The kinds of change that these letters mean.

        A changed regulation, a correction and whatever else a legend defines count as text.
        """
        return frozenset(
            kind for letter in letters for kind in self._stated.get(letter) or [_UNDEFINED.get(letter, ChangeKind.TEXT)]
        )

    def reissues(self, letter: str) -> bool:
        """Whether it marks matter that is printed again unchanged."""
        return "reissu" in self._meanings[letter] if letter in self._meanings else letter == "S"

    def _letter(self, kind: ChangeKind, leaving: bool) -> str:
        fitting = [letter for letter, stated in self._stated.items() if kind in stated]
        if kind is ChangeKind.MOVED:
            this_end = _LEAVING if leaving else _ARRIVING
            fitting = [letter for letter in fitting if this_end.search(self._meanings[letter])] or fitting
        if kind is ChangeKind.TEXT and not fitting:
            unstated = (letter for letter, stated in self._stated.items() if not stated)
            fitting = [letter for letter in unstated if _REGULATION.search(self._meanings[letter])]
        customary = _CUSTOMARY[kind]
        return customary if customary in fitting or not fitting else fitting[0]


def _stated(meaning: str) -> list[ChangeKind]:
    found = [kind for kind, words in _MEANINGS.items() if words.search(meaning)]
    return found[:2] if found[:2] == [ChangeKind.INCREASE, ChangeKind.REDUCTION] else found[:1]
