"""The builder of an `Outline` from a tariff's sheets, first to last."""

from collections.abc import Iterable

from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.parser import OutlinePosition, parse_outline
from apps.looseleaf.outline.tree import Outline, Paragraph
from apps.looseleaf.sheets import Sheet


def outline_of(sheets: Iterable[Sheet]) -> Outline:
    place = OutlinePosition()
    entering: dict[Sheet, ParagraphNumber] = {}
    titles: dict[tuple[str, ...], str] = {}  # the first that each number was given
    paragraphs: list[Paragraph] = []
    for sheet in sheets:
        entering[sheet] = entered = place.number
        if sheet.entries:
            continue
        path = tuple([titles.get(entered[:depth]) for depth in range(2, len(entered) + 1)])
        found, place = parse_outline(sheet, place, path)
        for number, facts in found:
            paragraphs.append(paragraph := Paragraph(number, sheet, *facts))
            titles.setdefault(number, paragraph.title)
    return Outline(tuple(paragraphs), entering)
