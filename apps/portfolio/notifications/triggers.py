"""The notifications that are due now. They are derived from the record, so none can be missed."""

from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

from django.db.models import Max, QuerySet
from django.utils import timezone
from django.utils.text import Truncator

from apps.accounts.models import Role
from apps.filings.models import Action, Filing, FilingState, Step
from apps.looseleaf.dates import long_date
from apps.portfolio.models import NoticeKind
from apps.portfolio.notifications.audience import StaffDirectory
from apps.portfolio.notifications.milestones import Milestone, MilestoneKind, in_preparation, on_record, replies_due
from apps.tariffs.models import Tariff

NEAR_DAYS = 7


class PendingNotification(NamedTuple):
    """A notification that some people should have, with the key that keeps it from being sent twice."""

    key: str
    kind: NoticeKind
    people: set[int]
    tariff_id: int
    filing_id: int | None
    subject: str
    detail: str = ""


def last_steps(filings: QuerySet[Filing]) -> QuerySet[Step]:
    last = Step.objects.filter(filing__in=filings).order_by().values("filing").annotate(key=Max("pk")).values("key")
    return Step.objects.filter(pk__in=last)


def review_notifications(filings: QuerySet[Filing], staff: StaffDirectory) -> Iterator[PendingNotification]:
    steps = last_steps(filings.filter(state__in=(FilingState.DRAFT, FilingState.IN_REVIEW), tariff__archived_on=None))
    for step in steps.select_related("by", "filing__tariff__carrier").prefetch_related("filing__editors"):
        filing, carrier = step.filing, step.filing.tariff.carrier
        editors, who = frozenset(user.pk for user in filing.editors.all()), step.by.get_full_name() or step.by.username
        if step.action == Action.SUBMIT:
            people = staff.responsible_for(Role.REVIEWER, carrier.pk, editors if carrier.second_person else frozenset())
            kind, subject, detail = NoticeKind.REVIEW, "Review wanted", f"Sent for review by {who}."
        elif step.action == Action.RETURN:
            people = staff.with_role(Role.PREPARER, carrier.pk) & editors
            kind, subject, detail = NoticeKind.RETURN, "Returned", f"Returned to draft by {who}. {step.reason}".strip()
        else:
            continue
        people -= {step.by_id}
        yield PendingNotification(
            f"step-{step.pk}", kind, people, filing.tariff_id, filing.pk, f"{subject}: {filing}", detail
        )


def date_notifications(staff: StaffDirectory) -> Iterator[PendingNotification]:
    filings, since = Filing.objects.all(), timezone.localdate() - timedelta(2)  # a commission's day may lag ours
    coming = [stone for stone in on_record(filings, Tariff.objects.all(), since) if stone.days_away >= 0]
    deadlines = [stone for stone in in_preparation(filings) if not stone.planned]
    near = [stone for stone in (*coming, *deadlines, *replies_due(filings)) if stone.days_away <= NEAR_DAYS]
    ending = {(stone.filing, stone.day) for stone in near if stone.due is MilestoneKind.SUSPENSION_END}
    edited = Filing.editors.through.objects.filter(filing__in=[stone.filing for stone in near if stone.filing])
    editors: dict[int | None, set[int]] = {}
    for filing, user in edited.values_list("filing", "user"):
        editors.setdefault(filing, set()).add(user)
    for stone in near:
        if stone.due is MilestoneKind.EFFECTIVE and (stone.filing, stone.day) in ending:
            continue  # the end of its suspension says so
        carrier, key = stone.tariff.carrier_id, stone.filing.pk if stone.filing else None
        own = staff.with_role(Role.PREPARER, carrier) & editors.get(key, set())
        people = staff.responsible_for(Role.PREPARER, carrier) | own
        staffed = staff.with_role(Role.PREPARER, carrier) | staff.with_role(Role.REVIEWER, carrier)
        if stone.filing and (assignee := stone.filing.assignee_id) and assignee in staffed:
            people = {assignee} if stone.due is MilestoneKind.DUE else people | {assignee}
        subject = f"{stone.due}, {long_date(stone.day)}: {stone.title}"
        yield PendingNotification(
            f"{stone.name}-{stone.day}", NoticeKind.DATE, people, stone.tariff.pk, key, subject, _why(stone)
        )


def _why(stone: Milestone) -> str:
    filing = stone.filing
    if stone.request:
        return Truncator(stone.request.text).chars(200)
    if filing and filing.substitutes_id and stone.due is not MilestoneKind.DUE:
        return "After that, the sheets that they correct take effect."
    if filing and stone.due is MilestoneKind.FILE_BY:
        return f"Filed later, it cannot take effect on {long_date(filing.effective)} on full notice."
    if (
        filing
        and filing.issuance
        and stone.due is MilestoneKind.SUSPENSION_END
        and (day := filing.issuance.timeline.takes_effect)
    ):
        return f"Unless the commission acts, it takes effect on {long_date(day)}."
    return ""
