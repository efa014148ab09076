"""Services that correct imported revisions, or add more. What was filed from here is never touched."""

from collections.abc import Collection, Sequence
from datetime import date

from django.contrib.auth.models import User
from django.db import IntegrityError

from apps.accounts.eventlog import events
from apps.accounts.eventlog.seals import refuse_if_altered, removal_seal, seals_of
from apps.accounts.models import EventKind
from apps.core import history
from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.legend import read_legend
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import Sheet
from apps.tariffs.editions import latest_edition
from apps.tariffs.models import SheetRevision, Tariff
from apps.tariffs.services.confirming import sheet_for_number
from apps.tariffs.services.details import save_legend
from apps.tariffs.services.recording import record_entries, record_sheets
from apps.tariffs.services.versions import bump_version, lock_for_edit

REASON = "Corrected against the source"
_CORRECTED = ("revision", "cancels", "number_source", "issued", "effective", "issuer", "text", "left_in")


@events.atomic()
def add_revisions(tariff: Tariff, pages: Edition, *, by: User, gone_by: date | None = None) -> list[SheetRevision]:
    """Add pages that were filed elsewhere, older or newer than those on record. Numbers and dates place them.

    With `gone_by`, those marked as left in had left the tariff by that day.
    """
    lock_for_edit(tariff, by)
    rows = record_sheets(tariff, pages, pages.sheets, by=by)
    gone = [row for row in rows if row.left_in and gone_by]
    for row in gone:
        row.cancelled_on = gone_by
    history.update_all(gone, ["cancelled_on"], by=by, reason="No longer on the check sheet")
    summary = f"Imported {len(rows):,} more {'revision' if len(rows) == 1 else 'revisions'}"
    events.log(EventKind.IMPORT, summary, by=by, about=tariff, seals=seals_of(rows))
    _follow(tariff, rows, by)
    return rows


@events.atomic()
def amend_imported(
    tariff: Tariff, sheets: Sequence[Sheet], struck: Collection[int], *, by: User, reason: str = ""
) -> list[SheetRevision]:
    """Store these sheets, each over the revision with its key or as a new one, and remove those `struck`."""
    tariff = lock_for_edit(tariff, by)
    known = SheetRevision.objects.filter(sheet__tariff=tariff).select_related("sheet__tariff")
    rows = known.in_bulk([*struck, *(sheet.key for sheet in sheets if sheet.key)])
    settled = {row.sheet.sheet_number for row in known.exclude(issuance=None).defer("text")}
    if touched := settled & {*(sheet.number for sheet in sheets), *(row.sheet.sheet_number for row in rows.values())}:
        raise Refused(f"{tariff.style.name(min(touched))} has been filed from here, so it cannot be changed.")
    refuse_if_altered(rows.values())
    removals = [removal_seal(rows[key]) for key in struck]
    for row in rows.values():
        vars(row).update(_history_user=by, _change_reason=REASON)
        known.filter(pk=row.pk).update(left_in=True)  # out of the way, while the others change places
    for key in struck:
        rows[key].strike()
    try:
        with events.atomic():
            stored = _store(tariff, sheets, rows, by)
    except IntegrityError:
        raise Refused("Two pages would have the same number and revision. Correct one of them.") from None
    for empty in tariff.sheets.filter(revisions=None):
        history.delete(empty, by=by)
    summary = f"Put the corrections of {len(rows.keys() | {row.pk for row in stored}):,} of its sheets on record"
    events.log(EventKind.EDIT, summary, by=by, about=tariff, reason=reason, seals=[*seals_of(stored), *removals])
    _follow(tariff, stored, by)
    return stored


def _store(tariff: Tariff, sheets: Sequence[Sheet], rows: dict[int, SheetRevision], by: User) -> list[SheetRevision]:
    amended = [(sheet, rows[sheet.key]) for sheet in sheets if sheet.key]
    for sheet, row in amended:
        for name in _CORRECTED:
            setattr(row, name, getattr(sheet, name))
        row.symbols, row.stamps, row.furniture = list(sheet.symbols), list(sheet.stamps), list(sheet.furniture)
        row.sheet, row.cancelled_on = (
            sheet_for_number(tariff, str(sheet.number), by),
            row.cancelled_on if sheet.left_in else None,
        )
        row.amend()
    record_entries(amended, by=by, reason=REASON)
    names = Edition((), carrier=tariff.carrier.name, dba=tariff.carrier.dba, designation=tariff.designation)
    added = iter(record_sheets(tariff, names, [sheet for sheet in sheets if not sheet.key], by=by))
    return [rows[sheet.key] if sheet.key else next(added) for sheet in sheets]


def _follow(tariff: Tariff, rows: Sequence[SheetRevision], by: User) -> None:
    """The legend is whatever the standing sheet of symbols says."""
    keys = {row.pk for row in rows}
    for sheet in latest_edition(tariff).by_number.values():
        if legend := read_legend(sheet.body):
            if sheet.key in keys:
                save_legend(tariff, {definition.letter: definition.meaning for definition in legend}, by=by)
            break
    bump_version(tariff, by=by)
