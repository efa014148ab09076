"""The dates that staff must not miss. The desk, the notices and the calendar all take them from here."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum

from django.db.models import Count, F, Q, QuerySet
from django.template.defaultfilters import pluralize
from django.urls import reverse

from apps.filings.models import UNFILED, Filing, FilingState, StaffRequest
from apps.looseleaf.effect.outcomes import EffectStatus, FilingTimeline, OutcomeKind
from apps.tariffs.models import Outcome, SheetRevision, Tariff


class MilestoneKind(StrEnum):
    """A kind of date. Its member names are stored in notice keys and calendar UIDs, so do not rename them."""

    FILE_BY = "Last day to file"
    EFFECTIVE = "Takes effect"
    SUSPENSION_END = "Suspension ends"
    REPLY_DUE = "Reply to staff due"
    DUE = "Filing due"


@dataclass(frozen=True, slots=True)
class Milestone:
    """One date of a filing or a tariff."""

    due: MilestoneKind
    day: date
    title: str
    tariff: Tariff
    filing: Filing | None = None  # None for sheets that were imported before their effective date
    request: StaffRequest | None = None

    @property
    def name(self) -> str:
        """A key for it, which stays the same when a filing's date moves."""
        about = f"filing-{self.filing.pk}" if self.filing else f"tariff-{self.tariff.pk}-{self.day}"
        about = f"request-{self.request.pk}" if self.request else about
        return f"{self.due.name.lower()}-{about}"

    @property
    def planned(self) -> bool:
        """Whether it is an effective date that has not gone to the commission."""
        return self.due is MilestoneKind.EFFECTIVE and self.filing is not None and self.filing.is_open

    @property
    def days_away(self) -> int:
        return (self.day - self.tariff.commission.today()).days

    @property
    def path(self) -> str:
        if self.filing:
            return reverse(
                "admin:filings_filing_page", args=[self.filing.pk], fragment="requests" if self.request else None
            )
        return reverse("admin:tariffs_tariff_page", args=[self.tariff.pk], query={"as_of": self.day})


def with_dates(filings: QuerySet[Filing]) -> QuerySet[Filing]:
    """The filings, with everything that their dates are worked out from."""
    joined = filings.select_related("tariff__carrier", "issuance")  # the few commissions are shared, not joined
    return joined.prefetch_related("issuance__outcomes", "tariff__commission__notice_rules")


def has_floating_date(filing: Filing) -> bool:
    """Whether a draft's effective date is not yet chosen.

    Until staff choose a draft's effective date it moves on each day, and there is no deadline to miss.
    """
    if filing.substitutes and filing.substitutes.issuance:  # nor is there while their filing has no day to take effect
        return filing.substitutes.issuance.timeline.takes_effect is None
    return filing.state == FilingState.DRAFT and not filing.effective_chosen


def with_dates_since(day: date) -> Q:
    """Filed filings that have a date on or after this day."""
    later = Outcome.objects.filter(Q(on__gte=day) | Q(until__gte=day)).values("issuance")
    return Q(issuance__effective__gte=day) | Q(issuance__in=later)


def suspension_end(timeline: FilingTimeline) -> date | None:
    """The first day after the last suspension, if it has an end and nothing cuts it short."""
    ends = [outcome.until for outcome in timeline.outcomes if outcome.kind is OutcomeKind.SUSPENDED]
    end = ends[-1] if ends else None
    return end if end and timeline.status_on(end - timedelta(1)) is EffectStatus.SUSPENDED else None


def on_record(filings: QuerySet[Filing], tariffs: QuerySet[Tariff], since: date) -> list[Milestone]:
    """The dates of what has been filed, soonest first."""
    tariffs = tariffs.filter(archived_on=None)
    filed = with_dates(filings.filter(with_dates_since(since), tariff__in=tariffs, substitutes=None))
    found = [*(stone for filing in filed for stone in _of_filed(filing)), *_imported(tariffs, since)]
    return sorted((stone for stone in found if stone.day >= since), key=lambda stone: (stone.day, stone.name))


def in_preparation(filings: QuerySet[Filing]) -> Iterator[Milestone]:
    """The dates of unfiled filings.

    A last day to file stands, even when it has passed, until the filing is filed or given another.
    """
    for filing in with_dates(filings.filter(state__in=UNFILED, tariff__archived_on=None)):
        days = {MilestoneKind.DUE: filing.due_on}
        if not has_floating_date(filing):
            days[MilestoneKind.FILE_BY] = filing.file_by
            days[MilestoneKind.EFFECTIVE] = None if filing.substitutes_id else filing.effective
        yield from (Milestone(due, day, filing.title, filing.tariff, filing) for due, day in days.items() if day)


def unanswered(filings: QuerySet[Filing]) -> QuerySet[StaffRequest]:
    """The requests of commission staff that await a reply, those due soonest first."""
    requests = StaffRequest.objects.filter(filing__in=filings.filter(tariff__archived_on=None), replied_on=None)
    joined = requests.select_related("filing__tariff__carrier", "filing__tariff__commission")
    return joined.order_by(F("due_on").asc(nulls_last=True), "pk")


def replies_due(filings: QuerySet[Filing]) -> Iterator[Milestone]:
    for request in unanswered(filings):
        if request.due_on:
            filing = request.filing
            yield Milestone(MilestoneKind.REPLY_DUE, request.due_on, filing.title, filing.tariff, filing, request)


def _of_filed(filing: Filing) -> Iterator[Milestone]:
    if filing.issuance:
        timeline = filing.issuance.timeline
        for due, day in (
            (MilestoneKind.SUSPENSION_END, suspension_end(timeline)),
            (MilestoneKind.EFFECTIVE, timeline.takes_effect),
        ):
            if day:
                yield Milestone(due, day, filing.title, filing.tariff, filing)


def _imported(tariffs: QuerySet[Tariff], since: date) -> Iterator[Milestone]:
    revisions = SheetRevision.objects.filter(sheet__tariff__in=tariffs, issuance=None, effective__gte=since)
    counts = list(revisions.order_by().values_list("sheet__tariff", "effective").annotate(Count("pk")))
    by_key = tariffs.select_related("carrier", "commission").in_bulk({key for key, _, _ in counts})
    for key, day, count in counts:
        if day and (tariff := by_key.get(key)):
            title = f"{count:,} imported {tariff.sheet_word.lower()}{pluralize(count)}"
            yield Milestone(MilestoneKind.EFFECTIVE, day, title, tariff)
