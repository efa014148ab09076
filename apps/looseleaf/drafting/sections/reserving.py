"""The removal of a section's text, whose number stays as "Reserved for Future Use"."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from apps.looseleaf.changes.marks import join_lines
from apps.looseleaf.drafting.check_sheet_pages import is_check_sheet
from apps.looseleaf.drafting.reserving import RESERVED
from apps.looseleaf.drafting.running_headings import head_length, paragraph_at
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.outline.tree import Outline, Paragraph
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body, Line

_FOOTNOTE = re.compile(r"(\*{1,4}|[†‡¹²³⁴⁵⁶⁷⁸⁹]) ?\S")


def start_of_section(edition: Edition, number: ParagraphNumber) -> Paragraph:
    start = edition.outline.start_of(number)
    if start is None or start.number != number:
        raise Refused(f"The tariff has no heading numbered {number}.")
    if start.reserved:
        raise Refused(f"Section {number} is reserved already.")
    if not edition.complete:
        raise Refused("The text of some sheets is not on record, so part of the section may be on one of them.")
    return start


def lines_of_section(edition: Edition, number: ParagraphNumber) -> dict[Sheet, list[int]]:
    """Its lines on each sheet, with its running headings, and with each footnote that no other text calls."""
    outline, found = edition.outline, {}
    for sheet in (sheet for sheet in outline.sections[number[0]] if not (sheet.left_in or is_check_sheet(sheet))):
        texts, head = sheet.body.texts, head_length(outline, sheet)
        notes = {line: note[1] for line, text in enumerate(texts) if (note := _FOOTNOTE.match(text))}
        within = {line for line in range(len(texts)) if number.holds(_number_at(outline, sheet, line, head))}
        own = within - notes.keys()
        if any(texts[line] for line in own):
            mine, others = (
                "\n".join(texts[line] for line in lines) for lines in (own, set(range(len(texts))) - own - notes.keys())
            )
            own |= {line for line, mark in notes.items() if mark not in others and (mark in mine or line in within)}
            found[sheet] = sorted(own)
    return found


def reserve_section(edition: Edition, number: ParagraphNumber) -> dict[SheetNumber, str]:
    start = start_of_section(edition, number)
    return {
        sheet.number: text_without(edition.outline, start, sheet, sheet, lines)
        for sheet, lines in lines_of_section(edition, number).items()
    }


def rewrite_section(edition: Edition, number: ParagraphNumber, title: str, text: str) -> dict[SheetNumber, str]:
    """A section's new title and text, under its old number, in the place of all that it had."""
    start = start_of_section(edition, number)
    written = [_heading(start, title), Line(""), *Body.parse(text).lines]
    return {
        sheet.number: text_without(edition.outline, start, sheet, sheet, lines, written)
        for sheet, lines in lines_of_section(edition, number).items()
    }


def text_without(
    outline: Outline, start: Paragraph, sheet: Sheet, worded: Sheet, lines: list[int], instead: Sequence[Line] = ()
) -> str:
    """The text of `worded`, which is `sheet` line for line, without a section's lines.

    Its number is reserved, unless there is something to stand `instead`.
    """
    gone = set(lines)

    def kept() -> Iterator[Line]:
        for index, line in enumerate(worded.body.lines):
            if (sheet, index) == (start.sheet, start.line):
                yield from (*(instead or [_reserved_heading(outline, start)]), Line(""))
            elif index not in gone:
                yield line

    left = list(kept())
    is_empty = sheet != start.sheet and not _has_matter(outline, sheet, gone)
    return join_lines([*left, Line(""), Line(RESERVED)] if is_empty else left)


def _has_matter(outline: Outline, sheet: Sheet, gone: set[int]) -> bool:
    texts = sheet.body.texts
    return any(texts[line] and line not in gone for line in range(head_length(outline, sheet), len(texts)))


def _number_at(outline: Outline, sheet: Sheet, line: int, head: int) -> ParagraphNumber:
    """A running heading goes with the section that it names, and not with the text under it."""
    if line >= head:
        return paragraph_at(outline, sheet, line)
    return next((each.number for each in outline.on(sheet) if each.line == line), ParagraphNumber(()))


def _reserved_heading(outline: Outline, start: Paragraph) -> Line:
    """In the tariff's own words for it, if it has reserved a number before."""
    forms = Counter(
        each.title for each in outline.paragraphs if each.reserved and each.is_heading and not each.continued
    )
    return _heading(start, max(forms, key=forms.__getitem__, default=RESERVED))


def _heading(start: Paragraph, title: str) -> Line:
    line = start.sheet.body.lines[start.line]
    heading = (
        f"{start.marker.strip()} - {title.upper()}" if len(start.number) == 1 else f"{start.marker.strip()} {title}"
    )
    return Line(f"**{heading}**" if line.text.startswith("**") and start.is_heading else heading)
