"""The screens that request an export, show its progress and download it."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.auth.models import User
from django.db.models import Q, QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, reverse

from apps.audit import services
from apps.audit.models import Export, ExportFormat
from apps.core.jobs import JobState
from apps.filings.access import filings_for
from apps.filings.models import Filing
from apps.screens.base.forms import DayField, form_kwargs, form_route, submit_form
from apps.screens.base.job_admin import any_running
from apps.screens.base.screen_admin import ScreenAdmin, current_user
from apps.tariffs.access import tariffs_for
from apps.tariffs.models import Tariff

PAGE = "admin:audit_export_change"
OFFERED = {
    ExportFormat.PDF: "PDF, with bookmarks",
    ExportFormat.WORD: "Word",
    ExportFormat.HTML: "One web page, for the carrier's website",
    ExportFormat.REDLINE: "Redline of what changed since an earlier date (PDF)",
}


class ExportForm(forms.Form):
    form = forms.ChoiceField(label="As", choices=OFFERED, widget=forms.RadioSelect({"class": "choices"}))
    as_of = DayField(label="In effect on")
    since = DayField(label="Earlier date", required=False, help_text="Only for a redline.")


class EvidenceForm(forms.Form):
    since = DayField(label="First day")
    as_of = DayField(label="Last day")


@admin.register(Export)
class ExportAdmin(ScreenAdmin[Export]):
    """A file is for whoever asked for it, for as long as they may see what it was made from."""

    def scope(self, user: User) -> QuerySet[Export]:
        exports = Export.objects.filter(requested_by=user, tariff__in=tariffs_for(user))
        return exports.filter(Q(filing=None) | Q(filing__in=filings_for(user)))

    def get_urls(self) -> list[URLPattern]:
        return [
            form_route(self, "tariff/<int:key>/", ExportAdmin.of_tariff, "of_tariff"),
            form_route(self, "tariff/<int:key>/evidence/", ExportAdmin.evidence, "evidence"),
            self.route("filing/<int:key>/", ExportAdmin.of_filing, "of_filing", methods=["POST"]),
            self.route("<int:key>/file/", ExportAdmin.download, "file"),
            *super().get_urls(),
        ]

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        return redirect("admin:index")

    def of_tariff(self, request: HttpRequest, key: int) -> HttpResponse:
        tariff = get_object_or_404(self.visible(request, Tariff), pk=key)
        initial = {"form": ExportFormat.PDF, "as_of": request.GET.get("as_of") or tariff.commission.today()}
        form = ExportForm(initial=initial, **form_kwargs(request))
        return self._ask(request, tariff, form, "Print or save", button="Make the file")

    def evidence(self, request: HttpRequest, key: int) -> HttpResponse:
        tariff = get_object_or_404(self.visible(request, Tariff), pk=key)
        today = tariff.commission.today()
        form = EvidenceForm(initial={"since": today.replace(month=1, day=1), "as_of": today}, **form_kwargs(request))
        lead = (
            "One ZIP with the tariff on both days, the filings between them with their packages and approvals, "
            "the findings, the waivers and the events. It holds no drafts."
        )
        return self._ask(request, tariff, form, "Evidence bundle", button="Make the bundle", lead=lead)

    def _ask(self, request: HttpRequest, tariff: Tariff, form: forms.Form, title: str, **context: str) -> HttpResponse:
        def ask(form: str = ExportFormat.EVIDENCE, **answers: Any) -> str:
            return reverse(PAGE, args=[services.request_export(tariff, form, by=current_user(request), **answers).pk])

        back = reverse("admin:tariffs_tariff_page", args=[tariff.pk])
        return submit_form(form, ask) or self.screen(
            request, "audit/export_form.html", title, form=form, about=tariff, back=back, **context
        )

    def of_filing(self, request: HttpRequest, key: int) -> HttpResponse:
        filing = get_object_or_404(self.visible(request, Filing), pk=key)
        export = services.request_package(filing, by=current_user(request), as_message="message" in request.POST)
        return redirect(PAGE, export.pk)

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> HttpResponse:
        export = self.fetch(request, object_id)
        return self.screen(
            request, "audit/export.html", export.get_format_display(), export=export, waiting=any_running(export)
        )

    def download(self, request: HttpRequest, key: int) -> HttpResponseBase:
        export = self.fetch(request, key)
        if export.state != JobState.DONE or not export.file.storage.exists(export.file.name or ""):
            messages.error(request, "The file is not there. Ask for it again.")
            return redirect(PAGE, key)
        return FileResponse(
            export.file.open("rb"), as_attachment=True, filename=export.name, content_type="application/octet-stream"
        )
