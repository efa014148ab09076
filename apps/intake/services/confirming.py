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
from apps.intake.services.import_plan import PageImportPlan, plan_draft, plan_revisions
from apps.intake.services.reviewing import imported_pages, lock_review
from apps.intake.services.storing import keep_source, note_sources, store
from apps.looseleaf.refusal import Refused
from apps.tariffs.models import SheetRevision, Tariff
from apps.tariffs.services import add_revisions, amend_imported, lock_tariff, save_tariff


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
) -> Tariff | Filing:
    """A number that nobody confirmed stays marked as inferred. The names are for a new tariff."""
    lock_review(review, by, version)
    upload, leaves = review.upload, included_pages(review.leaves)
    if upload and upload.filing:
        _keep_layouts(review, upload.filing.tariff)
        _into_draft(review, upload, upload.filing)
        return upload.filing
    if upload and upload.purpose == UploadPurpose.COMPARISON:
        raise Refused("This file was sent only to be compared. Upload it again to add its pages.")
    if review.tariff is None:
        assert upload is not None
        upload.commission, upload.carrier_name = commission or upload.commission, carrier.strip() or upload.carrier_name
        names = review.blank_edition
        store(upload, names if designation is None else replace(names, designation=designation.strip()), leaves)
        if upload.duplicate:
            transaction.on_commit(upload.drop_files)
    tariff = review.tariff or (upload.tariff if upload else None)
    assert tariff is not None
    for summary in () if upload and upload.duplicate else review.corrections:
        events.log(EventKind.EDIT, f"In review: {summary}", by=by, about=tariff, reason=reason)
    _keep_layouts(review, tariff)
    if upload and upload.purpose == UploadPurpose.AGAIN:
        _as_read_again(review, upload, tariff, reason)
    elif review.tariff and upload:
        _as_revisions(review, upload, tariff)
    elif review.tariff:
        _amend(review, tariff, reason)
    review.delete()
    return tariff


def _keep_layouts(review: Proofreading, tariff: Tariff) -> None:
    known = list(tariff.page_layouts.values_list("spots", flat=True))
    PageLayout.objects.bulk_create(
        PageLayout(tariff=tariff, spots=spots) for spots in review.layouts if spots not in known
    )


def _as_read_again(review: Proofreading, upload: Upload, tariff: Tariff, reason: str) -> None:
    """The sheets go on pointing to the file as first uploaded, so the copy is not kept."""
    review.leaves = list(map(without_changes_noted, review.leaves))
    tariff = lock_tariff(tariff)
    tariff.label_form, tariff.binding = review.style["label_form"], review.style["binding"]
    _amend(review, save_tariff(tariff, by=review.by), reason)
    transaction.on_commit(upload.drop_files)
    Upload.objects.filter(pk=upload.pk).delete()


def _as_revisions(review: Proofreading, upload: Upload, tariff: Tariff) -> None:
    lock_tariff(tariff)
    leaves = _taken(review, plan_revisions(tariff, review.leaves), upload)
    pages = replace(review.blank_edition, sheets=tuple(replace(leaf.sheet, left_in=False) for leaf in leaves))
    keep_source(upload, tariff, zip(leaves, add_revisions(tariff, pages, by=review.by), strict=True))


def _into_draft(review: Proofreading, upload: Upload, filing: Filing) -> None:
    lock_tariff(filing.tariff)
    filing.refresh_from_db()
    plans = plan_draft(filing, review.leaves)
    after = {leaf.sheet.number: plan.after for leaf, plan in zip(review.leaves, plans, strict=True) if plan.taken}
    last = None
    for sheet in sorted((leaf.sheet for leaf in _taken(review, plans, upload)), key=lambda sheet: sheet.number):
        if before := after[sheet.number]:
            last = filings.insert_sheet(filing, max(before, last or before), sheet.text, by=review.by).sheet_number
        else:
            filings.revise_sheet(filing, sheet.number, sheet.text, by=review.by)
    events.log(EventKind.DRAFT, f"Took that text from {upload.name}", by=review.by, about=filing)
    transaction.on_commit(upload.drop_files)
    Upload.objects.filter(pk=upload.pk).delete()


def _taken(review: Proofreading, plans: Sequence[PageImportPlan], upload: Upload) -> list[ReviewPage]:
    style, pairs = review.blank_edition.style, list(zip(review.leaves, plans, strict=True))
    told = [(f"{style.label(leaf.sheet.number, leaf.sheet.revision)}: {plan.text}", plan) for leaf, plan in pairs]
    if obstacle := next((words for words, plan in told if plan.stops), None):
        raise Refused(obstacle)
    leaves = [leaf for leaf, plan in pairs if plan.taken]
    if not leaves:
        raise Refused("No page of this file is new to us, so there is nothing to take from it. Discard it.")
    names = Counter((leaf.sheet.number, None if upload.filing else leaf.sheet.revision) for leaf in leaves)
    if twice := next((name for name, count in names.items() if count > 1), None):
        raise Refused(f"{style.label(*twice)} is in the file twice. Correct one, or leave it out.")
    upload.notes += [words for words, plan in told if plan.warns]
    return leaves


def _amend(review: Proofreading, tariff: Tariff, reason: str) -> None:
    lock_tariff(tariff)
    found = {leaf.sheet.key: leaf for leaf in map(ReviewPage.from_json, review.as_found)}
    now = {leaf.sheet.key: ReviewPage.from_json(leaf.as_json()) for leaf in imported_pages(tariff)}
    leaves = included_pages(review.leaves)
    amended = [leaf for leaf in leaves if leaf.sheet.key not in found or leaf.sheet != found[leaf.sheet.key].sheet]
    struck = {key for key in found.keys() - {leaf.sheet.key for leaf in leaves} if key}
    for key in struck | {leaf.sheet.key for leaf in amended if leaf.sheet.key}:
        if key not in now or now[key].locked or now[key].sheet != found[key].sheet:
            name = tariff.style.name(found[key].sheet.number)
            raise Refused(
                f"{name} has been changed, or a filing built on it, since this review began. Discard the review."
            )
    if amended or struck:
        rows = amend_imported(tariff, [leaf.sheet for leaf in amended], struck, by=review.by, reason=reason)
        note_sources(zip(amended, rows, strict=True))
    note_sources((leaf, SheetRevision(pk=leaf.sheet.key)) for leaf in leaves if leaf.checked and leaf.sheet.key in now)
