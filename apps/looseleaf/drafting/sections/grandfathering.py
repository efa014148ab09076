"""The move of a service to the section of grandfathered services. References to it follow."""

import re
from dataclasses import replace

from apps.looseleaf.changes.marks import join_lines
from apps.looseleaf.drafting.renumbering.numbers import NewNumbers
from apps.looseleaf.drafting.renumbering.relabeling import relabel
from apps.looseleaf.drafting.running_headings import head_length
from apps.looseleaf.drafting.sections.adding import SectionEdit, destination, with_text_at
from apps.looseleaf.drafting.sections.reserving import lines_of_section, start_of_section, text_without
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.refusal import Refused
from apps.looseleaf.text.body import Line

_TITLE = re.compile(r"(?:grand-?fathered|obsolete)(?: \w+){0,3}", re.IGNORECASE)


def grandfather(edition: Edition, number: ParagraphNumber, closing_words: str) -> tuple[ParagraphNumber, SectionEdit]:
    """The section's new number, and the edit that moves it there, under these words, and reserves the old one."""
    start, place = start_of_section(edition, number), destination(edition, _TITLE, "Grandfathered Services")
    if len(number) == 1:
        raise Refused("A whole section cannot be grandfathered at once. Choose a service in it.")
    if place.number.parent.holds(number) or number.holds(place.number):
        raise Refused(f"Section {number} is among the grandfathered services already.")
    sheets, _ = relabel(edition, NewNumbers(number, place.number, {number: place.number}))
    outline, own = edition.outline, lines_of_section(edition, number)
    moved: list[Line] = []
    for sheet, lines in own.items():
        head, written = head_length(outline, sheet), sheets[sheet].body.lines
        moved += [*(written[line] for line in lines if line >= head), Line("")]
    moved[1:1] = [Line(""), Line(closing_words), Line("")]
    texts = {was.number: now.text for was, now in sheets.items() if now.text != was.text and not was.left_in}
    texts |= {sheet.number: text_without(outline, start, sheet, sheets[sheet], lines) for sheet, lines in own.items()}
    emptied = edition.with_sheets(replace(edition.by_number[each], text=text) for each, text in texts.items())
    added = with_text_at(emptied, place, join_lines(moved))
    return place.number, SectionEdit(texts | added.texts, added.inserted)
