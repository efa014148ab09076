"""The list of findings across tariffs, and the screen that waives or reopens one."""

from typing import Any

from django.contrib import admin, messages
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, reverse

from apps.accounts.access import CAN_CHECK
from apps.integrity import services
from apps.integrity.grouping import one_of_each_cause, with_their_likes
from apps.integrity.models import GRAVEST_FIRST, IN_BINDING_ORDER, Finding, FindingState
from apps.integrity.rules import RULES
from apps.integrity.rules.report import ABOUT_A_WORD
from apps.screens.base.forms import form_route
from apps.screens.base.links import finding_url
from apps.screens.base.paging import page_by_keys
from apps.screens.base.screen_admin import HistoryAdmin, current_user, deny_unless, show_refusal
from apps.screens.findings import acting
from apps.screens.findings.forms import FindingFilter, WaiverForm
from apps.tariffs.access import tariffs_for
from apps.tariffs.models import Tariff

PER_PAGE = 50


@admin.register(Finding)
class FindingAdmin(HistoryAdmin[Finding]):
    writers = CAN_CHECK
    carrier_path = "tariff.carrier_id"

    def scope(self, user: User) -> QuerySet[Finding]:
        findings = Finding.objects.filter(tariff__in=tariffs_for(user))
        return findings.select_related("tariff__carrier", "tariff__commission", "waived_by").order_by(
            GRAVEST_FIRST, "tariff", *IN_BINDING_ORDER
        )

    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("<int:key>/waive/", FindingAdmin.waive, "waive", methods=["POST"]),
            self.route("<int:key>/reopen/", FindingAdmin.reopen, "reopen", methods=["POST"]),
            self.route("<int:key>/accept/", acting.accept_word, "accept", methods=["POST"]),
            self.route("selected/", acting.act_on_selected, "selected", methods=["POST"]),
            self.route("tariff/<int:key>/report/", acting.download_report, "report", methods=["POST"]),
            form_route(self, "tariff/<int:key>/wording/", acting.wording_choices, "wording"),
            *super().get_urls(),
        ]

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        deny_unless(self.has_view_or_change_permission(request))
        filters = FindingFilter(request.GET, self.get_queryset(request), self.visible(request, Tariff))
        matching = filters.matching()
        page = page_by_keys(one_of_each_cause(matching), PER_PAGE, request.GET.get("p"))
        groups = [
            (group[0], [(each, finding_url(each)) for each in group], self.has_change_permission(request, group[0]))
            for group in with_their_likes(page, matching)
        ]
        return self.screen(
            request,
            "integrity/findings.html",
            "Findings",
            filters=filters,
            page=page,
            groups=groups,
            may_act=any(may and first.state == FindingState.OPEN for first, _, may in groups),
            tariff=filters.cleaned_data.get("tariff"),
        )

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> HttpResponse:
        return self._page(request, self.fetch(request, object_id), WaiverForm())

    def waive(self, request: HttpRequest, key: int) -> HttpResponse:
        finding, form = self.fetch_to_change(request, key), WaiverForm(request.POST)
        if form.is_valid():
            with show_refusal(request):
                services.waive(finding, form.cleaned_data["reason"], by=current_user(request))
                messages.success(request, "The finding is waived. These are the tariff's findings that remain open.")
                return redirect(reverse("admin:integrity_finding_changelist", query={"tariff": finding.tariff_id}))
        return self._page(request, finding, form)

    def reopen(self, request: HttpRequest, key: int) -> HttpResponse:
        finding = self.fetch_to_change(request, key)
        with show_refusal(request):
            services.reopen(finding, by=current_user(request))
            messages.success(request, "The finding is open again.")
        return redirect("admin:integrity_finding_change", key)

    def _page(self, request: HttpRequest, finding: Finding, form: WaiverForm) -> HttpResponse:
        return self.screen(
            request,
            "integrity/finding.html",
            "Finding",
            finding=finding,
            rule=RULES.get(finding.rule),
            sheet_url=finding_url(finding) if finding.revision_id else "",
            form=form,
            may_accept=finding.rule in ABOUT_A_WORD,
            may_waive=self.has_change_permission(request, finding),
        )
