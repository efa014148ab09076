"""The conversion of a story to strips. A story is Word's name for the body, a header, a cell, a text box or a note."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from xml.etree.ElementTree import Element

from apps.intake.reading.formats.word.content.measure import Ruler, font_metrics
from apps.intake.reading.formats.word.content.own_layout import add_layout
from apps.intake.reading.formats.word.content.paragraphs import line_strip
from apps.intake.reading.formats.word.content.runs import RunReader, Segment
from apps.intake.reading.formats.word.content.tab_columns import align_tab_rows
from apps.intake.reading.formats.word.content.tables import table_strips
from apps.intake.reading.formats.word.ooxml.drawings import DrawnShape, has_picture, paragraph_frame, shapes
from apps.intake.reading.formats.word.ooxml.lists import ListCounter
from apps.intake.reading.formats.word.ooxml.package import DocxReader
from apps.intake.reading.formats.word.ooxml.styles import Format, Styles, format_of
from apps.intake.reading.formats.word.ooxml.tracked_changes import accepted
from apps.intake.reading.formats.word.ooxml.values import is_on, length, value
from apps.intake.reading.formats.word.remarks import Remark, Remarks
from apps.intake.reading.formats.word.strips import FloatingBox, PageBreak, WordStrip

_LARGE_PICTURE = 100 * 100  # square points: more than a logo or a signature
_UNREAD_PICTURE = "This sheet has a picture or an embedded object. Any words or rates in it were not read."
_BOX_PADDING = 14.4


@dataclass(frozen=True, slots=True)
class TextArea:
    """The width that a story is set in, and the style of the table around it."""

    width: float
    table_style: str = ""


class StoryReader:
    def __init__(self, package: DocxReader, remarks: Remarks) -> None:
        self._remarks = remarks
        self.styles = Styles(package.optional("styles"))
        self._lists = ListCounter(package.optional("numbering"), self.styles)
        self._runs = RunReader(self.styles, remarks)
        self.note_marks = self._runs.note_marks
        self._notes = {
            (f"{note.tag}Reference", note.get("id")): note
            for kind in ("footnotes", "endnotes")
            for note in accepted(package.optional(kind), remarks)
        }

    def strips(self, blocks: Iterable[Element], room: TextArea) -> list[WordStrip]:
        strips: list[WordStrip] = []
        waiting: list[FloatingBox] = []  # frames, which hang from the next paragraph that is in none
        read = (block for block in blocks if block.tag in ("p", "tbl", "altChunk"))
        for frame, group in groupby(read, lambda block: paragraph_frame(self._setting(block, room))):
            within = replace(room, width=frame.width) if frame and frame.width else room
            found = self._blocks(group, within)
            if frame:
                strips += [strip for strip in found if strip.turn in (PageBreak.TYPED, PageBreak.FRESH)]
                waiting.append(_float(frame, found))
                continue
            if anchor := next((strip for strip in found if not strip.turn), None):
                anchor.floats += waiting
                waiting = []
            strips += found
        align_tab_rows(strips)
        return [*strips, WordStrip(floats=waiting)] if waiting else strips

    def _blocks(self, blocks: Iterable[Element], room: TextArea) -> list[WordStrip]:
        found: list[tuple[list[WordStrip], Format]] = []
        for block in blocks:
            if block.tag == "p":
                found.append((list(self._paragraph(block, room)), self._setting(block, room)))
            elif block.tag == "tbl":
                found.append((self._table(block, room), {}))
            else:
                self._remarks[Remark.ENCLOSURE] += 1
        for (upper, setting), (lower, following) in pairwise(found):
            are_alike = setting.get("pStyle") == following.get("pStyle")
            if upper and lower and are_alike and is_on(setting.get("contextualSpacing")):
                upper[-1].below = lower[0].above = 0
        return [strip for strips, _ in found for strip in strips]

    def _table(self, table: Element, room: TextArea) -> list[WordStrip]:
        style = value(table, "tblPr/tblStyle")
        return table_strips(
            table, room.width, lambda cell, width: self.strips(cell, TextArea(width, style)), ours=self.styles.are_ours
        )

    def _setting(self, paragraph: Element, room: TextArea) -> Format:
        own = format_of(paragraph.find("pPr"))
        return self.styles.beneath("pPr", own.get("pStyle", self.styles.usual), room.table_style) | own

    def _paragraph(self, paragraph: Element, room: TextArea) -> Iterator[WordStrip]:
        setting = self._setting(paragraph, room)
        style = setting.get("pStyle", self.styles.usual)
        beneath = self.styles.beneath("rPr", style, room.table_style)
        # In our own files a style's bold is the compositor's, and only bold set by hand is the tariff's.
        segments = self._runs.read(paragraph, beneath | {"b": "0"} if self.styles.are_ours else beneath)
        worded = next((each for each in segments if "".join(each.pieces).strip()), None)
        only_breaks = not worded and (len(segments) > 1 or paragraph.find("pPr/sectPr") is not None)
        if not only_breaks and (item := self._lists.next_item(setting, style)):
            (worded or segments[0]).pieces.insert(0, item.number)
            setting |= item.indents | format_of(paragraph.find("pPr"))
        ruler, mark = Ruler(setting, room.width), beneath | format_of(paragraph.find("pPr/rPr"))
        sides = {side for side in ("left", "right", "bar") if is_on(setting.get(f"pBdr.{side}"))}
        if is_on(setting.get("pageBreakBefore")):
            yield WordStrip(turn=PageBreak.FRESH)
        lines: list[WordStrip] = []
        for segment, following in pairwise([*segments, None]):
            assert segment is not None
            if segment.turn:
                yield WordStrip(turn=segment.turn)
            is_edge = (segment.turn and not following) or (following and following.turn is PageBreak.RECORDED)
            if is_edge and not (any(segment.pieces) or segment.drawings or segment.notes):
                continue
            strip = line_strip(
                "".join(segment.pieces),
                font_metrics(segment.setting or mark),
                ruler,
                broken=bool(lines),
                flush_right=setting.get("jc") in ("right", "end") and room.width > 200,
                ours=self.styles.are_ours,
            )
            strip.style, strip.centered = self.styles.name(style), setting.get("jc") == "center"
            strip.bordered = ruler.has_bar or (bool(sides) and not sides >= {"left", "right"})
            if self.styles.are_ours:
                side = setting.get("jc", "left")
                is_by_hand = not room.table_style and side != self.styles.of("pPr", style).get("jc", "left")
                add_layout(strip, segment.runs, side if is_by_hand else "")
            self._attach(segment, strip, room)
            lines.append(strip)
            yield strip
        if lines:
            lines[0].above, lines[-1].below = (length(setting.get(f"spacing.{side}")) for side in ("before", "after"))

    def _attach(self, segment: Segment, strip: WordStrip, room: TextArea) -> None:
        strip.doubt = segment.doubt
        for drawing in segment.drawings:
            drawn = list(shapes(drawing))
            if has_picture(drawing):
                self._remarks[Remark.PICTURE] += 1
                if drawing.tag == "object" or any(shape.width * shape.height > _LARGE_PICTURE for shape in drawn):
                    strip.doubt = _UNREAD_PICTURE
            for shape in drawn:
                if shape.words is not None:
                    within = TextArea(max(shape.width - _BOX_PADDING, 30) if shape.width else room.width)
                    strip.floats.append(_float(shape, self.strips(shape.words, within)))
                if shape.is_upright_line:
                    strip.floats.append(replace(_float(shape, []), bar=shape.height))
        for sign, reference in segment.notes:
            note = self._notes.pop((reference.tag, reference.get("id")), ())
            worded = [each for each in self.strips(note, TextArea(room.width)) if each.text]
            for first in worded[:1]:
                first.text, first.is_footnote = f"{sign} {first.text}".lstrip(), True
            strip.footnotes += worded


def _float(shape: DrawnShape, strips: list[WordStrip]) -> FloatingBox:
    down = shape.down + shape.inset * bool(strips)
    return FloatingBox([strip for strip in strips if not strip.turn], down, shape.origin, shape.across)
