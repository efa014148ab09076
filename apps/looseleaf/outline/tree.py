"""`Outline`: the numbered paragraphs of a tariff, with the sheet and line of each."""

from bisect import bisect_right
from collections import Counter, defaultdict
from functools import cached_property
from itertools import groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.parser import NOWHERE
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.headings import is_reserved

_MIN_COUNT = 2
_MANY_REPEATS = 10


class Paragraph(NamedTuple):
    """A numbered paragraph or heading, and where it is printed."""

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
        """Whether it is like "2.0 General", which is the opening paragraph of Section 2 and not its heading."""
        return len(self.number) == 1 and self.title.casefold() == "general"


class Outline:
    """An index of a tariff's paragraphs, by number and by sheet. Editions and threads share it, so do not change it."""

    def __init__(self, paragraphs: tuple[Paragraph, ...], entering: dict[Sheet, ParagraphNumber]) -> None:
        self.paragraphs = paragraphs
        self.entering = entering  # the paragraph that runs on to each sheet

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

    def start_of(self, number: ParagraphNumber) -> Paragraph | None:
        return self.starts.get(number)

    def numbers_not_in(self, other: "Outline") -> list[ParagraphNumber]:
        return [number for number in self.starts if other.start_of(number) is None]

    @cached_property
    def children(self) -> dict[tuple[str, ...], list[ParagraphNumber]]:
        """The numbers directly under each one that has any. The sections are under the empty number."""
        found = defaultdict(list)
        for number in self.starts:
            found[number[:-1]].append(number)
        return dict(found)

    @cached_property
    def sections(self) -> dict[str, list[Sheet]]:
        """The sheets that each top-level section starts on or runs on to."""
        found = defaultdict(list)
        for sheet, entering in self.entering.items():
            for section in {*entering[:1], *[paragraph.number[0] for paragraph in self.on(sheet)]}:
                found[section].append(sheet)
        return dict(found)

    @cached_property
    def is_doubtful(self) -> bool:
        """Whether the numbers are so few, repeated or out of order that their scheme cannot have been understood."""
        numbers = [each.number for each in self.paragraphs if each.in_full and not each.continued]
        steps_back = sum(later.section < earlier.section for earlier, later in pairwise(numbers))
        return len(numbers) < _MIN_COUNT or len(numbers) - len(set(numbers)) >= _MANY_REPEATS or steps_back > _MIN_COUNT

    @cached_property
    def section_word(self) -> str:
        """What the tariff calls its top-level divisions."""
        words = Counter(each.marker[:4].title() for each in self.paragraphs if len(each.number) == 1)
        return "Rule" if words["Rule"] > words["Sect"] else "Section"

    def find(self, number: ParagraphNumber) -> Paragraph | None:
        """Where a section starts. 2.1(a) finds 2.1.A unless there is a 2.1.a as well."""
        if start := self.start_of(number):
            return start
        return self._in_any_case.get(str(number).casefold()) if number and not "".join(number).isdigit() else None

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
        return paragraphs[index - 1].number if index else self.entering.get(sheet, NOWHERE)
