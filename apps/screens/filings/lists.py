"""The lists of all filings and of one tariff's."""

from datetime import date
from typing import Any

from django import forms
from django.db.models import Case, Count, OrderBy, QuerySet, Value, When, prefetch_related_objects
from django.http import HttpRequest, HttpResponse

from apps.filings.models import UNFILED, DraftSheet, Filing, FilingState
from apps.filings.status import in_present_state
from apps.screens.base.choice_fields import NameChoiceField
from apps.screens.base.filing_status import status_badge
from apps.screens.base.paging import page_by_keys
from apps.screens.base.screen_admin import ScreenAdmin, deny_unless
from apps.screens.base.tariff_context import tariff_context
from apps.tariffs.models import Tariff

PER_PAGE = 50
NOT_FILED = "open"

_PAST_ONES_LAST = Case(When(state=FilingState.IMPORTED, then="effective"), default=Value(date.max)).desc()


class FilingFilter(forms.Form):
    def __init__(self, request: HttpRequest, tariffs: QuerySet[Tariff]) -> None:
        super().__init__(request.GET)
        states = [("", "Any"), (NOT_FILED, "Not yet filed"), *FilingState.choices]
        self.fields["tariff"] = NameChoiceField(tariffs, required=False, empty_label="All")
        self.fields["state"] = forms.ChoiceField(choices=states, required=False, label="Stage")


def all_filings(admin: ScreenAdmin[Filing], request: HttpRequest) -> HttpResponse:
    deny_unless(admin.has_view_or_change_permission(request))
    filings, form = admin.get_queryset(request), FilingFilter(request, admin.visible(request, Tariff))
    if not form.is_valid():
        filings = filings.none()
    if tariff := form.cleaned_data.get("tariff"):
        filings = filings.filter(tariff=tariff)
    if state := form.cleaned_data.get("state"):
        filings = filings.filter(state__in=UNFILED) if state == NOT_FILED else in_present_state(filings, state)
    context = {"form": form, "may_file": admin.has_change_permission(request), **_listed(request, filings)}
    return admin.screen(request, "filings/filings.html", "Filings", **context)


def tariff_filings(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    deny_unless(admin.has_view_or_change_permission(request))
    tariffs = admin.screens_of(Tariff)
    tariff = tariffs.fetch(request, key)
    return tariffs.screen(
        request,
        "filings/of_tariff.html",
        f"Filings of {tariff.carrier.name}",
        **tariff_context(tariffs, request, tariff),
        **_listed(request, admin.get_queryset(request).filter(tariff=tariff), _PAST_ONES_LAST),
    )


def _listed(request: HttpRequest, filings: QuerySet[Filing], *first_by: OrderBy) -> dict[str, Any]:
    page = page_by_keys(filings.order_by(*first_by, "-pk"), PER_PAGE, request.GET.get("p"))
    prefetch_related_objects(shown := list(page), "issuance__outcomes", "steps")
    counts = dict(DraftSheet.objects.filter(filing__in=shown).order_by().values_list("filing").annotate(Count("pk")))
    counts |= dict(
        Filing.objects.filter(pk__in=[row.pk for row in shown if row.is_imported])
        .values_list("pk")
        .annotate(Count("past__revisions"))
    )
    for filing in shown:
        vars(filing)["sheet_count"] = counts.get(filing.pk, 0)
    return {"page": page, "rows": [(filing, status_badge(filing)) for filing in page]}
