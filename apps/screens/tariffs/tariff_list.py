"""The screen that lists tariffs, with their counts of findings."""

from collections import defaultdict

from django.core.paginator import Paginator
from django.db.models import Count, Max
from django.http import HttpRequest, HttpResponse

from apps.accounts.access import CAN_EDIT_TARIFF, carriers_for
from apps.filings.models import Filing
from apps.intake.models import Upload
from apps.integrity.models import CheckRun, Finding, FindingState
from apps.looseleaf.effect.outcomes import EffectStatus
from apps.screens.base.job_admin import any_running
from apps.screens.base.screen_admin import ScreenAdmin, current_user, deny_unless
from apps.tariffs.models import Issuance, Tariff

PER_PAGE = 25


def tariff_list(admin: ScreenAdmin[Tariff], request: HttpRequest) -> HttpResponse:
    deny_unless(admin.has_view_or_change_permission(request))
    everything = admin.get_queryset(request)
    archived, search = "archived" in request.GET, request.GET.get("q", "").replace("\0", "").strip()
    shown, _ = admin.get_search_results(request, everything.filter(archived_on__isnull=not archived), search)
    page = Paginator(shown, PER_PAGE).get_page(request.GET.get("p"))
    tariffs = list(page)

    runs = admin.visible(request, CheckRun)
    latest = runs.filter(tariff__in=tariffs).order_by().values("tariff").annotate(key=Max("pk")).values("key")
    last_runs = {run.tariff_id: run for run in runs.filter(pk__in=latest)}
    findings = admin.visible(request, Finding).filter(tariff__in=tariffs, state=FindingState.OPEN)
    counts: defaultdict[int, dict[str, int]] = defaultdict(dict)
    for tariff, severity, count in findings.order_by().values_list("tariff", "severity").annotate(Count("pk")):
        counts[tariff][severity] = count

    ends = Issuance.objects.filter(ends__in=tariffs).select_related("tariff__commission").prefetch_related("outcomes")
    endings = {
        row.ends_id: row.ending
        for row in ends
        if row.timeline.status_on(row.tariff.commission.today()) is EffectStatus.IN_EFFECT
    }
    samples = everything.filter(is_sample=True, archived_on=None)

    return admin.screen(
        request,
        "tariffs/tariff_list.html",
        "Archived tariffs" if archived else "Tariffs",
        page=page,
        rows=[(tariff, last_runs.get(tariff.pk), counts[tariff.pk], endings.get(tariff.pk)) for tariff in tariffs],
        search=search,
        archived=archived,
        archived_count=everything.exclude(archived_on=None).count(),
        has_samples=samples.exists(),
        may_archive_samples=samples.filter(carrier__in=carriers_for(current_user(request), CAN_EDIT_TARIFF)).exists(),
        may_start=admin.admin_of(Filing).has_change_permission(request),
        may_upload=admin.admin_of(Upload).has_add_permission(request),
        waiting=any_running(*last_runs.values()),
    )
