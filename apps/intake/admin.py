"""Uploading a tariff, watching it come in, and getting its file back."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.auth.models import User
from django.db.models import Count, Q, QuerySet
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern

from apps.accounts.access import KEEPERS
from apps.accounts.admin.base import actor, require
from apps.accounts.admin.jobs import JobAdmin, under_way
from apps.commissions.models import Commission
from apps.intake import services
from apps.intake.models import Upload
from apps.intake.reading import MAX_BYTES
from apps.integrity.models import CheckRun, Finding, FindingState
from apps.looseleaf.refusal import Refused
from apps.tariffs.access import tariffs_for
from apps.tariffs.admin.addresses import finding_url

FINDINGS_SHOWN = 5
PROGRESS_PAGE = "admin:intake_upload_change"


class UploadForm(forms.Form):
    file = forms.FileField(
        label="Tariff file",
        allow_empty_file=True,  # the reader says why a file is no tariff
        help_text=f"One whole tariff as text or Markdown, up to {MAX_BYTES / 2**20:,.0f} MB.",
        error_messages={"required": "Choose the file that holds the tariff."},
    )
    commission = forms.ModelChoiceField(Commission.objects.all(), required=False, empty_label="Read it from the file")
    carrier = forms.CharField(
        required=False,
        max_length=200,
        help_text="Leave this empty unless the file lacks the carrier's name, or has it wrong.",
    )


@admin.register(Upload)
class UploadAdmin(JobAdmin[Upload]):
    list_template = "intake/uploads.html"

    def scope(self, user: User) -> QuerySet[Upload]:
        """Until it is a tariff's source, nobody knows whose carrier it concerns, so it is its sender's alone."""
        on_record, own = Q(tariff__in=tariffs_for(user)), Q(requested_by=user)
        uploads = Upload.objects.filter((on_record & (Q(duplicate=False) | own)) | (own & Q(tariff=None)))
        return uploads.select_related("tariff__carrier", "tariff__commission", "requested_by")

    def get_urls(self) -> list[URLPattern]:
        return [self.route("<int:key>/file/", UploadAdmin.download, "file"), *super().get_urls()]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return self.may(request, KEEPERS)

    def add_view(self, request: HttpRequest, *args: Any, **options: Any) -> HttpResponse:
        require(self.has_add_permission(request))
        form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
        if form.is_valid():
            try:
                return redirect(PROGRESS_PAGE, services.submit_upload(**form.cleaned_data, by=actor(request)).pk)
            except Refused as refusal:
                form.add_error("file", str(refusal))
        return self.screen(request, "intake/upload_form.html", "Upload a tariff", form=form)

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> HttpResponse:
        upload = self.fetch(request, object_id)
        run = self.visible(request, CheckRun).filter(tariff=upload.tariff).first()
        findings = self.visible(request, Finding).filter(tariff=upload.tariff, state=FindingState.OPEN)
        return self.screen(
            request,
            "intake/upload.html",
            upload.name,
            upload=upload,
            run=run,
            waiting=under_way(upload, run),
            findings=[(finding, finding_url(finding)) for finding in findings[:FINDINGS_SHOWN]],
            finding_count=findings.count(),
            counts=dict(findings.order_by().values_list("severity").annotate(Count("pk"))),
            may_add=self.has_add_permission(request),
        )

    def download(self, request: HttpRequest, key: int) -> HttpResponseBase:
        upload = self.fetch(request, key)
        if not upload.file:
            raise Http404
        try:
            file = upload.file.open("rb")
        except OSError:
            messages.error(request, "The file is missing from the server's store. Tell your administrator.")
            return redirect(PROGRESS_PAGE, key)
        return FileResponse(file, as_attachment=True, filename=upload.name, content_type="application/octet-stream")
