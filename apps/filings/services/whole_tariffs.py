"""Services that draft a whole filing: a new tariff, a replacement, a withdrawal or a correction."""

from collections.abc import Mapping
from dataclasses import asdict

from django.contrib.auth.models import User

from apps.accounts.eventlog import events
from apps.accounts.models import Carrier
from apps.commissions.models import Commission
from apps.core import history
from apps.filings.baseline import FilingBaseline
from apps.filings.models import UNFILED, DraftSheet, Filing
from apps.filings.services.access import require_preparer
from apps.filings.services.details import save_details, store_new_filing
from apps.filings.services.draft_sheets import write_new_sheet, write_sheet
from apps.filings.services.recompute import editing
from apps.looseleaf import drafting
from apps.looseleaf.changes import MergeResult
from apps.looseleaf.drafting.contents import missing_from_contents
from apps.looseleaf.edition import Edition
from apps.looseleaf.effect.failures import corrected
from apps.looseleaf.front_matter.legend import STANDARD_LEGEND
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.refusal import Refused
from apps.tariffs.editions import TariffRecord
from apps.tariffs.models import EndingKind, Tariff
from apps.tariffs.replacements import TariffCopy
from apps.tariffs.services import add_tariff, lock_tariff, record_copy, refuse_if_ended, unconfirmed_revisions


@events.atomic()
def start_tariff(
    carrier: Carrier, commission: Commission, *, by: User, designation: str, style: HouseStyle | None = None
) -> Filing:
    """Create an empty tariff, and draft its first filing."""
    require_preparer(by, carrier)
    style = style or HouseStyle()
    blank = Edition((), designation=designation.strip(), style=style, legend=STANDARD_LEGEND)
    tariff = add_tariff(blank, by=by, commission=commission, carrier=carrier)
    names = carrier.name, carrier.dba, tariff.designation, commission.state, commission.name
    filing = Filing(tariff=tariff, title="New tariff", whole_tariff=True)
    return _with_sheets(filing, drafting.new_tariff_sheets(*names, style, STANDARD_LEGEND), by)


@events.atomic()
def replace_tariff(
    old: Tariff, *, by: User, carrier: Carrier, designation: str, renaming: Mapping[str, object] | None = None
) -> Filing:
    """Draft a new tariff with the same text, for a new name or owner. The old one ends when the new one starts.

    For `renaming`, see the field of that name in `Tariff`.
    """
    require_preparer(by, old.carrier)
    record = TariffRecord(old := lock_tariff(old))
    refuse_if_ended(record, record.last_day)
    edition = record.sheets_on(record.last_day)
    if not edition.sheets:
        raise Refused(f"{old} has no sheets on file to replace.")
    if unconfirmed_revisions(old).exists():
        raise Refused("Some sheet numbers of this tariff were inferred. Confirm them before they are reprinted.")
    blank = Edition((), designation=designation.strip(), style=old.style, legend=edition.legend)
    tariff = add_tariff(blank, by=by, commission=old.commission, carrier=carrier)
    if renaming or old.notice_periods:
        tariff.renaming, tariff.notice_periods = dict(renaming or {}), old.notice_periods
        history.save(tariff, by=by)
    record_copy(copy := TariffCopy(old, tariff))
    title = f"Replacement of {old.designation or 'the tariff'} in its entirety"
    filing = Filing(tariff=tariff, title=title[:200], whole_tariff=True, ends=old, ending=EndingKind.REPLACED)
    return _with_sheets(filing, copy.renamed(copy.words), by)


def withdraw_tariff(tariff: Tariff, *, by: User) -> Filing:
    """Draft a filing with no sheets, which ends the whole tariff on its effective date."""
    return store_new_filing(
        Filing(tariff=tariff, title="Withdrawal of the tariff", ends=tariff, ending=EndingKind.WITHDRAWN), by=by
    )


@events.atomic()
def draft_correction(tariff: Tariff, *, by: User) -> Filing:
    """Draft a filing that fixes the check sheet and contents, and takes out text from any filing that failed."""
    if draft := tariff.filings.filter(mends=True, state__in=UNFILED).first():
        raise Refused(f'A corrective filing is already open: "{draft}".')
    purpose = "To correct the tariff's bookkeeping, and bring its sheets into line with what is in effect."
    filing = store_new_filing(Filing(tariff=tariff, title="Corrective filing", purpose=purpose, mends=True), by=by)
    has_absent = _undo_failures(filing, by)
    if not filing.sheets.exists() and (last_day := TariffRecord(tariff).last_day) > filing.effective:
        # The trouble may begin only when a suspension ends.
        save_details(filing, by=by, title=filing.title, purpose=purpose, effective=last_day)
        _undo_failures(filing, by)
    if not (filing.sheets.exists() or has_absent):
        advice = (
            " Sheets whose numbers are inferred must be confirmed first."
            if unconfirmed_revisions(tariff).exists()
            else ""
        )
        raise Refused(f"There is nothing to correct in the check sheet or the contents.{advice}")
    return filing


def _undo_failures(filing: Filing, by: User) -> bool:
    """Returns whether the check sheet or contents list something that we do not hold, which only staff may strike."""
    with editing(filing, by=by) as baseline:
        before = baseline.before
        for sheet in before.by_number.values():
            if merged := corrected(sheet):
                _write_correction(baseline, sheet.number, merged, by)
        if old := baseline.record.predecessor:
            _follow_replaced(baseline, old, by)
        absent = any(entry.sheet not in before.by_number for entry in before.check_sheet)
        return absent or bool(missing_from_contents(before))


def _follow_replaced(baseline: FilingBaseline, old: Tariff, by: User) -> None:
    sheets = baseline.before.by_number
    for change, merged in TariffCopy(old, baseline.filing.tariff).for_checks().lacking_in(sheets):
        if change.then:
            _write_correction(baseline, change.number, merged, by)
        elif not baseline.filing.sheets.filter(source=merged.text).exists():
            drafted = (row.sheet_number for row in baseline.filing.sheets.all())
            after = max((number for number in (*sheets, *drafted) if number < change.number), default=min(sheets))
            write_new_sheet(baseline, after, merged.text, by)


def _write_correction(baseline: FilingBaseline, number: SheetNumber, merged: MergeResult, by: User) -> None:
    text = merged.text or drafting.reserved_text(baseline.before, baseline.before.by_number[number])
    row = write_sheet(baseline, number, text, by)
    row.conflicts = [asdict(conflict) for conflict in merged.conflicts]
    history.save(row, by=by)


def _with_sheets(filing: Filing, sheets: Mapping[SheetNumber, str], by: User) -> Filing:
    store_new_filing(filing, by=by)
    with editing(filing, by=by):
        rows = [
            DraftSheet(filing=filing, number=str(number), sort_key=number.sort_key, source=text)
            for number, text in sheets.items()
        ]
        history.create_all(rows, by=by)
    return filing
