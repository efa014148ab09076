"""The screen on which staff confirm sheet numbers that the reader inferred."""

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.defaultfilters import pluralize

from apps.intake.review.doubts import least_certain
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import NumberSource
from apps.screens.base.forms import form_kwargs, submit_form
from apps.screens.base.links import sheet_url, tariff_url
from apps.screens.base.screen_admin import ScreenAdmin, current_user, show_refusal
from apps.screens.base.tariff_as_of import TariffAsOf
from apps.screens.tariffs.tariff_page import SHEETS_PER_PAGE, first_heading
from apps.tariffs import services
from apps.tariffs.models import SheetRevision, Tariff


class ConfirmAllForm(forms.Form):
    unknown_are_original = forms.BooleanField(required=False)


class ConfirmSheetForm(forms.Form):
    number = forms.CharField(max_length=40)
    revision = forms.IntegerField(required=False)


def confirm_page(admin: ScreenAdmin[Tariff], request: HttpRequest, key: int) -> HttpResponse:
    tariff, form = admin.fetch_to_change(request, key), ConfirmAllForm(**form_kwargs(request))

    def confirm_all(unknown_are_original: bool) -> str:
        count = services.confirm_tariff(tariff, by=current_user(request), unknown_are_original=unknown_are_original)
        messages.success(request, f"Confirmed {count} sheet{pluralize(count)}.")
        return tariff_url(key)

    if done := submit_form(form, confirm_all):
        return done
    viewed = TariffAsOf.open(request, tariff)
    edition, doubtful = viewed.edition, services.unconfirmed_revisions(tariff)
    page = Paginator(viewed.unconfirmed, SHEETS_PER_PAGE).get_page(request.GET.get("p"))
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
    unsure = [(edition.sheets[index], why) for index, why in least_certain(edition.sheets)] if rows else []
    first = [(edition.label(sheet), viewed.url(sheet), why) for sheet, why in unsure]
    return admin.screen(request, "tariffs/confirm.html", "Confirm sheet numbers", least_certain=first, **context)


def confirm_sheet(admin: ScreenAdmin[Tariff], request: HttpRequest, key: int, revision: int) -> HttpResponse:
    tariff, form = admin.fetch_to_change(request, key), ConfirmSheetForm(request.POST)
    page = get_object_or_404(admin.visible(request, SheetRevision), sheet__tariff=tariff, pk=revision)
    with show_refusal(request):
        if not form.is_valid():
            raise Refused("Give the sheet's number, and its revision as a number: 0 for Original, 1 for 1st Revised.")
        number, revision = form.cleaned_data["number"], form.cleaned_data["revision"]
        is_inferred, is_renumbered = (
            page.number_source == NumberSource.INFERRED,
            SheetNumber.read(number) != page.sheet.sheet_number,
        )
        if not is_inferred and page.revision is not None and (is_renumbered or revision not in (None, page.revision)):
            raise Refused(f"Someone has since confirmed this as {page}. To change that, review it beside the source.")
        is_guessed = is_inferred and is_renumbered and page.revision is not None and revision in (None, page.revision)
        services.confirm_sheet(
            page, by=current_user(request), number=number, revision=revision, revision_unknown=is_guessed
        )
        if is_guessed:
            messages.warning(
                request, f"It is now {page.sheet}. Its revision was a guess for the old number, so give that too."
            )
        else:
            messages.success(request, f"{page} is confirmed.")
    page.refresh_from_db()
    if "from_sheet" in request.POST:
        return redirect(sheet_url(key, page.sheet.number))
    return redirect("admin:tariffs_tariff_confirm", key)
