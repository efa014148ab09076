"""Sheet numbers: Title < ii < 1 < 14 < 14A < 14.1 < 14.10 < 15 < 1-1 < 2-13.1 < C-69.00 < D20."""

import re
from enum import IntEnum
from typing import NamedTuple, Self

from apps.looseleaf.numbering.numerals import from_roman, to_roman
from apps.looseleaf.refusal import Refused

# For use inside larger patterns, so these capture nothing. A prefix or a suffix counts only in capitals.
_REPEATED_LETTER = "|".join(f"{letter}{{2,4}}" for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
NUMBERED_SHEET = (
    rf"(?:\d{{1,3}}-)?\d{{1,5}}(?:\.\d{{1,4}}){{0,4}}"
    rf"(?:(?:[A-Za-z]|(?-i:(?=[A-Z]{{2}})(?:{_REPEATED_LETTER})|-[A-Z]))(?![A-Za-z]))?"
)
PREFIXED_SHEET = rf"(?-i:[A-Z]{{1,6}})-?{NUMBERED_SHEET}"  # D20, C-69.00, A2-1

_FORMS = re.compile(
    r"""
      (?P<title>title)(?:\ (?:page|sheet))?(?:\ (?P<title_parts>\d{1,3}(?:\.\d{1,3}){0,4}))?
    | (?P<roman>[ivx]{1,6})
    | (?:(?P<section>\d{1,3})-
        |(?P<prefix>(?!page|sheet|leaf|title)
            (?:[a-z\d][a-z\d.]{0,11}(?<!\.)-){0,4}?(?:[a-z]{1,6}|(?-i:[A-Z]{1,6})\ )??))
      (?P<parts>\d{1,5}(?:\.\d{1,4}){0,4})
      (?P<letter>(?:(?P<first>[a-z])(?P=first){0,3}|(?!st|nd|rd|th)(?-i:[A-Z]{2})|-[a-z])?)
    """,
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_MAX_LENGTH = 40  # characters, as stored
_PART = re.compile(r"(?P<part>.+)-(?P<printed>[^-]*\d[^-]*(?:-[A-Z])?)")


class Series(IntEnum):
    """The runs of numbering in one binder, in binding order."""

    TITLE = 0
    ROMAN = 1
    PLAIN = 2
    BY_SECTION = 3
    PREFIXED = 4


class SheetNumber(NamedTuple):
    """A sheet's number, which is its place in the binder. Never a decimal fraction: 14.10 follows 14.9."""

    series: Series
    section: int | str  # in the PREFIXED series, all that stands before the figures: "C-", "D", "44.18-"
    parts: tuple[int, ...]
    letter: str = ""  # what follows the figures: "A", "AA", "-T"
    widths: tuple[int, ...] = ()  # the digits of each part, if one is printed with leading zeros, as in 6.010

    @classmethod
    def parse(cls, text: str) -> Self:
        number = cls.read(text)
        if number is None:
            raise ValueError(f'"{text}" is not a sheet number. Write it like Title, 14, 14.1, 14A, 2-13.1 or D20.')
        return number

    @classmethod
    def read(cls, text: str) -> Self | None:
        """Like `parse`, but None for what is not a sheet number."""
        if text.isascii() and text.isdigit() and len(text) < 6:
            return cls(Series.PLAIN, 0, (int(text),))
        text = " ".join(text.split())
        match = _FORMS.fullmatch(text) if len(text) <= _MAX_LENGTH else None
        if match is None:
            return None
        if match["title"]:
            return cls(Series.TITLE, 0, _parts(match["title_parts"]))
        if match["roman"]:
            value = from_roman(match["roman"])
            return cls(Series.ROMAN, 0, (value,)) if value else None
        figures = _parts(match["parts"]), match["letter"].upper(), _widths(match["parts"])
        if match["prefix"]:
            return cls(Series.PREFIXED, match["prefix"].upper(), *figures)
        return cls(Series.BY_SECTION if match["section"] else Series.PLAIN, int(match["section"] or 0), *figures)

    def __str__(self) -> str:
        widths = self.widths or [0] * len(self.parts)
        dotted = ".".join([str(part).zfill(width) for part, width in zip(self.parts, widths, strict=True)])
        match self.series:
            case Series.TITLE:
                return f"Title {dotted}".strip()
            case Series.ROMAN:
                return to_roman(self.parts[0]).lower()
            case Series.PLAIN:
                return dotted + self.letter
            case Series.BY_SECTION:
                return f"{self.section}-{dotted}{self.letter}"
            case Series.PREFIXED:
                return f"{self.section}{dotted}{self.letter}"

    def __repr__(self) -> str:
        return f"SheetNumber({self})"

    @property
    def is_title(self) -> bool:
        return self.series is Series.TITLE

    @property
    def sort_key(self) -> str:
        """A string of digits that any database collation sorts as the numbers sort. It is a stored format."""
        section = f"{_codes(self.section)}00" if isinstance(self.section, str) else f"{self.section:03}"
        parts = "".join(f"{part + 1:06}" for part in self.parts).ljust(30, "0")
        widths = "".join(["00", *map(str, self.widths)]) if self.widths else ""
        return f"{self.series.value}{section}{parts}{_codes(self.letter) or '00'}{widths}"

    def within(self, part: str) -> "SheetNumber | None":
        """Its number within a part: sheet 12 of part 5 is 5-12. None if the two make no sheet number."""
        return SheetNumber.read(f"{part}-{self}")

    def apart(self) -> tuple[str | None, str]:
        """The part and the number printed within it, for a tariff whose numbering restarts in each part."""
        match = _PART.fullmatch(str(self))
        return (match["part"], match["printed"]) if match else (None, str(self))

    def next_whole(self) -> "SheetNumber":
        """The number of a sheet appended after this one: 15 after 14.2, and C-70.00 after C-69.01."""
        if self.is_title:
            return SheetNumber(Series.PLAIN, 0, (1,))
        return self._like((self.parts[0] + 1, *([0] * (len(self.parts) - 1) if self.widths else [])))

    def insert_before(self, following: "SheetNumber | None", *, lettered: bool = False) -> "SheetNumber":
        """A number between this sheet and the one that follows it: 14.1, 14.0.1 or 14A."""
        for candidate in self._inserts(lettered):
            writable = SheetNumber.read(str(candidate)) == candidate
            if writable and self < candidate and (following is None or candidate < following):
                return candidate
        raise ValueError(f"No sheet number is left between {self} and {following}.")

    def _inserts(self, lettered: bool) -> list["SheetNumber"]:
        if self.is_title and not self.parts:
            return [SheetNumber(self.series, 0, parts) for parts in ((2,), (1,), (0, 1))]
        last = self.letter[:1].strip("-")
        by_letter = [self._replace(letter=chr(ord(last) + 1) if last else "A")] if self.letter[:1] != "-" else []
        by_letter += [self._replace(letter=self.letter + last)] if last else []
        shapes = [(*self.parts[:-1], self.parts[-1] + 1)] if len(self.parts) > 1 or self.is_title else []
        shapes += [(*self.parts, *[0] * zeros, 1) for zeros in range(4)]
        by_point = [self._like(parts) for parts in shapes]
        return [*by_letter, *by_point] if lettered else [*by_point, *by_letter]

    def _like(self, parts: tuple[int, ...]) -> "SheetNumber":
        """Other figures, with this number's prefix, leading zeros and suffix."""
        widths = (*self.widths, *[0] * len(parts))
        dotted = ".".join(str(part).zfill(width) for part, width in zip(parts, widths, strict=False))
        return self._replace(parts=parts, letter=self.letter if "-" in self.letter else "", widths=_widths(dotted))


TITLE = SheetNumber(Series.TITLE, 0, ())


def typed_number(typed: object) -> SheetNumber:
    """`SheetNumber.parse`, for what a person or a script gives."""
    try:
        return SheetNumber.parse(str(typed))
    except ValueError as error:
        raise Refused(str(error)) from None


def _parts(dotted: str | None) -> tuple[int, ...]:
    return tuple(map(int, dotted.split("."))) if dotted else ()


def _widths(dotted: str) -> tuple[int, ...]:
    later = dotted.split(".")[1:]
    return (0, *map(len, later)) if any(len(part) > 1 and part[0] == "0" for part in later) else ()


def _codes(text: str) -> str:
    return "".join(f"{ord(character):02}" for character in text)
