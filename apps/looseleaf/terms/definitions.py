"""The reader of a tariff's defined terms."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from apps.looseleaf.edition import Edition
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.markers import MarkerForm, read_marker
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body, Line
from apps.looseleaf.text.headings import is_title

_HEADING = re.compile(r"\b(?:definitions?|(?:technical|explanation of|glossary of) terms|glossary)\b", re.IGNORECASE)
_TERM = r"[A-Z\d][^\t:.“”\"]{0,60}?"
_OPENING = re.compile(
    rf"[“\"]?(?P<term>{_TERM})[”\"]?(?:(?: ?:| [-–—]|\t)\s*| (?=(?:means|shall mean|is defined as"
    r"|refers to) ))(?P<meaning>\S.*)"
)
_NO_TERM = re.compile(r"(?:note|example|exception|where|or|and|issued|effective|by|an?|definitions?)\b", re.IGNORECASE)


class Definition(NamedTuple):
    sheet: Sheet
    line: int
    term: str
    meaning: str
    section: ParagraphNumber  # of the definitions that it stands among
    turn: int  # how many headings of definitions come before it, since a number may be used twice


def definitions_in(edition: Edition) -> list[Definition]:
    """The entries of each section of definitions. Use it through `edition.once`."""
    outline, found = edition.outline, []
    headed = {
        number for number, start in outline.starts.items() if len(start.title) < 60 and _HEADING.search(start.title)
    }
    sheets = {sheet: None for number in sorted(headed) for sheet in outline.sections[number[0]] if not sheet.left_in}
    turns = 0
    for sheet in sheets:
        openings = [each for each in outline.on(sheet) if each.number in headed and not each.continued]
        if any(headed.intersection(number.lineage) for number in [outline.at(sheet, -1), *outline.starting_on(sheet)]):
            for line, term, meaning in _entries_on(sheet):
                section = next((number for number in outline.at(sheet, line).lineage if number in headed), None)
                turn = turns + sum(each.line <= line for each in openings)
                found += [Definition(sheet, line, term, meaning, section, turn)] if section else []
        turns += len(openings)
    return found


@memoize_by_text
def _entries_on(body: Body) -> tuple[tuple[int, str, str], ...]:
    return tuple(_entries(body))


def _entries(body: Body) -> Iterator[tuple[int, str, str]]:
    filled = [index for index, text in enumerate(body.texts) if text]
    for index, following in zip(filled, [*filled[1:], None], strict=False):
        marker = read_marker(text := body.texts[index])
        if marker and marker.form is MarkerForm.SECTION:
            continue
        text = marker.rest if marker and marker.form is not MarkerForm.BARE else text
        below = body.texts[following] if following else ""
        if (opening := _OPENING.fullmatch(text)) and is_title(opening["term"]):
            term, meaning = opening["term"], opening["meaning"]
        elif (term := _bold_opening(body.lines[index])) and term != text and text.startswith(term):
            meaning = text.removeprefix(term).strip()
        elif is_title(text) and not is_title(below) and not _HEADING.search(text) and not _OPENING.fullmatch(below):
            term, meaning = text.rstrip(":"), below
        else:
            continue
        if len(term.split()) <= 7 and len(meaning) > 3 and not _NO_TERM.match(term):
            yield index, term.strip(" .-–—:"), meaning


def _bold_opening(line: Line) -> str:
    return next((run.text for run in line.runs()[0][:2] if run.bold), "") if "**" in line.text else ""
