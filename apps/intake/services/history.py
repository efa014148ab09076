"""The service that puts many past filings on record at once."""

from collections.abc import Mapping
from datetime import date

from django.contrib.auth.models import User
from django.db.models import QuerySet

from apps.accounts.eventlog import events
from apps.accounts.eventlog.seals import seals_of
from apps.accounts.models import EventKind
from apps.core import history
from apps.filings.models import Filing, FilingState
from apps.intake.models import PastFiling, Proofreading, Upload, UploadPurpose
from apps.intake.review.pages import included_pages
from apps.intake.review.past_filings import PastDetails, read_details
from apps.intake.services.confirming import keep_corrections, store_revisions
from apps.intake.services.reviewing import lock_review
from apps.looseleaf.dates import long_date, refuse_unless_days
from apps.looseleaf.refusal import Refused
from apps.tariffs.models import SheetRevision, Tariff
from apps.tariffs.services.versions import lock_for_edit


def waiting_history(tariff: Tariff, user: User) -> QuerySet[Upload]:
    """The files of past filings that this user has sent for a tariff, and that are not on record yet."""
    uploads = Upload.objects.filter(purpose=UploadPurpose.HISTORY, target=tariff, requested_by=user, tariff=None)
    return uploads.select_related("proofreading").order_by("pk")


def details_of(review: Proofreading) -> PastDetails:
    assert review.upload is not None
    return read_details(review.upload.letter, [page.sheet for page in included_pages(review.review_pages)])


@events.atomic()
def import_history(
    tariff: Tariff, reviews: Mapping[Proofreading, PastDetails], *, by: User, unlisted_stand: bool | None = None
) -> list[Filing]:
    """Make each reviewed file a past filing, oldest first in the list. If one is refused, none is stored."""
    lock_for_edit(tariff, by)
    in_order = sorted(reviews, key=lambda review: (reviews[review].effective or date.min, review.pk))
    stored = {}
    for review in reversed(in_order):  # the newest check sheet tells which older pages are gone
        try:
            stored[review] = _store_pages(review, reviews[review], tariff, by, unlisted_stand)
        except Refused as refusal:
            raise Refused(f"{review}: {refusal}") from refusal
    return [_as_filing(review, reviews[review], tariff, *stored[review]) for review in in_order]


def _store_pages(
    review: Proofreading, details: PastDetails, tariff: Tariff, by: User, unlisted_stand: bool | None
) -> tuple[Upload, list[int]]:
    """Returns the file, and the keys of the filing's own revisions, whether or not they were on record before."""
    lock_review(review, by)
    upload = review.upload
    if upload is None or upload.purpose != UploadPurpose.HISTORY or review.tariff_id != tariff.pk:
        raise Refused("It was not sent as a past filing of this tariff.")
    refuse_unless_days(details.issued, details.effective)
    if details.issued is None or details.effective is None:
        raise Refused("Give its issue date and its effective date.")
    if Upload.sealed_rows().filter(tariff=tariff, purpose=UploadPurpose.HISTORY, digest=upload.digest).exists():
        raise Refused("Another file has the same sheets, as a past filing. Leave this one out.")
    review.review_pages = [
        page
        if page.sheet.effective
        else page.changed(issued=page.sheet.issued or details.issued, effective=details.effective)
        for page in review.review_pages
    ]
    keep_corrections(review, tariff)
    store_revisions(review, upload, tariff, unlisted_stand)
    sheets = [page.sheet for page in included_pages(review.review_pages)]
    newest = max((sheet.effective or date.min for sheet in sheets), default=None)
    own = {(str(sheet.number), sheet.revision) for sheet in sheets if sheet.effective in (details.effective, newest)}
    held = SheetRevision.objects.filter(sheet__tariff=tariff, issuance=None).values_list(
        "pk", "sheet__number", "revision"
    )
    Proofreading.objects.filter(pk=review.pk).delete()
    return upload, [key for key, *name in held if tuple(name) in own]


def _as_filing(
    review: Proofreading, details: PastDetails, tariff: Tariff, upload: Upload, revisions: list[int]
) -> Filing:
    assert details.issued is not None
    assert details.effective is not None
    filing = Filing(
        tariff=tariff,
        title=" ".join(details.title.split()) or f"Filing of {long_date(details.issued)}",
        state=FilingState.IMPORTED,
        issued=details.issued,
        effective=details.effective,
        docket=details.docket.strip(),
        transmittal=details.transmittal.strip(),
        opened_by=review.by,
    )
    history.validate(filing)
    past = PastFiling.objects.create(filing=history.save(filing, by=review.by), upload=upload, letter=upload.letter)
    past.revisions.set(revisions)
    summary = f"Imported the past filing “{filing}” from {upload.name}"
    events.log(EventKind.IMPORT, summary, by=review.by, about=filing, seals=seals_of([filing, past]))
    return filing
