"""The routes of a tariff's plans and calculators."""

from functools import partial
from typing import Any

from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern

from apps.pricing.models import PlanReview
from apps.screens.base.forms import form_route
from apps.screens.base.screen_admin import ScreenAdmin
from apps.screens.pricing import corrections, plans
from apps.screens.pricing.calculators import CALCULATORS, calculator
from apps.tariffs.access import tariffs_for


@admin.register(PlanReview)
class PlanAdmin(ScreenAdmin[PlanReview]):
    def scope(self, user: User) -> QuerySet[PlanReview]:
        return PlanReview.objects.filter(tariff__in=tariffs_for(user))

    def get_urls(self) -> list[URLPattern]:
        plan = "tariff/<int:key>/plan/<str:service>/"
        return [
            self.route("", PlanAdmin.changelist_view, "changelist"),
            self.route("tariff/<int:key>/", plans.plan_list, "of_tariff"),
            form_route(self, plan, plans.plan_page, "page"),
            form_route(self, f"{plan}rules/", corrections.rules, "rules"),
            form_route(self, f"{plan}figure/", corrections.figure, "add_figure"),
            form_route(self, f"{plan}figure/<int:number>/", corrections.figure, "figure"),
            *(self.route(f"tariff/<int:key>/{name}/", partial(calculator, name=name), name) for name in CALCULATORS),
        ]

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        return redirect("admin:tariffs_tariff_changelist")
