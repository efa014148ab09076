"""The service that confirms a review, whose pages become a tariff, more revisions, a draft's sheets or corrections."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from django.contrib.auth.models import User
from django.db import transaction

from apps.accounts.eventlog import events
from apps.accounts.models import EventKind
from apps.commissions.models import Commission
from apps.filings import services as filings
from apps.filings.models import Filing
from apps.intake.models import PageLayout, Proofreading, Upload, UploadPurpose
from apps.intake.review.pages import ReviewPage, included_pages
from apps.intake.review.rereading import without_changes_noted
from apps.intake.services.import_plan import PageImportPlan, check_sheet_date, plan_draft, plan_revisions
from apps.intake.services.reviewing import imported_pages, lock_review
from apps.intake.services.storing import keep_source, note_sources, store
from apps.looseleaf.refusal import Refused
from apps.tariffs.editions import latest_edition
from apps.tariffs.models import SheetRevision, Tariff
from apps.tariffs.services import add_revisions, amend_imported, lock_tariff, save_tariff
from apps.tariffs.services.versions import recording_day

_NOTHING_NEW = "No page of this file is new to us, so there is nothing to take from it. Discard it."


@events.atomic()
def confirm_review(
    review: Proofreading,
    *,
    by: User,
    version: int | None = None,
    commission: Commission | None = None,
    carrier: str = "",
    designation: str | None = None,
    reason: str = "",
    unlisted_stand: bool | None = None,
) -> Tariff | Filing:
    """Apply a review's pages, and end it.

    A number that nobody confirmed stays marked as inferred. The names are for a new tariff. `unlisted_stand` says
    whether older pages that the current check sheet does not list are still in the tariff, or only in its past.
    """
    lock_review(review, by, version)
    upload, pages = review.upload, included_pages(review.review_pages)
    if upload and upload.filing:
        _keep_layouts(review, upload.filing.tariff)
        _into_draft(review, upload, upload.filing)
        return upload.filing
    if upload and upload.purpose == UploadPurpose.COMPARISON:
        raise Refused("This file was sent only to be compared. Upload it again to add its pages.")
    if upload and upload.purpose == UploadPurpose.HISTORY:
        raise Refused("This file is one of the tariff's past filings. Confirm it with the others, on their page.")
    if review.tariff is None:
        assert upload is not None
        upload.commission, upload.carrier_name = commission or upload.commission, carrier.strip() or upload.carrier_name
        names = review.blank_edition
        store(upload, names if designation is None else replace(names, designation=designation.strip()), pages)
        if upload.duplicate:
            transaction.on_commit(upload.drop_files)
    tariff = review.tariff or (upload.tariff if upload else None)
    assert tariff is not None
    keep_corrections(review, tariff, reason)
    if upload and upload.purpose == UploadPurpose.AGAIN:
        _as_read_again(review, upload, tariff, reason)
    elif review.tariff and upload:
        _as_revisions(review, upload, tariff, unlisted_stand)
    elif review.tariff:
        _amend(review, tariff, reason)
    review.delete()
    return tariff


def keep_corrections(review: Proofreading, tariff: Tariff, reason: str = "") -> None:
    """Log what staff corrected, and keep the layouts that they showed."""
    for summary in () if review.upload and review.upload.duplicate else review.corrections:
        events.log(EventKind.EDIT, f"In review: {summary}", by=review.by, about=tariff, reason=reason)
    _keep_layouts(review, tariff)


def _keep_layouts(review: Proofreading, tariff: Tariff) -> None:
    known = list(tariff.page_layouts.values_list("spots", flat=True))
    PageLayout.objects.bulk_create(
        PageLayout(tariff=tariff, spots=spots) for spots in review.layouts if spots not in known
    )


def _as_read_again(review: Proofreading, upload: Upload, tariff: Tariff, reason: str) -> None:
    """The sheets go on pointing to the file as first uploaded, so the copy is not kept."""
    review.review_pages = list(map(without_changes_noted, review.review_pages))
    tariff = lock_tariff(tariff)
    tariff.label_form, tariff.binding = review.style["label_form"], review.style["binding"]
    _amend(review, save_tariff(tariff, by=review.by), reason)
    transaction.on_commit(upload.drop_files)
    Upload.objects.filter(pk=upload.pk).delete()


def _as_revisions(review: Proofreading, upload: Upload, tariff: Tariff, unlisted_stand: bool | None) -> None:
    if not store_revisions(review, upload, tariff, unlisted_stand):
        raise Refused(_NOTHING_NEW)


def store_revisions(review: Proofreading, upload: Upload, tariff: Tariff, unlisted_stand: bool | None) -> int:
    """Put a review's new pages on record, and keep its file. Returns how many there were."""
    lock_tariff(tariff)
    plans = plan_revisions(tariff, review.review_pages)
    review_pages = _taken(review, plans, upload)
    unlisted = {page.sheet.number for page, plan in zip(review.review_pages, plans, strict=True) if plan.unlisted}
    if unlisted and unlisted_stand is None:
        name = tariff.style.name(min(unlisted))
        raise Refused(f"The current check sheet does not list {name}. Say whether it is still part of the tariff.")
    gone = set() if unlisted_stand else unlisted
    sheets = tuple(replace(page.sheet, left_in=page.sheet.number in gone) for page in review_pages)
    gone_by = (check_sheet_date(latest_edition(tariff)) or recording_day(tariff)) if gone else None
    pages = replace(review.blank_edition, sheets=sheets)
    rows = add_revisions(tariff, pages, by=review.by, gone_by=gone_by) if sheets else []
    keep_source(upload, tariff, zip(review_pages, rows, strict=True))
    return len(rows)


def _into_draft(review: Proofreading, upload: Upload, filing: Filing) -> None:
    lock_tariff(filing.tariff)
    filing.refresh_from_db()
    plans = plan_draft(filing, review.review_pages)
    after = {page.sheet.number: plan.after for page, plan in zip(review.review_pages, plans, strict=True) if plan.taken}
    if not (taken := _taken(review, plans, upload)):
        raise Refused(_NOTHING_NEW)
    last = None
    for sheet in sorted((page.sheet for page in taken), key=lambda sheet: sheet.number):
        if before := after[sheet.number]:
            last = filings.insert_sheet(filing, max(before, last or before), sheet.text, by=review.by).sheet_number
        else:
            filings.revise_sheet(filing, sheet.number, sheet.text, by=review.by)
    events.log(EventKind.DRAFT, f"Took that text from {upload.name}", by=review.by, about=filing)
    transaction.on_commit(upload.drop_files)
    Upload.objects.filter(pk=upload.pk).delete()


def _taken(review: Proofreading, plans: Sequence[PageImportPlan], upload: Upload) -> list[ReviewPage]:
    style, pairs = review.blank_edition.style, list(zip(review.review_pages, plans, strict=True))
    told = [(f"{style.label(page.sheet.number, page.sheet.revision)}: {plan.text}", plan) for page, plan in pairs]
    if obstacle := next((words for words, plan in told if plan.stops), None):
        raise Refused(obstacle)
    pages = [page for page, plan in pairs if plan.taken]
    names = Counter((page.sheet.number, None if upload.filing else page.sheet.revision) for page in pages)
    if twice := next((name for name, count in names.items() if count > 1), None):
        raise Refused(f"{style.label(*twice)} is in the file twice. Correct one, or leave it out.")
    upload.notes += [words for words, plan in told if plan.warns]
    return pages


def _amend(review: Proofreading, tariff: Tariff, reason: str) -> None:
    lock_tariff(tariff)
    found = {page.sheet.key: page for page in map(ReviewPage.from_json, review.as_found)}
    now = {page.sheet.key: ReviewPage.from_json(page.as_json()) for page in imported_pages(tariff)}
    pages = included_pages(review.review_pages)
    amended = [page for page in pages if page.sheet.key not in found or page.sheet != found[page.sheet.key].sheet]
    struck = {key for key in found.keys() - {page.sheet.key for page in pages} if key}
    for key in struck | {page.sheet.key for page in amended if page.sheet.key}:
        if key not in now or now[key].locked or now[key].sheet != found[key].sheet:
            name = tariff.style.name(found[key].sheet.number)
            raise Refused(
                f"{name} has been changed, or a filing built on it, since this review began. Discard the review."
            )
    if amended or struck:
        rows = amend_imported(tariff, [page.sheet for page in amended], struck, by=review.by, reason=reason)
        note_sources(zip(amended, rows, strict=True))
    note_sources((page, SheetRevision(pk=page.sheet.key)) for page in pages if page.checked and page.sheet.key in now)
