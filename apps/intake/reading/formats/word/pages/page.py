"""One page of a Word file, with the header and footer that Word would print on it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from apps.intake.reading.formats.word.ooxml.fields import with_page_number
from apps.intake.reading.formats.word.ooxml.values import value
from apps.intake.reading.formats.word.pages.floats import float_positions, is_marginal, with_floats
from apps.intake.reading.formats.word.pages.sections import WordSection
from apps.intake.reading.formats.word.strips import WordStrip, tops
from apps.intake.reading.furniture.headers import SheetLabel, read_label
from apps.intake.reading.furniture.line_kinds import read_fields

_CHAPTER_SIGNS = {"period": ".", "colon": ":"}


@dataclass
class WordPage:
    """One page's strips, and the section that gives it its header and footer."""

    section: WordSection  # the first that has matter on it
    count: int  # what a page number on it shows
    place: int  # in the file
    is_first: bool  # of its section
    strips: list[WordStrip] = field(default_factory=list)
    chapter: str = ""
    doubt: str = ""

    @cached_property
    def header(self) -> list[WordStrip]:
        return self._furniture("header")

    @cached_property
    def footer(self) -> list[WordStrip]:
        return self._furniture("footer")

    @property
    def label(self) -> SheetLabel | None:
        """The sheet label that its header or footer prints."""
        strips = self.header + self.footer
        whole, _ = read_label([strip.plain for strip in strips])
        return whole if whole and whole.names_a_revision else label_among(strips)

    @property
    def is_dated(self) -> bool:
        return is_dated(self.header + self.footer)

    @property
    def has_text(self) -> bool:
        return any(not strip.is_blank or strip.floats or strip.doubt for strip in self.strips)

    @property
    def top(self) -> float:
        return self._clearance("header", "top")

    @property
    def room(self) -> float:
        return max(self.section.paper_height - self.top - self._clearance("footer", "bottom"), 72)

    def body(self) -> list[WordStrip]:
        margin = self.section.margin("top")
        starts = {"header": self.section.margin("header"), "footer": self.top + self.room}
        # Where each sheet has a header of its own, its symbols are sometimes drawn there.
        others = [
            replace(each, down=top)
            for kind, start in starts.items()
            for top, each, _ in float_positions(self._shown(kind), start, margin)
            if is_marginal(each) and not each.bar
        ]
        strips = with_floats(self._numbered(self.strips), self.top, margin, others)
        return strips + [note for strip in strips for note in strip.footnotes]

    def _shown(self, kind: str) -> list[WordStrip]:
        return self.section.shown(kind, self.count, is_first=self.is_first)

    def _clearance(self, kind: str, side: str) -> float:
        """A tall header pushes the text down, unless the margin is negative, which means exact."""
        is_exact = value(self.section.setup, "pgMar", side).startswith("-")
        return max(self.section.margin(side), 0 if is_exact else tops(self._shown(kind), self.section.margin(kind))[-1])

    def _furniture(self, kind: str) -> list[WordStrip]:
        strips = self._numbered(self._shown(kind))
        for strip in strips:
            strip.floats = [each for each in strip.floats if not is_marginal(each)]
        start = self.section.margin("header") if kind == "header" else self.top + self.room
        return [strip for strip in with_floats(strips, start, self.section.margin("top")) if strip.text]

    def _numbered(self, strips: list[WordStrip]) -> list[WordStrip]:
        """Copies, with this page's number in them."""
        chapter = self.chapter and self.chapter + _CHAPTER_SIGNS.get(self.section.numbering("chapSep"), "-")
        return [
            replace(
                strip,
                text=with_page_number(strip.text, self.count, self.section.numbering("fmt"), chapter),
                floats=[replace(each, strips=self._numbered(each.strips)) for each in strip.floats],
            )
            for strip in strips
        ]


def is_dated(strips: Iterable[WordStrip]) -> bool:
    return any((found := read_fields(strip.plain)) and "issued" in found.dates for strip in strips)


def label_among(strips: Iterable[WordStrip]) -> SheetLabel | None:
    found = (read_fields(with_page_number(strip.plain, 1)) for strip in strips)
    return next((fields.label for fields in found if fields and fields.label), None)
