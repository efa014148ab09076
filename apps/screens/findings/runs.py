"""The screens of check runs: when each tariff was checked, and what the check covered."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse

from apps.integrity.models import CheckRun
from apps.screens.base.job_admin import JobAdmin, any_running
from apps.tariffs.access import tariffs_for


@admin.register(CheckRun)
class CheckRunAdmin(JobAdmin[CheckRun]):
    list_template = "integrity/runs.html"

    def scope(self, user: User) -> QuerySet[CheckRun]:
        runs = CheckRun.objects.filter(tariff__in=tariffs_for(user))
        return runs.select_related("tariff__carrier", "tariff__commission", "requested_by")

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> HttpResponse:
        run = self.fetch(request, object_id)
        return self.screen(request, "integrity/run.html", str(run), run=run, waiting=any_running(run))
