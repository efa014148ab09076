"""A filing's outcomes that stand, and its state on a day. `Filing.state` is only the last thing recorded."""

from collections.abc import Iterable

from django.db.models import Q, QuerySet
from django.utils import timezone

from apps.filings.models import OUTCOME_STATES, Action, Filing, FilingState, Step
from apps.looseleaf.dates import long_date
from apps.looseleaf.effect.outcomes import EffectStatus


def standing_outcomes(filing: Filing) -> list[Step]:
    """The steps that record an outcome, in order, without those that were voided."""
    return standing_among(filing.steps.all())


def standing_among(steps: Iterable[Step]) -> list[Step]:
    standing: list[Step] = []
    for step in steps:
        if step.action == Action.CORRECT:
            standing.pop()
        elif step.action in OUTCOME_STATES:
            standing.append(step)
    return standing


def voided_steps(filing: Filing) -> list[Step]:
    standing = standing_outcomes(filing)
    return [step for step in filing.steps.all() if step.action in OUTCOME_STATES and step not in standing]


def describe_step(step: Step) -> str:
    until = f" until {long_date(step.until)}" if step.until else ""
    return f"{step.get_action_display()} on {long_date(step.on)}{until}"


def state_after(outcomes: Iterable[Step]) -> FilingState:
    """The state in which these outcomes leave a filed filing. A deferral does not end a suspension."""
    state = FilingState.FILED
    for step in outcomes:
        if not (step.action == Action.DEFER and state == FilingState.SUSPENDED):
            state = OUTCOME_STATES[Action(step.action)]
    return state


def present_state(filing: Filing) -> FilingState:
    """Its state today, which leaves out an outcome that is still to come and a suspension that has ended."""
    if filing.issuance and filing.substitutes:
        return present_state(filing.substitutes)
    if filing.issuance is None or filing.state == FilingState.FILED:
        return FilingState(filing.state)
    today = filing.tariff.commission.today()
    status = filing.issuance.timeline.status_on(today)
    if status not in (EffectStatus.PENDING, EffectStatus.IN_EFFECT):
        return FilingState(status.value)
    return state_after(step for step in standing_outcomes(filing) if step.on <= today and step.action != Action.SUSPEND)


def present_status(filing: Filing) -> str:
    """`present_state` in words, or "In effect"."""
    today = filing.tariff.commission.today()
    in_effect = filing.issuance and filing.issuance.timeline.status_on(today) is EffectStatus.IN_EFFECT
    return "In effect" if in_effect else str(present_state(filing).label)


def in_present_state(filings: QuerySet[Filing], state: str) -> QuerySet[Filing]:
    """Those whose `present_state` is this one."""
    coming = Step.objects.filter(action__in=OUTCOME_STATES, on__gte=timezone.localdate()).values("filing")
    unsure = filings.filter(Q(state=FilingState.SUSPENDED) | Q(pk__in=coming) | Q(substitutes__isnull=False))
    states = {filing.pk: present_state(filing) for filing in unsure.prefetch_related("steps", "issuance__outcomes")}
    keys = [key for key, present in states.items() if present == state]
    return filings.filter((Q(state=state) & ~Q(pk__in=unsure.values("pk"))) | Q(pk__in=keys))
