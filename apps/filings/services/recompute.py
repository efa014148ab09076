"""The locking of a filing, and the recomputing of its draft after an edit or a change to the record."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib.auth.models import User
from django.db.models import Q

from apps.accounts.eventlog import events
from apps.core import history
from apps.core.jobs import JobState
from apps.filings.baseline import FilingBaseline
from apps.filings.composing import Composition, compose, sources_of
from apps.filings.models import UNFILED, Action, DraftSheet, Filing, FilingCheck, FilingState, Step
from apps.filings.services.access import require_preparer
from apps.filings.services.edit_log import DraftEdit, log_step
from apps.filings.services.rebasing import follow_replaced, rebase, watch_citations
from apps.looseleaf.effect.notice_periods import governing_period
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.refusal import Refused
from apps.tariffs.cache import cached_record
from apps.tariffs.models import Tariff
from apps.tariffs.services import lock_tariff


@contextmanager
def lock_filing(filing: Filing) -> Iterator[None]:
    """A transaction with the filing as stored and its tariff locked. On failure the object is put back too."""
    try:
        with events.atomic():
            if filing.replaces:
                lock_tariff(filing.replaces)  # first, as its own filings do
            tariff = lock_tariff(filing.tariff)
            filing.refresh_from_db()
            filing.tariff = tariff
            yield
    except Refused:
        filing.refresh_from_db()
        raise


@contextmanager
def editing(filing: Filing, *, by: User, reason: str = "It was edited.") -> Iterator[FilingBaseline]:
    """The context of every edit. It checks the role and locks; afterward it undoes any approval and recomputes."""
    require_preparer(by, filing.tariff.carrier)
    refresh_if_stale(filing, by=by)
    with lock_filing(filing):
        if not filing.is_open:
            raise Refused(f"This filing is {filing.get_state_display().lower()}, so it can no longer be changed.")
        if is_stale(filing):  # another filing got in before the lock was taken
            recompute_draft(filing, by=by)
        baseline, edit = FilingBaseline(filing, cached_record(filing.tariff)), DraftEdit.of(filing)
        yield baseline
        details = edit.details()
        filing.editors.add(by)
        return_to_draft(filing, by, reason)
        recompute_draft(filing, by=by)
        edit.log(details, by)


def refresh_if_stale(filing: Filing, *, by: User) -> None:
    """Bring an open filing up to date with the record and the calendar, if it is not."""
    if is_stale(Filing.objects.select_related("tariff__commission").get(pk=filing.pk)):
        cached_record(filing.tariff)  # read before the lock is taken, so that nobody waits for it
        with lock_filing(filing):
            if is_stale(filing):
                recompute_draft(filing, by=by)


def is_stale(filing: Filing) -> bool:
    issue_date_passed = filing.follows_today and filing.issued != filing.tariff.commission.today()
    return filing.is_open and (filing.tariff_version != filing.record_version or issue_date_passed)


def on_tariff_changed(tariff: Tariff, by: User, **signal: object) -> None:
    for filing in Filing.objects.filter(Q(tariff=tariff) | Q(ends=tariff), state__in=UNFILED):
        refresh_if_stale(filing, by=by)


def recompute_draft(filing: Filing, *, by: User) -> Composition:
    """Derive the draft's sheets, dates and kinds again, and store them. The caller is inside `lock_filing`."""
    record, record_changed = cached_record(filing.tariff), filing.tariff_version != filing.record_version
    if filing.replaces and record_changed:
        _return_for(filing, by, follow_replaced(FilingBaseline(filing, record), filing.replaces, by))
    # The changes set the effective date, and that date sets what the changes are made to.
    for _ in range(3):
        baseline = FilingBaseline(filing, record)
        _return_for(filing, by, rebase(baseline, by))
        composition = compose(baseline, sources_of(filing))
        settled = filing.issued, filing.effective, filing.kinds
        filing.suggested_kinds = [kind.value for kind in composition.suggested_kinds]
        _set_dates(baseline)
        if settled == (filing.issued, filing.effective, filing.kinds):
            break
    _store(filing, composition, by)
    if not filing.whole_tariff:
        _return_for(filing, by, watch_citations(baseline, composition, by, after_a_filing=record_changed))
    filing.version, filing.tariff_version = filing.version + 1, filing.record_version
    history.save(filing, by=by)
    queue_draft_check(filing, by=by)
    return composition


def queue_draft_check(filing: Filing, *, by: User) -> FilingCheck:
    """Queue a check of the draft, unless one is waiting, which will see every change so far."""
    if waiting := filing.checks.select_for_update().filter(state=JobState.QUEUED).first():
        return waiting
    check = FilingCheck.objects.create(filing=filing, requested_by=by)
    check.enqueue()
    return check


def return_to_draft(filing: Filing, by: User, reason: str) -> None:
    """Undo any review or approval, with a step that gives the reason. The caller saves the filing."""
    if filing.state != FilingState.DRAFT:
        filing.state = FilingState.DRAFT
        today = filing.tariff.commission.today()
        log_step(filing, Step.objects.create(filing=filing, action=Action.RETURN, by=by, on=today, reason=reason))


def _return_for(filing: Filing, by: User, reasons: list[str]) -> None:
    if reasons:
        return_to_draft(filing, by, reasons[0])


def _set_dates(baseline: FilingBaseline) -> None:
    filing, commission = baseline.filing, baseline.filing.tariff.commission
    if filing.state != FilingState.DRAFT:
        return  # what a reviewer sees stays put
    if not filing.issued_chosen:
        filing.issued = commission.today()
    if not filing.effective_chosen:
        filed_on = filing.issued if filing.issued_chosen else commission.filing_day()
        earliest = governing_period(filing.tariff.notices(filing.kinds)).earliest(filed_on)
        # A correction or a replacement that came before the filings on file would itself be out of order.
        filing.effective = max([earliest, *(baseline.pending(earliest) if filing.mends else ())])
        if filing.replaces:
            filing.effective = max(filing.effective, cached_record(filing.replaces).last_filing_effective or earliest)


def _store(filing: Filing, composition: Composition, by: User) -> None:
    rows: dict[SheetNumber, DraftSheet] = {}
    for row in filing.sheets.order_by("-automatic"):
        if row.sheet_number in rows:
            history.delete(rows[row.sheet_number], by=by)  # a sheet by hand has taken an automatic one's number
        rows[row.sheet_number] = row
    added: list[DraftSheet] = []
    altered: list[DraftSheet] = []
    for sheet in composition.sheets:
        row = rows.pop(sheet.number) if sheet.number in rows else DraftSheet(filing=filing, automatic=True)
        worked_out = sheet.revision or 0, sheet.cancels, sheet.text, sheet.previous.key if sheet.previous else None
        if row.pk is None or worked_out != (row.revision, row.cancels, row.text, row.base_id):
            row.sheet_number = sheet.number
            row.revision, row.cancels, row.text, row.base_id = worked_out
            (altered if row.pk else added).append(row)
    history.create_all(added, by=by)
    history.update_all(altered, ["revision", "cancels", "text", "base"], by=by)
    for row in rows.values():
        history.delete(row, by=by)
