"""Where pages end. Word saves the breaks that were typed, and only sometimes those that fell when a page was full."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from apps.intake.reading.formats.limits import refuse_many_sheets
from apps.intake.reading.formats.word.leaves import Leaf
from apps.intake.reading.formats.word.markup import integer
from apps.intake.reading.formats.word.remarks import Remark, Remarks
from apps.intake.reading.formats.word.sections import Section
from apps.intake.reading.formats.word.strips import Strip, Turn, tops
from apps.intake.reading.formats.word.typed_sheets import EDGE, has_typed_label, with_missing_breaks

ESTIMATED = "The file does not record where this page begins or ends. Check its first and last lines, and its number."
UNPARTED = "This is more than a page of text, and the file does not record where its pages end."
RUNS_OVER = "This sheet runs over more than one page under the same header, and was read as one sheet."

_MOST_LINES = 500  # that any page holds
_SURELY_OVER = 1.06  # of the room on a page: our measure is not Word's


def paginate(sections: Sequence[Section], remarks: Remarks) -> list[Leaf]:
    is_recorded = any(strip.turn is Turn.RECORDED for section in sections for strip in section.strips)
    binder = _Binder(is_recorded, remarks)
    for section in sections:
        binder.add(section)
    return binder.leaves


class _Binder:
    def __init__(self, is_recorded: bool, remarks: Remarks) -> None:
        self.is_recorded, self.remarks = is_recorded, remarks
        self.leaves: list[Leaf] = []
        self.count = self.place = 0  # of the last page
        self.is_full = True  # whatever comes next begins a page
        self.is_first = True  # and that page is its section's first
        self.count_is_estimated = False
        self.chapters: dict[str, str] = {}  # the number of the latest heading in each style

    def add(self, section: Section) -> None:
        self.is_first = self.is_full = self.is_full or section.begins_a_page
        if start := section.numbering("start"):
            self.count, self.count_is_estimated = integer(start) - self.is_full, False
        elif self.leaves and section.begins == ("oddPage" if self.count % 2 else "evenPage"):
            self.count, self.place = self.count + 1, self.place + 1  # Word prints an empty page
        is_headed = self._next_leaf(section, []).label is not None
        for turn, strips in _between_turns(section.strips if is_headed else with_missing_breaks(section.strips)):
            if turn is Turn.RECORDED and not self.is_full and self.leaves[-1].has_text:
                self._overflow(section, strips)
            elif strips:
                self.is_full = self.is_full or turn in (Turn.TYPED, Turn.FRESH)
                self._fill(section, strips)
            elif turn is not Turn.RECORDED:
                self.is_full = self.is_full or turn is not None

    def _fill(self, section: Section, strips: list[Strip]) -> None:
        if self.is_full:
            self._begin(self._next_leaf(section, strips))
        while not self.is_recorded and (cut := self._estimated_end(section, strips[:_MOST_LINES])):
            following = self._next_leaf(section, strips[cut:])
            if not (following.label or has_typed_label(self.leaves[-1].strips + strips)):
                self.leaves[-1].doubt = UNPARTED
            if not following.label or following.label == self.leaves[-1].label:
                break
            self._take(section, strips[:cut])
            self.leaves[-1].doubt, self.count_is_estimated = ESTIMATED, True
            self.remarks[Remark.ESTIMATED] += 1
            self._begin(replace(following, doubt=ESTIMATED))
            strips = strips[cut:]
        self._take(section, strips)

    def _overflow(self, section: Section, strips: list[Strip]) -> None:
        """What ran over is another sheet only if it is headed as one."""
        leaf, following = self.leaves[-1], self._next_leaf(section, strips)
        if leaf.label:
            is_same_sheet = following.label == leaf.label
        else:
            is_same_sheet = has_typed_label(leaf.strips) and not has_typed_label(strips)
        if is_same_sheet:
            self.count, self.place = following.count, following.place
            leaf.doubt = leaf.doubt or RUNS_OVER * any(strip.text for strip in strips)
        else:
            self._begin(following)
        self._take(section, strips)

    def _estimated_end(self, section: Section, strips: list[Strip]) -> int:
        """How many of the strips fit on the page, if they surely do not all."""
        leaf = self.leaves[-1]
        room = (leaf.room - tops(leaf.strips)[-1]) * section.columns
        ends = [top + strip.height for top, strip in zip(tops(strips), strips, strict=False)]
        last = max((end for end, strip in zip(ends, strips, strict=True) if strip.text), default=0)
        if last <= room + leaf.room * (_SURELY_OVER - 1):
            return 0
        cut = max(sum(end < room + 0.5 for end in ends), 1)
        return cut if cut < len(strips) else 0

    def _next_leaf(self, section: Section, strips: list[Strip]) -> Leaf:
        style = f"heading {section.numbering('chapStyle')}"
        opening = _chapters([strip for strip in strips if strip.text][:EDGE])
        chapter = (self.chapters | opening).get(style, "")
        return Leaf(section, self.count + 1, self.place + 1, self.is_first, chapter=chapter)

    def _begin(self, leaf: Leaf) -> None:
        if self.count_is_estimated and leaf.label != replace(leaf, count=leaf.count + 2).label:
            leaf.doubt = ESTIMATED
        self.leaves.append(leaf)
        refuse_many_sheets(len(self.leaves))
        self.count, self.place, self.is_full, self.is_first = leaf.count, leaf.place, False, False

    def _take(self, section: Section, strips: list[Strip]) -> None:
        self.chapters |= _chapters(strips)
        if section.columns > 1:  # side by side, they take less of the page
            strips = [replace(strip, height=strip.height / section.columns) for strip in strips]
        self.leaves[-1].strips += strips


def _between_turns(strips: list[Strip]) -> Iterator[tuple[Turn | None, list[Strip]]]:
    turn: Turn | None = None
    run: list[Strip] = []
    for strip in strips:
        if strip.turn:
            yield turn, run
            turn, run = strip.turn, []
        else:
            run.append(strip)
    yield turn, run


def _chapters(strips: list[Strip]) -> dict[str, str]:
    headings = (strip for strip in strips if strip.style.startswith("heading "))
    return {strip.style: found[0] for strip in headings if (found := re.search(r"\d+", strip.text[:12]))}
