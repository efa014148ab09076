"""The download of the register of rates, with the columns that the REST export gives it."""

from itertools import chain
from tempfile import TemporaryFile

from django.contrib import messages
from django.http import FileResponse, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse

from apps.accounts.eventlog import events
from apps.accounts.models import EventKind
from apps.audit.api.base.views import MEDIA_TYPES, column_names
from apps.audit.api.rates import RateSerializer, gap_rows
from apps.audit.exports.tables import ExportTable, csv_chunks, write_excel
from apps.core.db import BATCH
from apps.portfolio.models import Rate
from apps.portfolio.rates.register import in_binder_order, with_sheets
from apps.screens.base.screen_admin import ScreenAdmin, current_user
from apps.screens.rates.forms import rate_filter


def export(admin: ScreenAdmin[Rate], request: HttpRequest) -> HttpResponseBase:
    filters, form = rate_filter(admin, request), request.POST.get("format", "")
    if filters.errors or form not in ("csv", "xlsx"):
        messages.error(request, "Nothing was exported. Check the filter, and choose CSV or Excel.")
        return redirect(f"{reverse('admin:portfolio_rate_changelist')}?{filters.query()}")
    serializer, rates = RateSerializer(), with_sheets(in_binder_order(filters.everything(), "indexed__tariff"))
    rows = chain(gap_rows(filters.tariffs(), filters.day), map(serializer.to_representation, rates.iterator(BATCH)))
    table = ExportTable("Rates", column_names(serializer), rows)
    output = TemporaryFile()  # noqa: SIM115 (the response closes it)
    if form == "csv":
        output.writelines(csv_chunks(table))
    else:
        write_excel(table, output)
    output.seek(0)
    name = f"rates-{day}.{form}" if (day := filters.asked["as_of"]) else f"rates.{form}"
    about = filters.asked["tariff"] or filters.asked["carrier"]
    events.log(
        EventKind.EXPORT, f"Downloaded {name} from {request.get_full_path()}", by=current_user(request), about=about
    )
    return FileResponse(output, as_attachment=True, filename=name, content_type=MEDIA_TYPES[form])
