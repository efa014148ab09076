"""A filing's status, worded for the screens."""

from dataclasses import dataclass

from django.urls import reverse

from apps.filings.models import Filing, FilingState
from apps.filings.status import present_status
from apps.looseleaf.dates import long_date
from apps.looseleaf.effect.outcomes import EffectStatus, FilingTimeline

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
    label = present_status(filing)
    if filing.is_open:
        planned = f"Planned to take effect on {long_date(filing.effective)}."
        return StatusBadge(
            label, "" if filing.state == FilingState.DRAFT else "note", planned, _STAGES, _STAGES.index(label)
        )
    if filing.is_imported:
        return StatusBadge(label, "inferred", f"Made elsewhere. Effective {long_date(filing.effective)}.", (label,), 0)
    if filing.issuance is None:
        return StatusBadge(label, "", "Withdrawn before it was filed.", ("Draft", label), 1)
    timeline, today = filing.issuance.timeline, filing.tariff.commission.today()
    status, day = timeline.status_on(today), timeline.takes_effect
    coming = "".join(
        f" {each.kind.capitalize()} as of {long_date(each.on)}." for each in timeline.outcomes if each.on > today
    )
    if status is EffectStatus.IN_EFFECT:
        since = FilingTimeline(timeline.effective, tuple(each for each in timeline.outcomes if each.on <= today))
        return StatusBadge(
            label, "good", f"Took effect on {long_date(since.takes_effect or today)}.{coming}", _STAGES, 4
        )
    if status in (EffectStatus.REJECTED, EffectStatus.WITHDRAWN):
        sentence = f"{label} as of {long_date(timeline.outcomes[-1].on)}."
        return StatusBadge(label, _TONES[status], sentence, (*_STAGES[:4], label), 4)
    if day:
        sentence = f"{coming} Takes effect on {long_date(day)}."
    else:
        sentence = coming if timeline.failed else f"{coming} Suspended until the commission releases it."
    stages = tuple(dict.fromkeys((*_STAGES[:4], label, _STAGES[4])))
    return StatusBadge(label, _TONES[status], sentence.strip(), stages, stages.index(label))
