"""The screens of commissions and their notice rules."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest

from apps.accounts.access import has_every_role
from apps.commissions import services
from apps.commissions.models import Commission, NoticeRule
from apps.looseleaf.effect.notice_periods import FilingKind
from apps.screens.base.screen_admin import current_user
from apps.screens.base.stock_forms import PartInline, StockFormAdmin


class NoticeRuleInline(PartInline[NoticeRule, Commission]):
    """A commission's notice periods."""

    model = NoticeRule
    extra = 0
    max_num = len(FilingKind)
    can_delete = False
    verbose_name_plural = "Notice periods"


@admin.register(Commission)
class CommissionAdmin(StockFormAdmin[Commission]):
    """Every carrier shares the commissions, so only a superuser changes one."""

    list_display = ["name", "code", "time_zone", "recipient"]
    fieldsets = [
        (None, {"fields": ["name", "state", "code", "time_zone"]}),
        ("Letters and sheets", {"fields": ["recipient", "address", "letter_name", "marks_substitutes"]}),
        ("Filing", {"fields": ["channel", "filing_email", "filing_cutoff", "how_to_file"]}),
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
        return ["code"] if obj else []

    def store(self, row: Commission, *, by: User) -> None:
        services.save_commission(row, by=by)

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        for rule in formset.save(commit=False):
            services.save_notice_rule(rule, by=current_user(request))
