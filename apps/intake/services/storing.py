"""Turning what was read from an upload into a tariff, once."""

import json
from hashlib import sha256

from django.db.models import Q

from apps.accounts import access, events
from apps.accounts.jobs import JobState
from apps.accounts.models import Carrier, EventKind
from apps.accounts.sealing import seals_of
from apps.accounts.services import find_or_add_carrier
from apps.commissions.models import Commission
from apps.commissions.services import commission_codes, find_commission
from apps.intake.models import Upload
from apps.intake.reading import Reading
from apps.integrity.models import Trigger
from apps.integrity.services import queue_check
from apps.looseleaf.edition import Edition
from apps.looseleaf.refusal import Refused
from apps.tariffs.models import Tariff
from apps.tariffs.services import record_edition


def store(upload: Upload, reading: Reading, *, slug: str | None = None, is_sample: bool = False) -> None:
    """Finish a claimed upload: as a new tariff with its check queued, or as a copy of one on record."""
    edition, by = reading.edition, upload.requested_by
    digest = _digest(edition)
    with events.atomic():
        # Imports are stored one at a time, so that two cannot both add the same text, carrier or short name.
        list(Commission.objects.select_for_update(no_key=True).order_by("pk"))
        same = Upload.objects.filter(Q(sha256=upload.sha256) | Q(digest=digest), state=JobState.DONE, duplicate=False)
        if known := Tariff.objects.filter(uploads__in=same).first():
            if not access.holds(by, access.KEEPERS, known.carrier_id):
                raise Refused("This is not a tariff of one of your carriers. Ask an administrator for its carrier.")
            upload.finish(tariff=known, duplicate=True, digest=digest, notes=[_already_on_record(known)])
            return
        tariff = record_edition(
            edition,
            by=by,
            commission=_commission(upload, edition),
            carrier=_carrier(upload, edition),
            slug=slug,
            is_sample=is_sample,
        )
        queue_check(tariff, by=by, trigger=Trigger.IMPORT)
        upload.finish(tariff=tariff, digest=digest, notes=list(reading.notes))
        summary = f"Kept {upload.name} as the source of the tariff"
        events.log(EventKind.IMPORT, summary, by=by, about=tariff, seals=seals_of([upload]))


def _digest(edition: Edition) -> str:
    """The same for the same sheets, however the file encoded them or ended its lines."""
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
