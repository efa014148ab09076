from django.contrib import admin
from django.contrib.auth.models import User

from apps.accounts import services
from apps.accounts.admin.base import RecordAdmin
from apps.accounts.models import Carrier


@admin.register(Carrier)
class CarrierAdmin(RecordAdmin[Carrier]):
    list_display = ["name", "dba", "officer_name", "officer_title"]
    search_fields = ["name", "dba"]
    fieldsets = [
        (None, {"fields": ["name", "dba"]}),
        ("At the foot of new sheets", {"fields": ["officer_name", "officer_title", "address"]}),
        ("Review", {"fields": ["second_person"]}),
    ]

    def store(self, row: Carrier, *, by: User) -> None:
        services.save_carrier(row, by=by)
