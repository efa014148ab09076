"""A sheet as a section of one page."""

from apps.printing.blocks import Block, Heading, Note, Page, Text
from apps.printing.tables import Table
from apps.printing.word import furniture, geometry, styles
from apps.printing.word.geometry import BAR_GAP, FULL_SIZE, MEASURE, STEP, gap_at, note_size
from apps.printing.word.markup import NOTHING, TAB, Xml, bracketed, joined, paragraph, rule, text, w
from apps.printing.word.measure import Matter, height_of, width_of
from apps.printing.word.package import Section
from apps.printing.word.runs import has_bold, note_runs, paragraph_mark, printed, runs, sized
from apps.printing.word.tables import set_notes, set_table

SIZES = (FULL_SIZE, 10.5, 10, 9.5, 9, 8.5, 8, 7.5, 7, 6.5, 6)

_SLACK = 10  # for a line that Word breaks otherwise than we foresaw
_CLEARANCE = 4  # between the text and the header or footer


def sheet_section(page: Page, *, draft: bool) -> Section:
    """Set in the largest type that fits. What fits in none runs on to a second page: it is never cut off."""
    header, footer = furniture.header(page, draft=draft), furniture.footer(page)
    top = geometry.HEADER_TOP + header.height + _CLEARANCE
    bottom = geometry.STAMP_ROOM + footer.height + _CLEARANCE
    room = geometry.PAGE_HEIGHT - top - bottom - _SLACK
    for size in SIZES:
        body = Matter.stacked([*(_block(block, size) for block in page.blocks), set_notes(page.notes, size)])
        if body.height <= room:
            break
    else:
        body = Matter.stacked(_block(block, size) for block in (*page.blocks, *page.notes))
    return Section(body.xml, header.xml, footer.xml, top=top, bottom=bottom)


def _block(block: Block, size: float) -> Matter:
    match block:
        case Table():
            return set_table(block, size)
        case Heading():
            height = height_of(printed(block.words), MEASURE, size, bold=True)
            return _line(block, "heading 1", runs(block.words, size), height, size)
        case Note():
            height = height_of(printed(block.words), MEASURE, note_size(size), bold=has_bold(block.words))
            return _line(block, "Note", note_runs(block.words, size), height, size)
        case Text():
            return _text(block, size)


def _text(block: Text, size: float) -> Matter:
    bold, words = block.is_title or has_bold(block.words), runs(block.words, size)
    width = MEASURE - block.indent * STEP
    if not block.marker:
        height = height_of(printed(block.words), width, size, bold=bold)
        return _line(block, styles.indented(block.indent), words, height, size)
    needed = width_of(printed(block.marker), size, bold=bold or has_bold(block.marker)) + 4
    hang = min(max(STEP, needed), width / 2)
    return _line(
        block,
        styles.numbered(block.indent, is_title=block.is_title),
        joined([runs(block.marker, size), TAB, words]),
        height_of(printed(block.words), width - hang, size, bold=bold),
        size,
        styles.hanging(block.indent, hang) if hang > STEP else NOTHING,
    )


def _line(
    block: Heading | Text | Note, style: str, words: Xml, height: float, size: float, indent: Xml = NOTHING
) -> Matter:
    """The bar is the paragraph's own border, so it grows and shrinks with the words when they are edited."""
    margin = block.margin
    properties = [
        w("pBdr", rule("right", BAR_GAP)) if margin.bar_above or margin.bar_below else NOTHING,
        NOTHING if size == FULL_SIZE else styles.space_after(gap_at(size)),
        indent,
        paragraph_mark(size),
    ]
    symbols = paragraph("Margin Symbol", text(bracketed(margin.symbols), sized(size))) if margin.symbols else NOTHING
    return Matter(joined([symbols, paragraph(style, words, properties=properties)]), height + gap_at(size))
