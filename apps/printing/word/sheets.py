"""A sheet as a Word section of one page."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from apps.printing.blocks import Block, HeadingBlock, NoteBlock, SheetLayout, TextBlock, is_close
from apps.printing.captions import bracketed
from apps.printing.margins import Margin
from apps.printing.tables import TableBlock
from apps.printing.word import furniture, geometry, styles
from apps.printing.word.geometry import BAR_GAP, CLOSE_GAP, FULL_SIZE, MEASURE, SIZES, STEP, gap_at, note_size
from apps.printing.word.markup import NOTHING, TAB, Xml, border, joined, paragraph, text, w
from apps.printing.word.measure import MeasuredXml, height_of, width_of
from apps.printing.word.package import DocxSection
from apps.printing.word.runs import has_bold, note_runs, paragraph_mark, printed, runs, sized
from apps.printing.word.tables import table_xml

_BAR = border("right", BAR_GAP)
_DEEPEST = 300  # of a margin: two that met would leave no page
_SLACK = 10  # for a line that Word breaks otherwise than we foresaw
_SPARE = 30  # under notes that are spaced down, so that a line or two can be added in Word
_CLEARANCE = 4  # between the text and the header or footer


@dataclass(frozen=True, slots=True)
class _Line:
    """The words of a paragraph, set."""

    style: str
    words: Xml
    height: float
    margin: Margin
    indent: tuple[int, float] = (0, 0)  # in steps, and the width in which its number hangs


def sheet_section(page: SheetLayout, *, draft: bool) -> DocxSection:
    """A sheet as a Word section.

    Set in the largest type that fits. What fits in none runs on to a second page: it is never cut off.
    """
    header, footer = furniture.header(page, draft=draft), furniture.footer(page)
    top = geometry.HEADER_TOP + header.height + _CLEARANCE
    bottom = geometry.FOOTER_BOTTOM + footer.height + _CLEARANCE
    room = geometry.PAGE_HEIGHT - top - bottom - _SLACK
    for size in SIZES:
        body = _body(page, size, room)
        if body.height <= room:
            break
    else:
        body = MeasuredXml.stacked(_blocks([*page.blocks, *page.notes], size))
    return DocxSection(body.xml, header.xml, footer.xml, top=min(top, _DEEPEST), bottom=min(bottom, _DEEPEST))


def _body(page: SheetLayout, size: float, room: float) -> MeasuredXml:
    """The notes stand in a frame at the foot. A frame cannot hold another, so notes with symbols are spaced down."""
    words = MeasuredXml.stacked(_blocks(page.blocks, size))
    if not any(note.margin.symbols for note in page.notes):
        return MeasuredXml.stacked([words, *(_at_the_foot(note, size) for note in page.notes)])
    notes = MeasuredXml.stacked(_blocks(page.notes, size))
    drop = max(room - words.height - notes.height - _SPARE, 1)
    return MeasuredXml.stacked(
        [words, MeasuredXml(paragraph("Sheet End", properties=[styles.blank_line(drop)]), drop), notes]
    )


def _blocks(blocks: Sequence[Block], size: float) -> Iterator[MeasuredXml]:
    for position, block in enumerate(blocks):
        if isinstance(block, TableBlock):
            yield table_xml(block, size)
        else:
            leads_on = any(is_close(block, following) for following in blocks[position + 1 : position + 2])
            gap = CLOSE_GAP if leads_on and not isinstance(block, NoteBlock) else gap_at(size)
            yield _paragraph(_line(block, size), position, size, gap)


def _line(block: HeadingBlock | TextBlock | NoteBlock, size: float) -> _Line:
    match block:
        case HeadingBlock():
            height = height_of(printed(block.words), MEASURE, size, bold=True)
            return _Line("heading 1", runs(block.words, size), height, block.margin)
        case NoteBlock():
            height = height_of(printed(block.words), MEASURE, note_size(size), bold=has_bold(block.words))
            return _Line("Note", note_runs(block.words, size), height, block.margin)
        case TextBlock():
            return _text(block, size)


def _text(block: TextBlock, size: float) -> _Line:
    bold, width = block.is_title or has_bold(block.words), MEASURE - block.indent * STEP
    style, words, hang = styles.indented(block.indent), runs(block.words, size), 0.0
    if block.align:
        style = styles.aligned(style, block.align)
    elif not (block.words or block.marker) and block.margin == Margin():
        style = styles.BLANK_LINE
    if block.marker:
        style = styles.numbered(block.indent, is_title=block.is_title)
        words = joined([runs(block.marker, size), TAB, words])
        needed = width_of(printed(block.marker), size, bold=bold or has_bold(block.marker)) + 4
        hang = min(max(STEP, needed), width / 2)
    height = height_of(printed(block.words), width - hang, size, bold=bold)
    return _Line(style, words, height, block.margin, (block.indent, hang))


def _paragraph(line: _Line, position: int, size: float, gap: float) -> MeasuredXml:
    """The bar is the paragraph's own border, so it grows and shrinks with the words when they are edited."""
    margin = line.margin
    # A border stops short of the space after its paragraph, so padding stands for that space. Word drops the padding
    # between paragraphs bordered exactly alike, so neighbors' whites differ.
    padded, white = margin.bar_below, "FEFEFE" if position % 2 else "FFFFFF"
    padding = w("bottom", val="single", sz=2, space=int(gap), color=white) if padded else NOTHING
    properties = [
        w("pBdr", padding, _BAR) if margin.bar_above or margin.bar_below else NOTHING,
        styles.space_after(0 if padded else gap) if padded or gap != gap_at(FULL_SIZE) else NOTHING,
        styles.hanging(*line.indent) if line.indent[1] > STEP else NOTHING,
        paragraph_mark(size),
    ]
    symbols = text(bracketed(margin.symbols), sized(size))
    framed = paragraph("Margin Symbol", symbols, properties=[styles.IN_THE_MARGIN]) if symbols else NOTHING
    return MeasuredXml(joined([framed, paragraph(line.style, line.words, properties=properties)]), line.height + gap)


def _at_the_foot(note: NoteBlock, size: float) -> MeasuredXml:
    line, margin = _line(note, size), note.margin
    properties = [styles.AT_THE_FOOT, w("pBdr", _BAR) if margin.bar_above or margin.bar_below else NOTHING]
    return MeasuredXml(paragraph("Note At Foot", line.words, properties=properties), line.height + 2)
