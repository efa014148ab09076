"""The corrections that staff can make in a review. Each returns the new pages and a sentence for the event log."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby
from operator import itemgetter
from types import EllipsisType
from typing import NamedTuple

from apps.intake.review.layouts import FIELDS, Layout, with_layout
from apps.intake.review.pages import ReviewPage, included_pages
from apps.intake.review.realigning import realigned, rebound
from apps.looseleaf.dates import long_date, refuse_unless_days
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.numbering.sheet_numbers import typed_number
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import NumberSource
from apps.looseleaf.text.body import normalize_text

MAX_PAGE_LENGTH = 200_000  # characters
_SPLIT = "Split from a longer page, whose dates were given to both parts."


class CorrectionResult(NamedTuple):
    review_pages: list[ReviewPage]
    summary: str  # empty if nothing changed


class Corrector:
    """The corrections of one review's pages."""

    def __init__(self, pages: Sequence[ReviewPage], style: HouseStyle) -> None:
        self.review_pages, self.style = list(pages), style
        self.renumbered: list[str] = []  # the other pages to which the last correction gives new numbers, in words

    def check(
        self,
        index: int,
        *,
        number: str,
        revision: int | None,
        issued: date | None,
        effective: date | None,
        text: str,
        cancels: int | EllipsisType | None = ...,
        agrees: bool = True,
    ) -> CorrectionResult:
        """Confirm one page, as read or as corrected. A new number re-aligns the inferred ones around it.

        `cancels` stays as it is unless given. Unless the page `agrees` with its source, only the corrections are kept.
        """
        old, place = self._free(index), typed_number(number)
        if not (text := normalize_text(text)) or len(text) > MAX_PAGE_LENGTH:
            raise Refused(f"A page needs from 1 to {MAX_PAGE_LENGTH:,} characters. To remove it, leave it out.")
        new, doings = replace(old, checked=agrees), []
        renumbered = (place, revision) != (old.sheet.number, old.sheet.revision)
        if renumbered or (old.sheet.inferred and agrees):
            new = new.changed(number=place, revision=revision, number_source=NumberSource.CONFIRMED)
            doings.append(
                f"Corrected {self._label(old)} to {self._label(new)}" if renumbered else f"Confirmed {self._label(new)}"
            )
        if cancels is not ... and cancels != old.sheet.cancels:
            new = new.changed(cancels=cancels)
            cancelled = "nothing" if cancels is None else self.style.label(place, cancels)
            doings.append(f"Corrected {self._label(new)} to cancel {cancelled}")
        if (issued, effective) != (old.sheet.issued, old.sheet.effective):
            refuse_unless_days(issued, effective)
            new = new.changed(issued=issued, effective=effective)
            doings.append(f"Dated {self._label(new)}: issued {_day(issued)}, effective {_day(effective)}")
        if text != normalize_text(old.sheet.text):
            new = new.changed(text=text)
            doings.append(f"Fixed the text of {self._label(new)}")
        pages = self._with(index, 1, new)
        return self._done(pages, ". ".join(doings), around=index if place != old.sheet.number else None)

    def split(self, index: int, line: int) -> CorrectionResult:
        """The page's text from this line on becomes a page of its own."""
        page = self._free(index)
        lines = page.sheet.text.split("\n")
        above, below = (
            normalize_text("\n".join(lines[: max(line, 0)])),
            normalize_text("\n".join(lines[max(line, 0) :])),
        )
        if not (above and below):
            raise Refused("Choose a line that leaves some text on both pages.")
        source = replace(page.source, doubts=tuple(dict.fromkeys([*page.source.doubts, _SPLIT])))
        first = replace(page, source=source, checked=False).changed(text=above)
        second = first.changed(
            text=below, key=None, cancels=None, revision=None, stamps=(), number_source=NumberSource.INFERRED
        )
        return self._done(self._with(index, 1, first, second), f"Split {self._label(page)} in two", around=index + 1)

    def join(self, index: int) -> CorrectionResult:
        """Join a page with the one that follows."""
        first, second = self._free(index), self._free(index + 1)
        if first.upload != second.upload:
            raise Refused("These two pages come from different files.")
        one, other = first.sheet, second.sheet
        source = replace(
            first.source,
            last=second.source.last,
            doubts=tuple(dict.fromkeys(first.source.doubts + second.source.doubts)),
        )
        joined = replace(first, source=source, checked=False).changed(
            text=f"{one.text}\n\n{other.text}",
            issued=one.issued or other.issued,
            effective=one.effective or other.effective,
            issuer=one.issuer or other.issuer,
            stamps=one.stamps + other.stamps,
            furniture=one.furniture + other.furniture,
        )
        summary = f"Joined {self._label(second)} to {self._label(first)}"
        return self._done(self._with(index, 2, joined), summary, around=index)

    def leave_out(self, index: int) -> CorrectionResult:
        """Leave a page out, such as a cover letter. Asked again, it puts the page back."""
        page = self._free(index, or_left_out=True)
        pages = self._with(index, 1, replace(page, left_out=not page.left_out))
        if not included_pages(pages):
            raise Refused("This is the only page. To keep none of it, discard the review.")
        return self._done(pages, f"{'Put back' if page.left_out else 'Left out'} {self._label(page)}", around=index)

    def set_dates(
        self, first: int, last: int, *, issued: date | None, effective: date | None, overwrite: bool = False
    ) -> CorrectionResult:
        """Set the dates of a range of pages: where they have none or, with `overwrite`, on all."""
        refuse_unless_days(issued, effective)
        given = {name: day for name, day in (("issued", issued), ("effective", effective)) if day}
        if not given or not 0 <= first <= last < len(self.review_pages):
            raise Refused("Give a date, and two pages with the earlier one first.")
        pages = list(self.review_pages)
        for index, page in enumerate(pages[first : last + 1], first):
            if not (page.locked or page.left_out):
                pages[index] = page.changed(
                    **{k: v for k, v in given.items() if overwrite or not getattr(page.sheet, k)}
                )
        doings = []
        for name, day in given.items():
            pairs = zip(self.review_pages, pages, strict=True)
            if dated := [new for old, new in pairs if getattr(old.sheet, name) != getattr(new.sheet, name)]:
                span = f" of the pages from {self._label(dated[0])} to {self._label(dated[-1])}"
                doings.append((f"Dated {len(dated):,}{span}", f"{name} {long_date(day)}"))
        if not doings:
            raise Refused("Those pages have their dates already, so nothing was changed.")
        summaries = (f"{which}: {', '.join(day for _, day in own)}" for which, own in groupby(doings, itemgetter(0)))
        return CorrectionResult(pages, ". ".join(summaries))

    def confirm_numbers(self) -> CorrectionResult:
        """Confirm every inferred number whose revision is known too."""

        def is_ready(page: ReviewPage) -> bool:
            return page.sheet.inferred and page.sheet.revision is not None and not (page.locked or page.left_out)

        count = sum(map(is_ready, self.review_pages))
        pages = [
            page.changed(number_source=NumberSource.CONFIRMED) if is_ready(page) else page for page in self.review_pages
        ]
        return CorrectionResult(pages, f"Confirmed {count:,} of the inferred numbers as read" if count else "")

    def apply_layout(self, layout: Layout) -> CorrectionResult:
        """Read every page of this layout by it."""
        pages = [with_layout(page, layout, self.style) for page in self.review_pages]
        count = sum(old != new for old, new in zip(self.review_pages, pages, strict=True))
        shown = ", ".join(FIELDS[spot.name] for spot in layout)
        return CorrectionResult(
            rebound(self.review_pages, pages), f"Showed where the {shown} stand, which corrected {count:,} of the pages"
        )

    def _free(self, index: int, *, or_left_out: bool = False) -> ReviewPage:
        if not 0 <= index < len(self.review_pages):
            raise Refused("There is no such page.")
        page = self.review_pages[index]
        if page.locked:
            raise Refused(f"A filing is built on {self._label(page)}, so it cannot be changed.")
        if page.left_out and not or_left_out:
            raise Refused(f"{self._label(page)} is left out. Put it back first.")
        return page

    def _with(self, index: int, count: int, *new: ReviewPage) -> list[ReviewPage]:
        return [*self.review_pages[:index], *new, *self.review_pages[index + count :]]

    def _done(self, pages: list[ReviewPage], summary: str, *, around: int | None) -> CorrectionResult:
        aligned = pages if around is None else realigned(pages, around)
        self.renumbered = [
            f"{self._label(old)} becomes {self._label(new)}"
            for index, (old, new) in enumerate(zip(pages, aligned, strict=True))
            if index != around and old.sheet.number != new.sheet.number
        ]
        moved = len(self.renumbered)
        return CorrectionResult(
            rebound(self.review_pages, aligned), summary + (f", which renumbered {moved:,} more" if moved else "")
        )

    def _label(self, page: ReviewPage) -> str:
        return self.style.label(page.sheet.number, page.sheet.revision)


def _day(day: date | None) -> str:
    return long_date(day) if day else "unknown"
