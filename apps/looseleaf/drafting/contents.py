"""The update of a table of contents when headings change."""

import re
from collections.abc import Collection, Iterator, Sequence

from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.contents import ContentsEntry, is_contents_heading
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.numbering.numerals import to_roman
from apps.looseleaf.numbering.paragraph_numbers import LOWER_LEVEL, ParagraphNumber
from apps.looseleaf.numbering.sheet_numbers import NUMBERED_SHEET, Series, SheetNumber
from apps.looseleaf.outline.tree import Paragraph
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body, Line
from apps.looseleaf.text.headings import is_reserved, same_meaning

_SHEET = re.compile(rf"(?:{NUMBERED_SHEET}|\b[ivx]+|title)(?: ?[-–] ?[\d.]+)?(?=(?: page| sheet)?[\s*]*$)", re.I)
_SECTION = re.compile(rf"\d{{1,2}}{LOWER_LEVEL}{{0,9}}|(?P<roman>\b[IVX]+\b)")


def update_contents(
    before: Edition, after: Edition, *, fix: bool = False, struck: Collection[str] = ()
) -> dict[SheetNumber, str]:
    """The new text of each contents sheet that changes.

    A line for a section that was already missing stays, unless its number is `struck`: we may only lack that sheet.
    """
    sheets = list(filter(_is_headed_contents, after.by_number.values()))
    # Each line becomes a list, so that rows come and go without moving the others.
    slots = {sheet: [[line] for line in sheet.body.lines] for sheet in sheets}
    rows = [row for row in after.contents if row.section and row.sheet in slots]
    sound = [row for row in rows if not row.garbled]
    for row in sound:
        slots[row.sheet][row.line] = _followed(row, before, after, fix)
    for row in missing_from_contents(after) if struck else ():
        if str(row.section) in struck:
            slots[row.sheet][row.line] = []
    for heading in _new_headings(before, after, rows) if sheets else ():
        _add(heading, slots, sound, sheets[0])
    texts = {sheet: "\n".join(str(line) for slot in lines for line in slot) for sheet, lines in slots.items()}
    return {sheet.number: text for sheet, text in texts.items() if text != sheet.text}


def missing_from_contents(edition: Edition) -> list[ContentsEntry]:
    """The lines of the contents whose sections cannot be found."""
    rows = (row for row in edition.contents if not (row.garbled or is_reserved(row.title) or row.sheet.left_in))
    return [
        row
        for row in rows
        if row.section and edition.complete and _is_headed_contents(row.sheet) and not edition.outline.find(row.section)
    ]


@memoize_by_text
def _is_headed_contents(body: Body) -> bool:
    return any(map(is_contents_heading, body.texts[:12]))


def _followed(row: ContentsEntry, before: Edition, after: Edition, fix: bool) -> list[Line]:
    line, section = row.sheet.body.lines[row.line], row.section or ParagraphNumber(())
    old, new = before.outline.find(section), after.outline.find(section)
    if new is None:
        return [] if old else [line]
    text = line.text
    moved = old is None or old.sheet.number != new.sheet.number
    if row.number and row.number != new.sheet.number and (moved or fix) and not new.sheet.inferred:
        text = _pointed(text, new.sheet.number)
    titled = new.number == section and new.title and not new.is_preamble
    if titled and (new.is_heading or (old and old.title.casefold() == row.title.casefold())):
        retitled = old is not None and old.title.casefold() != new.title.casefold()
        typed = not any(other.section == section and other.title == row.title for other in before.contents)
        if (retitled and not typed) or (fix and not same_meaning(row.title, new.title)):
            text = _titled(text, row.title, new.title)
    return [Line(text, line.margin)]


def _new_headings(before: Edition, after: Edition, rows: Sequence[ContentsEntry]) -> Iterator[Paragraph]:
    listed = {row.section for row in rows}
    depths = {len(section) for section in listed if section} or {1, 2}
    was_blank = not rows and not after.contents and any(sheet.drafted for sheet in after.sheets)
    outline = after.outline
    for number in outline.starts if was_blank else outline.numbers_not_in(before.outline):
        start = outline.start_of(number) if len(number) in depths and number not in listed else None
        if start is None or start.number != number:
            continue
        if start.in_full and start.is_heading and start.title and not start.sheet.inferred:
            yield start


def _add(heading: Paragraph, slots: dict[Sheet, list[list[Line]]], rows: Sequence[ContentsEntry], first: Sheet) -> None:
    number = heading.number
    earlier = [row for row in rows if _order(row.section) < _order(number)]
    later = [row for row in rows if row not in earlier]
    peers = [row for row in [*reversed(earlier), *later] if len(row.section or ()) == len(number)]
    model = min(peers, key=lambda row: row.number is None, default=None)  # the nearest that gives its sheet
    if model is None:
        label = f"Section {number} -" if len(number) == 1 else str(number)
        line = Line(f"{label} {heading.title}\t{heading.sheet.number}")
    else:
        line = Line(_modeled(model, heading))
    if earlier:
        row = max(earlier, key=lambda row: _order(row.section))
        slots[row.sheet][row.line].append(line)
    elif later:
        slot = slots[later[0].sheet][later[0].line]
        slot.insert(max(len(slot) - 1, 0), line)
    else:
        slots[first][-1].append(line)


def _modeled(model: ContentsEntry, heading: Paragraph) -> str:
    def renumbered(printed: re.Match[str]) -> str:
        if printed["roman"]:
            return to_roman(heading.number.section).upper()
        return f"{heading.number}.0" if printed[0].endswith(".0") else str(heading.number)

    text = _SECTION.sub(renumbered, model.sheet.body.lines[model.line].unmarked().text, count=1)
    if model.title not in text:
        return f"{heading.number} {heading.title}" + (f"\t{heading.sheet.number}" if model.number else "")
    text = _titled(text, model.title, heading.title)
    return _pointed(text, heading.sheet.number) if model.number else text


def _titled(text: str, old: str, new: str) -> str:
    if old.isupper() != new.isupper():
        new = new.upper() if old.isupper() else " ".join(word.capitalize() for word in new.split())
    head, found, tail = text.rpartition(old)
    return head + new + tail if found else text


def _pointed(text: str, number: SheetNumber) -> str:
    def written(printed: re.Match[str]) -> str:
        within_section = number.series is Series.BY_SECTION and "-" not in printed[0]
        return str(number).partition("-")[2] if within_section else str(number)

    return _SHEET.sub(written, text, count=1)


def _order(section: ParagraphNumber | None) -> list[str]:
    return [part.rjust(5) for part in section or ()]
