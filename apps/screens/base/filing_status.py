"""Where a filing stands, in the words of the screens."""

from dataclasses import dataclass

from django.urls import reverse

from apps.filings.models import Filing, State
from apps.looseleaf.dates import long_date
from apps.looseleaf.effect.outcomes import Force

_STAGES = ("Draft", "In review", "Approved", "Filed", "In effect")
_TONES = {
    Force.IN_FORCE: "good",
    Force.PENDING: "note",
    Force.SUSPENDED: "warning",
    Force.REJECTED: "error",
    Force.WITHDRAWN: "",
}


@dataclass(frozen=True, slots=True)
class Standing:
    label: str
    tone: str  # the class of its tag
    sentence: str
    stages: tuple[str, ...]
    reached: int  # the index of the stage that it is at


def page_url(filing: Filing, anchor: str | None = None, **query: str) -> str:
    return reverse("admin:filings_filing_page", args=[filing.pk], query=query, fragment=anchor)


def standing_of(filing: Filing) -> Standing:
    label = filing.get_state_display()
    if filing.is_open:
        planned = f"Planned to take effect on {long_date(filing.effective)}."
        return Standing(label, "" if filing.state == State.DRAFT else "note", planned, _STAGES, _STAGES.index(label))
    if filing.issuance is None:
        return Standing(label, "", "Withdrawn before it was filed.", ("Draft", label), 1)
    course, today = filing.issuance.course, filing.tariff.commission.today()
    force, day = course.force(today), course.takes_effect
    if day and force is Force.IN_FORCE and day <= today:
        return Standing("In effect", "good", f"Took effect on {long_date(day)}.", _STAGES, 4)
    if day:
        stages = tuple(dict.fromkeys((*_STAGES[:4], label, _STAGES[4])))
        return Standing(label, _TONES[force], f"Takes effect on {long_date(day)}.", stages, stages.index(label))
    since = long_date(course.outcomes[-1].on)
    if course.failed:
        return Standing(label, _TONES[Force(filing.state)], f"{label} as of {since}.", (*_STAGES[:4], label), 4)
    sentence = "Suspended until the commission releases it."
    return Standing(label, "warning", sentence, (*_STAGES[:4], label, _STAGES[4]), 4)
