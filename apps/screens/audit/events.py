"""The screens of the event log, and the timelines of a tariff, a sheet and a filing."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, reverse

from apps.accounts.access import has_every_role
from apps.accounts.eventlog import events
from apps.accounts.models import Event, EventKind, Verification
from apps.audit import timelines
from apps.audit.access import events_for
from apps.filings.models import Filing
from apps.screens.base.choice_fields import NameChoiceField
from apps.screens.base.forms import DayField
from apps.screens.base.job_admin import PER_PAGE
from apps.screens.base.screen_admin import ScreenAdmin, current_user, deny_unless
from apps.screens.base.tariff_context import tariff_context
from apps.tariffs.models import Tariff


class EventFilter(forms.Form):
    """Each field is named for its lookup, but that of the username ignores letter case."""

    tariff_id = NameChoiceField(Tariff.objects.none(), label="Tariff", required=False, empty_label="Any")
    kind = forms.ChoiceField(label="What", required=False, choices=[("", "Anything"), *EventKind.choices])
    username = forms.CharField(label="Who", required=False)
    at__date__gte = DayField(label="From", required=False)
    at__date__lte = DayField(label="To", required=False)

    def matching(self, rows: QuerySet[Event], tariffs: QuerySet[Tariff]) -> QuerySet[Event]:
        fields: dict[str, Any] = self.fields
        fields["tariff_id"].queryset = tariffs.select_related("carrier", "commission")
        if not self.is_valid():
            return rows.none()
        asked = {name: getattr(value, "pk", value) for name, value in self.cleaned_data.items() if value}
        if who := asked.pop("username", None):
            asked["username__iexact"] = who
        return rows.filter(**asked)


@admin.register(Event)
class EventAdmin(ScreenAdmin[Event]):
    def scope(self, user: User) -> QuerySet[Event]:
        return events_for(user)

    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("tariff/<int:key>/", EventAdmin.of_tariff, "of_tariff"),
            self.route("tariff/<int:key>/sheet/<str:number>/", EventAdmin.of_sheet, "of_sheet"),
            self.route("filing/<int:key>/", EventAdmin.of_filing, "of_filing"),
            *super().get_urls(),
        ]

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        deny_unless(self.has_view_permission(request))
        filters, tariffs = EventFilter(request.GET), self.visible(request, Tariff)
        rows = filters.matching(self.get_queryset(request), tariffs)
        verification = Verification.objects.first()
        problems: list[str] = verification.problems if verification else []
        if problems and not has_every_role(current_user(request)):
            own = tuple(f"{slug}{mark}" for slug in tariffs.values_list("slug", flat=True) for mark in ":,")
            problems = [problem for problem in problems if problem.startswith((*own, "Event"))]
        context = {"filters": filters, "head": events.chain_head(), "verification": verification, "problems": problems}
        return self._listing(request, "audit/events.html", "Event log", rows.reverse(), **context)

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> HttpResponse:
        event = self.fetch(request, object_id)
        page = Paginator(event.seals.all(), 4 * PER_PAGE).get_page(request.GET.get("p"))
        [entry] = timelines.entries([event])
        return self.screen(request, "audit/event.html", str(event), entry=entry, event=event, page=page)

    def of_tariff(self, request: HttpRequest, key: int) -> HttpResponse:
        tariff = get_object_or_404(self.visible(request, Tariff), pk=key)
        rows = self.get_queryset(request).filter(tariff_id=key).reverse()
        context = tariff_context(self.screens_of(Tariff), request, tariff) | {"opts": Tariff._meta}
        return self._listing(request, "audit/tariff_timeline.html", "Timeline", rows, **context)

    def of_sheet(self, request: HttpRequest, key: int, number: str) -> HttpResponse:
        tariff = get_object_or_404(self.visible(request, Tariff), pk=key)
        sheet = get_object_or_404(tariff.sheets, number=number.replace("\0", "?"))
        rows = timelines.of_sheet(self.get_queryset(request), sheet)
        back = reverse("admin:tariffs_tariff_sheet", args=[key, number])
        return self._listing(
            request, "audit/timeline.html", f"Timeline of {sheet}", rows, tariff=tariff, about=sheet, back=back
        )

    def of_filing(self, request: HttpRequest, key: int) -> HttpResponse:
        filing = get_object_or_404(self.visible(request, Filing), pk=key)
        rows = self.get_queryset(request).filter(filing_id=key)
        context = {"tariff": filing.tariff, "filing": filing, "back": reverse("admin:filings_filing_page", args=[key])}
        return self._listing(request, "audit/timeline.html", f"Timeline of “{filing}”", rows, about=filing, **context)

    def _listing(
        self, request: HttpRequest, template: str, title: str, rows: QuerySet[Event], **context: Any
    ) -> HttpResponse:
        page = Paginator(rows, PER_PAGE).get_page(request.GET.get("p"))
        return self.screen(request, template, title, page=page, entries=timelines.entries(page), **context)
