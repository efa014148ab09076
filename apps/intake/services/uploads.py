"""The ways in: an upload for the worker, a file imported on the spot, and the samples."""

from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path

from django.contrib.auth.models import User
from django.core.files.base import ContentFile, File

from apps.accounts import access, events
from apps.accounts.jobs import JobState
from apps.accounts.models import Carrier
from apps.commissions.models import Commission
from apps.commissions.services import find_commission
from apps.intake.files import refuse_oversize
from apps.intake.models import Upload
from apps.intake.reading import Reading, read_tariff
from apps.intake.services.storing import store
from apps.integrity.models import Trigger
from apps.integrity.services import check_now
from apps.looseleaf.refusal import Refused
from apps.tariffs.models import Tariff

SAMPLES = Path(__file__).parent.parent / "samples"


def submit_upload(
    file: "File[bytes]", *, by: User, commission: Commission | str | None = None, carrier: Carrier | str | None = None
) -> Upload:
    """Keep the file and queue it for the worker. A commission or carrier given overrides what the file says."""
    refuse_oversize(file.size)
    data = b"".join(file.chunks())
    upload = _new_upload(data, file.name or "", by, commission, carrier)
    with _keeping(upload, data):
        upload.enqueue()
    return upload


def run_upload(upload: Upload) -> None:
    """Read, store and check a queued upload. For any other, this does nothing."""
    if not upload.claim():
        return
    with upload.attempt():
        upload.progress("Reading the sheets")
        with upload.file.open("rb") as file:
            reading = _read(upload, file.read())
        upload.progress(f"Storing {len(reading.edition.sheets):,} sheets")
        store(upload, reading)
    upload.refresh_from_db()
    _follow_up(upload)


def import_file(
    data: bytes,
    name: str,
    *,
    by: User,
    commission: Commission | str | None = None,
    slug: str | None = None,
    carrier: Carrier | str | None = None,
    is_sample: bool = False,
) -> Upload:
    """Read, store and check a file in this process. If it is refused, there is no trace of it."""
    upload = _new_upload(data, name, by, commission, carrier)
    reading = _read(upload, data)
    with _keeping(upload, data):
        upload.claim()
        store(upload, reading, slug=slug, is_sample=is_sample)
    _follow_up(upload)
    return upload


def load_samples(*, by: User) -> list[Tariff]:
    """Import the samples that are not on record yet, and return them. One that was archived stays so."""
    loaded = []
    for path in sorted([*SAMPLES.glob("*.txt"), *SAMPLES.glob("*.md")]):
        data = path.read_bytes()
        if not Upload.objects.filter(sha256=sha256(data).hexdigest(), state=JobState.DONE).exists():
            upload = import_file(data, path.name, by=by, is_sample=True)
            if upload.tariff and not upload.duplicate:
                loaded.append(upload.tariff)
    return loaded


def _new_upload(
    data: bytes, name: str, by: User, commission: Commission | str | None, carrier: Carrier | str | None
) -> Upload:
    if not access.holds(by, access.KEEPERS):
        raise Refused("Only a preparer or an administrator can bring in a tariff.")
    if isinstance(commission, str):
        commission = find_commission(commission) if commission else None
    return Upload(
        name="".join(filter(str.isprintable, name)) or "Unnamed file",
        sha256=sha256(data).hexdigest(),
        commission=commission,
        carrier_name=str(carrier or "").strip(),
        requested_by=by,
    )


@contextmanager
def _keeping(upload: Upload, data: bytes) -> Iterator[None]:
    """A transaction that stores the upload's row and its file, or neither."""
    try:
        upload.file.save(upload.name, ContentFile(data), save=False)
    except OSError as error:
        raise Refused(f"The file could not be kept: {error.strerror}. Tell your administrator.") from error
    try:
        with events.atomic():
            upload.save()
            yield
    except Exception:
        upload.file.delete(save=False)
        raise


def _read(upload: Upload, data: bytes) -> Reading:
    return read_tariff(data, commission=upload.commission.code if upload.commission else None)


def _follow_up(upload: Upload) -> None:
    if upload.state == JobState.REFUSED or upload.duplicate:
        upload.file.delete(save=False)
        upload.save(update_fields=["file"])
    elif upload.tariff:
        check_now(upload.tariff, by=upload.requested_by, trigger=Trigger.IMPORT)
