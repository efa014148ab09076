from django.contrib import admin
from django.contrib.auth.models import User
from django.http import HttpRequest

from apps.accounts.admin.base import RecordAdmin
from apps.commissions import services
from apps.commissions.models import Commission


@admin.register(Commission)
class CommissionAdmin(RecordAdmin[Commission]):
    list_display = ["name", "code", "time_zone", "recipient"]
    fieldsets = [
        (None, {"fields": ["name", "state", "code", "time_zone"]}),
        ("Filing", {"fields": ["recipient", "address", "filing_cutoff", "how_to_file"]}),
    ]

    def get_readonly_fields(self, request: HttpRequest, obj: Commission | None = None) -> list[str]:
        return ["code"] if obj else []

    def store(self, row: Commission, *, by: User) -> None:
        services.save_commission(row, by=by)
