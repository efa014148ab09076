"""The state machine of a filing: which steps are allowed, and `advance`, which takes one."""

from collections.abc import Callable, Iterable
from datetime import date
from typing import Any

from django.contrib.auth.models import User
from django.core.files.base import File

from apps.accounts import access
from apps.core import history
from apps.filings.models import OUTCOME_STATES, UNFILED, Action, Filing, FilingState, Step
from apps.filings.services import outcomes, review
from apps.filings.services.access import OWN_WORK, may_prepare, may_review
from apps.filings.services.attachments import attach
from apps.filings.services.checking import check_now, is_fresh
from apps.filings.services.edit_log import log_step
from apps.filings.services.recompute import lock_filing, refresh_if_stale
from apps.looseleaf.dates import refuse_unless_days
from apps.looseleaf.refusal import Refused

_LIVE = (FilingState.FILED, FilingState.ACCEPTED, FilingState.RELEASED, FilingState.DEFERRED, FilingState.SUSPENDED)

# Each action: the states that it starts from, the one that it always leads to, and what it must do or refuse.
_MOVES: dict[Action, tuple[tuple[FilingState, ...], FilingState | None, Callable[[Filing, Step], None] | None]] = {
    Action.SUBMIT: ((FilingState.DRAFT,), FilingState.IN_REVIEW, review.submit),
    Action.APPROVE: ((FilingState.IN_REVIEW,), FilingState.APPROVED, review.approve),
    Action.RETURN: ((FilingState.IN_REVIEW, FilingState.APPROVED), FilingState.DRAFT, None),
    Action.FILE: ((FilingState.APPROVED,), FilingState.FILED, review.file),
    Action.ACCEPT: (
        (FilingState.FILED, FilingState.RELEASED, FilingState.DEFERRED, FilingState.SUSPENDED),
        FilingState.ACCEPTED,
        outcomes.accept,
    ),
    Action.SUSPEND: (_LIVE, FilingState.SUSPENDED, outcomes.suspend),
    Action.RELEASE: ((FilingState.SUSPENDED,), FilingState.RELEASED, outcomes.release),
    Action.DEFER: (_LIVE, FilingState.DEFERRED, outcomes.defer),
    Action.REJECT: (_LIVE, FilingState.REJECTED, outcomes.reject),
    Action.WITHDRAW: ((*UNFILED, *_LIVE), FilingState.WITHDRAWN, outcomes.withdraw),
    Action.CORRECT: (tuple(OUTCOME_STATES.values()), None, outcomes.correct),
}
_CHECKED = (Action.SUBMIT, Action.APPROVE, Action.FILE)
_NEW_DATE = {Action.SUSPEND: "until", Action.DEFER: "effective", Action.FILE: "effective"}


def next_actions(filing: Filing, user: User) -> list[Action]:
    """What this user can ask for now. The checks may still refuse it."""
    return [
        action
        for action, move in _MOVES.items()
        if filing.state in move[0]
        and not (_is_for_its_filing(filing, action) or _permission_error(filing, action, user))
    ]


def advance(filing: Filing, action: str, *, by: User, on: date | None = None, **details: Any) -> Filing:
    """Take one step, which applies from `on`.

    Any step takes `reason`, `docket` and `attachments`. `suspend` takes `until`, the first day after the suspension.
    `defer` needs `effective`; `file` takes a later one, for a filing that goes out late.
    With `version`, the step is refused if the filing is no longer the one that the user looked at.
    A filing that is no longer what was approved is not filed: it goes back to draft, and that is refused too.
    """
    access.clear_role_cache(by)
    if action not in Action.values:
        raise Refused(f'"{action}" is not something that can be done to a filing. Use {", ".join(Action.values)}.')
    step = _step(filing, Action(action), by, on, details)
    attachments: Iterable[File[bytes]] = details.pop("attachments", ())
    seen = details.pop("version", None)
    if details:
        raise Refused(f'"{action}" takes no "{min(details)}".')
    if action in _CHECKED:
        _prepare(filing, Action(action), by)
    returned = None
    with lock_filing(filing):
        _refuse_unless_allowed(filing, Action(action), by)
        if seen is not None and str(seen) != str(filing.version):
            raise Refused("The filing has changed since you opened it. Look it over again first.")
        try:
            _take(filing, step, attachments)
        except review.NotAsApproved as refusal:
            returned = refusal  # raised once the return to draft is committed
    if returned:
        raise returned
    return filing


def correct_outcome(filing: Filing, *, by: User, reason: str) -> Filing:
    """Void a filing's latest outcome, which stays on record. A draft that was withdrawn is a draft again."""
    return advance(filing, Action.CORRECT, by=by, reason=reason)


def _take(filing: Filing, step: Step, attachments: Iterable["File[bytes]"]) -> None:
    _, leads_to, carry_out = _MOVES[Action(step.action)]
    if carry_out:
        carry_out(filing, step)
    step.on = step.on or filing.tariff.commission.today()
    step.save()
    if step.action == Action.APPROVE:
        review.record_approval(filing, step)
    stays_suspended = step.action == Action.DEFER and filing.state == FilingState.SUSPENDED
    filing.state = FilingState.SUSPENDED if stays_suspended else leads_to or filing.state
    filing.docket = step.docket or filing.docket
    history.save(filing, by=step.by, reason=step.get_action_display())
    log_step(filing, step)
    for file in attachments:
        attach(step, file, by=step.by)


def _step(filing: Filing, action: Action, by: User, on: date | None, details: dict[str, Any]) -> Step:
    until = details.pop(_NEW_DATE[action], None) if action in _NEW_DATE else None
    refuse_unless_days(on, until)
    reason, docket = (str(details.pop(name, None) or "").replace("\0", "").strip() for name in ("reason", "docket"))
    step = Step(filing=filing, action=action, by=by, until=until, reason=reason, docket=docket)
    vars(step)["on"] = on  # each action has a default of its own
    return step


def _prepare(filing: Filing, action: Action, by: User) -> None:
    """The slow part, done before the tariff is locked."""
    filing.refresh_from_db()
    _refuse_unless_allowed(filing, action, by)
    refresh_if_stale(filing, by=by)
    filing.refresh_from_db()
    if not is_fresh(filing):
        check_now(filing, by=by)


def _refuse_unless_allowed(filing: Filing, action: Action, by: User) -> None:
    if filing.state not in _MOVES[action][0]:
        if action == Action.CORRECT:
            raise Refused("No outcome of this filing is on record, so there is none to correct.")
        last = filing.steps.last()
        why = f" {last.reason}" if last and last.action == Action.RETURN and last.reason else ""
        state = "a draft" if filing.state == FilingState.DRAFT else filing.get_state_display().lower()
        raise Refused(f"This filing is {state}, so it cannot be {action.label.lower()}.{why}")
    if _is_for_its_filing(filing, action):
        raise Refused(f"Substitute sheets stand or fall with “{filing.substitutes}”. Record this on that filing.")
    if bar := _permission_error(filing, action, by):
        raise Refused(bar)


def _is_for_its_filing(filing: Filing, action: Action) -> bool:
    """Whether it is an outcome that would move a date, which substitute sheets cannot have by themselves."""
    return bool(filing.substitutes_id and filing.issuance_id) and action not in (Action.ACCEPT, Action.CORRECT)


def _permission_error(filing: Filing, action: Action, user: User) -> str:
    """Why this user may not take this action, or an empty string."""
    carrier = filing.tariff.carrier
    if action == Action.APPROVE:
        if not may_review(user, carrier):
            return f"Only a reviewer for {carrier} can approve a filing."
        if carrier.second_person and filing.editors.filter(pk=user.pk).exists():
            return OWN_WORK
    elif not (may_prepare(user, carrier) or (action == Action.RETURN and may_review(user, carrier))):
        return f"Only a preparer for {carrier} can do this."
    return ""
