"""A filing's screens and their addresses."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern

from apps.accounts.admin.asking import form_route
from apps.accounts.admin.base import HistoryAdmin
from apps.accounts.models import Role
from apps.filings.access import filings_for
from apps.filings.admin import buttons, editor, package, starting
from apps.filings.admin.details import details
from apps.filings.admin.filing_page import filing_page
from apps.filings.admin.lists import all_filings, tariff_filings
from apps.filings.admin.steps import attach, download, take_step
from apps.filings.models import Filing


@admin.register(Filing)
class FilingAdmin(HistoryAdmin[Filing]):
    writers = Role.PREPARER
    carrier_path = "tariff.carrier_id"

    def scope(self, user: User) -> QuerySet[Filing]:
        return filings_for(user).select_related("tariff__carrier", "tariff__commission", "issuance")

    def get_urls(self) -> list[URLPattern]:
        return [
            form_route(self, "new-tariff/", starting.new_tariff, "new_tariff"),
            self.route("tariff/<int:key>/", tariff_filings, "of_tariff"),
            form_route(self, "tariff/<int:key>/start/", starting.start, "start"),
            form_route(self, "tariff/<int:key>/replace/", starting.replace, "replace"),
            form_route(self, "tariff/<int:key>/withdraw/", starting.withdraw, "withdraw_tariff"),
            self.route("tariff/<int:key>/correct/", starting.correct, "correct", methods=["POST"]),
            self.route("tariff/<int:key>/revise/<str:number>/", starting.revise, "revise", methods=["POST"]),
            self.route("<int:key>/", filing_page, "page"),
            form_route(self, "<int:key>/details/", details, "details"),
            form_route(self, "<int:key>/step/<slug:name>/", take_step, "step"),
            form_route(self, "<int:key>/attach/<int:step>/", attach, "attach"),
            self.route("<int:key>/attachments/<int:attachment>/", download, "attachment"),
            self.route("<int:key>/check/", buttons.check, "check", methods=["POST"]),
            self.route("<int:key>/waive/", buttons.waive, "waive", methods=["POST"]),
            self.route("<int:key>/unwaive/", buttons.unwaive, "unwaive", methods=["POST"]),
            self.route("<int:key>/comment/", buttons.comment, "comment", methods=["POST"]),
            self.route("<int:key>/strike/", buttons.strike, "strike", methods=["POST"]),
            self.route("<int:key>/add-check-sheet/", buttons.add_check_sheet, "add_check_sheet", methods=["POST"]),
            self.route("<int:key>/package/", package.frozen, "package"),
            form_route(self, "<int:key>/letters/", package.stationery, "stationery"),
            *editor.urls(self),
            *super().get_urls(),
        ]

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        return all_filings(self, request)

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> HttpResponse:
        return redirect("admin:filings_filing_page", self.fetch(request, object_id).pk)
