"""The numbered paragraphs of a tariff, and the sheet and line on which each stands."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple, Self

from apps.looseleaf.headings import is_reserved
from apps.looseleaf.outline_walk import NOWHERE, Place, walk_down
from apps.looseleaf.paragraph_numbers import ParagraphNumber
from apps.looseleaf.sheets import Sheet


class Paragraph(NamedTuple):
    number: ParagraphNumber
    sheet: Sheet
    line: int
    marker: str  # as printed, and so a prefix of the line
    title: str  # or its opening words, if it has none
    in_full: bool
    continued: bool  # a running heading, not the paragraph's start
    is_heading: bool  # the line is a title and no more

    @property
    def reserved(self) -> bool:
        return is_reserved(self.title)

    @property
    def is_preamble(self) -> bool:
        """Like "2.0 General", which is the opening paragraph of Section 2 and not its heading."""
        return len(self.number) == 1 and self.title.casefold() == "general"


@dataclass(frozen=True)
class Outline:
    paragraphs: tuple[Paragraph, ...]
    _entering: dict[Sheet, ParagraphNumber]

    @classmethod
    def of(cls, sheets: Iterable[Sheet]) -> Self:
        place = Place()
        entering: dict[Sheet, ParagraphNumber] = {}
        titles: dict[tuple[str, ...], str] = {}
        paragraphs: list[Paragraph] = []
        for sheet in sheets:
            entering[sheet] = number = place.number
            if not sheet.entries:
                path = [titles.get(number[:depth]) for depth in range(2, len(number) + 1)]
                found, place = walk_down(sheet, place, tuple(path))
                # Built as plain tuples are, which takes half the time of Paragraph(...).
                its = [tuple.__new__(Paragraph, (number, sheet, *facts)) for number, facts in found]
                for paragraph in its:
                    titles.setdefault(paragraph.number, paragraph.title)
                paragraphs += its
        return cls(tuple(paragraphs), entering)

    @cached_property
    def starts(self) -> dict[ParagraphNumber, Paragraph]:
        """Each section that exists, with the first paragraph that is it or stands under it."""
        found: dict[ParagraphNumber, Paragraph] = {}
        for paragraph in self.paragraphs:
            number = paragraph.number
            if number not in found:
                if number[:-1] not in found:
                    for ancestor in number.parent.lineage:
                        found.setdefault(ancestor, paragraph)
                found[number] = paragraph
        return found

    @cached_property
    def children(self) -> dict[tuple[str, ...], list[ParagraphNumber]]:
        """The numbers directly under each one that has any. The sections are under the empty number."""
        found = defaultdict(list)
        for number in self.starts:
            found[number[:-1]].append(number)
        return dict(found)

    def find(self, number: ParagraphNumber) -> Paragraph | None:
        """Where a section starts. 2.1(a) finds 2.1.A unless there is a 2.1.a as well."""
        if start := self.starts.get(number):
            return start
        return None if "".join(number).isdigit() else self._in_any_case.get(str(number).casefold())

    @cached_property
    def _in_any_case(self) -> dict[str, Paragraph]:
        return {".".join(number).casefold(): start for number, start in reversed(self.starts.items())}

    @cached_property
    def _by_sheet(self) -> dict[Sheet, tuple[Paragraph, ...]]:
        grouped: dict[Sheet, tuple[Paragraph, ...]] = {}
        for sheet, paragraphs in groupby(self.paragraphs, attrgetter("sheet")):
            grouped[sheet] = (*grouped.get(sheet, ()), *paragraphs)
        return grouped

    def on(self, sheet: Sheet) -> tuple[Paragraph, ...]:
        return self._by_sheet.get(sheet, ())

    def started_by(self, paragraph: Paragraph) -> list[ParagraphNumber]:
        """Its own number, unless it only continues, and those above it that have no heading of their own."""
        own = None if paragraph.continued else paragraph.number
        return [number for number in paragraph.number.lineage if self.starts[number] is paragraph or number == own]

    def starting_on(self, sheet: Sheet) -> list[ParagraphNumber]:
        numbers = (number for paragraph in self.on(sheet) for number in self.started_by(paragraph))
        return list(dict.fromkeys(numbers))

    def at(self, sheet: Sheet, line: int) -> ParagraphNumber:
        """The paragraph that a line belongs to; an empty number in the front matter."""
        paragraphs = self.on(sheet)
        index = bisect_right(paragraphs, line, key=lambda paragraph: paragraph.line)
        return paragraphs[index - 1].number if index else self._entering.get(sheet, NOWHERE)
