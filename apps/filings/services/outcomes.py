"""Services that record a filed filing's outcome: accepted, suspended, deferred, rejected or withdrawn.

The caller is inside `lock_filing`.
"""

from datetime import date

from django.contrib.auth.models import User
from django.db.models import Max

from apps.filings.models import UNFILED, Action, Filing, FilingState, Step
from apps.filings.status import standing_outcomes, state_after
from apps.looseleaf.dates import long_date
from apps.looseleaf.effect.outcomes import EffectStatus, FilingTimeline, OutcomeKind
from apps.looseleaf.refusal import Refused
from apps.tariffs.editions import TariffRecord
from apps.tariffs.models import Tariff
from apps.tariffs.services import archive, record_outcome, restore, void_outcome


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
    due = _dated(filing, step).due
    substituted = filing.substitutions.aggregate(last=Max("issuance__filed_on"))["last"]
    if substituted and max(step.on, due) < substituted:
        raise Refused(f"Substitute sheets were filed on {long_date(substituted)}, and cannot take effect before that.")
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
    elif _is_only_a_draft(filing.tariff) and not filing.tariff.archived_on:
        others = filing.tariff.filings.filter(state__in=UNFILED).exclude(pk=filing.pk)
        if not others.exists():
            archive(filing.tariff, by=step.by)  # or it would stay on every list, with nothing in it


def revive_unfiled_tariff(tariff: Tariff, by: User) -> None:
    """Bring back a new tariff that was archived when its draft was withdrawn."""
    if tariff.archived_on and _is_only_a_draft(tariff):
        restore(tariff, by=by)


def correct(filing: Filing, step: Step) -> None:
    """Void the last outcome, as if it had never been recorded. Its step and this one both stay."""
    if not step.reason:
        raise Refused("Say what the mistake was. Auditors will read it.")
    *earlier, voided = standing_outcomes(filing)
    if filing.issuance is None:
        filing.state = FilingState.DRAFT
        revive_unfiled_tariff(filing.tariff, step.by)
        return
    if filing.ends and filing.issuance.timeline.failed:
        refuse_if_ended_twice(filing.ends)
    if voided.action != Action.ACCEPT:
        void_outcome(filing.issuance, by=step.by)
    filing.state = state_after(earlier)
    filing.docket = next((each.docket for each in reversed(earlier) if each.docket), filing.issuance.docket)


def refuse_if_ended_twice(tariff: Tariff) -> None:
    if endings := TariffRecord(tariff).endings:
        since = long_date(endings[0].timeline.due)
        raise Refused(f"{tariff} is already {endings[0].ending} as of {since}. A tariff can end only once.")


def refuse_unless_pending(filing: Filing, on: date | None = None) -> None:
    """Refuse substitute sheets for a filing that has failed, or has taken effect by a day (by default, today)."""
    if filing.issuance is None:
        raise Refused("Only a filing that was filed from here takes substitute sheets. A draft is simply edited.")
    timeline, on = filing.issuance.timeline, on or filing.tariff.commission.today()
    if timeline.failed:
        raise Refused(
            f"“{filing}” is {filing.get_state_display().lower()}, so it takes no substitute sheets. Refile it."
        )
    days = (day for day in timeline.change_dates if day <= on and timeline.status_on(day) is EffectStatus.IN_EFFECT)
    if since := min(days, default=None):
        raise Refused(
            f"“{filing}” took effect on {long_date(since)}, so it is too late for substitute sheets. "
            "Make the change in a new filing."
        )


def _is_only_a_draft(tariff: Tariff) -> bool:
    return not tariff.sheets.exists()


def _dated(filing: Filing, step: Step) -> FilingTimeline:
    """Settle the step's day, which cannot be before the last that changed anything."""
    assert filing.issuance is not None
    changes = [each for each in standing_outcomes(filing) if each.action != Action.ACCEPT]
    last = changes[-1] if changes else filing.steps.filter(action=Action.FILE).last()
    earliest = last.on if last else date.min
    step.on = step.on or max(filing.tariff.commission.today(), earliest)
    if last and step.on < earliest:
        raise Refused(
            f"The filing was {last.get_action_display().lower()} on {long_date(earliest)}. Give no earlier date."
            + " If that entry is a mistake, correct it first." * bool(changes)
        )
    return filing.issuance.timeline


def _record(filing: Filing, step: Step, kind: OutcomeKind) -> None:
    assert filing.issuance is not None
    record_outcome(filing.issuance, kind, on=step.on, until=step.until, by=step.by)
