"""The first half of renumbering, which gives every heading and reference its new number and moves no line."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property

from apps.looseleaf.drafting.renumbering.numbers import NewNumbers
from apps.looseleaf.drafting.renumbering.spelling import TextEdit, edited, respelled
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.markers import read_marker
from apps.looseleaf.outline.tree import Outline, Paragraph
from apps.looseleaf.references.cited_by import cited_number
from apps.looseleaf.sheets import Sheet


class IntendedOutline(Outline):
    """The outline after relabeling. The section may still stand above its new parent, so it cannot be parsed."""

    @cached_property
    def starts(self) -> dict[ParagraphNumber, Paragraph]:
        return {paragraph.number: paragraph for paragraph in reversed(self.paragraphs)}


def relabel(edition: Edition, numbers: NewNumbers) -> tuple[dict[Sheet, Sheet], Outline]:
    """What each sheet becomes, and the outline of those sheets."""
    outline = edition.outline
    edits: dict[Sheet, list[TextEdit]] = defaultdict(list)
    for paragraph in outline.paragraphs:
        edits[paragraph.sheet] += _heading_edits(outline, paragraph, numbers)
    for reference in edition.references:
        if (old := cited_number(reference)) and (new := numbers.of(old)) != old:
            edits[reference.sheet] += respelled(reference.sheet.body.plain, *reference.span, old, new)
    sheets = {
        sheet: replace(sheet, text=edited(sheet, edits[sheet])) if edits[sheet] else sheet for sheet in edition.sheets
    }
    paragraphs = tuple(_renumbered(paragraph, sheets[paragraph.sheet], numbers) for paragraph in outline.paragraphs)
    return sheets, IntendedOutline(paragraphs, {now: numbers.of(outline.at(was, -1)) for was, now in sheets.items()})


def _heading_edits(outline: Outline, paragraph: Paragraph, numbers: NewNumbers) -> list[TextEdit]:
    old, new, body = paragraph.number, numbers.of(paragraph.number), paragraph.sheet.body
    if old == new:
        return []
    start = body.spans[paragraph.line].start
    end = start + len(paragraph.marker)
    joins_others = old == numbers.old and old.parent != new.parent
    if joins_others and (marker := _like_its_siblings(outline, paragraph, new)):
        return [TextEdit(end - len(paragraph.marker.lstrip()), end, marker)]
    return list(respelled(body.plain, start, end, old, new))


def _like_its_siblings(outline: Outline, paragraph: Paragraph, new: ParagraphNumber) -> str:
    """A list prints "2.6.3", "3." or "(3)", and a newcomer must do the same to be read as one of it."""
    siblings = (
        start for number, start in outline.starts.items() if start.number == number and number.parent == new.parent
    )
    model = next(siblings, None)
    if model is None:
        return str(new) if new[-1].isdigit() and not paragraph.in_full else ""
    marker = model.marker.lstrip()
    return edited(replace(model.sheet, text=marker), respelled(marker, 0, len(marker), model.number, new))


def _renumbered(paragraph: Paragraph, sheet: Sheet, numbers: NewNumbers) -> Paragraph:
    marker = read_marker(sheet.body.texts[paragraph.line])
    printed = marker.printed if marker else paragraph.marker
    return paragraph._replace(number=numbers.of(paragraph.number), sheet=sheet, marker=printed)
