"""Paragraph numbers: 2.5.5(A), 2.5.5.A and item A) under 2.5.5 are one paragraph, and 2.0 is 2."""

import re
from functools import lru_cache
from string import ascii_uppercase, digits

_LABEL = r"(?:\d{1,3}|[A-Za-z]|[ivx]{2,5}|[IVX]{2,5})"
# What may follow the first number of a paragraph number. Captures nothing.
LOWER_LEVEL = rf"(?:\.?\({_LABEL}\)|(?:\.|(?<=\))){_LABEL}(?![A-Za-z0-9])|(?<=\d)[A-Z](?![A-Za-z0-9]))"
PARAGRAPH_NUMBER = rf"\d{{1,3}}{LOWER_LEVEL}{{0,10}}"

_PART = re.compile(r"^[A-Z]\d{1,2}(?!\d)|\d+|[A-Za-z]+")  # the A2 of A2.1 is one level


class ParagraphNumber(tuple[str, ...]):
    """A paragraph's number, as the tuple of its levels from the section down."""

    __slots__ = ()

    @staticmethod
    @lru_cache(4096)
    def parse(text: str) -> "ParagraphNumber":
        parts = [part.lstrip("0") or "0" for part in _PART.findall(text)]
        while len(parts) > 1 and parts[-1] == "0":
            parts.pop()
        return ParagraphNumber(tuple(parts))

    def __str__(self) -> str:
        return ".".join(self)

    def __repr__(self) -> str:
        return f"ParagraphNumber({self})"

    @property
    def parts(self) -> tuple[str, ...]:
        return self[:]

    @property
    def section(self) -> int:
        """The count of its top level: 2 for 2.1 and for A2.1, and 0 if it has none."""
        figures = self[0].lstrip(ascii_uppercase) if self else ""
        return int(figures) if figures.isdigit() else 0

    @property
    def series(self) -> str:
        """The letter that some tariffs put before every section's number: the A of A2.1."""
        return self[0].rstrip(digits) if self else ""

    @property
    def parent(self) -> "ParagraphNumber":
        return ParagraphNumber(self[:-1])

    @property
    def lineage(self) -> list["ParagraphNumber"]:
        """Its ancestors and itself: 2, 2.1 and 2.1.A for 2.1.A."""
        return [ParagraphNumber(self[:depth]) for depth in range(1, len(self) + 1)]

    def child(self, label: str) -> "ParagraphNumber":
        return ParagraphNumber((*self, label))

    def holds(self, other: "ParagraphNumber") -> bool:
        """Whether `other` is this paragraph or stands under it."""
        return other[: len(self)] == self
