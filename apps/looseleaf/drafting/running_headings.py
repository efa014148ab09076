"""The "(Cont'd.)" headings that repeat, at the top of a sheet, the path to its first line."""

import re
from collections import Counter

from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.markers import MarkerForm, read_marker
from apps.looseleaf.outline.tree import Outline
from apps.looseleaf.rates.services import name_of
from apps.looseleaf.sheets import Sheet

_CONTINUED = re.compile(r",? ?(?:[-–—] )?[(\[]?\bcon['’]?t(?:['’.]?d|inued)?\.?[)\]]?$", re.IGNORECASE)


def head_length(outline: Outline, sheet: Sheet) -> int:
    """How many lines at the top of the sheet are running headings."""
    length = 0
    for paragraph in outline.on(sheet):
        if not (paragraph.continued and paragraph.is_heading) or any(sheet.body.texts[length : paragraph.line]):
            break
        length = paragraph.line + 1
    return length


def paragraph_at(outline: Outline, sheet: Sheet, line: int) -> ParagraphNumber:
    """The paragraph that a line belongs to, even if the running headings give only part of the path."""
    number, entering = outline.at(sheet, line), outline.at(sheet, -1)
    carried_over = all(paragraph.continued for paragraph in outline.on(sheet) if paragraph.line <= line)
    return entering if carried_over and number.holds(entering) else number


def running_headings(outline: Outline, sheet: Sheet, line: int) -> list[str]:
    """The headings for a sheet that opens with this line."""
    number = paragraph_at(outline, sheet, line)
    if any(paragraph.line == line and not paragraph.continued for paragraph in outline.on(sheet)):
        number = number.parent
    return continued_headings(outline, number)


def continued_headings(outline: Outline, number: ParagraphNumber) -> list[str]:
    """The headings for a sheet on which this paragraph goes on."""
    wording, headings = _wording(outline), []
    for ancestor in number.lineage:
        start = outline.starts.get(ancestor)
        if start is None or start.number != ancestor:
            continue
        written = start.sheet.body.lines[start.line].unmarked()
        words = _CONTINUED.sub("", written.plain)
        marker = read_marker(words)
        if not start.is_heading:
            title = start.title if marker and marker.form is MarkerForm.SECTION else name_of(start)
            words = f"{start.marker} {title}".rstrip()
        ending = wording.lstrip(",") if words == start.marker else wording
        bold = written.text.startswith("**") and start.is_heading
        headings.append(f"**{words}{ending}**" if bold else words + ending)
    return headings


def _wording(outline: Outline) -> str:
    headings = (paragraph.sheet.body.texts[paragraph.line] for paragraph in outline.paragraphs if paragraph.continued)
    forms = Counter(found[0] for text in headings if (found := _CONTINUED.search(text)))
    return max(forms, key=forms.__getitem__, default=" (Cont'd.)")
