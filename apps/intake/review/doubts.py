"""A review's doubts: what staff should compare with the source first."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from apps.intake.review.pages import ReviewPage, included_pages


class Doubt(NamedTuple):
    """A reason to check a page, with a weight that orders it."""

    weight: int
    text: str


def doubts_of(pages: Sequence[ReviewPage]) -> list[list[Doubt]]:
    """Each page's doubts, the most serious first. A page that has been checked has none."""
    copies = Counter(page.sheet.number for page in included_pages(pages))
    return [
        []
        if page.checked or page.left_out or page.locked
        else sorted(_doubts(page, copies[page.sheet.number]), reverse=True)
        for page in pages
    ]


def doubtful_first(doubts: Sequence[Sequence[Doubt]]) -> list[int]:
    return sorted(range(len(doubts)), key=lambda index: -max((doubt.weight for doubt in doubts[index]), default=0))


def _doubts(page: ReviewPage, copies: int) -> Iterator[Doubt]:
    sheet = page.sheet
    if copies > 1 and (sheet.left_in or sheet.inferred):
        yield Doubt(5, "Another page has this number." + (" This seems to be the older." if sheet.left_in else ""))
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
