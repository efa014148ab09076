"""Services that take a file in: as an upload for the worker, as an import on the spot, or as a sample."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

from django.contrib.auth.models import User
from django.core.files.base import ContentFile, File

from apps.accounts import access
from apps.accounts.eventlog import events
from apps.accounts.models import Carrier, Role
from apps.commissions.models import Commission
from apps.commissions.services import find_commission
from apps.core.storage import display_name, store_file
from apps.filings.models import Filing
from apps.intake.isolation import read_in_subprocess
from apps.intake.models import Upload, UploadPurpose
from apps.intake.reading import Reading, read_tariff
from apps.intake.reading.formats.kinds import FileKind, kind_of
from apps.intake.reading.formats.limits import refuse_large_file
from apps.intake.reading.source import Progress
from apps.intake.review.pages import pages_for_review
from apps.intake.services import sources
from apps.intake.services.reviewing import review_again, review_upload, source_file, with_kept_layouts
from apps.intake.services.storing import digest_of_sheets, note_if_known, store
from apps.integrity.models import Trigger
from apps.integrity.services import check_now, queue_check
from apps.looseleaf.refusal import Refused
from apps.tariffs.models import Tariff

SAMPLES = Path(__file__).parent.parent / "samples"
SENDERS: dict[str, access.Roles] = {
    UploadPurpose.REVISIONS: access.CAN_EDIT_TARIFF,
    UploadPurpose.HISTORY: access.CAN_EDIT_TARIFF,
    UploadPurpose.AGAIN: access.CAN_EDIT_TARIFF,
    UploadPurpose.DRAFT: Role.PREPARER,
    UploadPurpose.COMPARISON: access.ANY_ROLE,
}


def submit_upload(
    file: "File[bytes]",
    *,
    by: User,
    commission: Commission | str | None = None,
    carrier: Carrier | str | None = None,
    purpose: str = UploadPurpose.TARIFF,
    target: Tariff | Filing | None = None,
) -> Upload:
    """Keep the file for the worker to read. It then waits for its sender's review.

    A commission or carrier given overrides what the file says. Any purpose but a new tariff needs its `target`.
    """
    refuse_large_file(file.size)
    data = b"".join(file.chunks())
    upload = _new_upload(data, file.name or "", by, commission, carrier)
    upload.purpose = purpose
    upload.filing = target if isinstance(target, Filing) else None
    upload.target = target.tariff if isinstance(target, Filing) else target
    _refuse_unless_allowed(upload)
    with _keeping(upload, data):
        upload.enqueue()
    return upload


def read_again(tariff: Tariff, *, by: User) -> Upload:
    """Have the worker read the tariff's source file anew. Nothing changes until its review is confirmed."""
    access.require_role(by, access.CAN_EDIT_TARIFF, tariff.carrier)
    source = source_file(tariff)
    copy = ContentFile(sources.file_of(source), source.name)
    return submit_upload(copy, by=by, commission=tariff.commission, purpose=UploadPurpose.AGAIN, target=tariff)


def run_upload(upload: Upload) -> None:
    """Read a queued upload. For any other, this does nothing."""
    if not upload.claim():
        return
    with upload.attempt():
        upload.progress("Reading the sheets")
        data = sources.file_of(upload)
        reading = _read(upload, data, lambda done, pages: upload.progress(f"Read {done:,} of {pages:,} pages"))
        review_pages = pages_for_review(reading, upload.pk)
        if upload.target and (shown := with_kept_layouts(upload.target, review_pages)) != review_pages:
            review_pages = shown
            upload.notes.append("The pages were then read by the layout that staff showed for this tariff.")
        if upload.purpose != UploadPurpose.COMPARISON:
            upload.progress("Drawing the pages")
            review_pages = sources.with_page_images(upload, data, review_pages)
        with events.atomic():
            read = {name: getattr(upload, name) for name in ("kind", "digest", "notes", "letter")}
            upload.finish(pages=upload.pages.name or "", **read)
            if upload.purpose == UploadPurpose.AGAIN:
                review_again(upload, reading.edition, review_pages)
            elif upload.purpose != UploadPurpose.TARIFF or not note_if_known(upload):
                review_upload(upload, reading.edition, review_pages)
    mine = Upload.objects.get(pk=upload.pk)
    if mine.finished and (mine.error or mine.duplicate or mine.purpose == UploadPurpose.COMPARISON):
        upload.drop_files()


def import_file(
    data: bytes,
    name: str,
    *,
    by: User,
    commission: Commission | str | None = None,
    slug: str | None = None,
    carrier: Carrier | str | None = None,
    is_sample: bool = False,
    progress: Progress | None = None,
) -> Upload:
    """Read, store and check a file now, with no review. If it is refused, there is no trace of it."""
    upload = _new_upload(data, name, by, commission, carrier)
    _refuse_unless_allowed(upload)
    reading = _read(upload, data, progress, in_process=kind_of(data) is FileKind.TEXT)
    pages = sources.with_page_images(upload, data, pages_for_review(reading, 0))
    with _keeping(upload, data):
        upload.claim()
        upload.finish()
        store(
            upload,
            reading.edition,
            [replace(page, upload=upload.pk) for page in pages],
            slug=slug,
            is_sample=is_sample,
        )
        if upload.tariff and not upload.duplicate:
            queue_check(upload.tariff, by=by, trigger=Trigger.IMPORT)  # so that no worker is sent for
    if upload.duplicate:
        upload.drop_files()
    elif upload.tariff:
        check_now(upload.tariff, by=by, trigger=Trigger.IMPORT)
    return upload


def load_samples(*, by: User) -> list[Tariff]:
    """Import the samples that are not on record yet, and return them. One that was archived stays so."""
    loaded = []
    for path in sorted([*SAMPLES.glob("*.txt"), *SAMPLES.glob("*.md")]):
        data = path.read_bytes()
        if not Upload.objects.filter(sha256=sha256(data).hexdigest(), tariff__isnull=False).exists():
            upload = import_file(data, path.name, by=by, is_sample=True)
            if upload.tariff and not upload.duplicate:
                loaded.append(upload.tariff)
    return loaded


def _new_upload(
    data: bytes, name: str, by: User, commission: Commission | str | None, carrier: Carrier | str | None
) -> Upload:
    if isinstance(commission, str):
        commission = find_commission(commission) if commission else None
    return Upload(
        name=display_name(name),
        sha256=sha256(data).hexdigest(),
        commission=commission,
        carrier_name=str(carrier or "").strip(),
        requested_by=by,
    )


def _refuse_unless_allowed(upload: Upload) -> None:
    if upload.purpose == UploadPurpose.TARIFF:
        if not access.has_role(upload.requested_by, access.CAN_EDIT_TARIFF):
            raise Refused("Only a preparer or an administrator can bring in a tariff.")
    elif upload.target is None or (upload.purpose == UploadPurpose.DRAFT) != bool(
        upload.filing and upload.filing.is_open
    ):
        raise Refused("Say which tariff, or which open filing, the file is for.")
    else:
        access.require_role(upload.requested_by, SENDERS[upload.purpose], upload.target.carrier)


@contextmanager
def _keeping(upload: Upload, data: bytes) -> Iterator[None]:
    """A transaction that stores the upload's row and its files, or neither."""
    try:
        store_file(upload.file, data)
        with events.atomic():
            upload.save()
            yield
    except Exception:
        upload.file.delete(save=False)
        upload.pages.delete(save=False)
        raise


def _read(upload: Upload, data: bytes, progress: Progress | None, *, in_process: bool = False) -> Reading:
    upload.kind = kind_of(data)
    reading = (read_tariff if in_process else read_in_subprocess)(
        data,
        commission=upload.commission.code if upload.commission else None,
        loose=upload.purpose == UploadPurpose.DRAFT or bool(upload.target and upload.target.page_layouts.exists()),
        progress=progress,
    )
    upload.digest, upload.notes = digest_of_sheets(reading.edition), list(reading.notes)
    upload.letter = reading.letter.replace("\0", "")
    return reading
