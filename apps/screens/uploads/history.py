"""The screen that brings in a tariff's past filings: many files, and one review of them all."""

from copy import deepcopy
from dataclasses import asdict, dataclass, fields
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from apps.accounts.eventlog import events
from apps.intake import services
from apps.intake.models import Proofreading, Upload, UploadPurpose
from apps.intake.review.past_filings import PastDetails
from apps.intake.services.history import details_of, waiting_history
from apps.intake.services.import_plan import plan_revisions
from apps.intake.services.uploads import SENDERS
from apps.screens.base.edit_forms import EditForm
from apps.screens.base.forms import DayField, form_kwargs, submit_form
from apps.screens.base.job_admin import any_running
from apps.screens.base.links import tariff_url
from apps.screens.base.screen_admin import ScreenAdmin, current_user
from apps.screens.uploads.review_forms import ConfirmForm
from apps.screens.uploads.review_summary import doubts_in, mismatches_in
from apps.tariffs.models import Tariff

AT_ONCE = 100  # files, whose fields stay within Django's limit for one request

_DETAILS = [field.name for field in fields(PastDetails)]


@dataclass(frozen=True)
class HistoryRow:
    """One file in the review."""

    review: Proofreading
    details: PastDetails
    new: int  # how many of its pages are not on record
    remarks: list[str]
    has_unlisted: bool


def review_history(admin: ScreenAdmin[Upload], request: HttpRequest, key: int) -> HttpResponse:
    tariff, user = (
        admin.screens_of(Tariff).fetch_as(request, SENDERS[UploadPurpose.HISTORY], key),
        current_user(request),
    )
    uploads = list(waiting_history(tariff, user))
    reviews = [upload.proofreading for upload in uploads if hasattr(upload, "proofreading")]
    rows = sorted((_row(tariff, review) for review in reviews[:AT_ONCE]), key=lambda row: str(row.details.effective))
    form = _form(request, rows)

    @events.atomic()
    def confirm(unlisted_stand: bool | None = None, **answers: Any) -> str:
        wanted = {}
        for review in (row.review for row in rows if f"{row.review.pk}-title" in form.data):
            if answers[f"{review.pk}-left_out"]:
                services.discard_review(review, by=user)
            else:
                wanted[review] = PastDetails(**{name: answers[f"{review.pk}-{name}"] for name in _DETAILS})
        count = len(services.import_history(tariff, wanted, by=user, unlisted_stand=unlisted_stand))
        messages.success(request, f"{count} past filing{'s are' if count != 1 else ' is'} on record.")
        return request.path if len(reviews) > AT_ONCE else reverse("admin:filings_filing_of_tariff", args=[key])

    return submit_form(form, confirm) or admin.screen(
        request,
        "intake/history.html",
        "Review the past filings",
        tariff=tariff,
        form=form,
        rows=[(row, [form[f"{row.review.pk}-{name}"] for name in (*_DETAILS, "left_out")]) for row in rows],
        unread=[upload for upload in uploads if not hasattr(upload, "proofreading")],
        more=max(len(reviews) - AT_ONCE, 0),
        waiting=any_running(*uploads),
        back=tariff_url(key),
    )


def _row(tariff: Tariff, review: Proofreading) -> HistoryRow:
    plans, style = plan_revisions(tariff, review.review_pages), tariff.style
    remarks = list(mismatches_in(review))
    for page, plan in zip(review.review_pages, plans, strict=True):
        is_undated = page.sheet.effective is None and not page.sheet.is_guess  # it takes the filing's dates
        if (plan.stops or plan.warns or plan.unlisted) and not is_undated:
            remarks.append(f"{style.label(page.sheet.number, page.sheet.revision)}: {plan.text}")
    if doubtful := sum(map(bool, doubts_in(review))):
        remarks.append(f"{doubtful} of its pages should be compared with the source.")
    new = sum(plan.taken or plan.stops for plan in plans)
    return HistoryRow(review, details_of(review), new, remarks, any(plan.unlisted for plan in plans))


def _form(request: HttpRequest, rows: list[HistoryRow]) -> EditForm:
    corrections = "; ".join(summary for row in rows for summary in row.review.corrections[-1:])
    form = EditForm(also_stored={"The last corrections": corrections or "none"}, **form_kwargs(request))
    for row in rows:
        made: dict[str, forms.Field] = {
            "title": forms.CharField(label="Title", max_length=200),
            "issued": DayField(label="Issued"),
            "effective": DayField(label="Effective"),
            "docket": forms.CharField(label="Docket", max_length=100),
            "transmittal": forms.CharField(label="Advice number", max_length=40),
            "left_out": forms.BooleanField(label="Discard this file"),
        }
        for name, field in made.items():
            field.required, field.initial = False, asdict(row.details).get(name)
            form.fields[f"{row.review.pk}-{name}"] = field
    # A newer check sheet among the files may be the one that leaves a page out, so the question is always there.
    form.fields["unlisted_stand"] = question = deepcopy(ConfirmForm.base_fields["unlisted_stand"])
    question.required, vars(question)["empty_value"] = any(row.has_unlisted for row in rows), None
    return form
