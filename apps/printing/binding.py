"""What a sheet's layout needs to know of the whole tariff, worked out once for each edition."""

from collections import defaultdict

from apps.looseleaf.edition import Edition
from apps.looseleaf.outline import Outline
from apps.looseleaf.paragraph_numbers import ParagraphNumber
from apps.looseleaf.sheet_numbers import SheetNumber


class Binding:
    def __init__(self, edition: Edition) -> None:
        self.places = {id(sheet): place for place, sheet in enumerate(edition.sheets)}
        self.contents: dict[int, set[int]] = defaultdict(set)  # by place: the lines that are in the table of contents
        for entry in edition.contents:
            self.contents[self.places[id(entry.sheet)]].add(entry.line)
        self.sections: dict[SheetNumber, tuple[str, ...]] = {}  # the titles of those that have matter on the sheet
        outline = edition.outline
        titles = {number[0]: _title(outline, number) for number in outline.children.get((), ())}
        running: tuple[str, ...] = ()
        for number, sheet in edition.by_number.items():
            tops = dict.fromkeys([paragraph.number[0] for paragraph in outline.on(sheet)])
            self.sections[number] = tuple(titles[top] for top in tops) or running
            running = self.sections[number][-1:]


def _title(outline: Outline, section: ParagraphNumber) -> str:
    start = outline.starts.get(section)
    if start and start.number == section and start.is_heading:
        return start.sheet.body.texts[start.line]
    return f"Section {section}"
