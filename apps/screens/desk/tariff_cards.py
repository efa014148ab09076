"""The desk's cards on tariffs: coming dates, findings, checks and samples."""

from collections.abc import Iterator

from django.contrib.auth.models import User
from django.db.models import Count, Exists, OuterRef, QuerySet, Subquery
from django.template.defaultfilters import pluralize
from django.urls import reverse

from apps.accounts.access import CAN_CHECK, has_role
from apps.core.jobs import JobState
from apps.integrity.models import STALE, CheckRun, Finding, FindingState
from apps.portfolio.notifications.milestones import Milestone, MilestoneKind
from apps.portfolio.notifications.triggers import NEAR_DAYS
from apps.screens.base.links import finding_url, tariff_url
from apps.screens.desk.cards import Card, CardItem, relative_day
from apps.tariffs.models import Sheet, Tariff

SOON_DAYS = 30


def date_cards(milestones: list[Milestone]) -> Iterator[Card]:
    soon = [stone for stone in milestones if 0 <= stone.days_away <= SOON_DAYS]
    for name, title, due in (
        ("suspensions", "Suspensions about to end", MilestoneKind.SUSPENSION_END),
        ("effective", "Taking effect soon", MilestoneKind.EFFECTIVE),
    ):
        yield Card(name, title, [stone for stone in soon if stone.due is due], _dated)


def finding_cards(tariffs: QuerySet[Tariff]) -> Iterator[Card]:
    findings = Finding.objects.filter(tariff__in=tariffs, state=FindingState.OPEN)
    counted = tariffs.filter(findings__state=FindingState.OPEN, findings__severity="error")
    by_state = counted.values_list("commission__state").annotate(errors=Count("pk"))
    by_state = by_state.order_by("-errors", "commission__state")
    states = " · ".join(f"{state} {count:,}" for state, count in by_state) if len(by_state) > 1 else ""
    faulty = counted.annotate(errors=Count("findings")).order_by("-errors", *Tariff._meta.ordering or ())
    yield Card("errors", "Tariffs with open errors", faulty, lambda tariff: _faulty(tariff, tariff.errors), states)
    ended = findings.filter(rule="promotion-ended").select_related("tariff__carrier", "tariff__commission")
    yield Card("promotions", "Promotions that have ended", ended.order_by("pk"), _ended)


def check_card(tariffs: QuerySet[Tariff], user: User) -> Card:
    """The card of checks that are not up to date. A tariff that has never been filed has nothing to check."""
    latest = CheckRun.objects.filter(tariff=OuterRef("pk")).order_by("-pk").values("pk")[:1]
    on_file = tariffs.filter(Exists(Sheet.objects.filter(tariff=OuterRef("pk"))))
    sound = CheckRun.objects.filter(pk=OuterRef("run"), state=JobState.DONE, tariff_version=OuterRef("version"))
    on_file = on_file.annotate(run=Subquery(latest)).exclude(Exists(sound))
    keys = on_file.values("run")
    runs = CheckRun.objects.filter(pk__in=keys).select_related("tariff").defer("rules", "crashed_rules", "coverage")
    status = {run.tariff_id: run.status for run in runs}
    rows = [tariff for tariff in on_file if status.get(tariff.pk) in (None, STALE, JobState.CRASHED)]

    def item(tariff: Tariff) -> CardItem:
        tone = status.get(tariff.pk, "")
        post = (
            reverse("admin:tariffs_tariff_check", args=[tariff.pk])
            if has_role(user, CAN_CHECK, tariff.carrier_id)
            else ""
        )
        tag = tone.capitalize() or "Never checked"
        return CardItem(
            str(tariff.carrier), tariff_url(tariff.pk), _place(tariff), "", tag, tone, post and "Check", post
        )

    return Card("checks", "Checks that are not up to date", rows, item)


def sample_card(tariffs: QuerySet[Tariff]) -> Card:
    def item(tariff: Tariff) -> CardItem:
        return CardItem(str(tariff.carrier), tariff_url(tariff.pk), _place(tariff))

    lead = "These belong to invented carriers. Some have defects for you to find."
    return Card("samples", "Sample tariffs", tariffs.filter(is_sample=True), item, lead)


def _dated(stone: Milestone) -> CardItem:
    day = relative_day(stone.day, stone.tariff)
    tone = "warning" if stone.days_away <= NEAR_DAYS else "note"
    return CardItem(stone.title, stone.path, stone.tariff, tag=day.capitalize(), tone=tone)


def _faulty(tariff: Tariff, count: int) -> CardItem:
    url = reverse("admin:integrity_finding_changelist", query={"tariff": tariff.pk, "severity": "error"})
    return CardItem(str(tariff.carrier), url, _place(tariff), tag=f"{count:,} error{pluralize(count)}", tone="error")


def _ended(finding: Finding) -> CardItem:
    return CardItem(finding.message, finding_url(finding), finding.tariff)


def _place(tariff: Tariff) -> str:
    return ", ".join(filter(None, (tariff.commission.state, tariff.designation)))
