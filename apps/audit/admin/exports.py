"""Asking for a file, watching it being made, and taking it away."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db.models import Q, QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, reverse

from apps.accounts.admin.asking import DayField, answered, form_route, posted
from apps.accounts.admin.base import ScreenAdmin, actor
from apps.accounts.admin.jobs import under_way
from apps.accounts.jobs import JobState
from apps.audit import services
from apps.audit.models import Export, Format
from apps.filings.models import Filing
from apps.tariffs.models import Tariff

PAGE = "admin:audit_export_change"
OFFERED = {
    Format.PDF: "PDF, with bookmarks",
    Format.WORD: "Word",
    Format.HTML: "One web page, for the carrier's website",
    Format.REDLINE: "Redline of what changed since an earlier date (PDF)",
}


class ExportForm(forms.Form):
    form = forms.ChoiceField(label="As", choices=OFFERED, widget=forms.RadioSelect({"class": "choices"}))
    as_of = DayField(label="In effect on")
    since = DayField(label="Earlier date", required=False, help_text="Only for a redline.")


@admin.register(Export)
class ExportAdmin(ScreenAdmin[Export]):
    """A file is for whoever asked for it, for as long as they may see what it was made from."""

    def get_queryset(self, request: HttpRequest) -> QuerySet[Export]:
        exports = super().get_queryset(request).filter(requested_by=actor(request))
        exports = exports.filter(Q(filing=None) | Q(filing__in=self.visible(request, Filing)))
        return exports.filter(tariff__in=self.visible(request, Tariff))

    def has_module_permission(self, request: HttpRequest) -> bool:
        return False

    def has_view_permission(self, request: HttpRequest, obj: Export | None = None) -> bool:
        return self.admin_of(Tariff).has_view_permission(request)

    def has_change_permission(self, request: HttpRequest, obj: Export | None = None) -> bool:
        return False

    def get_urls(self) -> list[URLPattern]:
        return [
            form_route(self, "tariff/<int:key>/", ExportAdmin.of_tariff, "of_tariff"),
            self.route("filing/<int:key>/", ExportAdmin.of_filing, "of_filing", post=True),
            self.route("<int:key>/file/", ExportAdmin.download, "file"),
            *super().get_urls(),
        ]

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        return redirect("admin:index")

    def of_tariff(self, request: HttpRequest, key: int) -> HttpResponse:
        tariff = get_object_or_404(self.visible(request, Tariff), pk=key)
        initial = {"form": Format.PDF, "as_of": request.GET.get("as_of") or tariff.commission.today()}
        form = ExportForm(initial=initial, **posted(request))

        def ask(**answers: Any) -> str:
            return reverse(PAGE, args=[services.request_export(tariff, by=actor(request), **answers).pk])

        context = {"about": tariff, "back": reverse("admin:tariffs_tariff_page", args=[key]), "button": "Make the file"}
        return answered(form, ask) or self.screen(
            request, "audit/export_form.html", "Print or save", form=form, **context
        )

    def of_filing(self, request: HttpRequest, key: int) -> HttpResponse:
        filing = get_object_or_404(self.visible(request, Filing), pk=key)
        return redirect(PAGE, services.request_package(filing, by=actor(request)).pk)

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> HttpResponse:
        export = self.fetch(request, object_id)
        return self.screen(
            request, "audit/export.html", export.get_format_display(), export=export, waiting=under_way(export)
        )

    def download(self, request: HttpRequest, key: int) -> HttpResponseBase:
        export = self.fetch(request, key)
        if export.state != JobState.DONE or not export.file.storage.exists(export.file.name or ""):
            messages.error(request, "The file is not there. Ask for it again.")
            return redirect(PAGE, key)
        return FileResponse(
            export.file.open("rb"), as_attachment=True, filename=export.name, content_type="application/octet-stream"
        )
