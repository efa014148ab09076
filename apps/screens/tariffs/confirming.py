"""Are the numbers that had to be inferred the ones on the filed copy?"""

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.defaultfilters import pluralize

from apps.looseleaf.refusal import Refused
from apps.screens.base.forms import answered, posted
from apps.screens.base.links import sheet_url, tariff_url
from apps.screens.base.screen_admin import ScreenAdmin, actor, showing_refusal
from apps.screens.base.tariff_as_of import Binder
from apps.screens.tariffs.tariff_page import SHEETS_PER_PAGE, first_heading
from apps.tariffs import services
from apps.tariffs.models import SheetRevision, Tariff


class AllForm(forms.Form):
    unknown_are_original = forms.BooleanField(required=False)


class SheetForm(forms.Form):
    number = forms.CharField(max_length=40)
    revision = forms.IntegerField(required=False)


def confirm_page(admin: ScreenAdmin[Tariff], request: HttpRequest, key: int) -> HttpResponse:
    tariff, form = admin.fetch_to_change(request, key), AllForm(**posted(request))

    def confirm_all(unknown_are_original: bool) -> str:
        count = services.confirm_tariff(tariff, by=actor(request), unknown_are_original=unknown_are_original)
        messages.success(request, f"Confirmed {count} sheet{pluralize(count)}.")
        return tariff_url(key)

    if done := answered(form, confirm_all):
        return done
    binder = Binder.open(request, tariff)
    edition, doubtful = binder.edition, services.unconfirmed(tariff)
    page = Paginator(binder.unconfirmed, SHEETS_PER_PAGE).get_page(request.GET.get("p"))
    sheets = {sheet.key: sheet for sheet in edition.sheets}
    rows = [
        (
            row,
            sheet_url(key, row.sheet.number, revision=row.pk),
            first_heading(edition, sheets[row.pk]) if row.pk in sheets else "",
        )
        for row in doubtful.filter(pk__in=list(page))
    ]
    unknown = doubtful.filter(revision=None).count() if rows else 0
    context = {"tariff": tariff, "form": form, "page": page, "rows": rows, "unknown": unknown}
    return admin.screen(request, "tariffs/confirm.html", "Confirm sheet numbers", **context)


def confirm_sheet(admin: ScreenAdmin[Tariff], request: HttpRequest, key: int, revision: int) -> HttpResponse:
    tariff, form = admin.fetch_to_change(request, key), SheetForm(request.POST)
    page = get_object_or_404(admin.visible(request, SheetRevision), sheet__tariff=tariff, pk=revision)
    with showing_refusal(request):
        if not form.is_valid():
            raise Refused("Give the sheet's number, and its revision in figures: 0 for Original, 1 for 1st Revised.")
        services.confirm_sheet(page, by=actor(request), **form.cleaned_data)
        messages.success(request, f"{page} is confirmed.")
    page.refresh_from_db()
    if "from_sheet" in request.POST:
        return redirect(sheet_url(key, page.sheet.number))
    return redirect("admin:tariffs_tariff_confirm", key)
