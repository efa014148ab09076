"""The outcomes of a filing at the commission. Each applies from its own date, and rewrites no earlier day."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum


class OutcomeKind(StrEnum):
    SUSPENDED = "suspended"
    RELEASED = "released"
    DEFERRED = "deferred"
    REJECTED = "rejected"
    WITHDRAWN = "withdrawn"


class EffectStatus(StrEnum):
    """Whether a filing is in effect on one day and, if not, why."""

    PENDING = "not yet in effect"
    IN_EFFECT = "in effect"
    SUSPENDED = "suspended"
    REJECTED = "rejected"
    WITHDRAWN = "withdrawn"
    DISPLACED = "displaced by a substitute"  # of one revision, never of a whole filing


@dataclass(frozen=True, slots=True)
class Outcome:
    """A suspension, release, deferral, rejection or withdrawal, with its dates."""

    kind: OutcomeKind
    on: date
    until: date | None = None  # the first day after a suspension, or the effective date after a deferral


@dataclass(frozen=True, slots=True)
class FilingTimeline:
    """A filing's printed effective date, and its outcomes in order."""

    effective: date
    outcomes: tuple[Outcome, ...] = ()

    @property
    def failed(self) -> bool:
        return any(outcome.kind in (OutcomeKind.REJECTED, OutcomeKind.WITHDRAWN) for outcome in self.outcomes)

    @property
    def due(self) -> date:
        """The effective date, as last deferred."""
        deferrals = (outcome.until for outcome in self.outcomes if outcome.kind is OutcomeKind.DEFERRED)
        return max([self.effective, *filter(None, deferrals)])

    @property
    def change_dates(self) -> set[date]:
        """The only days on which its status can change."""
        return {self.effective, *(day for outcome in self.outcomes for day in (outcome.on, outcome.until) if day)}

    @property
    def takes_effect(self) -> date | None:
        """The day from which it stays in effect, if it does."""
        first = None
        for day in sorted(self.change_dates):
            first = (first or day) if self.status_on(day) is EffectStatus.IN_EFFECT else None
        return first

    def status_on(self, on: date) -> EffectStatus:
        effective, suspended = self.effective, False
        for outcome in self.outcomes:
            if outcome.on > on:
                break
            match outcome.kind:
                case OutcomeKind.REJECTED | OutcomeKind.WITHDRAWN:
                    return EffectStatus(outcome.kind.value)
                case OutcomeKind.SUSPENDED:
                    suspended = outcome.until is None or on < outcome.until
                case OutcomeKind.RELEASED:
                    suspended = False
                case OutcomeKind.DEFERRED:
                    effective = outcome.until or effective
        if suspended:
            return EffectStatus.SUSPENDED
        return EffectStatus.IN_EFFECT if effective <= on else EffectStatus.PENDING


@dataclass(frozen=True, slots=True)
class TariffEnding:
    """How a whole tariff came to an end."""

    kind: str  # replaced, withdrawn or cancelled
    on: date
    docket: str = ""
