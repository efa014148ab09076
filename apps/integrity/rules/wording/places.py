"""A place in a tariff's text, and the finding that sets two of them side by side."""

from textwrap import shorten
from typing import NamedTuple

from apps.integrity.rules.base import Finding
from apps.looseleaf.edition import Edition
from apps.looseleaf.references.resolve import line_at
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Span

_LONGEST_QUOTE = 240  # characters


class TextPlace(NamedTuple):
    sheet: Sheet
    span: Span

    @property
    def words(self) -> str:
        return self.sheet.body.plain[self.span.start : self.span.end]

    def cited(self, edition: Edition) -> str:
        """Like: Page 8 (1.5) says “…”."""
        section = edition.outline.at(self.sheet, line_at(self.sheet, self.span.start))
        quote = shorten(self.words[: 4 * _LONGEST_QUOTE].replace("\n", "; "), _LONGEST_QUOTE, placeholder=" …")
        return f"{edition.name(self.sheet)}{f' ({section})' if section else ''} says “{quote}”"


def standing(edition: Edition) -> list[Sheet]:
    """The sheets whose wording counts: no cancelled page that was left in, and no check sheet."""
    return [sheet for sheet in edition.sheets if not (sheet.left_in or sheet.entries)]


def is_in_schedules(edition: Edition) -> bool:
    """Whether it was read from a file with no one scheme of sections. Each schedule may then have terms of its own."""
    return edition.outline.is_doubtful and any(sheet.furniture for sheet in edition.sheets)


def conflict(edition: Edition, subject: str, fault: str, one: TextPlace, other: TextPlace) -> Finding:
    """A finding that quotes both places. It stands on the second, unless only the first is being drafted."""
    here = one if one.sheet.drafted and not other.sheet.drafted else other
    message = f"{fault} {one.cited(edition)}, but {other.cited(edition)}. Make them agree, or say where each applies."
    return Finding(subject, here.sheet, message).in_sentence(here.span)
