"""Services that put new tariffs and their sheets on record."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import count

from django.contrib.auth.models import User
from django.db.models import Q
from django.utils.text import slugify

from apps.accounts import access
from apps.accounts.eventlog import events
from apps.accounts.eventlog.seals import seals_of
from apps.accounts.models import Carrier, EventKind
from apps.commissions.models import Commission
from apps.core import history
from apps.core.db import BATCH
from apps.looseleaf import sheets as values
from apps.looseleaf.edition import Edition
from apps.looseleaf.refusal import Refused
from apps.tariffs.models import (
    ChangeSymbol,
    CheckSheetEntry,
    CopiedSheet,
    Issuance,
    RevisionOrigin,
    Sheet,
    SheetRevision,
    Tariff,
)
from apps.tariffs.replacements import TariffCopy
from apps.tariffs.services.versions import recording_day, send_tariff_changed


@events.atomic()
def record_edition(
    edition: Edition,
    *,
    by: User,
    commission: Commission,
    carrier: Carrier,
    slug: str | None = None,
    is_sample: bool = False,
) -> Tariff:
    refuse_unless_storable(edition)
    tariff = add_tariff(edition, by=by, commission=commission, carrier=carrier, slug=slug, is_sample=is_sample)
    revisions = record_sheets(tariff, edition, edition.sheets, by=by)
    summary = f"Imported {len(revisions):,} {'sheet' if len(revisions) == 1 else 'sheets'}"
    events.log(EventKind.IMPORT, summary, by=by, about=tariff, seals=seals_of(revisions))
    send_tariff_changed(tariff, by=by)
    return tariff


@events.atomic()
def add_tariff(
    edition: Edition,
    *,
    by: User,
    commission: Commission,
    carrier: Carrier,
    slug: str | None = None,
    is_sample: bool = False,
) -> Tariff:
    """Create a tariff with this edition's designation, house style and legend, and no sheets yet."""
    access.require_role(by, access.CAN_EDIT_TARIFF, carrier)
    if slug and Tariff.objects.filter(slug=slug).exists():
        raise Refused(f'Another tariff already has the short name "{slug}". Choose another.')
    tariff = Tariff(
        slug=slug or _free_slug(commission, carrier),
        carrier=carrier,
        commission=commission,
        designation=edition.designation,
        is_sample=is_sample,
        **edition.style.as_json(),
    )
    history.validate(tariff)
    history.save(tariff, by=by)
    legend = [ChangeSymbol(tariff=tariff, letter=letter, meaning=meaning) for letter, meaning in edition.legend.items()]
    history.create_all(legend, by=by)
    return tariff


def record_copy(copy: TariffCopy) -> None:
    """Note what a replacement has taken over, in place of any earlier note."""
    copy.new.copied_sheets.all().delete()
    rows = (CopiedSheet(tariff=copy.new, number=str(number), text=text) for number, text in copy.words.items())
    CopiedSheet.objects.bulk_create(rows, BATCH)


def refuse_unless_storable(edition: Edition) -> None:
    if not edition.sheets or not edition.complete:
        raise Refused("A tariff cannot be recorded without the text of its sheets.")
    copies = Counter((sheet.number, sheet.revision) for sheet in edition.sheets if not sheet.left_in)
    (number, revision), times = copies.most_common(1)[0]
    if times > 1:
        raise Refused(f"{edition.style.label(number, revision)} is there {times} times, and only one can stand.")


def _free_slug(commission: Commission, carrier: Carrier) -> str:
    stem = slugify(f"{commission.code} {carrier.name}")[:70].rstrip("-")
    taken = set(Tariff.objects.filter(slug__startswith=stem).values_list("slug", flat=True))
    return next(slug for n in count(1) if (slug := stem if n == 1 else f"{stem}-{n}") not in taken)


def record_sheets(
    tariff: Tariff, edition: Edition, sheets: Sequence[values.Sheet], *, by: User, issuance: Issuance | None = None
) -> list[SheetRevision]:
    """Store these sheets under the edition's names: as filed if there is an issuance, and otherwise as imported."""
    origin = RevisionOrigin.FILED if issuance else RevisionOrigin.IMPORTED
    reason = str(origin.label)
    places = {place.sheet_number: place for place in tariff.sheets.all()}
    numbers = sorted({sheet.number for sheet in sheets} - places.keys())
    added = [Sheet(tariff=tariff, number=str(number), sort_key=number.sort_key) for number in numbers]
    history.create_all(added, by=by, reason=reason)
    places.update(zip(numbers, added, strict=True))
    today = recording_day(tariff)
    pending = _pending_revisions(issuance)
    revisions = [
        SheetRevision(
            sheet=places[sheet.number],
            revision=sheet.revision,
            cancels=sheet.cancels,
            number_source=sheet.number_source,
            issued=sheet.issued,
            effective=sheet.effective,
            recorded_on=today,
            origin=origin,
            issuance=issuance,
            displaces_id=pending.get(str(sheet.number)),
            headed_substitute=sheet.headed_substitute,
            carrier_name=edition.carrier or tariff.carrier.name,
            carrier_dba=edition.dba,
            designation=edition.designation,
            issuer=sheet.issuer,
            text=sheet.text,
            symbols=list(sheet.symbols),
            stamps=list(sheet.stamps),
            furniture=list(sheet.furniture),
            left_in=sheet.left_in,
        )
        for sheet in sheets
    ]
    history.create_all(revisions, by=by, reason=reason)
    record_entries(zip(sheets, revisions, strict=True), by=by, reason=reason)
    return revisions


def _pending_revisions(issuance: Issuance | None) -> dict[str, int]:
    """For substitute sheets: by sheet number, the key of the latest version in the filing that they correct."""
    if issuance is None or issuance.substitutes is None:
        return {}
    its_own = Q(issuance=issuance.substitutes) | Q(issuance__substitutes=issuance.substitutes)
    return dict(SheetRevision.objects.filter(its_own).order_by("pk").values_list("sheet__number", "pk"))


def record_entries(pages: Iterable[tuple[values.Sheet, SheetRevision]], *, by: User, reason: str) -> None:
    entries = [
        CheckSheetEntry(
            revision=revision,
            position=position,
            sheet_number=str(entry.sheet),
            listed_revision=entry.revision,
            in_filing=entry.in_filing,
        )
        for sheet, revision in pages
        for position, entry in enumerate(sheet.entries)
    ]
    history.create_all(entries, by=by, reason=reason)
