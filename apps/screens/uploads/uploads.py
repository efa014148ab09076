"""The admin class of uploads: the list, one upload's progress, and the download of its file."""

from io import BytesIO
from typing import Any

from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import Count, F, Q, QuerySet
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern

from apps.accounts.access import CAN_EDIT_TARIFF
from apps.filings.access import filings_for
from apps.intake.models import Upload
from apps.intake.services.sources import file_of
from apps.integrity.models import CheckRun, Finding, FindingState
from apps.screens.base.forms import form_route
from apps.screens.base.job_admin import JobAdmin, any_running
from apps.screens.base.links import finding_url
from apps.screens.base.screen_admin import show_refusal
from apps.screens.uploads import history, source, upload_forms
from apps.tariffs.access import tariffs_for

FINDINGS_SHOWN = 5
PROGRESS_PAGE = "admin:intake_upload_change"


@admin.register(Upload)
class UploadAdmin(JobAdmin[Upload]):
    list_template = "intake/uploads.html"

    def scope(self, user: User) -> QuerySet[Upload]:
        """The uploads that a user may see. Until one is a tariff's source, only its sender sees it."""
        seen, own = tariffs_for(user), Q(requested_by=user)
        waiting = (
            own
            & Q(tariff=None)
            & (Q(target=None) | Q(target__in=seen))
            & (Q(filing=None) | Q(filing__in=filings_for(user)))
        )
        uploads = Upload.objects.filter((Q(tariff__in=seen) & (Q(duplicate=False) | own)) | waiting)
        uploads = uploads.annotate(review=F("proofreading"))
        return uploads.select_related("tariff__carrier", "tariff__commission", "requested_by")

    def get_urls(self) -> list[URLPattern]:
        return [
            form_route(self, "tariff/<int:key>/pages/", upload_forms.upload_revisions, "revisions"),
            form_route(self, "tariff/<int:key>/past/", upload_forms.upload_history, "past"),
            form_route(self, "tariff/<int:key>/past/review/", history.review_history, "past_filings"),
            form_route(self, "tariff/<int:key>/compare/", upload_forms.upload_copy, "comparison"),
            form_route(self, "filing/<int:key>/", upload_forms.upload_to_draft, "draft"),
            self.route("<int:key>/file/", UploadAdmin.download, "file"),
            self.route("<int:key>/page/<int:page>/", source.picture, "picture"),
            self.route("<int:key>/source/<int:revision>/", source.beside_sheet, "source"),
            *super().get_urls(),
        ]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return self.may(request, CAN_EDIT_TARIFF)

    def add_view(self, request: HttpRequest, *args: Any, **options: Any) -> HttpResponse:
        return upload_forms.upload_tariff(self, request)

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> HttpResponse:
        upload = self.fetch(request, object_id)
        if review := vars(upload)["review"]:
            return redirect("admin:intake_proofreading_change", review)
        run = self.visible(request, CheckRun).filter(tariff=upload.tariff).first()
        findings = self.visible(request, Finding).filter(tariff=upload.tariff, state=FindingState.OPEN)
        return self.screen(
            request,
            "intake/upload.html",
            upload.name,
            upload=upload,
            run=run,
            waiting=any_running(upload, run),
            findings=[(finding, finding_url(finding)) for finding in findings[:FINDINGS_SHOWN]],
            finding_count=findings.count(),
            counts=dict(findings.order_by().values_list("severity").annotate(Count("pk"))),
            may_add=self.has_add_permission(request),
        )

    def download(self, request: HttpRequest, key: int) -> HttpResponseBase:
        upload = self.fetch(request, key)
        if not upload.file:
            raise Http404
        with show_refusal(request):
            file = BytesIO(file_of(upload))
            return FileResponse(file, as_attachment=True, filename=upload.name, content_type="application/octet-stream")
        return redirect(PROGRESS_PAGE, key)
