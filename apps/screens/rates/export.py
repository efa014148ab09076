"""The downloads of the register of rates, with the columns that the REST export gives it, and of one rate's history."""

from itertools import chain
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse

from apps.audit.api.base.views import column_names
from apps.audit.api.rates import RateSerializer, gap_rows
from apps.audit.exports.tables import ExportTable
from apps.core.db import BATCH
from apps.portfolio.models import Rate
from apps.portfolio.rates.history import RatePeriod, history_of
from apps.portfolio.rates.register import first_day_basis, in_binder_order, with_sheets
from apps.screens.base.downloads import FORMS, table_download
from apps.screens.base.screen_admin import ScreenAdmin, current_user
from apps.screens.rates.forms import rate_filter

_OF_THE_RATE = ("section", "service", "row", "column", "printed", "amount", "unit", "condition")
_HISTORY = ("first_day", "first_day_basis", "last_day", *_OF_THE_RATE, "sheet", "filing", "remark", "doubt")


def export(admin: ScreenAdmin[Rate], request: HttpRequest) -> HttpResponseBase:
    filters, form = rate_filter(admin, request), request.POST.get("format", "")
    if filters.errors or form not in FORMS:
        messages.error(request, "Nothing was exported. Check the filter, and choose CSV or Excel.")
        return redirect(f"{reverse('admin:portfolio_rate_changelist')}?{filters.query()}")
    serializer, rates = RateSerializer(), with_sheets(in_binder_order(filters.everything(), "indexed__tariff"))
    rows = chain(gap_rows(filters.tariffs(), filters.day), map(serializer.to_representation, rates.iterator(BATCH)))
    table = ExportTable("Rates", column_names(serializer), rows)
    name = f"rates-{day}.{form}" if (day := filters.asked["as_of"]) else f"rates.{form}"
    about = filters.asked["tariff"] or filters.asked["carrier"]
    return table_download(table, name, by=current_user(request), about=about, address=request.get_full_path())


def export_history(admin: ScreenAdmin[Rate], request: HttpRequest, key: int) -> HttpResponseBase:
    rate, form = admin.fetch(request, key), request.POST.get("format", "")
    if form not in FORMS:
        raise Http404
    table = ExportTable("History", _HISTORY, map(_history_row, history_of(rate)))
    return table_download(table, f"rate-history.{form}", by=current_user(request), about=rate.tariff)


def _history_row(step: RatePeriod) -> dict[str, Any]:
    row = dict.fromkeys(_HISTORY) | {"first_day": step.first, "last_day": step.last, "remark": step.remark}
    if rate := step.rate:
        filing = getattr(rate.revision.issuance, "filing", None)
        row |= {name: getattr(rate, name) for name in _OF_THE_RATE}
        row |= {"sheet": str(rate.revision), "filing": filing and str(filing), "doubt": step.doubt}
        row["first_day_basis"] = first_day_basis(rate, step.first).value
    return row
