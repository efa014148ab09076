from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from apps.accounts.admin.base import HistoryAdmin
from apps.tariffs.admin.addresses import sheet_url
from apps.tariffs.models import SheetRevision, Tariff


@admin.register(SheetRevision)
class SheetRevisionAdmin(HistoryAdmin[SheetRevision]):
    """Gives a revision its history. Whoever may see a tariff may see its revisions, and nobody may edit one."""

    def get_queryset(self, request: HttpRequest) -> QuerySet[SheetRevision]:
        revisions = super().get_queryset(request).select_related("sheet__tariff")
        return revisions.filter(sheet__tariff__in=self.visible(request, Tariff))

    def has_module_permission(self, request: HttpRequest) -> bool:
        return False

    def has_view_permission(self, request: HttpRequest, obj: SheetRevision | None = None) -> bool:
        return self.admin_of(Tariff).has_view_permission(request, obj.sheet.tariff if obj else None)

    def has_change_permission(self, request: HttpRequest, obj: SheetRevision | None = None) -> bool:
        return False

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        return redirect("admin:tariffs_tariff_changelist")

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> HttpResponse:
        revision = self.fetch(request, object_id)
        return redirect(sheet_url(revision.sheet.tariff_id, revision.sheet.number, revision=revision.pk))
