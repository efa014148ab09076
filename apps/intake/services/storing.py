"""The service that stores what was read from an upload as a tariff, unless it is a duplicate."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from hashlib import sha256

from django.db.models import Q

from apps.accounts import access
from apps.accounts.eventlog import events
from apps.accounts.eventlog.seals import seals_of
from apps.accounts.models import Carrier, EventKind
from apps.accounts.services import find_or_add_carrier
from apps.commissions.models import Commission
from apps.commissions.services import commission_codes, find_commission
from apps.core.db import BATCH
from apps.intake.models import SourcePage, Upload, UploadPurpose
from apps.intake.reading.numbering.binding import legend_of
from apps.intake.review.pages import ReviewPage
from apps.looseleaf.edition import Edition
from apps.looseleaf.refusal import Refused
from apps.tariffs.models import SheetRevision, Tariff
from apps.tariffs.services import record_edition


@events.atomic()
def store(
    upload: Upload, names: Edition, pages: Sequence[ReviewPage], *, slug: str | None = None, is_sample: bool = False
) -> None:
    """Put an upload on record as a new tariff, unless it is a copy of one that is there."""
    # Imports are stored one at a time, so that two cannot both add the same text, carrier or short name.
    list(Commission.objects.select_for_update(no_key=True).order_by("pk"))
    if note_if_known(upload):
        return
    place = names.style.binding.place
    pages = sorted(pages, key=lambda page: (place(page.sheet.number), page.sheet.left_in))
    sheets = [page.sheet for page in pages]
    edition = replace(names, sheets=tuple(sheets), legend=legend_of(sheets))
    commission, carrier = _commission(upload, edition), _carrier(upload, edition)
    tariff = record_edition(
        edition, by=upload.requested_by, commission=commission, carrier=carrier, slug=slug, is_sample=is_sample
    )
    rows = SheetRevision.objects.filter(sheet__tariff=tariff).order_by("pk").only("pk")  # in the order given
    keep_source(upload, tariff, zip(pages, rows, strict=True))


def keep_source(upload: Upload, tariff: Tariff, pages: Iterable[tuple[ReviewPage, SheetRevision]]) -> None:
    upload.tariff = tariff
    upload.save()
    note_sources(pages)
    summary = f"Kept {upload.name} as the source"
    events.log(EventKind.IMPORT, summary, by=upload.requested_by, about=tariff, seals=seals_of([upload]))


def note_sources(pages: Iterable[tuple[ReviewPage, SheetRevision]]) -> None:
    rows = [
        SourcePage(revision=row, upload_id=page.upload, checked=page.checked, **asdict(page.source))
        for page, row in pages
        if page.upload
    ]
    fields = ["first", "last", "doubts", "checked"]
    SourcePage.objects.bulk_create(rows, BATCH, update_conflicts=True, update_fields=fields, unique_fields=["revision"])


def note_if_known(upload: Upload) -> bool:
    """Whether its text is on record already, in which case the upload says where."""
    same = Upload.sealed_rows().filter(Q(sha256=upload.sha256) | Q(digest=upload.digest), purpose=UploadPurpose.TARIFF)
    if known := Tariff.objects.filter(uploads__in=same).first():
        if not access.has_role(upload.requested_by, access.CAN_EDIT_TARIFF, known.carrier_id):
            raise Refused("This is not a tariff of one of your carriers. Ask an administrator for its carrier.")
        upload.tariff, upload.duplicate, upload.notes = known, True, [_already_on_record(known)]
        upload.save(update_fields=["tariff", "duplicate", "notes"])
    return known is not None


def digest_of_sheets(edition: Edition) -> str:
    """A hash of the sheets, which is the same however the file encoded them or ended its lines."""
    sheets = [
        (sheet.number, sheet.revision, sheet.issued, sheet.effective, sheet.text, " ".join(sheet.furniture).split())
        for sheet in edition.sheets
    ]
    return sha256(json.dumps([edition.carrier, edition.designation, sheets], default=str).encode()).hexdigest()


def _already_on_record(tariff: Tariff) -> str:
    where = ", among the archived tariffs" if tariff.archived_on else ""
    return f"This text is already on record as {tariff}{where}. Nothing was added or changed."


def _commission(upload: Upload, edition: Edition) -> Commission:
    if upload.commission:
        return upload.commission
    if edition.commission is None:
        raise Refused(
            f"The file does not say which commission it is filed with. Choose one ({commission_codes()}) and try again."
        )
    return find_commission(edition.commission)


def _carrier(upload: Upload, edition: Edition) -> Carrier:
    name = upload.carrier_name or edition.carrier
    if not name:
        raise Refused("The carrier's name could not be found in the file. Give the name and try again.")
    return find_or_add_carrier(name, dba=edition.dba, by=upload.requested_by)
