"""The inference of sheet numbers again, around a page that staff have corrected."""

from collections.abc import Sequence
from dataclasses import replace

from apps.intake.reading.furniture.headers import SheetLabel
from apps.intake.reading.furniture.parts import ClassifiedLine, LineRole
from apps.intake.reading.numbering.binding import in_binding_order
from apps.intake.reading.numbering.sheets import number_pages
from apps.intake.reading.pagination.fragments import cut_fragments
from apps.intake.reading.pagination.pages import PageFurniture, ParsedPage
from apps.intake.reading.source import SourceLine
from apps.intake.review.pages import ReviewPage
from apps.looseleaf.numbering.sheet_numbers import SheetNumber


def realigned(pages: Sequence[ReviewPage], index: int) -> list[ReviewPage]:
    """The pages with their numbers inferred again, keeping every number that is certain.

    Its answer is taken outward from the page, until it agrees with the old one, so nothing far off can shift.
    """
    result = list(pages)
    own = [i for i, page in enumerate(pages) if not page.left_out and page.upload == pages[index].upload]
    numbered = number_pages(cut_fragments([_page(pages[i]) for i in own], paged=True))
    inferred = dict(zip(own, numbered, strict=True))
    for run in ([index], [i for i in own if i > index], [i for i in reversed(own) if i < index]):
        for i in (i for i in run if i in inferred):
            if _is_settled(pages[i]) or inferred[i].number == pages[i].sheet.number:
                break
            result[i] = pages[i].changed(number=inferred[i].number, revision=inferred[i].revision)
    return result


def rebound(before: Sequence[ReviewPage], after: Sequence[ReviewPage]) -> list[ReviewPage]:
    """At each number that has gained or lost a page, settle again which one stands and which are left in."""
    was, now = _by_number(before), _by_number(after)
    result = list(after)
    for number, group in now.items():
        if [_identity(after[i]) for i in group] != [_identity(before[i]) for i in was.get(number, ())]:
            for position, sheet in in_binding_order([after[i].sheet for i in group]):
                result[group[position]] = replace(after[group[position]], sheet=sheet)
    return result


def _identity(page: ReviewPage) -> object:
    return page.source.first, page.sheet.key, page.sheet.revision


def _by_number(pages: Sequence[ReviewPage]) -> dict[SheetNumber, list[int]]:
    groups: dict[SheetNumber, list[int]] = {}
    for index, page in enumerate(pages):
        if not page.left_out:
            groups.setdefault(page.sheet.number, []).append(index)
    return groups


def _is_settled(page: ReviewPage) -> bool:
    return page.locked or not page.sheet.inferred


def _page(page: ReviewPage) -> ParsedPage:
    sheet = page.sheet
    body = [
        ClassifiedLine(SourceLine(line.text, margin=line.margin, whole=True), LineRole.BODY, line.plain, True, False)
        for line in sheet.body.lines
        if line.plain.strip()
    ]
    label = SheetLabel(sheet.number, sheet.revision, "", "", None) if _is_settled(page) else None
    return ParsedPage(body, PageFurniture(label), has_text=True)
