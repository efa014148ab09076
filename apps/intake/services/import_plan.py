"""The plan of what importing would do with each page of a file that is meant for an existing tariff or draft."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from apps.filings.composing import composition_of
from apps.filings.models import Filing
from apps.intake.review.comparing import differences_between, same_words
from apps.intake.review.pages import ReviewPage
from apps.looseleaf.edition import Edition
from apps.looseleaf.effect.revisions import RevisionDates
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import Sheet
from apps.tariffs.editions import TariffRecord
from apps.tariffs.models import Tariff


class PageImportPlan(NamedTuple):
    """What confirming the review would do with one page."""

    text: str
    taken: bool = False
    warns: bool = False
    stops: bool = False  # nothing can be confirmed until it is settled
    after: SheetNumber | None = None  # the sheet that a new one of a draft follows
    unlisted: bool = False  # staff must say whether it is still part of the tariff


_LEFT_OUT = PageImportPlan("Left out.")
_UNLISTED = PageImportPlan("The current check sheet does not list it.", taken=True, unlisted=True)
_NEWEST = "Newer than any on record."


def plan_revisions(tariff: Tariff, pages: Sequence[ReviewPage]) -> list[PageImportPlan]:
    record = TariffRecord(tariff)
    numbers = {review_page.sheet.number for review_page in pages}
    record.load({page.key for number in numbers for page in record.revisions_by_sheet.get(number, ())})
    plans = [
        _LEFT_OUT
        if review_page.left_out
        else _on_record(review_page.sheet, record.revisions_by_sheet.get(review_page.sheet.number, []), record)
        for review_page in pages
    ]
    edition = record.sheets_on(record.last_day)
    newer = (page.sheet for page, plan in zip(pages, plans, strict=True) if plan.text == _NEWEST)
    current = edition.with_sheets(sheet for sheet in newer if sheet.entries)
    listed, day = {entry.sheet for entry in current.check_sheet}, check_sheet_date(current)

    def is_unlisted(sheet: Sheet) -> bool:
        is_older = day is None or (sheet.effective or day) <= day
        return bool(listed) and is_older and sheet.number not in listed and sheet.number not in edition.by_number

    return [
        _UNLISTED if plan.taken and is_unlisted(page.sheet) else plan for page, plan in zip(pages, plans, strict=True)
    ]


def check_sheet_date(edition: Edition) -> date | None:
    return max(filter(None, (sheet.effective or sheet.issued for sheet in edition.check_sheets)), default=None)


def _on_record(sheet: Sheet, held: Sequence[RevisionDates], record: TariffRecord) -> PageImportPlan:
    if sheet.is_guess or sheet.revision is None:
        return PageImportPlan("Confirm its number and revision, or leave it out.", stops=True)
    if same := next((page for page in held if page.revision == sheet.revision), None):
        if differences := " ".join(differences_between(record.load({same.key})[same.key], sheet)):
            return PageImportPlan(f"This revision is already on record, and that copy stays. {differences}", warns=True)
        return PageImportPlan("This revision is already on record.")
    if any(page.revision is None and not page.left_in for page in held):
        return PageImportPlan(
            "The revision of our own copy is unknown. Confirm that first, or leave this out.", stops=True
        )
    if sheet.effective is None:
        return PageImportPlan("Give its effective date, or leave it out.", stops=True)
    if not held:
        return PageImportPlan("A sheet that is not on record.", taken=True)
    if any(
        page.effective and (page.rank - sheet.revision) * (page.effective - sheet.effective).days < 0 for page in held
    ):
        return PageImportPlan(
            "Its effective date is out of order with our other revisions of this sheet.", taken=True, warns=True
        )
    is_newest = sheet.revision > max(page.rank for page in held)
    return PageImportPlan(_NEWEST if is_newest else "An earlier revision.", taken=True)


def plan_draft(filing: Filing, pages: Sequence[ReviewPage]) -> list[PageImportPlan]:
    ours = composition_of(filing).edition.by_number
    in_conflict = {row.sheet_number for row in filing.sheets.all() if row.conflicts}

    def plan(sheet: Sheet) -> PageImportPlan:
        if sheet.inferred:
            return PageImportPlan("Say which sheet it is, or leave it out.", stops=True)
        if (own := ours.get(sheet.number)) is None:
            after = max((number for number in ours if number < sheet.number), default=None)
            if after is None:
                return PageImportPlan(
                    "No sheet can be added before the first. Correct its number, or leave it out.", stops=True
                )
            return PageImportPlan(f"A new sheet, with the next free number after {after}.", taken=True, after=after)
        if own.entries:
            return PageImportPlan("The check sheet is kept up to date for you, so this page is not taken.")
        if same_words(own, sheet):
            return PageImportPlan("Its words are unchanged.")
        if sheet.number in in_conflict:
            return PageImportPlan("It has a conflict with another filing. Resolve that, or leave it out.", stops=True)
        if own.drafted:
            return PageImportPlan("Replaces the text that the draft has for this sheet.", taken=True)
        if sheet.revision is not None and own.revision is not None and sheet.revision < own.revision:
            return PageImportPlan(
                "It was edited from an older revision, so it may undo later changes.", taken=True, warns=True
            )
        return PageImportPlan("Revises this sheet.", taken=True)

    return [_LEFT_OUT if page.left_out else plan(page.sheet) for page in pages]
