"""Services that queue and carry out a tariff's check runs."""

from dataclasses import replace

from django.contrib.auth.models import User
from django.db import transaction

from apps.core.jobs import JobState
from apps.integrity import rules
from apps.integrity.choices import choices_of
from apps.integrity.export import crash_warning, log_crashes
from apps.integrity.models import CheckRun, Trigger
from apps.integrity.services.findings import reconcile
from apps.looseleaf.dates import long_date
from apps.looseleaf.memo import gc_paused
from apps.tariffs.editions import TariffRecord
from apps.tariffs.models import Tariff
from apps.tariffs.replacements import TariffCopy
from apps.tariffs.services import lock_tariff

_INTERIM_DATE_RULE_PREFIXES = ("check-sheet-", "failed-text", "overtaken-revision")


@transaction.atomic
def request_check(tariff: Tariff, *, by: User, trigger: str = Trigger.BUTTON) -> CheckRun:
    """Have a worker check the tariff, unless a run is waiting, which will see every change so far."""
    run, added = queue_check(tariff, by=by, trigger=trigger)
    if added:
        run.enqueue()
    return run


@transaction.atomic
def queue_check(tariff: Tariff, *, by: User, trigger: str) -> tuple[CheckRun, bool]:
    """The waiting run, and whether it is new. No worker is told: if the caller does not run it, the sweep will."""
    lock_tariff(tariff)
    if waiting := tariff.check_runs.select_for_update().filter(state=JobState.QUEUED).first():
        return waiting, False
    return CheckRun.objects.create(tariff=tariff, requested_by=by, trigger=trigger), True


def check_now(tariff: Tariff, *, by: User, trigger: str = Trigger.BUTTON) -> CheckRun:
    """Check the tariff in this process."""
    with transaction.atomic():
        run, _ = queue_check(tariff, by=by, trigger=trigger)
        run.claim()
    _check(run)
    return run


def run_check(run: CheckRun) -> None:
    """Carry out a queued run. For any other, this does nothing."""
    if run.claim():
        _check(run)


def on_tariff_changed(tariff: Tariff, by: User, **signal: object) -> None:
    request_check(tariff, by=by, trigger=Trigger.IMPORT if tariff.version == 1 else Trigger.CHANGE)
    for replacement in Tariff.objects.filter(issuances__ends=tariff).exclude(pk=tariff.pk).distinct():
        request_check(replacement, by=by, trigger=Trigger.CHANGE)


@gc_paused()
def _check(run: CheckRun) -> None:
    with run.attempt():
        tariff = Tariff.objects.select_related("carrier", "commission").get(pk=run.tariff_id)
        record = TariffRecord(tariff)
        last_day = record.last_day
        # Every sheet on file is checked, but a promotion has not ended while it runs today.
        edition = replace(record.sheets_on(last_day), as_of=tariff.commission.today())
        if old := record.predecessor:
            edition = replace(edition, replaced=TariffCopy(old, tariff).for_checks())
        run.progress(f"Checking {len(edition.sheets):,} sheets")
        report = _with_unsettled_days(rules.check(edition, choices=choices_of(tariff.carrier)), record)
        log_crashes(report, tariff.slug)
        with transaction.atomic():
            run.tariff = lock_tariff(tariff)
            run.finish(
                JobState.CRASHED if report.crashed else JobState.DONE,
                error=crash_warning(report),
                tariff_version=tariff.version,
                as_of=last_day,
                rules=list(report.checked),
                coverage=report.coverage,
                crashed_rules=dict(report.crashed),
                sheet_count=len(edition.sheets),
                # If finding them is what crashed a rule, counting them would crash too.
                reference_count=None if report.crashed else len(edition.references),
                finding_count=len(report.findings),
            )
            # A change made meanwhile has a run of its own, whose findings these must not overwrite.
            if run.tariff.version == tariff.version:
                reconcile(tariff, report, by=run.requested_by)


def _with_unsettled_days(report: rules.Report, record: TariffRecord) -> rules.Report:
    """A suspended or overtaken filing does its harm in the days before everything has taken effect."""
    findings, crashed = {found.identity: found for found in report.findings}, dict(report.crashed)
    for day in record.unsettled_days():
        interim = rules.check(record.sheets_on(day), only=_INTERIM_DATE_RULE_PREFIXES)
        crashed |= interim.crashed
        for found in interim.findings:
            findings.setdefault(found.identity, replace(found, message=f"On {long_date(day)}: {found.message}"))
    checked = tuple(rule for rule in report.checked if rule not in crashed)
    return replace(report, findings=tuple(findings.values()), checked=checked, crashed=crashed)
