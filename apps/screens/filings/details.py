"""The screens for a filing's title, dates and kinds, and for its assignee."""

from collections.abc import Callable
from contextlib import nullcontext
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from apps.accounts.access import CAN_CHECK
from apps.filings import services
from apps.filings.models import Filing, FilingState
from apps.filings.services.access import assignable
from apps.filings.services.recompute import lock_filing
from apps.looseleaf.effect.notice_periods import FilingKind
from apps.screens.base.edit_forms import EditForm
from apps.screens.base.filing_status import filing_url
from apps.screens.base.forms import DayField, ProseField, form_kwargs, submit_form
from apps.screens.base.screen_admin import ScreenAdmin, current_user


class FilingDetailsForm(EditForm):
    title = forms.CharField(max_length=200)
    purpose = ProseField(required=False, help_text="Why the change is made, as the commission will be told.")
    transmittal = forms.CharField(
        label="Transmittal number",
        max_length=40,
        required=False,
        help_text="Leave it empty for the carrier's next number, which is given on approval.",
    )
    issued = DayField(label="Issue date", required=False, help_text="Leave it empty for the day it goes for review.")
    effective = DayField(label="Effective date", required=False, help_text="Leave it empty for the earliest allowed.")
    kinds = forms.MultipleChoiceField(
        label="Kind of filing",
        choices=[(kind.value, kind.label) for kind in FilingKind],
        widget=forms.CheckboxSelectMultiple({"class": "choices"}),
        required=False,
        help_text="Select none to follow the changes. An increase always takes an increase's notice.",
    )
    short_notice_reason = ProseField(
        label="Reason for less notice", required=False, help_text="Needed only if it takes effect early."
    )
    customer_notice_on = DayField(label="Customers notified on", required=False)
    issuer = ProseField(
        label="Issuing officer and address",
        max_length=1000,
        required=False,
        help_text="For the foot of this filing's sheets. Leave it empty for those on the carrier's page.",
    )


class AssignmentForm(EditForm):
    assignee = forms.ModelChoiceField(User.objects.none(), label="Assigned to", required=False, empty_label="Nobody")
    due_on = DayField(label="Due", required=False, help_text="Your own date for having it filed. It is not printed.")


FilingView = Callable[[ScreenAdmin[Filing], HttpRequest, Filing], HttpResponse]


def locked_filing(view: FilingView) -> Callable[[ScreenAdmin[Filing], HttpRequest, int], HttpResponse]:
    """Give a view the filing that it edits, locked while a form is compared with it and saved."""

    def with_filing(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
        filing = admin.fetch_to_change(request, key)
        if filing.is_imported:
            return redirect(filing_url(filing))
        with lock_filing(filing) if request.method == "POST" else nullcontext():
            return view(admin, request, filing)

    return with_filing


def editing_page(
    admin: ScreenAdmin[Filing],
    request: HttpRequest,
    filing: Filing,
    title: str,
    template: str = "screens/form.html",
    **context: Any,
) -> HttpResponse:
    """The page of a form that edits a filing, with a warning if that would undo a review."""
    reviewed = filing.state in (FilingState.IN_REVIEW, FilingState.APPROVED)
    warning = "A change returns this filing to draft, to be reviewed again." if reviewed else ""
    usual = {"warning": warning, "button": "Save", "about": filing, "back": filing_url(filing)}
    return admin.screen(request, template, title, **usual | context)


@locked_filing
def filing_details(admin: ScreenAdmin[Filing], request: HttpRequest, filing: Filing) -> HttpResponse:
    initial = {name: getattr(filing, name) for name in FilingDetailsForm.base_fields if hasattr(filing, name)} | {
        "issued": filing.issued if filing.issued_chosen else None,
        "effective": filing.effective if filing.effective_chosen else None,
        "kinds": filing.chosen_kinds,
    }
    form = FilingDetailsForm(initial=initial, **form_kwargs(request))
    if filing.substitutes_id:  # they keep their filing's
        del form.fields["effective"], form.fields["transmittal"]
        form.fields["issued"].label = "Date of the letter"

    def save(**answers: Any) -> str:
        if form.has_changed():  # or saving would undo an approval for nothing
            services.save_details(filing, by=current_user(request), **answers)
        return filing_url(filing)

    return submit_form(form, save) or editing_page(admin, request, filing, "Details and dates", form=form)


def assign_filing(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    filing = admin.fetch_as(request, CAN_CHECK, key)

    def save(**answers: Any) -> str:
        services.assign(filing, by=current_user(request), **answers)
        return filing_url(filing)

    with lock_filing(filing) if request.method == "POST" else nullcontext():
        form = AssignmentForm(initial={"assignee": filing.assignee_id, "due_on": filing.due_on}, **form_kwargs(request))
        fields: dict[str, Any] = form.fields
        fields["assignee"].queryset = assignable(filing.tariff.carrier) | User.objects.filter(
            pk=filing.assignee_id or 0
        )
        return submit_form(form, save) or editing_page(admin, request, filing, "Assign", form=form, warning="")
