"""The screens that take files: for a new tariff, or for a tariff or a draft on record."""

from django import forms
from django.conf import settings
from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from apps.filings.models import Filing
from apps.intake import services
from apps.intake.models import Upload, UploadPurpose
from apps.intake.reading import MAX_BYTES
from apps.intake.services.uploads import SENDERS
from apps.looseleaf.refusal import Refused
from apps.screens.base.forms import FilesField, form_kwargs, submit_form
from apps.screens.base.links import tariff_url
from apps.screens.base.screen_admin import ScreenAdmin, current_user, deny_unless
from apps.tariffs.models import Tariff

_WORDING = {
    UploadPurpose.TARIFF: (
        "Upload a tariff",
        "One whole tariff in each file. You review what was read before it goes on record.",
    ),
    UploadPurpose.REVISIONS: (
        "Add the pages of another filing",
        "Pages that were filed without this application, older or newer than ours. Each takes its place as a revision.",
    ),
    UploadPurpose.HISTORY: (
        "Bring in past filings",
        "One filing in each file, with its cover letter if you have it. You review them all on one page.",
    ),
    UploadPurpose.DRAFT: (
        "Upload sheets edited in Word",
        "Their words go into the draft. The revisions, symbols and check sheet follow as usual.",
    ),
    UploadPurpose.COMPARISON: (
        "Compare a copy with our record",
        "Such as the commission's. Nothing of it goes on record, and the file is deleted once it has been read.",
    ),
}


_AT_ONCE = settings.DATA_UPLOAD_MAX_NUMBER_FILES


class UploadForm(forms.Form):
    file = FilesField(
        label="Tariff file",
        allow_empty_file=True,  # the reader says why a file is no tariff
        help_text=f"PDF, Word, a scan or text, up to {MAX_BYTES >> 20} MB each. You can choose up to {_AT_ONCE}.",
        error_messages={"required": "Choose the file that holds the tariff."},
    )


def upload_tariff(admin: ScreenAdmin[Upload], request: HttpRequest) -> HttpResponse:
    deny_unless(admin.has_add_permission(request))
    return _ask(admin, request, UploadPurpose.TARIFF, None, reverse("admin:index"))


def upload_revisions(admin: ScreenAdmin[Upload], request: HttpRequest, key: int) -> HttpResponse:
    tariff = admin.screens_of(Tariff).fetch_as(request, SENDERS[UploadPurpose.REVISIONS], key)
    return _ask(admin, request, UploadPurpose.REVISIONS, tariff, tariff_url(key))


def upload_history(admin: ScreenAdmin[Upload], request: HttpRequest, key: int) -> HttpResponse:
    tariff = admin.screens_of(Tariff).fetch_as(request, SENDERS[UploadPurpose.HISTORY], key)
    return _ask(admin, request, UploadPurpose.HISTORY, tariff, tariff_url(key))


def upload_copy(admin: ScreenAdmin[Upload], request: HttpRequest, key: int) -> HttpResponse:
    return _ask(admin, request, UploadPurpose.COMPARISON, admin.screens_of(Tariff).fetch(request, key), tariff_url(key))


def upload_to_draft(admin: ScreenAdmin[Upload], request: HttpRequest, key: int) -> HttpResponse:
    filing = admin.screens_of(Filing).fetch_as(request, SENDERS[UploadPurpose.DRAFT], key)
    return _ask(admin, request, UploadPurpose.DRAFT, filing, reverse("admin:filings_filing_page", args=[key]))


def _ask(
    admin: ScreenAdmin[Upload], request: HttpRequest, purpose: UploadPurpose, target: Tariff | Filing | None, back: str
) -> HttpResponse:
    def send(file: "list[UploadedFile[bytes]]") -> str:
        sent, refused = [], []
        for each in file:
            try:
                sent.append(services.submit_upload(each, by=current_user(request), purpose=purpose, target=target))
            except Refused as refusal:
                refused.append(f"{each.name}: {refusal}")
        if not sent:
            raise Refused(" ".join(refused))
        for words in refused:
            messages.error(request, words)
        if purpose == UploadPurpose.HISTORY:
            return reverse("admin:intake_upload_past_filings", args=[sent[0].target_id])
        if len(file) > 1:
            return reverse("admin:intake_upload_changelist")
        return reverse("admin:intake_upload_change", args=[sent[0].pk])

    form, (title, lead) = UploadForm(**form_kwargs(request)), _WORDING[purpose]
    context = {"form": form, "lead": lead, "about": target, "back": back, "button": "Upload"}
    return submit_form(form, send) or admin.screen(request, "screens/form.html", title, **context)
