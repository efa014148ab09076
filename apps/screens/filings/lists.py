"""The lists of all filings and of one tariff's, and their export."""

from datetime import date
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Case, Count, OrderBy, Q, QuerySet, Value, When, prefetch_related_objects
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect

from apps.audit.exports.tables import ExportTable
from apps.core.db import BATCH
from apps.filings.models import UNFILED, DraftSheet, Filing, FilingState
from apps.filings.status import in_present_state
from apps.screens.base.choice_fields import NameChoiceField
from apps.screens.base.downloads import FORMS, table_download
from apps.screens.base.filing_status import status_badge
from apps.screens.base.forms import DayField
from apps.screens.base.paging import page_by_keys
from apps.screens.base.screen_admin import ScreenAdmin, current_user, deny_unless
from apps.screens.base.tariff_context import tariff_context
from apps.tariffs.models import Tariff

PER_PAGE = 50
NOT_FILED = "open"

_PAST_ONES_LAST = Case(When(state=FilingState.IMPORTED, then="effective"), default=Value(date.max)).desc()
_DATES = {"": "effective", "filed": "issuance__filed_on", "due": "due_on"}
_SEARCHED = (
    *("title", "purpose", "docket", "transmittal", "tariff__designation", "tariff__carrier__name"),
    *("assignee__username", "assignee__first_name", "assignee__last_name"),
)
_COLUMNS = (
    *("title", "carrier", "commission", "tariff", "stage", "transmittal", "docket", "assignee", "due_on"),
    *("filed_on", "issued", "effective", "takes_effect"),
)


class FilingFilter(forms.Form):
    q = forms.CharField(
        label="Search",
        required=False,
        max_length=200,
        widget=forms.TextInput({"placeholder": "Title, docket, assignee"}),
    )
    tariff = NameChoiceField(Tariff.objects.none(), required=False, empty_label="All")
    state = forms.ChoiceField(
        choices=[("", "Any"), (NOT_FILED, "Not yet filed"), *FilingState.choices], required=False, label="Stage"
    )
    dated = forms.ChoiceField(
        choices=[("", "Effective"), ("filed", "Filed"), ("due", "Due")], required=False, label="Date"
    )
    first = DayField(label="From", required=False)
    last = DayField(label="To", required=False)

    def __init__(self, request: HttpRequest, tariffs: QuerySet[Tariff]) -> None:
        super().__init__(request.GET)
        fields: dict[str, Any] = self.fields
        fields["tariff"].queryset = tariffs

    def matching(self, filings: QuerySet[Filing]) -> QuerySet[Filing]:
        if not self.is_valid():
            return filings.none()
        asked, day = self.cleaned_data, _DATES[self.cleaned_data["dated"]]
        conditions = {"tariff": asked["tariff"], f"{day}__gte": asked["first"], f"{day}__lte": asked["last"]}
        filings = filings.filter(**{lookup: value for lookup, value in conditions.items() if value})
        for word in asked["q"].split():
            filings = filings.filter(Q(*((f"{name}__icontains", word) for name in _SEARCHED), _connector=Q.OR))
        if state := asked["state"]:
            return filings.filter(state__in=UNFILED) if state == NOT_FILED else in_present_state(filings, state)
        return filings


def all_filings(admin: ScreenAdmin[Filing], request: HttpRequest) -> HttpResponse:
    deny_unless(admin.has_view_or_change_permission(request))
    form = FilingFilter(request, admin.visible(request, Tariff))
    filings = form.matching(admin.get_queryset(request))
    context = {"form": form, "may_file": admin.has_change_permission(request), **_listed(request, filings)}
    return admin.screen(request, "filings/filings.html", "Filings", **context)


def export_filings(admin: ScreenAdmin[Filing], request: HttpRequest) -> HttpResponseBase:
    deny_unless(admin.has_view_or_change_permission(request))
    filters, form = FilingFilter(request, admin.visible(request, Tariff)), request.POST.get("format", "")
    if filters.errors or form not in FORMS:
        messages.error(request, "Nothing was exported. Check the filter, and choose CSV or Excel.")
        return redirect("admin:filings_filing_changelist")
    filings = filters.matching(admin.get_queryset(request)).prefetch_related("issuance__outcomes", "steps", "assignee")
    table = ExportTable("Filings", _COLUMNS, map(_exported, filings.iterator(BATCH)))
    about, address = filters.cleaned_data["tariff"], request.get_full_path()
    return table_download(table, f"filings.{form}", by=current_user(request), about=about, address=address)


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
    prefetch_related_objects(shown := list(page), "issuance__outcomes", "steps", "assignee")
    counts = dict(DraftSheet.objects.filter(filing__in=shown).order_by().values_list("filing").annotate(Count("pk")))
    counts |= dict(
        Filing.objects.filter(pk__in=[row.pk for row in shown if row.is_imported])
        .values_list("pk")
        .annotate(Count("past__revisions"))
    )
    for filing in shown:
        vars(filing)["sheet_count"] = counts.get(filing.pk, 0)
    return {"page": page, "rows": [(filing, status_badge(filing)) for filing in page]}


def _exported(filing: Filing) -> dict[str, Any]:
    tariff, issuance = filing.tariff, filing.issuance
    return {name: getattr(filing, name) for name in ("title", "transmittal", "docket", "due_on", "effective")} | {
        "carrier": tariff.carrier.name,
        "commission": tariff.commission.code,
        "tariff": tariff.designation or tariff.slug,
        "stage": status_badge(filing).label,
        "assignee": filing.assignee and filing.assignee.username,
        "issued": filing.sheets_issued,
        "filed_on": issuance and issuance.filed_on,
        "takes_effect": issuance and issuance.timeline.takes_effect,
    }
