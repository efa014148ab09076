"""The event log entries of a filing's edits and steps."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.contrib.auth.models import User

from apps.accounts.eventlog import events
from apps.accounts.eventlog.seals import SealedModel, seals_of, text_seal
from apps.accounts.models import EventKind, Seal
from apps.core import history
from apps.filings.models import Action, DraftSheet, Filing, Package, Step
from apps.filings.status import describe_step, standing_among
from apps.looseleaf.dates import long_date

_DETAILS = (
    *("title", "purpose", "issued", "effective", "chosen_kinds", "short_notice_reason"),
    *("customer_notice_on", "transmittal", "struck", "struck_sections", "issuer"),
    *("package_parts", "reasons", "exhibit_edits"),
)
_STEPS = {
    Action.SUBMIT: (EventKind.REVIEW, "Sent the filing for review"),
    Action.RETURN: (EventKind.REVIEW, "Returned the filing to draft"),
    Action.APPROVE: (EventKind.APPROVAL, "Approved the filing"),
    Action.FILE: (EventKind.FILING, "Recorded it as filed on {on}, to take effect on {effective}"),
    Action.ACCEPT: (EventKind.OUTCOME, "Recorded its acceptance on {on}"),
    Action.SUSPEND: (EventKind.OUTCOME, "Recorded its suspension from {on}{until}"),
    Action.RELEASE: (EventKind.OUTCOME, "Recorded its release on {on}"),
    Action.DEFER: (EventKind.OUTCOME, "Recorded on {on} that it is deferred{until}"),
    Action.REJECT: (EventKind.OUTCOME, "Recorded its rejection on {on}"),
    Action.WITHDRAW: (EventKind.OUTCOME, "Withdrew the filing on {on}"),
    Action.CORRECT: (EventKind.OUTCOME, "Voided the entry “{voided}”"),
}
_MAX_NAMED = 6


@dataclass(frozen=True, slots=True)
class DraftEdit:
    """A draft as it stood before an edit, from which the edit's log entry is written."""

    filing: Filing
    before: dict[int, DraftSheet]

    @classmethod
    def of(cls, filing: Filing) -> "DraftEdit":
        return cls(filing, _by_hand(filing))

    def details(self) -> str:
        """A description of the changes to the filing's details. Call it before the filing is saved."""
        return history.describe_save(self.filing, "the filing", _DETAILS)

    def log(self, details: str, by: User) -> None:
        before, after = self.before, _by_hand(self.filing)
        written = [row for key, row in after.items() if key not in before or before[key].source != row.source]
        added = [row for row in written if row.pk not in before and row.base_id is None]
        dropped = [row for key, row in before.items() if key not in after]
        doings = {"Edited": [row for row in written if row not in added], "Added": added, "Took out": dropped}
        parts = [f"{verb} {self._names(rows)}" for verb, rows in doings.items() if rows]
        if summary := ". ".join(filter(None, [*parts, details])):
            events.log(EventKind.DRAFT, summary, by=by, about=self.filing, seals=_texts([*written, *dropped]))

    def _names(self, rows: list[DraftSheet]) -> str:
        if len(rows) > _MAX_NAMED:
            return f"{len(rows):,} sheets"
        return ", ".join(self.filing.tariff.style.name(row.sheet_number) for row in rows)


def log_step(filing: Filing, step: Step) -> None:
    kind, wording = _STEPS[Action(step.action)]
    until = f" until {long_date(step.until)}" if step.until else ""
    voided = describe_step(_voided_by(step)) if step.action == Action.CORRECT else ""
    summary = wording.format(on=long_date(step.on), effective=long_date(filing.effective), until=until, voided=voided)
    summary += ", as its own editor" if step.own_work else ""
    summary += f", under docket {step.docket}" if step.docket else ""
    seen = _texts(filing.sheets.all()) if step.action in (Action.SUBMIT, Action.APPROVE) else []
    seals = [*seals_of(_written(filing, step)), *seen]
    events.log(kind, summary, by=step.by, about=filing, reason=step.reason, seals=seals)


def _written(filing: Filing, step: Step) -> Iterator[SealedModel]:
    """What this step put on record."""
    yield step
    if step.action == Action.APPROVE:
        yield step.approval
    elif filing.issuance and step.action == Action.FILE:
        yield from (filing, filing.issuance, Package.objects.get(filing=filing), *filing.issuance.revisions.all())
        yield from filing.enclosures.all()
    elif filing.issuance and (_voided_by(step) if step.action == Action.CORRECT else step).action != Action.ACCEPT:
        yield filing.issuance.outcomes.latest("pk")


def _voided_by(step: Step) -> Step:
    return standing_among(step.filing.steps.filter(pk__lt=step.pk))[-1]


def _by_hand(filing: Filing) -> dict[int, DraftSheet]:
    return {row.pk: row for row in filing.sheets.filter(automatic=False)}


def _texts(rows: Iterable[DraftSheet]) -> list[Seal]:
    return [text_seal(str(row), row.number, row.text) for row in rows]
