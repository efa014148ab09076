"""Services that add comments and attachments to a filing."""

from hashlib import sha256

from django.contrib.auth.models import User
from django.core.files.base import File

from apps.accounts.eventlog import events
from apps.accounts.eventlog.seals import seals_of
from apps.accounts.models import EventKind
from apps.core.storage import display_name, store_file
from apps.filings.models import Attachment, Comment, Filing, Step
from apps.filings.services.access import require_preparer, require_staff
from apps.looseleaf.refusal import Refused

LARGEST_ATTACHMENT = 100 * 2**20


def comment(filing: Filing, text: str, *, by: User, sheet: object = "") -> Comment:
    require_staff(by, filing.tariff.carrier)
    if not (text := text.replace("\0", "").strip()):
        raise Refused("The comment is empty.")
    if sheet and not filing.sheets.filter(number=str(sheet)).exists():
        raise Refused("That sheet is no longer in this filing.")
    return Comment.objects.create(filing=filing, sheet_number=str(sheet), text=text, by=by)


@events.atomic()
def attach(step: Step, file: "File[bytes]", *, by: User) -> Attachment:
    """Keep a stamped copy or an order with the step that it belongs to, then or later."""
    require_preparer(by, step.filing.tariff.carrier)
    name = display_name(file.name)
    if not 0 < file.size <= LARGEST_ATTACHMENT:
        raise Refused(f"{name} is empty, or larger than the limit of {LARGEST_ATTACHMENT >> 20} MB.")
    data = b"".join(file.chunks())
    attachment = Attachment(step=step, name=name, sha256=sha256(data).hexdigest(), by=by)
    store_file(attachment.file, data, name)
    attachment.save()
    events.log(
        EventKind.OUTCOME if step.filing.issuance_id else EventKind.REVIEW,
        f"Attached {name}",
        by=by,
        about=step.filing,
        seals=seals_of([attachment]),
    )
    return attachment
