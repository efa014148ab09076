"""The second half of renumbering, which moves the section's text to where its new number belongs."""

from collections.abc import Iterable, Sequence

from apps.looseleaf.drafting.check_sheet_pages import is_check_sheet
from apps.looseleaf.drafting.moving import SheetLine, content_lines, text_with_headings
from apps.looseleaf.drafting.renumbering.numbers import NewNumbers, rank
from apps.looseleaf.drafting.running_headings import head_length, paragraph_at
from apps.looseleaf.front_matter.contents import read_rows
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.tree import Outline
from apps.looseleaf.sheets import Sheet


def body_of(outline: Outline, sheets: Iterable[Sheet]) -> dict[SheetLine, ParagraphNumber]:
    """Each line that says something, in order, with the paragraph that it stands in."""
    worded = (
        sheet for sheet in sheets if not is_check_sheet(sheet) and (outline.on(sheet) or not read_rows(sheet.body))
    )
    return {at: paragraph_at(outline, *at) for sheet in worded for at in content_lines(outline, sheet)}


def placed(outline: Outline, body: dict[SheetLine, ParagraphNumber], numbers: NewNumbers) -> dict[Sheet, str]:
    """The new text of each sheet that the section leaves or reaches. `outline` has the new numbers."""
    new = numbers.new
    section = [at for at, number in body.items() if new.holds(number)]
    rest = [at for at, number in body.items() if not new.holds(number)]
    if not section or not rest:
        return {}
    position = _position(outline, [body[at] for at in rest], new)
    stays = [*rest[:position], *section, *rest[position:]] == list(body) or _fits(outline, body, new)
    sources = dict.fromkeys(at.sheet for at in section)
    if stays:
        lines = {sheet: content_lines(outline, sheet) for sheet in sources if len(new) != len(numbers.old)}
    else:
        target = rest[max(position - 1, 0)].sheet
        lines = {sheet: [at for at in rest[:position] if at.sheet is sheet] for sheet in [*sources, target]}
        lines[target] += section
        for at in rest[position:]:
            if at.sheet in lines:
                lines[at.sheet].append(at)
    return {
        sheet: text_with_headings(outline, sheet, matter, new_head=_has_stale_head(outline, sheet, matter, new))
        for sheet, matter in lines.items()
    }


def _position(outline: Outline, numbers: Sequence[ParagraphNumber], new: ParagraphNumber) -> int:
    """After the sibling that precedes it or, if none does, before the first of them."""
    family = [(index, number) for index, number in enumerate(numbers) if number and new.parent.holds(number)]
    ranks = {index: rank(outline, number.lineage[len(new) - 1]) for index, number in family if len(number) >= len(new)}
    if earlier := [(value, index) for index, value in ranks.items() if value < rank(outline, new)]:
        return max(earlier)[1] + 1
    return min(ranks) if ranks else family[-1][0] + 1 if family else sum(not number for number in numbers)


def _fits(outline: Outline, body: dict[SheetLine, ParagraphNumber], new: ParagraphNumber) -> bool:
    """Whether it is in order where it stands, though its lines are not all together."""
    depth = len(new)
    order = list(dict.fromkeys(ParagraphNumber(number[:depth]) for number in body.values() if number))
    before = order[order.index(new) - 1] if order[0] != new else None
    siblings = [rank(outline, number) for number in order if len(number) == depth and number.parent == new.parent]
    is_first_named = order[0] == new or (before is not None and new.parent.holds(before))
    return (
        is_first_named
        and siblings == sorted(siblings)
        and (not new.parent or new.parent not in order[order.index(new) :])
    )


def _has_stale_head(outline: Outline, sheet: Sheet, matter: Sequence[SheetLine], new: ParagraphNumber) -> bool:
    heads = [paragraph.number for paragraph in outline.on(sheet) if paragraph.line < head_length(outline, sheet)]
    if not matter:
        return any(map(new.holds, heads[:1]))
    first = paragraph_at(outline, *matter[0])
    return new.holds(first) and not all(head.holds(first) for head in heads)
