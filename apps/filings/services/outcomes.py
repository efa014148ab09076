"""Services that record a filed filing's outcome: accepted, suspended, deferred, rejected or withdrawn.

The caller is inside `lock_filing`.
"""

from datetime import date

from apps.filings.models import Action, Filing, Step
from apps.looseleaf.dates import long_date
from apps.looseleaf.effect.outcomes import EffectStatus, FilingTimeline, OutcomeKind
from apps.looseleaf.refusal import Refused
from apps.tariffs.services import record_outcome


def accept(filing: Filing, step: Step) -> None:
    """Record an acceptance. Acceptance moves no date: a filed sheet takes effect unless something stops it."""
    if _dated(filing, step).status_on(step.on) is EffectStatus.SUSPENDED:
        raise Refused("The filing is still suspended on that day. Record its release first.")


def suspend(filing: Filing, step: Step) -> None:
    _dated(filing, step)
    if step.until and step.until <= step.on:
        raise Refused(f"The suspension must end after {long_date(step.on)}, when it begins.")
    _record(filing, step, OutcomeKind.SUSPENDED)


def release(filing: Filing, step: Step) -> None:
    _dated(filing, step)
    _record(filing, step, OutcomeKind.RELEASED)


def defer(filing: Filing, step: Step) -> None:
    timeline = _dated(filing, step)
    effective = timeline.due
    if step.until is None or step.until <= max(effective, step.on):
        raise Refused(f"Give the new effective date, which must be after {long_date(max(effective, step.on))}.")
    if effective < step.on and timeline.status_on(step.on) is EffectStatus.IN_EFFECT:
        raise Refused(f"The filing is already in effect on {long_date(step.on)}, so it cannot be deferred then.")
    _record(filing, step, OutcomeKind.DEFERRED)


def reject(filing: Filing, step: Step) -> None:
    _dated(filing, step)
    _record(filing, step, OutcomeKind.REJECTED)


def withdraw(filing: Filing, step: Step) -> None:
    """Withdraw a filing. A draft that is withdrawn never reached the record, and uses up no revision number."""
    if filing.issuance:
        _dated(filing, step)
        _record(filing, step, OutcomeKind.WITHDRAWN)


def _dated(filing: Filing, step: Step) -> FilingTimeline:
    """Settle the step's day, which cannot be before the last that changed anything."""
    assert filing.issuance is not None
    last = filing.steps.exclude(action__in=[Action.SUBMIT, Action.APPROVE, Action.RETURN, Action.ACCEPT]).last()
    earliest = last.on if last else date.min
    step.on = step.on or max(filing.tariff.commission.today(), earliest)
    if last and step.on < earliest:
        raise Refused(
            f"The filing was {last.get_action_display().lower()} on {long_date(earliest)}. Give no earlier date."
        )
    return filing.issuance.timeline


def _record(filing: Filing, step: Step, kind: OutcomeKind) -> None:
    assert filing.issuance is not None
    record_outcome(filing.issuance, kind, on=step.on, until=step.until, by=step.by)
