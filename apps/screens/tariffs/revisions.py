"""The edit history screen of a sheet revision."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from apps.screens.base.links import sheet_url
from apps.screens.base.screen_admin import HistoryAdmin
from apps.tariffs.access import tariffs_for
from apps.tariffs.models import SheetRevision


@admin.register(SheetRevision)
class SheetRevisionAdmin(HistoryAdmin[SheetRevision]):
    """Gives a revision its history. Whoever may see a tariff may see its revisions, and nobody may edit one."""

    def scope(self, user: User) -> QuerySet[SheetRevision]:
        return SheetRevision.objects.filter(sheet__tariff__in=tariffs_for(user)).select_related("sheet__tariff")

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        return redirect("admin:tariffs_tariff_changelist")

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> HttpResponse:
        revision = self.fetch(request, object_id)
        return redirect(sheet_url(revision.sheet.tariff_id, revision.sheet.number, revision=revision.pk))
