"""Services that open a filing and change its title, dates and other details."""

from collections.abc import Iterable
from datetime import date

from django.contrib.auth.models import User

from apps.accounts.eventlog import events
from apps.accounts.models import EventKind
from apps.core import history
from apps.filings.composing import compose, sources_of
from apps.filings.models import Filing
from apps.filings.services.access import assignable, require_preparer, require_staff
from apps.filings.services.recompute import editing, lock_filing, recompute_draft
from apps.filings.services.transmittals import refuse_if_used
from apps.looseleaf.dates import refuse_unless_days
from apps.looseleaf.drafting.contents import missing_from_contents
from apps.looseleaf.effect.notice_periods import FilingKind
from apps.looseleaf.refusal import Refused
from apps.tariffs.editions import TariffRecord
from apps.tariffs.models import Tariff
from apps.tariffs.services import lock_tariff, refuse_if_ended

_PLANNING = ("assignee", "due_on")


def open_filing(
    tariff: Tariff, *, by: User, title: str, issued: date | None = None, effective: date | None = None
) -> Filing:
    """Open a draft filing.

    A date that is not given follows the calendar: issued today, and effective as early as is lawful.
    """
    filing = Filing(tariff=tariff)
    _describe(filing, title, issued, effective)
    return store_new_filing(filing, by=by)


@events.atomic()
def store_new_filing(filing: Filing, *, by: User) -> Filing:
    require_preparer(by, filing.tariff.carrier)
    filing.tariff = tariff = lock_tariff(filing.tariff)
    if tariff.archived_on:
        raise Refused(f"{tariff} is archived. Restore it first.")
    filing.opened_by = by
    filing.issued = filing.issued or tariff.commission.today()
    filing.effective = filing.effective or filing.issued
    history.validate(filing)
    history.save(filing, by=by)
    filing.editors.add(by)
    events.log(EventKind.DRAFT, f"Opened the filing “{filing}”", by=by, about=filing)
    recompute_draft(filing, by=by)
    refuse_if_ended(TariffRecord(tariff), filing.effective)
    return filing


def save_details(
    filing: Filing,
    *,
    by: User,
    title: str,
    purpose: str = "",
    issued: date | None = None,
    effective: date | None = None,
    kinds: Iterable[str] = (),
    short_notice_reason: str = "",
    customer_notice_on: date | None = None,
    transmittal: str | None = None,
    issuer: str | None = None,
) -> None:
    """Set all of these. A date or the kinds, if not given, go back to being worked out."""
    with editing(filing, by=by):
        if filing.substitutes:
            if effective not in (None, filing.effective) or transmittal not in (None, filing.transmittal):
                raise Refused(
                    "Substitute sheets keep the effective date and the number of the filing that they correct."
                )
            effective = filing.effective
        _describe(filing, title, issued, effective)
        refuse_unless_days(customer_notice_on)
        filing.purpose, filing.short_notice_reason = purpose.strip(), short_notice_reason.strip()
        filing.customer_notice_on = customer_notice_on
        if transmittal is not None and transmittal.strip() != filing.transmittal:
            filing.transmittal = transmittal.strip()
            refuse_if_used(filing)
        if issuer is not None:
            filing.issuer = "\n".join(filter(None, map(str.strip, issuer.replace("\0", "").splitlines())))
        filing.chosen_kinds = [str(kind) for kind in kinds]
        if unknown := set(filing.chosen_kinds) - set(FilingKind):
            raise Refused(f'"{min(unknown)}" is not a kind of filing. Choose from {", ".join(FilingKind)}.')
        history.validate(filing)


def assign(filing: Filing, *, by: User, assignee: User | None, due_on: date | None = None) -> None:
    """Say who is to see a filing through, and by when. It is no edit, so an approval stands."""
    require_staff(by, filing.tariff.carrier)
    refuse_unless_days(due_on)
    with lock_filing(filing):
        if assignee and assignee != filing.assignee and assignee not in assignable(filing.tariff.carrier):
            raise Refused(f"{assignee} is not a preparer or reviewer for {filing.tariff.carrier}.")
        filing.assignee, filing.due_on = assignee, due_on
        if summary := history.describe_save(filing, "the filing", _PLANNING):
            history.save(filing, by=by, fields=_PLANNING)
            events.log(EventKind.DRAFT, summary, by=by, about=filing)


def strike_entry(filing: Filing, number: object, *, by: User, struck: bool = True) -> None:
    """Take off the check sheet an entry for a sheet that does not exist; or, after all, leave it on."""
    with editing(filing, by=by) as baseline:
        absent = {
            str(entry.sheet) for entry in baseline.before.check_sheet if entry.sheet not in baseline.before.by_number
        }
        if struck and str(number) not in absent:
            raise Refused("Only a sheet that is listed, but is not in the tariff, can be taken off the check sheet.")
        filing.struck = sorted({*filing.struck, str(number)} if struck else {*filing.struck} - {str(number)})


def strike_contents_line(filing: Filing, section: str, *, by: User, struck: bool = True) -> None:
    """Take out of the contents the line for a section that does not exist; or, after all, leave it in."""
    with editing(filing, by=by) as baseline:
        missing = missing_from_contents(compose(baseline, sources_of(filing)).edition)
        if struck and section not in {*filing.struck_sections, *(str(row.section) for row in missing)}:
            raise Refused("Only a section that is listed, but is not in the tariff, can be taken out of the contents.")
        others = {*filing.struck_sections} - {section}
        filing.struck_sections = sorted({*others, section} if struck else others)


def _describe(filing: Filing, title: str, issued: date | None, effective: date | None) -> None:
    refuse_unless_days(issued, effective)
    filing.title = " ".join(title.replace("\0", "").split())
    filing.issued_chosen, filing.effective_chosen = issued is not None, effective is not None
    if issued:
        filing.issued = issued
    if effective:
        filing.effective = effective
