"""Services that start a review, correct its pages, and discard it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from django.contrib.auth.models import User
from django.db import transaction

from apps.accounts import access
from apps.filings.models import DraftSheet
from apps.intake.models import Proofreading, SourcePage, Upload, UploadPurpose
from apps.intake.reading import SheetSource
from apps.intake.review.corrections import CorrectionResult, Corrector
from apps.intake.review.layouts import layout_from_json, learn_layout
from apps.intake.review.pages import ReviewPage, in_file_order
from apps.intake.review.rereading import read_over
from apps.looseleaf.edition import Edition
from apps.looseleaf.refusal import Refused
from apps.tariffs.editions import load_sheets
from apps.tariffs.models import SheetRevision, Tariff
from apps.tariffs.services import lock_tariff


def review_upload(upload: Upload, read: Edition, pages: Sequence[ReviewPage]) -> Proofreading:
    return Proofreading.objects.create(
        upload=upload,
        tariff=upload.target,
        by=upload.requested_by,
        names={name: getattr(read, name) for name in ("commission", "carrier", "dba", "designation")},
        style=(upload.target.style if upload.target else read.style).as_json(),
        pages=[page.as_json() for page in pages],
    )


def with_kept_layouts(tariff: Tariff, pages: list[ReviewPage]) -> list[ReviewPage]:
    for kept in tariff.page_layouts.all():
        pages = Corrector(pages, tariff.style).apply_layout(layout_from_json(kept.spots)).review_pages
    return pages


def review_again(upload: Upload, read: Edition, pages: Sequence[ReviewPage]) -> Proofreading:
    """A review of the stored sheets with a new reading of their file laid over them."""
    tariff = upload.target
    assert tariff is not None
    stored = imported_pages(tariff)
    style = replace(tariff.style, label_form=read.style.label_form, binding=read.style.binding)
    pages, notes = read_over(stored, pages, source_file(tariff).pk, style)
    upload.notes = [*notes, *upload.notes]
    upload.save(update_fields=["notes"])
    review = review_upload(upload, read, pages)
    review.style, review.as_found = style.as_json(), [page.as_json() for page in stored]
    review.save()
    return review


def source_file(tariff: Tariff) -> Upload:
    """The file that the tariff was first read from."""
    source = Upload.sealed_rows().filter(tariff=tariff, purpose=UploadPurpose.TARIFF).exclude(file="").first()
    if source is None:
        raise Refused("The file that this tariff was read from is not stored, so it cannot be read again.")
    return source


@transaction.atomic
def review_tariff(tariff: Tariff, *, by: User) -> Proofreading:
    """The user's review of a tariff's imported sheets: the one in which they have made corrections, or a new one."""
    access.require_role(by, access.CAN_EDIT_TARIFF, lock_tariff(tariff).carrier)
    review = Proofreading.objects.filter(tariff=tariff, by=by, upload=None).first()
    if review and review.version > 1:
        return review
    pages = [page.as_json() for page in imported_pages(tariff)]
    if not pages:
        raise Refused("No sheet of this tariff was imported, so there is nothing to compare with a source.")
    review = review or Proofreading(tariff=tariff, by=by)
    review.names = {"carrier": tariff.carrier.name, "dba": tariff.carrier.dba, "designation": tariff.designation}
    review.style, review.pages, review.as_found = tariff.style.as_json(), pages, pages
    review.save()
    return review


def imported_pages(tariff: Tariff) -> list[ReviewPage]:
    held = SheetRevision.objects.filter(sheet__tariff=tariff)
    drafted = DraftSheet.objects.filter(base__in=held).values("base__sheet")
    settled = {
        *held.exclude(issuance=None).values_list("sheet", flat=True),
        *drafted.values_list("base__sheet", flat=True),
    }
    rows = list(held.filter(issuance=None).order_by("sheet__sort_key", "pk").values_list("pk", "sheet"))
    sheets = load_sheets({key for key, _ in rows})
    pages = {page.revision_id: page for page in SourcePage.objects.filter(revision__in=held)}
    review_pages = []
    for key, place in rows:
        review_page = ReviewPage(sheets[key], locked=place in settled)
        if page := pages.get(key):
            review_page = replace(review_page, source=source_of(page), upload=page.upload_id, checked=page.checked)
        review_pages.append(review_page)
    return in_file_order(review_pages)


def source_of(page: SourcePage) -> SheetSource:
    return SheetSource(page.first, page.last, page.scanned, tuple(page.doubts))


@transaction.atomic
def correct(
    review: Proofreading, correction: Callable[[Corrector], CorrectionResult], *, by: User, version: int
) -> str:
    """Make one correction, to the pages as the user saw them. Returns what it did."""
    lock_review(review, by, version)
    pages, summary = correction(Corrector(review.review_pages, review.blank_edition.style))
    review.review_pages, review.pages = pages, [page.as_json() for page in pages]
    review.corrections += [summary] if summary else []
    review.version += 1
    review.save()
    return summary


@transaction.atomic
def show_layout(
    review: Proofreading, index: int, shown: Mapping[str, tuple[int, str]], *, by: User, version: int
) -> str:
    """Learn a layout from one page (see `learn_layout`), and read all the pages that have it."""
    lock_review(review, by, version)
    layout = learn_layout(review.review_pages[index].sheet, shown)
    summary = correct(review, lambda pages: pages.apply_layout(layout), by=by, version=version)
    review.layouts += [layout]
    review.save(update_fields=["layouts"])
    return summary


@transaction.atomic
def discard_review(review: Proofreading, *, by: User) -> None:
    """Delete a review and its corrections, and its file if that never reached the record."""
    lock_review(review, by)
    if upload := review.upload:
        transaction.on_commit(upload.drop_files)
        Upload.objects.filter(pk=upload.pk).delete()
    else:
        review.delete()


def lock_review(review: Proofreading, by: User, version: int | None = None) -> None:
    """Lock the review, as stored, until the transaction ends."""
    if not list(Proofreading.objects.select_for_update().filter(pk=review.pk, by=by).values("pk")):
        raise Refused("This review is over, or is someone else's.")
    review.refresh_from_db()
    vars(review).pop("review_pages", None)
    if version is not None and version != review.version:
        raise Refused("The pages were corrected in another window since you opened this one. Look at them again.")
