"""The service that notifies preparers of a new error, a first crashed check, or what new rules found."""

from collections import defaultdict
from collections.abc import Iterator

from django.db import transaction
from django.db.models import Max, OuterRef, QuerySet, Subquery
from django.template.defaultfilters import pluralize

from apps.accounts.models import Role
from apps.core.jobs import UNFINISHED, JobState
from apps.integrity.models import CheckRun, Finding, FindingState
from apps.integrity.rules import wording_rules
from apps.portfolio.models import KnownFaults, Notice, NoticeKind
from apps.portfolio.notifications.audience import StaffDirectory
from apps.portfolio.notifications.triggers import PendingNotification
from apps.portfolio.services.notices import post
from apps.tariffs.models import Tariff
from apps.tariffs.services import lock_tariff

_MAX_QUOTED = 3


def post_check_notices() -> None:
    tariffs, staff = Tariff.objects.filter(archived_on=None), StaffDirectory()
    errors: defaultdict[int, set[int]] = defaultdict(set)
    for tariff_id, key in _errors(tariffs).values_list("tariff", "pk"):
        errors[tariff_id].add(key)
    crashed = set(_crashes(tariffs).values_list("tariff", flat=True))
    known = {row.pk: (set(row.errors), row.crashed) for row in KnownFaults.objects.all()}
    for tariff in Tariff.objects.all():
        if (errors[tariff.pk], tariff.pk in crashed) != known.get(tariff.pk, (set(), False)):
            _follow(tariff, staff)
    for tariff in tariffs.filter(pk__in=KnownFaults.objects.filter(wording_is_new=True).values("pk")):
        _tell_of_wording(tariff, staff)


@transaction.atomic
def _tell_of_wording(tariff: Tariff, staff: StaffDirectory) -> None:
    """One notice for all that the rules on wording first find in a tariff that was on record before them."""
    ids, run = {each.id for each in wording_rules()}, lock_tariff(tariff).check_runs.filter(state=JobState.DONE).first()
    if run is None or ids.isdisjoint(run.rules):
        return
    if count := tariff.findings.filter(rule__in=ids, state=FindingState.OPEN).count():
        subject = f"The checks now read the wording, and found {count} thing{pluralize(count)} to look at"
        people = staff.responsible_for(Role.PREPARER, tariff.carrier_id)
        detail = "The tariff has not changed, and no approval is affected."
        post([PendingNotification(f"wording-{tariff.pk}", NoticeKind.CHECK, people, tariff.pk, None, subject, detail)])
    KnownFaults.objects.filter(pk=tariff.pk).update(wording_is_new=False)


@transaction.atomic
def _follow(tariff: Tariff, staff: StaffDirectory) -> None:
    tariff = lock_tariff(tariff)
    known, _ = KnownFaults.objects.get_or_create(tariff=tariff)
    alone = Tariff.objects.filter(pk=tariff.pk, archived_on=None)
    errors, crash = list(_errors(alone).order_by("pk")), _crashes(alone).first()
    people = staff.responsible_for(Role.PREPARER, tariff.carrier_id)
    if not (tariff.is_sample and tariff.version == 1):  # a sample comes with its defects
        old = set(known.errors)
        post(_of_errors(tariff, [error for error in errors if error.pk not in old], people))
    if crash and not known.crashed:
        subject, detail = "A check crashed", "The tariff has not been checked in full. Tell your administrator."
        others = people - {crash.requested_by_id}
        post([PendingNotification(f"crash-{crash.pk}", NoticeKind.CHECK, others, tariff.pk, None, subject, detail)])
    for prefix, stands in (("errors-", errors), ("crash-", crash)):
        if not stands:
            Notice.objects.filter(tariff=tariff, key__startswith=prefix, closed=False).update(closed=True)
    known.errors, known.crashed = [error.pk for error in errors], crash is not None
    known.save()


def _of_errors(tariff: Tariff, errors: list[Finding], people: set[int]) -> Iterator[PendingNotification]:
    """A finding's history says who had the tariff checked, or reopened it. They are not told of it."""
    if not errors:
        return
    last = Finding.history.filter(tariff=tariff).order_by().values("id").annotate(key=Max("pk")).values("key")
    entries = {entry.id: entry for entry in Finding.history.filter(pk__in=last, state=FindingState.OPEN)}
    key = f"errors-{tariff.pk}-{max((entry.pk for entry in entries.values()), default=0)}"
    causers = {finding: entry.history_user_id for finding, entry in entries.items()}
    for user in people:
        if news := [error.message for error in errors if causers.get(error.pk) != user]:
            subject = f"A check found {len(news):,} new error{pluralize(len(news))}"
            rest = [f"And {len(news) - _MAX_QUOTED:,} more."] if len(news) > _MAX_QUOTED else []
            detail = "\n".join([*news[:_MAX_QUOTED], *rest])
            yield PendingNotification(key, NoticeKind.CHECK, {user}, tariff.pk, None, subject, detail)


def _errors(tariffs: QuerySet[Tariff]) -> QuerySet[Finding]:
    return Finding.objects.filter(tariff__in=tariffs, state=FindingState.OPEN, severity="error")


def _crashes(tariffs: QuerySet[Tariff]) -> QuerySet[CheckRun]:
    finished = CheckRun.objects.filter(tariff=OuterRef("pk")).exclude(state__in=UNFINISHED).order_by("-pk")
    last = tariffs.annotate(run=Subquery(finished.values("pk")[:1])).values("run")
    return CheckRun.objects.filter(pk__in=last, state=JobState.CRASHED)
