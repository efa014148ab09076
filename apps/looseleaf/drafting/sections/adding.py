"""The addition of text at the end of a section, or in a new section at the end of the tariff."""

import re
from dataclasses import dataclass

from apps.looseleaf.drafting.moving import SheetLine, content_lines
from apps.looseleaf.drafting.running_headings import continued_headings, paragraph_at
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.numerals import to_roman
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.outline.markers import MarkerForm, read_marker
from apps.looseleaf.refusal import Refused
from apps.looseleaf.text.body import normalize_text


@dataclass(frozen=True)
class SectionEdit:
    """The new text of some sheets, and of one sheet to insert."""

    texts: dict[SheetNumber, str]
    inserted: tuple[SheetNumber, str] | None = None  # the sheet that it follows, and its text


@dataclass(frozen=True)
class Destination:
    """Where a new paragraph goes: its number, and the heading of its section if that is new too."""

    number: ParagraphNumber
    new_heading: str = ""


def destination(edition: Edition, titled: re.Pattern[str], title: str) -> Destination:
    """The next number under the outermost heading that matches, or under a new last section with this title."""
    outline = edition.outline
    if not (sections := outline.children.get((), [])):
        raise Refused("This tariff has no numbered sections, so there is no telling where the text belongs.")
    headings = (start for number, start in outline.starts.items() if start.number == number and len(number) <= 2)
    matching = [start.number for start in headings if start.is_heading and titled.fullmatch(start.title.strip(" .*"))]
    if matching:
        return Destination(next_under(edition, min(matching, key=len)))
    latest = max(sections, key=lambda number: number.section)
    section = ParagraphNumber((f"{latest.series}{latest.section + 1}",))
    return Destination(section.child("1"), _section_heading(edition, section, title))


def next_under(edition: Edition, parent: ParagraphNumber) -> ParagraphNumber:
    children = edition.outline.children.get(parent, ())
    return parent.child(str(max((int(child[-1]) for child in children if child[-1].isdigit()), default=0) + 1))


def with_text_at(edition: Edition, place: Destination, text: str) -> SectionEdit:
    """The text on a sheet of its own, unless what follows its place is on the same sheet as what goes before."""
    outline, parent, sheets = edition.outline, place.number.parent, list(edition.by_number.values())
    if place.new_heading:
        last = [sheet for sheet in sheets if outline.on(sheet) or outline.at(sheet, -1)][-1]
        return SectionEdit({}, (last.number, normalize_text(f"{place.new_heading}\n\n{text}")))
    lines = [at for sheet in outline.sections[parent[0]] if not sheet.left_in for at in content_lines(outline, sheet)]
    end = max(index for index, at in enumerate(lines) if parent.holds(paragraph_at(outline, *at)))
    sheet = lines[end].sheet
    following: SheetLine | None = next((at for at in lines[end + 1 :] if at.sheet is sheet), None)
    if following is None and len(parent) == 1:
        return SectionEdit(
            {}, (sheet.number, normalize_text("\n\n".join([*continued_headings(outline, parent), text])))
        )
    written = [str(line) for line in sheet.body.lines]
    written.insert(following.line if following else len(written), f"\n{text}\n")
    return SectionEdit({sheet.number: normalize_text("\n".join(written))})


def paragraph_heading(edition: Edition, number: ParagraphNumber, title: str) -> str:
    """A heading for this number, in bold if most at its depth are."""
    peers = [start for start in edition.outline.paragraphs if len(start.number) == len(number) and start.is_heading]
    in_bold = sum(start.sheet.body.lines[start.line].text.startswith("**") for start in peers)
    return f"**{number} {title}**" if 2 * in_bold > len(peers) else f"{number} {title}"


def _section_heading(edition: Edition, section: ParagraphNumber, title: str) -> str:
    """Worded as the last such heading is."""
    for model in reversed(edition.outline.paragraphs):
        line = model.sheet.body.lines[model.line].unmarked()
        marker = read_marker(line.plain)
        is_model = len(model.number) == 1 and model.is_heading and not model.continued and model.title in line.text
        if is_model and marker and marker.form is MarkerForm.SECTION and model.title:
            figures = to_roman(section.section).upper() if re.search(r"\b[IVX]+\.?$", model.marker) else section.section
            printed = re.sub(r"\d+|\b[IVX]+\b", str(figures), model.marker, count=1)
            text = line.text.replace(model.marker, printed, 1)
            return text.replace(model.title, title.upper() if model.title.isupper() else title, 1)
    return f"**SECTION {section} - {title.upper()}**"
