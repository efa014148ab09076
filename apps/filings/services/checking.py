"""Services that check a draft, as the tariff that it would leave, and waive its errors."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from zlib import crc32

from django.contrib.auth.models import User

from apps.accounts.eventlog import events
from apps.accounts.models import EventKind
from apps.core import history
from apps.core.db import BATCH
from apps.core.jobs import JobState
from apps.filings.composing import composition_of
from apps.filings.models import DraftFinding, Filing, FilingCheck, Waiver
from apps.filings.services.access import require_staff
from apps.filings.services.recompute import editing, lock_filing, queue_draft_check
from apps.integrity import rules
from apps.integrity.choices import choices_of
from apps.integrity.export import crash_warning, log_crashes
from apps.looseleaf.memo import gc_paused
from apps.looseleaf.refusal import Refused
from apps.tariffs.cache import cached_record
from apps.tariffs.replacements import TariffCopy

# On a drafted sheet, these count as new even if the cancelled revision had them too.
_ALWAYS_NEW_RULE_PREFIXES = ("symbol-", "revision-sequence", "date-order", "moved-note", "sheet-overflow")


def request_check(filing: Filing, *, by: User) -> FilingCheck:
    require_staff(by, filing.tariff.carrier)
    with lock_filing(filing):
        return queue_draft_check(filing, by=by)


def check_now(filing: Filing, *, by: User) -> FilingCheck:
    """Check in this process."""
    with lock_filing(filing):
        check = queue_draft_check(filing, by=by)
        check.claim()
    _check(check)
    return check


def run_check(check: FilingCheck) -> None:
    """Carry out a queued check. For any other, this does nothing."""
    if check.claim():
        _check(check)


def is_fresh(filing: Filing) -> bool:
    """Whether the stored findings are those of the filing, the record and the notice rules as they are now."""
    return filing.checks.filter(state=JobState.DONE, looked_at=_fingerprint(filing)).exists()


def blocking_errors(filing: Filing) -> list[DraftFinding]:
    """The errors that this filing introduces, and that nobody has waived."""
    waived = {(waiver.identity, waiver.message) for waiver in filing.waivers.all()}
    errors = (found for found in filing.findings.all() if found.introduced and found.severity == rules.Severity.ERROR)
    return [error for error in errors if (error.identity, error.message) not in waived]


def waive(filing: Filing, identity: str, reason: str, *, by: User) -> Waiver:
    with editing(filing, by=by):
        error = next((error for error in blocking_errors(filing) if error.identity == identity), None)
        if error is None:
            raise Refused("That finding no longer stops this filing, so there is nothing to waive.")
        if not reason.strip():
            raise Refused("Give the reason for filing with this error. The reviewer and auditors will read it.")
        waiver = Waiver(filing=filing, identity=identity, message=error.message, reason=reason.strip(), by=by)
        events.log(EventKind.WAIVER, f"Waived an error: {error.message}", by=by, about=filing, reason=waiver.reason)
        return history.save(waiver, by=by)


def unwaive(filing: Filing, identity: str, *, by: User) -> None:
    with editing(filing, by=by):
        for waiver in filing.waivers.filter(identity=identity):
            history.delete(waiver, by=by)
            events.log(EventKind.WAIVER, f"Took back a waiver: {waiver.message}", by=by, about=filing)


def _fingerprint(filing: Filing) -> str:
    notices = filing.tariff.notices(filing.kinds)
    rules_seen = (f"{notice.days}{notice.confirmed:d}{notice.customer_notice:d}" for notice in notices)
    carrier = filing.tariff.carrier
    chosen = " ".join([carrier.accepted_words, *carrier.rules_turned_off]).encode()
    return ":".join(
        [str(filing.version), str(filing.record_version), *rules_seen, *[f"{crc32(chosen):x}"] * bool(chosen)]
    )


@gc_paused()
def _check(check: FilingCheck) -> None:
    with check.attempt():
        filing = Filing.objects.select_related("tariff__carrier", "tariff__commission").get(pk=check.filing_id)
        looked_at, edition = _fingerprint(filing), composition_of(filing, cached_record(filing.tariff)).edition
        if not filing.is_open or (draft := edition.draft) is None:
            check.finish()  # it was filed meanwhile, and keeps the findings that it was filed with
            return
        if filing.replaces:
            edition = replace(edition, replaced=TariffCopy(filing.replaces, filing.tariff).for_checks())
        report = rules.check(edition, choices=choices_of(filing.tariff.carrier))
        # The tariff as it stands only tells old faults from new, so a rule that found none need not look at it.
        broken = tuple({found.rule for found in report.findings})
        baseline = rules.check(draft.before, only=broken, each_finding=True)
        log_crashes(report, f"filing {filing.pk}")
        with lock_filing(filing):
            state = JobState.CRASHED if report.crashed else JobState.DONE
            check.finish(state, looked_at=looked_at, error=crash_warning(report), coverage=report.coverage)
            if filing.is_open and looked_at == _fingerprint(filing):
                filing.findings.all().delete()
                DraftFinding.objects.bulk_create(_rows(filing, report, baseline), batch_size=BATCH)


def _rows(filing: Filing, report: rules.Report, baseline: rules.Report) -> Iterator[DraftFinding]:
    on_file = {found.identity for found in baseline.findings}
    # A defect that has only moved to another sheet is still the old defect.
    still_there = {found.identity for found in report.findings}
    moved = Counter((old.rule, old.subject) for old in baseline.findings if old.identity not in still_there)
    for found in report.findings:
        is_old = found.identity in on_file
        if not is_old and moved[found.rule, found.subject]:
            moved[found.rule, found.subject] -= 1
            is_old = True
        is_own = bool(found.sheet and found.sheet.drafted and found.rule.startswith(_ALWAYS_NEW_RULE_PREFIXES))
        yield DraftFinding(
            filing=filing,
            identity=found.identity,
            rule=found.rule,
            severity=found.severity.value,
            subject=found.subject,
            message=found.message,
            sheet_number=str(found.sheet.number) if found.sheet else "",
            quote=found.quote,
            offset=found.offset,
            introduced=is_own or not is_old,
        )
