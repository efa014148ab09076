"""The screens of an audit of calls: sending a file, saying how it is laid out, the report and its downloads."""

import json
from io import TextIOWrapper
from typing import Any

from django.contrib import admin, messages
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern, reverse

from apps.audit.exports.calls import call_rows, calls_table, months_table
from apps.core.jobs import JobState
from apps.core.storage import open_stored_file, read_stored_file
from apps.pricing import services
from apps.pricing.access import call_audits_for
from apps.pricing.book import PlanBook
from apps.pricing.callfiles.layout import QUESTIONS_OF_A_FILE, CallLayout, inspect_calls
from apps.pricing.models import CALLS_KEPT_FOR, CallAudit
from apps.screens.base.downloads import FORMS, table_download
from apps.screens.base.forms import form_kwargs, form_route, submit_form
from apps.screens.base.job_admin import JobAdmin, any_running
from apps.screens.base.screen_admin import current_user, show_refusal
from apps.screens.pricing.audit_forms import CallFileForm, CallLayoutForm
from apps.screens.pricing.plans import prices_context
from apps.tariffs.models import Tariff

PAGE = "admin:pricing_callaudit_change"
_SHOWN_MONTHS, _LISTED = 100, 20


@admin.register(CallAudit)
class CallAuditAdmin(JobAdmin[CallAudit]):
    list_template = "pricing/audits.html"

    def scope(self, user: User) -> QuerySet[CallAudit]:
        return call_audits_for(user).select_related("tariff__carrier", "tariff__commission", "requested_by")

    def get_urls(self) -> list[URLPattern]:
        return [
            form_route(self, "tariff/<int:key>/", CallAuditAdmin.of_tariff, "of_tariff"),
            form_route(self, "<int:key>/layout/", CallAuditAdmin.layout, "layout"),
            self.route("<int:key>/download/", CallAuditAdmin.download, "download", methods=["POST"]),
            self.route("<int:key>/erase/", CallAuditAdmin.erase, "erase", methods=["POST"]),
            *super().get_urls(),
        ]

    def of_tariff(self, request: HttpRequest, key: int) -> HttpResponse:
        tariff = self.screens_of(Tariff).fetch(request, key)
        form = CallFileForm(PlanBook(tariff), **form_kwargs(request))

        def send(file: Any, **answers: Any) -> str:
            return reverse(
                PAGE, args=[services.request_call_audit(tariff, file, form.layout(), by=current_user(request)).pk]
            )

        return submit_form(form, send) or self.screen(
            request,
            "pricing/audit_form.html",
            "Audit calls",
            form=form,
            audits=self.get_queryset(request).filter(tariff=tariff)[:_LISTED],
            kept_days=CALLS_KEPT_FOR.days,
            **prices_context(self, request, tariff),
        )

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> HttpResponse:
        audit, context = self.fetch(request, object_id), dict[str, Any]()
        if audit.questions:
            return redirect("admin:pricing_callaudit_layout", audit.pk)
        if audit.state == JobState.DONE:
            context["in_words"] = services.summary_in_words(audit.summary)
        if audit.breakdown:
            with show_refusal(request):
                breakdown = _breakdown(audit)
                months = breakdown["months"]
                context |= {"months": months[:_SHOWN_MONTHS], "more_months": len(months[_SHOWN_MONTHS:])}
                context["examples"] = list(call_rows(breakdown["examples"]))
        return self.screen(
            request, "pricing/audit.html", str(audit), audit=audit, waiting=any_running(audit), **context
        )

    def layout(self, request: HttpRequest, key: int) -> HttpResponse:
        audit = self.fetch(request, key)
        with show_refusal(request):
            if audit.questions:
                with open_stored_file(audit.source, "The file of calls") as file:
                    found = inspect_calls(file, CallLayout(**audit.layout), thorough=False)
                form = CallLayoutForm(PlanBook(audit.tariff), found, audit.questions, **form_kwargs(request))

                def answer(**answers: Any) -> str:
                    return reverse(
                        PAGE, args=[services.answer_call_audit(audit, form.layout(), by=current_user(request)).pk]
                    )

                asked = [QUESTIONS_OF_A_FILE[name] for name in audit.questions]
                return submit_form(form, answer) or self.screen(
                    request, "pricing/audit_layout.html", "About this file", audit=audit, form=form, asked=asked
                )
        return redirect("admin:pricing_callaudit_changelist") if audit.questions else redirect(PAGE, key)

    def download(self, request: HttpRequest, key: int) -> HttpResponseBase:
        audit, by = self.fetch(request, key), current_user(request)
        part, _, form = request.POST.get("file", "").partition(".")
        if part not in ("calls", "months") or form not in FORMS:
            raise Http404
        name = f"call-audit-{key}-{part}.{form}"
        if not audit.calls:
            messages.error(request, "The detail of these calls is not kept.")
            return redirect(PAGE, key)
        with show_refusal(request):
            if part == "months":
                return table_download(months_table(_breakdown(audit)["months"]), name, by=by, about=audit.tariff)
            with TextIOWrapper(open_stored_file(audit.calls, "The result"), "ascii") as detail:
                return table_download(calls_table(detail), name, by=by, about=audit.tariff)
        return redirect(PAGE, key)

    def erase(self, request: HttpRequest, key: int) -> HttpResponse:
        audit = self.fetch(request, key)
        with show_refusal(request):
            services.erase_call_audit(audit, by=current_user(request))
        return redirect(PAGE, key)


def _breakdown(audit: CallAudit) -> Any:
    return json.loads(read_stored_file(audit.breakdown, "The result"))
