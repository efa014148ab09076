"""The layout of a sheet as blocks, which every writer draws alike. Indentation comes from the outline."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby

from apps.looseleaf.dates import long_date
from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.contents import rows_on
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.outline.tree import Outline, Paragraph
from apps.looseleaf.sheets import Masthead, Sheet, as_headed
from apps.looseleaf.text.codes import GUARD, NO_CODES, ROW_CODES, Code, alignment_of, codes_in
from apps.looseleaf.text.moved_notes import read_moves
from apps.printing.margins import Margin, margins_of
from apps.printing.tables import TableBlock, TableKind, TypedRow, lay_out_table
from apps.printing.words import Words, cells_of

DEEPEST_INDENT = 5  # beyond it, too little of the line is left
MAX_HEADING_LENGTH = 100
CONTEXT = 8  # sheets on either side

_FOOTNOTE = re.compile(r"(?:\*{1,4}|[†‡]|[¹²³⁴⁵⁶⁷⁸⁹]{1,2}) ?\S")


@dataclass(frozen=True, slots=True)
class HeadingBlock:
    """A centered line."""

    line: int
    margin: Margin
    words: Words


@dataclass(frozen=True, slots=True)
class TextBlock:
    """A paragraph. Its marker, if it has one, hangs at `indent`, and its words stand one step further in."""

    line: int
    margin: Margin
    words: Words
    indent: int
    marker: Words
    is_title: bool = False
    align: Code | None = None  # as the drafter chose


@dataclass(frozen=True, slots=True)
class NoteBlock:
    """A footnote, or a note of moved material."""

    line: int
    margin: Margin
    words: Words


Block = HeadingBlock | TextBlock | TableBlock | NoteBlock


@dataclass(frozen=True, slots=True)
class SheetLayout:
    """One sheet, ready for a writer: its header, its blocks and its footer."""

    carrier: tuple[str, ...]  # top left
    caption: tuple[str, ...]  # top right: designation, revision, what it cancels
    blocks: tuple[Block, ...]
    notes: tuple[NoteBlock, ...]  # at the foot
    issued: date | None
    effective: date | None
    issuer: tuple[str, ...]
    stamps: tuple[str, ...]
    label: str = ""  # "3rd Revised Page 14", for bookmarks and messages
    sections: tuple[str, ...] = ()  # the titles of the top-level sections that have matter on it
    notices: tuple[str, ...] = ()  # what a reader must be told of this page, which is not part of the tariff
    coded_text: str = ""  # the sheet's text, if it has layout codes


@dataclass(frozen=True, slots=True)
class LayoutLine:
    """One line on its way into a block. A numbered paragraph's number is a cell of its own."""

    line: int
    margin: Margin
    cells: list[Words]
    is_row: bool = False
    paragraph: Paragraph | None = None
    codes: Sequence[frozenset[Code]] = ()  # of each cell as typed

    @property
    def own_codes(self) -> frozenset[Code]:
        return self.codes[0] if self.codes else NO_CODES


Alteration = Callable[[Iterable[LayoutLine]], Iterable[LayoutLine]]


def put_in_place(edition: Edition, sheet: Sheet) -> tuple[Edition, Sheet]:
    """The edition with this sheet standing at its number, so that a cancelled one has an outline and references."""
    if edition.by_number.get(sheet.number) is sheet:
        return edition, sheet
    standing = replace(sheet, left_in=False)
    others = [other for other in edition.sheets if other.number != sheet.number]
    return replace(edition, sheets=edition.style.binding.in_order([*others, standing])), standing


def lay_out(edition: Edition, sheet: Sheet, alter: Alteration = lambda lines: lines) -> SheetLayout:
    names = sheet.masthead or Masthead(edition.carrier, edition.dba, edition.designation)
    notices, whole = tuple(_notices(edition, sheet)), edition
    edition, sheet = put_in_place(_leading_to(edition, sheet) if sheet.left_in else edition, sheet)
    compositor = _Compositor(edition, sheet)
    blocks = list(compositor.blocks(alter(compositor.copy())))
    notes: list[NoteBlock] = []
    while blocks and isinstance(last := blocks[-1], NoteBlock):
        notes.append(last)
        blocks.pop()
    style, number = edition.style, sheet.number
    label, cancels = style.printed_label(number, sheet.revision), style.cancels_line(number, sheet.cancels)
    caption = dict.fromkeys((names.designation, style.caption(number), as_headed(sheet, label), cancels))
    return SheetLayout(
        carrier=tuple(filter(None, (names.carrier, names.dba and f"d/b/a {names.dba}"))),
        caption=tuple(filter(None, caption)),
        blocks=tuple(blocks),
        notes=tuple(reversed(notes)),
        issued=sheet.issued,
        effective=sheet.effective,
        issuer=tuple(sheet.issuer.splitlines()),
        stamps=sheet.stamps,
        label=edition.label(sheet),
        sections=_sections(whole if sheet.number in whole.by_number else edition, sheet.number),
        notices=notices,
        coded_text=sheet.text if GUARD in sheet.text else "",
    )


def _leading_to(edition: Edition, sheet: Sheet) -> Edition:
    """Enough of the edition to outline a cancelled page. Outlining it all again for each would be quadratic."""
    place = edition.once(_places).get(id(sheet))
    if place is None:
        return edition
    return replace(edition, sheets=edition.sheets[max(place - CONTEXT, 0) : place + CONTEXT])


def _places(edition: Edition) -> dict[int, int]:
    return {id(sheet): place for place, sheet in enumerate(edition.sheets)}


def _sections(edition: Edition, number: SheetNumber) -> tuple[str, ...]:
    outline, sheet = edition.outline, edition.by_number[number]
    sections = [paragraph.number[0] for paragraph in outline.on(sheet)] or outline.at(sheet, -1)[:1]
    return tuple(_title(outline, ParagraphNumber((section,))) for section in dict.fromkeys(sections))


def _title(outline: Outline, section: ParagraphNumber) -> str:
    start = outline.start_of(section)
    if start and start.number == section and start.is_heading:
        return start.sheet.body.texts[start.line]
    return f"Section {section}"


def _notices(edition: Edition, sheet: Sheet) -> Iterator[str]:
    word = edition.style.sheet_word.lower()
    if not sheet.on_record:
        when = long_date(edition.as_of) if edition.as_of else "this date"
        yield f"The text of this {word} on {when} is not on record."
    elif sheet.revision is None:
        yield f"The revision of this {word} is unknown."
    if sheet.last_known:
        when = long_date(edition.as_of) if edition.as_of else "this date"
        yield f"This is the last text known. A later revision that is not on record may have been in effect on {when}."
    if sheet.inferred:
        yield f"The number of this {word} is inferred, and has not been confirmed."
    if sheet.left_in:
        yield f"This seems to be a cancelled {word}, left in beside the one that replaced it."


class _Compositor:
    """Goes down one sheet, keeping the indent of the paragraph that it is under."""

    def __init__(self, edition: Edition, sheet: Sheet) -> None:
        self.sheet = sheet
        self.lines = sheet.body.lines
        self.paragraphs = {paragraph.line: paragraph for paragraph in edition.outline.on(sheet)}
        self.contents = {row.line for row in rows_on(sheet)}
        self.moves = {note.line for note in read_moves(sheet.body)}
        self.indent = 0

    def copy(self) -> Iterator[LayoutLine]:
        for index, margin in enumerate(margins_of(self.sheet.body)):
            cells = cells_of(self.lines[index], self.sheet.body.spans[index].start)
            is_row, paragraph = self._is_row(index), self.paragraphs.get(index)
            codes = self.lines[index].codes() if GUARD in self.lines[index].text else []
            hangs = paragraph and not (len(paragraph.number) == 1 and paragraph.is_heading)
            is_placed = bool(codes) and (is_row or alignment_of(codes[0]) in (Code.CENTER, Code.RIGHT))
            if paragraph and hangs and len(cells) == 1 and not is_placed:
                cells = list(split_marker(cells[0], paragraph.marker))
            yield LayoutLine(index, margin, cells, is_row, paragraph, codes)

    def blocks(self, lines: Iterable[LayoutLine]) -> Iterator[Block]:
        for is_table, group in groupby(lines, lambda copy: copy.is_row):
            if is_table:
                yield self._table([TypedRow(copy.line, copy.margin, copy.cells, copy.codes) for copy in group])
            else:
                yield from (
                    self._block(copy) for copy in group if any(copy.cells) or copy.margin != Margin() or copy.codes
                )

    def _is_row(self, index: int) -> bool:
        line, paragraph = self.lines[index], self.paragraphs.get(index)
        if line.is_row:
            # A tab after a paragraph's number makes no table.
            return paragraph is None or line.cells[:-1] != [paragraph.marker] or bool(codes_in(line.text) & ROW_CODES)
        between_rows = 0 < index < len(self.lines) - 1 and self.lines[index - 1].is_row and self.lines[index + 1].is_row
        return between_rows and bool(line.text or line.margin) and paragraph is None

    def _table(self, rows: list[TypedRow]) -> TableBlock:
        if any(row.line in self.contents for row in rows):
            return lay_out_table(rows, TableKind.CONTENTS, 0)
        if self.sheet.entries:
            return lay_out_table(rows, TableKind.CHECK_SHEET, 0)
        return lay_out_table(rows, TableKind.RATES, min(self.indent, 1))

    def _block(self, copy: LayoutLine) -> Block:
        index, margin, words = copy.line, copy.margin, copy.cells[-1]
        align = alignment_of(copy.own_codes) if len(copy.cells) == 1 else None
        if align is Code.LEFT and self.indent and not copy.paragraph:
            align = None  # it keeps its indent, and would not be centered there
        if copy.paragraph and not align:
            return self._numbered(copy.paragraph, margin, copy.cells)
        if align:
            self.indent = _indent_under(copy.paragraph) if copy.paragraph else self.indent
            return TextBlock(index, margin, words, 0, Words(), align=align)
        if len(copy.cells) > 1:  # a paragraph that a redline shows as struck
            return TextBlock(index, margin, words, max(self.indent - 1, 0), copy.cells[0])
        if index in self.moves or _FOOTNOTE.match(words.text):
            return NoteBlock(index, margin, words)
        if self.indent == 0 and self._is_centered(words):
            return HeadingBlock(index, margin, words)
        return TextBlock(index, margin, words, self.indent, Words())

    def _is_centered(self, words: Words) -> bool:
        if not 0 < len(words.text) <= MAX_HEADING_LENGTH:
            return False
        return self.sheet.number.is_title or (words.text.split("(")[0].isupper() and not words.text.endswith(":"))

    def _numbered(self, paragraph: Paragraph, margin: Margin, cells: list[Words]) -> Block:
        self.indent = _indent_under(paragraph)
        if len(cells) == 1:
            return HeadingBlock(paragraph.line, margin, cells[0])
        marker, words = cells
        self.indent = max(self.indent, 1)
        is_title = paragraph.is_heading and paragraph.in_full
        return TextBlock(paragraph.line, margin, words, self.indent - 1, marker, is_title)


def _indent_under(paragraph: Paragraph) -> int:
    return min(len(paragraph.number) - 1, DEEPEST_INDENT)


def is_close(above: Block | None, block: Block) -> bool:
    """Whether no space parts them. Lines typed with no empty one between them, as an address is, stay close."""
    if above is None or isinstance(above, TableBlock) or isinstance(block, TableBlock):
        return False
    if isinstance(above, NoteBlock) and isinstance(block, NoteBlock):
        return True
    is_numbered = isinstance(block, TextBlock) and bool(block.marker)
    return block.line == above.line + 1 and type(block) is type(above) and not is_numbered


def split_marker(words: Words, marker: str) -> tuple[Words, Words]:
    """A line's number, and the rest of it. A period or bracket that closes the number hangs with it."""
    rest = words.text[len(marker) :]
    return words.split(len(marker) + len(rest) - len(rest.lstrip(".):")))
