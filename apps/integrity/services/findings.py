"""Services that store, waive and reopen findings."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import User
from django.utils import timezone

from apps.accounts import access
from apps.accounts.eventlog import events
from apps.accounts.eventlog.seals import text_seal
from apps.accounts.models import EventKind
from apps.core import history
from apps.integrity import rules
from apps.integrity.models import Finding, FindingState
from apps.looseleaf.refusal import Refused
from apps.tariffs.models import Tariff
from apps.tariffs.services import lock_tariff

DESCRIPTION = ("rule", "severity", "subject", "message", "sheet_number", "revision", "quote", "offset", "cause", "fix")
STANDING = ("state", "waiver_reason", "waived_by", "waived_at")


@events.atomic()
def waive(finding: Finding, reason: str, *, by: User) -> None:
    """Accept a finding as it is. It stays waived for as long as the checks keep finding it."""
    if not reason.strip():
        raise Refused("Give the reason for waiving this finding. Auditors will read it.")
    _require(finding, FindingState.OPEN, "waived", by)
    finding.state = FindingState.WAIVED
    finding.waiver_reason, finding.waived_by, finding.waived_at = reason.strip(), by, timezone.now()
    history.save(finding, by=by, reason="Waived")
    _log("Waived", finding, by)


@events.atomic()
def waive_all(findings: Iterable[Finding], reason: str, *, by: User) -> None:
    """Waive them all for one reason, or none."""
    for finding in sorted(findings, key=lambda finding: (finding.tariff_id, finding.pk)):
        waive(finding, reason, by=by)


@events.atomic()
def reopen(finding: Finding, *, by: User) -> None:
    _require(finding, FindingState.WAIVED, "reopened", by)
    history.save(_unwaived(finding, FindingState.OPEN), by=by, reason="Reopened")
    _log("Reopened", finding, by)


def reconcile(tariff: Tariff, report: rules.Report, *, by: User) -> None:
    """Bring the stored findings into line with a report. The caller holds the tariff's lock."""
    now = timezone.now()
    stored = {finding.identity: finding for finding in _following_renumbered(list(tariff.findings.all()), report)}
    new, again = [], []
    for found in report.findings:
        described = _describe(found)
        finding = stored.pop(found.identity, None)
        if finding is None:
            new.append(Finding(tariff=tariff, identity=found.identity, first_seen=now, last_seen=now, **described))
        elif finding.state == FindingState.CLOSED or any(getattr(finding, k) != v for k, v in described.items()):
            for name, value in described.items():
                setattr(finding, name, value)
            again.append(finding if finding.state == FindingState.WAIVED else _unwaived(finding, FindingState.OPEN))
    # A rule that crashed has not said that anything is fixed.
    fixed = [
        _unwaived(finding, FindingState.CLOSED)
        for finding in stored.values()
        if finding.state != FindingState.CLOSED and finding.rule not in report.crashed
    ]
    history.create_all(new, by=by, reason="Found")
    history.update_all(again, DESCRIPTION + STANDING, by=by, reason="Found again")
    history.update_all(fixed, STANDING, by=by, reason="No longer found")
    tariff.findings.exclude(state=FindingState.CLOSED).exclude(rule__in=list(report.crashed)).update(last_seen=now)


def _following_renumbered(stored: list[Finding], report: rules.Report) -> list[Finding]:
    """Give each finding on a sheet whose number was corrected its new identity, so that it keeps any waiver."""

    def place(rule: str, revision: int | None, subject: str, number: str) -> tuple[object, ...]:
        return rule, revision, "" if subject == number else subject

    numbers = {found.sheet.key: str(found.sheet.number) for found in report.findings if found.sheet}
    identities = defaultdict(list)
    for found in report.findings:
        if sheet := found.sheet:
            identities[place(found.rule, sheet.key, found.subject, str(sheet.number))].append(found.identity)
    moved = {}
    for row in sorted(stored, key=lambda row: row.pk):
        same = identities[place(row.rule, row.revision_id, row.subject, row.sheet_number)]
        if same and row.state != FindingState.CLOSED and numbers[row.revision_id] != row.sheet_number:
            moved[same.pop(0)] = row
    for row in (row for row in stored if row.identity in moved or row in moved.values()):
        row.identity = f"former {row.pk}"  # out of the way, since two sheets may have changed places
        Finding.objects.filter(pk=row.pk).update(identity=row.identity)
    for identity, row in moved.items():
        row.identity = identity
        Finding.objects.filter(pk=row.pk).update(identity=identity)
    return stored


def _describe(found: rules.Finding) -> dict[str, Any]:
    return {
        "rule": found.rule,
        "severity": found.severity.value,
        "subject": found.subject,
        "message": found.message,
        "sheet_number": str(found.sheet.number) if found.sheet else "",
        "revision_id": found.sheet.key if found.sheet else None,
        "quote": found.quote,
        "offset": found.offset,
        "cause": found.cause,
        "fix": found.fix.summary if found.fix else "",
    }


def _require(finding: Finding, state: FindingState, action: str, by: User) -> None:
    access.require_role(by, access.CAN_CHECK, lock_tariff(finding.tariff).carrier)
    finding.refresh_from_db()
    if finding.state != state:
        raise Refused(f"This finding is {finding.state}, so it cannot be {action}.")


def _log(action: str, finding: Finding, by: User) -> None:
    page, summary = finding.revision, f"{action} a finding: {finding.message}"
    seals = [text_seal(str(page), finding.sheet_number, page.text)] if page else []
    events.log(EventKind.WAIVER, summary, by=by, about=finding.tariff, reason=finding.waiver_reason, seals=seals)


def _unwaived(finding: Finding, state: FindingState) -> Finding:
    finding.state = state
    finding.waiver_reason, finding.waived_by, finding.waived_at = "", None, None
    return finding
