"""The move of paragraphs to another sheet, such that each keeps its number."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from apps.looseleaf.drafting.check_sheet_pages import is_check_sheet
from apps.looseleaf.drafting.reserving import RESERVED
from apps.looseleaf.drafting.running_headings import head_length, paragraph_at, running_headings
from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.contents import is_contents_heading, rows_on
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.builder import outline_of
from apps.looseleaf.outline.tree import Outline
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.headings import is_reserved, without_continued
from apps.looseleaf.text.moved_notes import read_moves


class SheetLine(NamedTuple):
    """One line of one sheet."""

    sheet: Sheet
    line: int

    @property
    def written(self) -> str:
        return str(self.sheet.body.lines[self.line])

    @property
    def table(self) -> "SheetLine | None":
        """The heading row of the table that this line is in."""
        lines, top = self.sheet.body.lines, self.line
        while top and lines[top].is_row and lines[top - 1].is_row:
            top -= 1
        is_heading = lines[top].is_row and not any(cell.lstrip("$.")[:1].isdigit() for cell in lines[top].cells[1:])
        return SheetLine(self.sheet, top) if is_heading else None


def texts_after_move(edition: Edition, source: Sheet, lines: Collection[int], target: Sheet | None) -> tuple[str, str]:
    """The new texts of the source and the target, which if None is a new sheet right after the source."""
    outline = edition.outline
    if target and target.number == source.number:
        raise Refused("Choose another sheet to move the paragraphs to.")
    if is_check_sheet(source) or (target and is_check_sheet(target)):
        raise Refused("Paragraphs cannot be moved to or from the check sheet.")
    if not all(0 <= line < len(source.body.lines) for line in lines):
        raise Refused(f"{edition.name(source)} has no such line. Choose the paragraphs again.")
    matter = content_lines(outline, source)
    moved, left = [at for at in matter if at.line in lines], [at for at in matter if at.line not in lines]
    if not moved:
        raise Refused("Choose the paragraphs to move. Running headings and notes are written for you.")
    there = content_lines(outline, target) if target else []
    joined = there + moved if target and target.number < source.number else moved + there
    texts = text_with_headings(outline, source, left), text_with_headings(outline, target, joined)
    if _numbering(edition.sheets) != _numbering(_rearranged(edition, source, target, texts)):
        raise Refused(
            "That move would put text under another paragraph number. Move the last paragraphs of a sheet to the "
            "next one, or the first to the one before."
        )
    return texts


def content_lines(outline: Outline, sheet: Sheet) -> list[SheetLine]:
    """The lines that say something: no running headings, moved-material notes or notice of reservation."""
    notes, texts = {note.line for note in read_moves(sheet.body)}, sheet.body.texts
    written = (line for line in range(head_length(outline, sheet), len(texts)) if sheet.body.lines[line].text)
    lines = [line for line in written if line not in notes]
    return [] if len(lines) == 1 and is_reserved(texts[lines[0]]) else [SheetLine(sheet, line) for line in lines]


def text_with_headings(
    outline: Outline, sheet: Sheet | None, matter: Sequence[SheetLine], *, new_head: bool = False
) -> str:
    """The text of a sheet that holds these lines, under the running headings that its first line calls for."""
    lines = sheet.body.lines if sheet else ()
    head = [str(line) for line in lines[: head_length(outline, sheet)] if line.text] if sheet else []
    head = [] if new_head else head
    notes = dict.fromkeys(str(lines[note.line]) for note in read_moves(sheet.body)) if sheet else {}
    if not matter:
        return "\n\n".join([*head[:1], RESERVED, *notes])
    if sheet is None or new_head or matter[:1] != content_lines(outline, sheet)[:1]:
        own, head = head[:1], running_headings(outline, *matter[0])
        head = head or (_contents_heading(matter[0]) if sheet is None else [])
        # The sheet's own heading of the section stays as it is typed, or its loss would be marked as a deletion.
        if sheet and own and head and outline.on(sheet)[0].number == paragraph_at(outline, *matter[0])[:1]:
            head[0] = own[0]
    text, previous = "", None
    for at in matter:
        table, open_table = at.table, previous.table if previous else None
        same_table = bool(table and open_table and _cells(table) == _cells(open_table))
        adjoins = previous == SheetLine(at.sheet, at.line - 1)
        if same_table and previous and (previous.sheet != at.sheet or table == open_table):
            text += "" if table == at else f"\n{at.written}"
        elif table and table != at:
            text += f"\n\n{table.sheet.body.lines[table.line].unmarked()}\n{at.written}"
        else:
            text += ("\n" if adjoins else "\n\n") + at.written
        previous = at
    return "\n\n".join([*head, text.strip("\n"), *notes])


def _contents_heading(at: SheetLine) -> list[str]:
    """Lines of the contents would be read as sections on a sheet without it."""
    rows = rows_on(at.sheet)
    headings = (text for text in at.sheet.body.texts if is_contents_heading(text))
    return [f"**{without_continued(next(headings))} (Cont'd.)**"] if rows and at.line <= rows[-1].line else []


def _cells(at: SheetLine) -> list[str]:
    return at.sheet.body.lines[at.line].cells


def _rearranged(edition: Edition, source: Sheet, target: Sheet | None, texts: tuple[str, str]) -> list[Sheet]:
    new = {source: [replace(source, text=texts[0])]}
    if target:
        new[target] = [replace(target, text=texts[1])]
    else:
        new[source].append(Sheet(source.number, None, texts[1]))
    return [rewritten for sheet in edition.sheets for rewritten in new.get(sheet, [sheet])]


def _numbering(sheets: Sequence[Sheet]) -> Counter[tuple[ParagraphNumber, str]]:
    """Each line with the paragraph that it stands in, less the heading rows, which a move may repeat."""
    outline = outline_of(sheets)
    matter = (at for sheet in sheets for at in content_lines(outline, sheet) if at.table != at)
    return Counter(
        (paragraph_at(outline, *at), at.written)
        for at in matter
        if not is_contents_heading(at.sheet.body.texts[at.line])
    )
