"""Warnings about what a renumbering leaves unchanged, though a person might want it changed."""

import re
from collections.abc import Collection, Iterator

from apps.looseleaf.drafting.check_sheet_pages import is_check_sheet
from apps.looseleaf.drafting.renumbering.numbers import NewNumbers
from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.contents import read_rows
from apps.looseleaf.numbering.paragraph_numbers import LOWER_LEVEL, ParagraphNumber
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.outline.markers import UNIT
from apps.looseleaf.references import Reference, ReferenceKind, ReferenceStatus
from apps.looseleaf.references.cited_by import cited_number
from apps.looseleaf.references.resolve import line_at
from apps.looseleaf.references.section_citations import DIRECTION
from apps.looseleaf.sheets import Sheet

_DOTTED = re.compile(rf"(?<![\w.,$])(?<!\$ )[1-9]\d?\.[1-9]\d?(?>{LOWER_LEVEL}{{0,9}})(?!\d|\s?(?i:{UNIT}))")
_DIRECTION = re.compile(rf"\.?,?\s+\(?({DIRECTION}\b|of this section)", re.IGNORECASE)
_FOOTNOTE = re.compile(r"^(?:[*†‡¹²³]|note\b)", re.IGNORECASE | re.MULTILINE)


def cautions(before: Edition, after: Edition, numbers: NewNumbers, left: Collection[SheetNumber]) -> Iterator[str]:
    """The warnings of one renumbering. `left` holds the sheets that text has moved from or to."""
    order = {number: index for index, number in enumerate(after.outline.starts)}
    for reference in before.references:
        if why := _doubt(after, reference, numbers, left) or _misdirected(before, reference, numbers, order):
            yield f'"{reference.text}" on {before.name(reference.sheet)} {why}.'
    for sheet in before.by_number.values():
        yield from _look_alikes(before, sheet, numbers)
        if sheet.number in left and _FOOTNOTE.search(sheet.body.plain):
            yield f"{before.name(sheet)} has a footnote. See that it still stands with the text that it explains."


def _doubt(after: Edition, reference: Reference, numbers: NewNumbers, left: Collection[SheetNumber]) -> str:
    if reference.kind is ReferenceKind.SHEET:
        is_touched = reference.cited_sheet and reference.cited_sheet.number in left
        return "cites a sheet that text moves from or to, and is left as it is" if is_touched else ""
    if reference.kind is ReferenceKind.SECTION and reference.status is ReferenceStatus.MISSING:
        target = ParagraphNumber.parse(reference.target)
        if found := after.outline.find(target):
            return f'leads nowhere now, and would lead to "{found.title}"'
        return "leads nowhere now, and is left as it is" if numbers.of(target) != target else ""
    cited = cited_number(reference)
    if cited and (held := cited.holds(numbers.old)) != numbers.of(cited).holds(numbers.new):
        return f"will {'no longer' if held else 'now'} take in what is {numbers.old} today"
    return ""


def _misdirected(before: Edition, reference: Reference, numbers: NewNumbers, order: dict[ParagraphNumber, int]) -> str:
    sheet, cited = reference.sheet, cited_number(reference)
    here = before.outline.at(sheet, line_at(sheet, reference.span.start))
    word = _DIRECTION.match(sheet.body.plain, reference.span.end)
    if not (cited and here and word) or numbers.old.holds(cited) == numbers.old.holds(here):
        return ""
    was, (now_here, now_cited) = list(before.outline.starts), map(numbers.of, (here, cited))
    if word[1].lower().startswith("of"):
        is_wrong = here[0] == cited[0] and now_here[0] != now_cited[0]
    else:
        is_wrong = cited in was and (was.index(cited) < was.index(here)) != (
            order.get(now_cited, 0) < order.get(now_here, 0)
        )
    return f'says "{word[1]}", which will no longer be so' if is_wrong else ""


def _look_alikes(edition: Edition, sheet: Sheet, numbers: NewNumbers) -> Iterator[str]:
    """Numbers that were not taken for references to this tariff."""
    text, spans = sheet.body.plain, sheet.body.spans
    alike = [found for found in _DOTTED.finditer(text) if numbers.of(n := ParagraphNumber.parse(found[0])) != n]
    if not alike or is_check_sheet(sheet):
        return
    known = [
        found.span for found in edition.references if found.sheet is sheet and found.kind is not ReferenceKind.EXTERNAL
    ]
    known += [spans[row.line] for row in read_rows(sheet.body) if not row.garbled]
    for paragraph in edition.outline.on(sheet):
        known.append(spans[paragraph.line]._replace(end=spans[paragraph.line].start + len(paragraph.marker)))
    for found in alike:
        if not any(span.start <= found.start() < span.end for span in known):
            line = spans[line_at(sheet, found.start())]
            words = " ".join(text[max(line.start, found.start() - 40) : min(line.end, found.end() + 40)].split())
            yield f'{found[0]} on {edition.name(sheet)} is not read as a reference to this tariff, and stays: "{words}"'
