"""The screens of commissions and their notice rules."""

from calendar import SATURDAY
from io import BytesIO
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.auth.models import User
from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.urls import URLPattern, reverse

from apps.accounts.access import has_every_role
from apps.commissions import services, transfer
from apps.commissions.models import Commission, NoticeRule
from apps.looseleaf.dates import long_date
from apps.looseleaf.effect.notice_periods import FilingKind
from apps.screens.base.forms import form_kwargs, form_route, submit_form
from apps.screens.base.screen_admin import current_user, deny_unless
from apps.screens.base.stock_forms import PartInline, StockFormAdmin


class NoticeRuleInline(PartInline[NoticeRule, Commission]):
    """A commission's notice periods."""

    model = NoticeRule
    extra = 0
    max_num = len(FilingKind)
    can_delete = False
    verbose_name_plural = "Notice periods"


class CommissionsFileForm(forms.Form):
    file = forms.FileField(
        help_text="As another site exported it, with each commission's notice rules and closed days."
    )
    replace = forms.BooleanField(label="Replace the commissions that are here already", required=False)


@admin.register(Commission)
class CommissionAdmin(StockFormAdmin[Commission]):
    """Every carrier shares the commissions, so only a superuser changes one."""

    list_display = ["name", "code", "time_zone", "recipient"]
    fieldsets = [
        (None, {"fields": ["name", "state", "code", "time_zone"]}),
        ("Letters and sheets", {"fields": ["recipient", "address", "letter_name", "marks_substitutes"]}),
        ("Filing", {"fields": ["channel", "filing_email", "filing_cutoff", "how_to_file"]}),
        ("Closed days", {"fields": ["closed_days", "weekend_rule", "coming_closed_days"]}),
        ("Suspension and shorter notice", {"fields": ["suspension_limit", "shorter_notice"]}),
    ]
    inlines = [NoticeRuleInline]

    def scope(self, user: User) -> QuerySet[Commission]:
        return Commission.objects.all()

    def has_change_permission(self, request: HttpRequest, obj: Commission | None = None) -> bool:
        return has_every_role(current_user(request))

    def has_add_permission(self, request: HttpRequest) -> bool:
        return self.has_change_permission(request)

    def get_readonly_fields(self, request: HttpRequest, obj: Commission | None = None) -> list[str]:
        return ["code", "coming_closed_days"] if obj else ["coming_closed_days"]

    @admin.display(description="In the next twelve months")
    def coming_closed_days(self, commission: Commission) -> str:
        if not (stored := Commission.objects.filter(pk=commission.pk).first()):  # what was typed may be unreadable
            return "They are listed here once saved."
        today = stored.today()
        days = stored.holidays_in(today.year) | stored.holidays_in(today.year + 1)
        coming = (day for day in days if 0 <= (day - today).days <= 365 and day.weekday() < SATURDAY)
        return "\n".join(f"{day:%a}, {long_date(day)}: {days[day] or 'closed'}" for day in coming)

    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("export/", CommissionAdmin.export, "export"),
            form_route(self, "import/", CommissionAdmin.bring_in, "import"),
            *super().get_urls(),
        ]

    def export(self, request: HttpRequest) -> HttpResponseBase:
        deny_unless(self.has_view_permission(request))
        data = BytesIO(transfer.export_commissions(self.get_queryset(request)))
        return FileResponse(data, as_attachment=True, filename="commissions.json")

    def bring_in(self, request: HttpRequest) -> HttpResponse:
        deny_unless(self.has_add_permission(request))
        form, back = CommissionsFileForm(**form_kwargs(request)), reverse("admin:commissions_commission_changelist")

        def store(file: "UploadedFile[bytes]", replace: bool) -> str:
            data = file.read(transfer.MAX_BYTES + 1)
            done = transfer.import_commissions(data, by=current_user(request), replace=replace)
            told = zip(("Added", "Replaced", "Already here, and left alone"), done, strict=True)
            summary = " ".join(f"{what}: {', '.join(codes)}." for what, codes in told if codes)
            messages.success(request, summary or "The file holds no commission.")
            return back

        context = {"form": form, "button": "Import", "back": back}
        return submit_form(form, store) or self.screen(request, "screens/form.html", "Import commissions", **context)

    def store(self, row: Commission, *, by: User) -> None:
        services.save_commission(row, by=by)

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        for rule in formset.save(commit=False):
            services.save_notice_rule(rule, by=current_user(request))
