"""A review's doubts: what staff should compare with the source first."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from apps.intake.review.pages import ReviewPage, included_pages
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import Sheet

LEAST_CERTAIN_SHOWN = 8


class Doubt(NamedTuple):
    """A reason to check a page, with a weight that orders it."""

    weight: int
    text: str


def doubts_of(pages: Sequence[ReviewPage]) -> list[list[Doubt]]:
    """Each page's doubts, the most serious first. Checking a page settles all but that another has its number."""
    shared = _shared_numbers([page.sheet for page in included_pages(pages)])
    return [[] if page.left_out else sorted(_doubts(page, page.sheet.number in shared), reverse=True) for page in pages]


def doubtful_first(doubts: Sequence[Sequence[Doubt]]) -> list[int]:
    return sorted(range(len(doubts)), key=lambda index: -max((doubt.weight for doubt in doubts[index]), default=0))


def least_certain(sheets: Sequence[Sheet]) -> list[tuple[int, str]]:
    """The inferred numbers to look at before all are confirmed, the worst first: each sheet's index, and why."""
    edition, shared = Edition(tuple(sheets)), _shared_numbers(sheets)
    listed = {entry.sheet for entry in edition.check_sheet}
    starts = ((row.number, edition.outline.find(row.section)) for row in edition.contents if row.section and row.number)
    in_contents = [(number, start.sheet) for number, start in starts if start]
    agreed = {id(sheet) for number, sheet in in_contents if number == sheet.number}
    disputed = {id(sheet): number for number, sheet in in_contents if id(sheet) not in agreed}
    anchors = [
        index
        for index, sheet in enumerate(sheets)
        if not sheet.inferred or sheet.number.is_title or id(sheet) in agreed
    ]

    def doubt(index: int, sheet: Sheet) -> Doubt:
        at = bisect_left(anchors, index)
        far = min((abs(index - anchor) for anchor in anchors[max(at - 1, 0) : at + 1]), default=len(sheets))
        if sheet.number in shared:
            return Doubt(len(sheets) + 3, "Another page has this number.")
        if id(sheet) in disputed:
            return Doubt(len(sheets) + 2, f"The contents give {disputed[id(sheet)]} for a section that starts on it.")
        if listed and sheet.number not in listed:
            return Doubt(len(sheets) + 1, "The check sheet does not list this number.")
        if not anchors:
            return Doubt(index, "No header and no line of the contents bears out any number.")
        return Doubt(
            far, f"It is {far} {'page' if far == 1 else 'pages'} from any whose number is printed or in the contents."
        )

    doubts = [(index, doubt(index, sheet)) for index, sheet in enumerate(sheets) if sheet.inferred]
    doubts.sort(key=lambda pair: -pair[1].weight)
    return [(index, doubt.text) for index, doubt in doubts[:LEAST_CERTAIN_SHOWN] if doubt.weight]


def _shared_numbers(sheets: Sequence[Sheet]) -> set[SheetNumber]:
    """Those that two pages have, unless the two are on record as different revisions of one sheet."""
    copies = Counter(sheet.number for sheet in sheets)
    unsettled = (sheet for sheet in sheets if sheet.left_in or sheet.is_guess or not sheet.key)
    twins = Counter((sheet.number, sheet.revision) for sheet in sheets)
    same = {number for (number, _), count in twins.items() if count > 1}
    return same | {sheet.number for sheet in unsettled if copies[sheet.number] > 1}


def _doubts(page: ReviewPage, is_shared: bool) -> Iterator[Doubt]:
    sheet = page.sheet
    if is_shared:
        yield Doubt(5, "Another page has this number." + (" This seems to be the older." if sheet.left_in else ""))
    if page.checked or page.locked:
        return
    if sheet.issued and sheet.effective and sheet.effective < sheet.issued:
        yield Doubt(4, "It takes effect before it was issued.")
    yield from (Doubt(4, doubt) for doubt in page.source.doubts)
    if sheet.inferred:
        yield Doubt(3, "Its number is inferred.")
    if sheet.revision is None:
        yield Doubt(3, "Its revision is unknown.")
    if missing := [name for name, day in (("issued", sheet.issued), ("effective", sheet.effective)) if day is None]:
        yield Doubt(2, f"It has no {' or '.join(missing)} date.")
    if page.source.scanned and sheet.symbols:
        yield Doubt(3, f"Its symbols were read by OCR: {', '.join(sheet.symbols)}.")
    elif page.source.scanned:
        yield (
            Doubt(3, "OCR found no symbol on this revised page.")
            if sheet.revision and not sheet.entries
            else Doubt(1, "It was read by OCR.")
        )
