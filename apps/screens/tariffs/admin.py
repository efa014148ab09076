"""The admin class of tariffs, which lists their routes, and the form for a tariff's details and legend."""

from functools import partial
from typing import Any

from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.forms import ModelForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern

from apps.accounts.access import CAN_EDIT_TARIFF
from apps.screens.base.forms import form_route
from apps.screens.base.screen_admin import current_user
from apps.screens.base.stock_forms import PartInline, StockFormAdmin
from apps.screens.tariffs import actions, attesting, cancelling, confirming
from apps.screens.tariffs.check_sheet_page import check_sheet_page
from apps.screens.tariffs.notice_periods import notice_periods
from apps.screens.tariffs.posting import set_posted
from apps.screens.tariffs.sheet_page import sheet_page
from apps.screens.tariffs.tariff_list import tariff_list
from apps.screens.tariffs.tariff_page import tariff_page
from apps.tariffs import services
from apps.tariffs.access import tariffs_for
from apps.tariffs.models import ChangeSymbol, Tariff


class LegendInline(PartInline[ChangeSymbol, Tariff]):
    """A tariff's legend, as it came on record."""

    model = ChangeSymbol
    extra = 1
    verbose_name_plural = "Legend of change symbols"

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_change_permission(request, obj)


@admin.register(Tariff)
class TariffAdmin(StockFormAdmin[Tariff]):
    writers = CAN_EDIT_TARIFF
    carrier_path = "carrier_id"

    inlines = [LegendInline]
    search_fields = ["carrier__name", "carrier__dba", "designation", "commission__state", "=commission__code"]
    fieldsets = [
        (None, {"fields": ["carrier", "commission", "designation", "slug"]}),
        (
            "House style",
            {"fields": ["revision_style", "sheet_word", "number_word", "cancels_word", "lettered_inserts"]},
        ),
    ]

    def scope(self, user: User) -> QuerySet[Tariff]:
        return tariffs_for(user).select_related("carrier", "commission")

    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("archive-samples/", actions.archive_samples, "archive_samples", methods=["POST"]),
            self.route("<int:key>/", tariff_page, "page"),
            self.route("<int:key>/sheets/<str:number>/", sheet_page, "sheet"),
            self.route("<int:key>/check-sheet/", check_sheet_page, "check_sheet"),
            self.route("<int:key>/check/", actions.check_tariff_now, "check", methods=["POST"]),
            self.route("<int:key>/archive/", actions.archive, "archive", methods=["POST"]),
            self.route("<int:key>/restore/", actions.restore, "restore", methods=["POST"]),
            self.route("<int:key>/cancel/<int:revision>/", actions.mark_cancelled, "mark_cancelled", methods=["POST"]),
            self.route(
                "<int:key>/confirm/<int:revision>/", confirming.confirm_sheet, "confirm_sheet", methods=["POST"]
            ),
            form_route(self, "<int:key>/confirm/", confirming.confirm_page, "confirm"),
            form_route(self, "<int:key>/attest/", attesting.attest, "attest"),
            form_route(self, "<int:key>/cancellation/", cancelling.cancel, "cancel"),
            form_route(self, "<int:key>/cancellation/void/", cancelling.void_cancellation, "void_cancellation"),
            form_route(self, "<int:key>/notice-periods/", notice_periods, "notice_periods"),
            form_route(self, "<int:key>/post/", partial(set_posted, posted=True), "post"),
            form_route(self, "<int:key>/take-down/", partial(set_posted, posted=False), "take_down"),
            *super().get_urls(),
        ]

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        return tariff_list(self, request)

    def store(self, row: Tariff, *, by: User) -> None:
        services.save_tariff(row, by=by)

    def save_formset(self, request: HttpRequest, form: ModelForm[Tariff], formset: Any, change: bool) -> None:
        formset.save(commit=False)  # only notes what changed, for the admin's log
        kept = [line for line in formset.cleaned_data if line and not line["DELETE"]]
        services.save_legend(
            form.instance, {line["letter"]: line["meaning"] for line in kept}, by=current_user(request)
        )

    def response_post_save_change(self, request: HttpRequest, obj: Tariff) -> Any:
        return redirect("admin:tariffs_tariff_page", obj.pk)
