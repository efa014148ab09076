"""The admin class of filings, which lists their routes."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern

from apps.accounts.models import Role
from apps.filings.access import filings_for
from apps.filings.models import Filing
from apps.screens.base.forms import form_route
from apps.screens.base.screen_admin import HistoryAdmin
from apps.screens.filings import (
    actions,
    after_filing,
    editor,
    name_change,
    package,
    package_edits,
    routine_jobs,
    starting,
)
from apps.screens.filings.details import assign_filing, filing_details
from apps.screens.filings.filing_page import filing_page
from apps.screens.filings.lists import all_filings, export_filings, tariff_filings
from apps.screens.filings.steps import attach, download, take_step


@admin.register(Filing)
class FilingAdmin(HistoryAdmin[Filing]):
    writers = Role.PREPARER
    carrier_path = "tariff.carrier_id"

    def scope(self, user: User) -> QuerySet[Filing]:
        return filings_for(user).select_related("tariff__carrier", "tariff__commission", "issuance")

    def get_urls(self) -> list[URLPattern]:
        return [
            form_route(self, "new-tariff/", starting.new_tariff, "new_tariff"),
            self.route("export/", export_filings, "export", methods=["POST"]),
            self.route("tariff/<int:key>/", tariff_filings, "of_tariff"),
            form_route(self, "tariff/<int:key>/start/", starting.start_filing, "start"),
            form_route(self, "tariff/<int:key>/replace/", starting.start_replacement, "replace"),
            form_route(self, "tariff/<int:key>/withdraw/", starting.start_withdrawal, "withdraw_tariff"),
            self.route("tariff/<int:key>/correct/", starting.start_correction, "correct", methods=["POST"]),
            self.route("tariff/<int:key>/revise/<str:number>/", starting.revise, "revise", methods=["POST"]),
            form_route(self, "tariff/<int:key>/grandfather/", routine_jobs.start_grandfathering, "grandfather"),
            form_route(self, "tariff/<int:key>/discontinue/", routine_jobs.start_discontinuance, "discontinue"),
            form_route(self, "tariff/<int:key>/promotion/", routine_jobs.start_promotion, "promotion"),
            form_route(self, "tariff/<int:key>/change-name/", name_change.start_name_change, "change_name"),
            self.route("<int:key>/", filing_page, "page"),
            form_route(self, "<int:key>/details/", filing_details, "details"),
            form_route(self, "<int:key>/assign/", assign_filing, "assign"),
            form_route(self, "<int:key>/step/<slug:name>/", take_step, "step"),
            form_route(self, "<int:key>/attach/<int:step>/", attach, "attach"),
            self.route("<int:key>/attachments/<int:attachment>/", download, "attachment"),
            self.route("<int:key>/check/", actions.check_draft, "check", methods=["POST"]),
            self.route("<int:key>/waive/", actions.waive, "waive", methods=["POST"]),
            self.route("<int:key>/unwaive/", actions.unwaive, "unwaive", methods=["POST"]),
            self.route("<int:key>/comment/", actions.comment, "comment", methods=["POST"]),
            self.route("<int:key>/strike/", actions.strike, "strike", methods=["POST"]),
            self.route("<int:key>/add-check-sheet/", actions.add_check_sheet, "add_check_sheet", methods=["POST"]),
            self.route("<int:key>/package/", package.download_package, "package"),
            form_route(self, "<int:key>/letters/", package.stationery, "stationery"),
            form_route(self, "<int:key>/parts/", package_edits.choose_parts, "parts"),
            form_route(self, "<int:key>/reasons/", package_edits.edit_reasons, "reasons"),
            form_route(self, "<int:key>/exhibit/", package_edits.edit_exhibit, "exhibit"),
            self.route("<int:key>/exhibit/excel/", package_edits.download_exhibit, "exhibit_excel"),
            form_route(self, "<int:key>/enclose/", package_edits.enclose, "enclose"),
            self.route("<int:key>/enclosed/<int:enclosure>/", package_edits.download_enclosure, "enclosure"),
            self.route(
                "<int:key>/enclosed/<int:enclosure>/remove/",
                package_edits.remove_enclosure,
                "unenclose",
                methods=["POST"],
            ),
            self.route("<int:key>/substitute/", after_filing.substitute, "substitute", methods=["POST"]),
            self.route("<int:key>/refile/", after_filing.refile, "refile", methods=["POST"]),
            form_route(self, "<int:key>/requests/", after_filing.log_request, "log_request"),
            form_route(self, "<int:key>/requests/<int:staff_request>/", after_filing.answer_request, "request"),
            *editor.urls(self),
            *super().get_urls(),
        ]

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        return all_filings(self, request)

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> HttpResponse:
        return redirect("admin:filings_filing_page", self.fetch(request, object_id).pk)
