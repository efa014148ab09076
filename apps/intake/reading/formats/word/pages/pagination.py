"""The split of a Word file into pages. Word saves typed breaks, and only sometimes those where a page filled up."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from apps.intake.reading.formats.limits import refuse_many_sheets
from apps.intake.reading.formats.word.ooxml.values import integer
from apps.intake.reading.formats.word.pages.page import WordPage
from apps.intake.reading.formats.word.pages.sections import WordSection
from apps.intake.reading.formats.word.pages.typed_headers import EDGE, has_typed_label, with_missing_breaks
from apps.intake.reading.formats.word.remarks import Remark, Remarks
from apps.intake.reading.formats.word.strips import PageBreak, WordStrip, tops

ESTIMATED = "The file does not record where this page begins or ends. Check its first and last lines, and its number."
NOT_SPLIT = "This is more than a page of text, and the file does not record where its pages end."
RUNS_OVER = "This sheet runs over more than one page under the same header, and was read as one sheet."

_MAX_LINES = 500  # that any page holds
_SURELY_OVER = 1.06  # of the room on a page: our measure is not Word's


def paginate(sections: Sequence[WordSection], remarks: Remarks) -> list[WordPage]:
    is_recorded = any(strip.turn is PageBreak.RECORDED for section in sections for strip in section.strips)
    paginator = _Paginator(is_recorded, remarks)
    for section in sections:
        paginator.add(section)
    return paginator.pages


class _Paginator:
    def __init__(self, is_recorded: bool, remarks: Remarks) -> None:
        self.is_recorded, self.remarks = is_recorded, remarks
        self.pages: list[WordPage] = []
        self.count = self.place = 0  # of the last page
        self.is_full = True  # whatever comes next begins a page
        self.is_first = True  # and that page is its section's first
        self.count_is_estimated = False
        self.chapters: dict[str, str] = {}  # the number of the latest heading in each style

    def add(self, section: WordSection) -> None:
        self.is_first = self.is_full = self.is_full or section.begins_a_page
        if start := section.numbering("start"):
            self.count, self.count_is_estimated = integer(start) - self.is_full, False
        elif self.pages and section.begins == ("oddPage" if self.count % 2 else "evenPage"):
            self.count, self.place = self.count + 1, self.place + 1  # Word prints an empty page
        is_headed = self._next_page(section, []).label is not None
        for turn, strips in _between_breaks(section.strips if is_headed else with_missing_breaks(section.strips)):
            if turn is PageBreak.RECORDED and not self.is_full and self.pages[-1].has_text:
                self._overflow(section, strips)
            elif strips:
                self.is_full = self.is_full or turn in (PageBreak.TYPED, PageBreak.FRESH)
                self._fill(section, strips)
            elif turn is not PageBreak.RECORDED:
                self.is_full = self.is_full or turn is not None

    def _fill(self, section: WordSection, strips: list[WordStrip]) -> None:
        if self.is_full:
            self._begin(self._next_page(section, strips))
        while not self.is_recorded and (cut := self._estimated_end(section, strips[:_MAX_LINES])):
            following = self._next_page(section, strips[cut:])
            if not (following.label or has_typed_label(self.pages[-1].strips + strips)):
                self.pages[-1].doubt = NOT_SPLIT
            if not following.label or following.label == self.pages[-1].label:
                break
            self._take(section, strips[:cut])
            self.pages[-1].doubt, self.count_is_estimated = ESTIMATED, True
            self.remarks[Remark.ESTIMATED] += 1
            self._begin(replace(following, doubt=ESTIMATED))
            strips = strips[cut:]
        self._take(section, strips)

    def _overflow(self, section: WordSection, strips: list[WordStrip]) -> None:
        """What ran over is another sheet only if it is headed as one."""
        page, following = self.pages[-1], self._next_page(section, strips)
        if page.label:
            is_same_sheet = following.label == page.label
        else:
            is_same_sheet = has_typed_label(page.strips) and not has_typed_label(strips)
        if is_same_sheet:
            self.count, self.place = following.count, following.place
            page.doubt = page.doubt or RUNS_OVER * any(strip.text for strip in strips)
        else:
            self._begin(following)
        self._take(section, strips)

    def _estimated_end(self, section: WordSection, strips: list[WordStrip]) -> int:
        """How many of the strips fit on the page, if they surely do not all."""
        page = self.pages[-1]
        room = (page.room - tops(page.strips)[-1]) * section.columns
        ends = [top + strip.height for top, strip in zip(tops(strips), strips, strict=False)]
        last = max((end for end, strip in zip(ends, strips, strict=True) if strip.text), default=0)
        if last <= room + page.room * (_SURELY_OVER - 1):
            return 0
        cut = max(sum(end < room + 0.5 for end in ends), 1)
        return cut if cut < len(strips) else 0

    def _next_page(self, section: WordSection, strips: list[WordStrip]) -> WordPage:
        style = f"heading {section.numbering('chapStyle')}"
        opening = _chapters([strip for strip in strips if strip.text][:EDGE])
        chapter = (self.chapters | opening).get(style, "")
        return WordPage(section, self.count + 1, self.place + 1, self.is_first, chapter=chapter)

    def _begin(self, page: WordPage) -> None:
        if self.count_is_estimated and page.label != replace(page, count=page.count + 2).label:
            page.doubt = ESTIMATED
        self.pages.append(page)
        refuse_many_sheets(len(self.pages))
        self.count, self.place, self.is_full, self.is_first = page.count, page.place, False, False

    def _take(self, section: WordSection, strips: list[WordStrip]) -> None:
        self.chapters |= _chapters(strips)
        if section.columns > 1:  # side by side, they take less of the page
            strips = [replace(strip, height=strip.height / section.columns) for strip in strips]
        self.pages[-1].strips += strips


def _between_breaks(strips: list[WordStrip]) -> Iterator[tuple[PageBreak | None, list[WordStrip]]]:
    turn: PageBreak | None = None
    run: list[WordStrip] = []
    for strip in strips:
        if strip.turn:
            yield turn, run
            turn, run = strip.turn, []
        else:
            run.append(strip)
    yield turn, run


def _chapters(strips: list[WordStrip]) -> dict[str, str]:
    headings = (strip for strip in strips if strip.style.startswith("heading "))
    return {strip.style: found[0] for strip in headings if (found := re.search(r"\d+", strip.text[:12]))}
