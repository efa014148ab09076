"""A filing's status, worded for the screens."""

from dataclasses import dataclass

from django.urls import reverse

from apps.filings.models import Filing, FilingState
from apps.looseleaf.dates import long_date
from apps.looseleaf.effect.outcomes import EffectStatus

_STAGES = ("Draft", "In review", "Approved", "Filed", "In effect")
_TONES = {
    EffectStatus.IN_EFFECT: "good",
    EffectStatus.PENDING: "note",
    EffectStatus.SUSPENDED: "warning",
    EffectStatus.REJECTED: "error",
    EffectStatus.WITHDRAWN: "",
}


@dataclass(frozen=True, slots=True)
class StatusBadge:
    """A filing's status as shown: a label, a sentence and its place among the stages."""

    label: str
    tone: str  # the class of its tag
    sentence: str
    stages: tuple[str, ...]
    reached: int  # the index of the stage that it is at


def filing_url(filing: Filing, anchor: str | None = None, **query: str) -> str:
    return reverse("admin:filings_filing_page", args=[filing.pk], query=query, fragment=anchor)


def status_badge(filing: Filing) -> StatusBadge:
    label = filing.get_state_display()
    if filing.is_open:
        planned = f"Planned to take effect on {long_date(filing.effective)}."
        return StatusBadge(
            label, "" if filing.state == FilingState.DRAFT else "note", planned, _STAGES, _STAGES.index(label)
        )
    if filing.issuance is None:
        return StatusBadge(label, "", "Withdrawn before it was filed.", ("Draft", label), 1)
    timeline, today = filing.issuance.timeline, filing.tariff.commission.today()
    status, day = timeline.status_on(today), timeline.takes_effect
    if day and status is EffectStatus.IN_EFFECT and day <= today:
        return StatusBadge("In effect", "good", f"Took effect on {long_date(day)}.", _STAGES, 4)
    if day:
        stages = tuple(dict.fromkeys((*_STAGES[:4], label, _STAGES[4])))
        return StatusBadge(label, _TONES[status], f"Takes effect on {long_date(day)}.", stages, stages.index(label))
    since = long_date(timeline.outcomes[-1].on)
    if timeline.failed:
        return StatusBadge(
            label, _TONES[EffectStatus(filing.state)], f"{label} as of {since}.", (*_STAGES[:4], label), 4
        )
    sentence = "Suspended until the commission releases it."
    return StatusBadge(label, "warning", sentence, (*_STAGES[:4], label, _STAGES[4]), 4)
