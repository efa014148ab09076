"""Services by which staff confirm what the reader had to infer. A guess is never printed as law."""

from django.contrib.auth.models import User
from django.db.models import QuerySet

from apps.accounts.eventlog import events
from apps.accounts.eventlog.seals import refuse_if_altered, seals_of
from apps.accounts.models import EventKind
from apps.core import history
from apps.looseleaf.numbering.sheet_numbers import typed_number
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import NumberSource
from apps.tariffs.models import Sheet, SheetRevision, Tariff
from apps.tariffs.models.sheets import DOUBTFUL
from apps.tariffs.services.versions import bump_version, lock_for_edit

REASON = "Number and revision confirmed"


def unconfirmed_revisions(tariff: Tariff) -> QuerySet[SheetRevision]:
    revisions = SheetRevision.objects.filter(DOUBTFUL, sheet__tariff=tariff, left_in=False)
    return revisions.select_related("sheet__tariff").order_by("sheet__sort_key", "pk")


@events.atomic()
def confirm_sheet(
    page: SheetRevision,
    *,
    by: User,
    number: str | None = None,
    revision: int | None = None,
    revision_unknown: bool = False,
) -> None:
    """Confirm an imported sheet as it was read, or with the number or revision given.

    With `revision_unknown`, only its number is confirmed, and any revision that was guessed is dropped.
    """
    tariff = lock_for_edit(page.sheet.tariff, by)
    page.refresh_from_db()
    refuse_if_altered([page])
    old, as_read = page.sheet, str(page)
    if page.issuance_id or old.revisions.exclude(issuance=None).exists():
        raise Refused(f"{old} has been filed from here, so its number and revision cannot be changed.")
    page.revision = None if revision_unknown else page.revision if revision is None else revision
    if not revision_unknown and (page.revision is None or not 0 <= page.revision < 10_000):
        raise Refused(f"Give the revision of {old} from the filed copy: 0 for Original, 1 for 1st Revised, and so on.")
    page.sheet = sheet_for_number(tariff, number, by) if number else old
    rivals = page.sheet.revisions.filter(left_in=False).exclude(pk=page.pk)
    if not page.left_in and (rivals if page.sheet != old else rivals.filter(revision=page.revision)).exists():
        raise Refused(f"The tariff already has a {page.sheet}. Correct that one first.")
    page.number_source = NumberSource.CONFIRMED
    history.save(page, by=by, reason=REASON)
    if not old.revisions.exists():
        history.delete(old, by=by)
    summary = f"Confirmed {page}" if str(page) == as_read else f"Corrected {as_read} to {page}"
    events.log(EventKind.EDIT, summary, by=by, about=tariff, seals=seals_of([page]))
    bump_version(tariff, by=by)


@events.atomic()
def confirm_tariff(tariff: Tariff, *, by: User, unknown_are_original: bool = False) -> int:
    """Confirm every inferred sheet as it was read. Returns how many there were."""
    lock_for_edit(tariff, by)
    pages = list(unconfirmed_revisions(tariff))
    refuse_if_altered(pages)
    unknown = [page for page in pages if page.revision is None]
    if unknown and not unknown_are_original:
        raise Refused(
            f"The revision of {len(unknown)} of these sheets is not known, starting with {unknown[0].sheet}. "
            "Give each its revision, or say that all of them are Originals."
        )
    for page in pages:
        page.revision, page.number_source = page.revision or 0, NumberSource.CONFIRMED
    history.update_all(pages, ["revision", "number_source"], by=by, reason=REASON)
    if pages:
        events.log(EventKind.EDIT, "Confirmed the inferred sheet numbers", by=by, about=tariff, seals=seals_of(pages))
        bump_version(tariff, by=by)
    return len(pages)


def sheet_for_number(tariff: Tariff, typed: str, by: User) -> Sheet:
    number = typed_number(typed)
    known = tariff.sheets.filter(sort_key=number.sort_key).first()
    return known or history.save(Sheet(tariff=tariff, number=str(number), sort_key=number.sort_key), by=by)
