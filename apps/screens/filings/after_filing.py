"""The views for what follows a filing: substitute sheets, refiling, and the requests of the commission's staff."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from apps.accounts.access import CAN_CHECK
from apps.filings import services
from apps.filings.models import Filing, StaffRequest
from apps.screens.base.edit_forms import EditForm, locked_if_posted
from apps.screens.base.filing_status import filing_url
from apps.screens.base.forms import DayField, ProseField, form_kwargs, submit_form
from apps.screens.base.screen_admin import ScreenAdmin, current_user, show_refusal


class StaffRequestForm(EditForm):
    received_on = DayField()
    sender = forms.CharField(label="From", max_length=200, required=False)
    text = ProseField(label="Request")
    due_on = DayField(label="Reply due on", required=False)


class StaffReplyForm(StaffRequestForm):
    reply = ProseField(required=False, help_text="What was sent back. This takes the request off the desk.")
    replied_on = DayField(required=False, help_text="Leave it empty for today.")


def substitute(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    filing = admin.fetch_to_change(request, key)
    with show_refusal(request):
        filing = services.open_substitution(filing, by=current_user(request))
    return redirect(filing_url(filing))


def refile(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    filing = admin.fetch_to_change(request, key)
    with show_refusal(request):
        filing = services.refile(filing, by=current_user(request))
    return redirect(filing_url(filing))


def log_request(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    filing, form = admin.fetch_as(request, CAN_CHECK, key), StaffRequestForm(**form_kwargs(request))
    form.fields["received_on"].initial = filing.tariff.commission.today()

    def log(**answers: Any) -> str:
        return filing_url(services.log_staff_request(filing, by=current_user(request), **answers).filing, "requests")

    return submit_form(form, log) or _ask(admin, request, filing, "Log a request from staff", form)


def answer_request(admin: ScreenAdmin[Filing], request: HttpRequest, key: int, staff_request: int) -> HttpResponse:
    filing = admin.fetch_as(request, CAN_CHECK, key)
    logged: StaffRequest = get_object_or_404(filing.staff_requests, pk=staff_request)
    with locked_if_posted(request, logged):
        initial = {name: getattr(logged, name) for name in StaffReplyForm.base_fields if hasattr(logged, name)}
        form = StaffReplyForm(initial=initial, **form_kwargs(request))

        def save(**answers: Any) -> str:
            vars(logged).update(answers)
            if logged.reply and not logged.replied_on:
                logged.replied_on = max(filing.tariff.commission.today(), logged.received_on)
            services.save_staff_request(logged, by=current_user(request))
            return filing_url(filing, "requests")

        return submit_form(form, save) or _ask(admin, request, filing, "Request from staff", form)


def _ask(
    admin: ScreenAdmin[Filing], request: HttpRequest, filing: Filing, title: str, form: forms.Form
) -> HttpResponse:
    return admin.screen(
        request, "screens/form.html", title, form=form, button="Save", about=filing, back=filing_url(filing)
    )
