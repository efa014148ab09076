"""The screens of carriers."""

from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest

from apps.accounts import services
from apps.accounts.access import carriers_for
from apps.accounts.models import Carrier, Role
from apps.screens.base.stock_forms import StockFormAdmin


@admin.register(Carrier)
class CarrierAdmin(StockFormAdmin[Carrier]):
    writers = Role.ADMINISTRATOR
    carrier_path = "pk"

    list_display = ["name", "dba", "officer_name", "officer_title"]
    list_per_page = 50
    search_fields = ["name", "dba"]
    fieldsets = [
        (None, {"fields": ["name", "dba"]}),
        ("At the bottom of new sheets", {"fields": ["officer_name", "officer_title", "address"]}),
        ("On letters and notices", {"fields": ["letterhead", "contact", "telephone", "email"]}),
        ("Review", {"fields": ["second_person"]}),
    ]

    def scope(self, user: User) -> QuerySet[Carrier]:
        return carriers_for(user)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return self.may(request, self.writers)

    def store(self, row: Carrier, *, by: User) -> None:
        services.save_carrier(row, by=by)
