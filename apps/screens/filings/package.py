"""The download of a filed package, and the screen for the wording of a tariff's letters."""

from io import BytesIO
from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect

from apps.audit.services import log_export
from apps.filings import services
from apps.filings.models import Filing, Stationery
from apps.filings.package import CUSTOMER_NOTICE, FIELDS, LETTER
from apps.filings.services.stationery import filings_under_review
from apps.printing.mail_merge import fields_in
from apps.screens.base.edit_forms import EditForm, locked_if_posted
from apps.screens.base.filing_status import filing_url
from apps.screens.base.forms import form_kwargs, submit_form
from apps.screens.base.screen_admin import ScreenAdmin, current_user, show_refusal


class StationeryForm(EditForm):
    letter = forms.CharField(label="Transmittal letter", widget=forms.Textarea({"rows": 24}), required=False)
    customer_notice = forms.CharField(label="Notice to customers", widget=forms.Textarea({"rows": 10}), required=False)


def download_package(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponseBase:
    filing = admin.fetch(request, key)
    if filing.issuance_id:
        with show_refusal(request):
            built = services.package_of(filing)
            if request.method == "GET":
                log_export(built, filing, by=current_user(request))
            return FileResponse(BytesIO(built.data), as_attachment=True, filename=built.name)
    return redirect(filing_url(filing))


def stationery(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    filing = admin.fetch_to_change(request, key)
    with locked_if_posted(request, filing.tariff):
        return _stationery(admin, request, filing)


def _stationery(admin: ScreenAdmin[Filing], request: HttpRequest, filing: Filing) -> HttpResponse:
    own = Stationery.objects.filter(tariff=filing.tariff).first() or Stationery()
    initial = {"letter": own.letter or LETTER, "customer_notice": own.customer_notice or CUSTOMER_NOTICE}
    form = StationeryForm(initial=initial, **form_kwargs(request))

    reviewed = ", ".join(f"“{other.title}”" for other in filings_under_review(filing.tariff))

    def save(**answers: Any) -> str:
        services.save_stationery(filing.tariff, by=current_user(request), **answers)
        messages.success(request, "The wording is saved for this tariff's filings.")
        for unknown in sorted(fields_in(" ".join(answers.values())) - FIELDS.keys()):
            messages.warning(request, f"{{{unknown}}} is not a field, so it will be printed as typed.")
        return filing_url(filing)

    return submit_form(form, save) or admin.screen(
        request,
        "filings/stationery.html",
        "Wording of the letters",
        form=form,
        fields=FIELDS,
        lead="For every filing of this tariff from now on. Empty a box to go back to the standard wording.",
        warning=reviewed and f"New wording sends these filings back to draft, to be reviewed again: {reviewed}.",
        button="Save",
        about=filing,
        back=filing_url(filing),
    )
