"""Sheet numbers: Title < ii < 1 < 14 < 14A < 14.1 < 14.10 < 15 < 1-1 < 2-13.1."""

import re
from enum import IntEnum
from typing import NamedTuple, Self

from apps.looseleaf.numbering.numerals import from_roman, to_roman
from apps.looseleaf.refusal import Refused

# For use inside larger patterns, so it captures nothing.
NUMBERED_SHEET = r"(?:\d{1,3}-)?\d{1,5}(?:\.\d{1,4}){0,4}(?:[A-Za-z](?![A-Za-z]))?"

_FORMS = re.compile(
    r"""
      (?P<title>title)(?:\ (?:page|sheet))?(?:\ (?P<title_parts>\d{1,3}(?:\.\d{1,3}){0,4}))?
    | (?P<roman>[ivx]{1,6})
    | (?:(?P<section>\d{1,3})-)?(?P<parts>\d{1,5}(?:\.\d{1,4}){0,4})(?P<letter>[a-z]?)
    """,
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)


class Series(IntEnum):
    """The runs of numbering in one binder, in binding order."""

    TITLE = 0
    ROMAN = 1
    PLAIN = 2
    BY_SECTION = 3


class SheetNumber(NamedTuple):
    """A place in the binder. Never a decimal fraction: 14.10 follows 14.9."""

    series: Series
    section: int
    parts: tuple[int, ...]
    letter: str = ""

    @classmethod
    def parse(cls, text: str) -> Self:
        number = cls.read(text)
        if number is None:
            raise ValueError(f'"{text}" is not a sheet number. Write it like Title, 14, 14.1, 14A or 2-13.1.')
        return number

    @classmethod
    def read(cls, text: str) -> Self | None:
        """Like `parse`, but None for what is not a sheet number."""
        if text.isascii() and text.isdigit() and len(text) < 6:
            return cls(Series.PLAIN, 0, (int(text),))
        match = _FORMS.fullmatch(" ".join(text.split()))
        if match is None:
            return None
        if match["title"]:
            return cls(Series.TITLE, 0, _parts(match["title_parts"]))
        if match["roman"]:
            value = from_roman(match["roman"])
            return cls(Series.ROMAN, 0, (value,)) if value else None
        series = Series.BY_SECTION if match["section"] else Series.PLAIN
        return cls(series, int(match["section"] or 0), _parts(match["parts"]), match["letter"].upper())

    def __str__(self) -> str:
        dotted = ".".join(map(str, self.parts))
        match self.series:
            case Series.TITLE:
                return f"Title {dotted}".strip()
            case Series.ROMAN:
                return to_roman(self.parts[0]).lower()
            case Series.PLAIN:
                return dotted + self.letter
            case Series.BY_SECTION:
                return f"{self.section}-{dotted}{self.letter}"

    def __repr__(self) -> str:
        return f"SheetNumber({self})"

    @property
    def is_title(self) -> bool:
        return self.series is Series.TITLE

    @property
    def sort_key(self) -> str:
        """Digits of fixed width, so that any database collation sorts them as the numbers sort."""
        parts = "".join(f"{part + 1:06}" for part in self.parts).ljust(30, "0")
        return f"{self.series.value}{self.section:03}{parts}{ord(self.letter or chr(0)):02}"

    def next_whole(self) -> "SheetNumber":
        """The number of a sheet appended after this one: 15 after 14.2."""
        if self.is_title:
            return SheetNumber(Series.PLAIN, 0, (1,))
        return SheetNumber(self.series, self.section, (self.parts[0] + 1,))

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
        next_letter = chr(ord(self.letter) + 1) if self.letter else "A"
        by_letter = SheetNumber(self.series, self.section, self.parts, next_letter)
        shapes = [(*self.parts[:-1], self.parts[-1] + 1)] if len(self.parts) > 1 or self.is_title else []
        shapes += [(*self.parts, *[0] * zeros, 1) for zeros in range(4)]
        by_point = [SheetNumber(self.series, self.section, parts) for parts in shapes]
        return [by_letter, *by_point] if lettered else [*by_point, by_letter]


TITLE = SheetNumber(Series.TITLE, 0, ())


def typed_number(typed: object) -> SheetNumber:
    """`SheetNumber.parse`, for what a person or a script gives."""
    try:
        return SheetNumber.parse(str(typed))
    except ValueError as error:
        raise Refused(str(error)) from None


def _parts(dotted: str | None) -> tuple[int, ...]:
    return tuple(map(int, dotted.split("."))) if dotted else ()
