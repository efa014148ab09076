"""The screens that list rates, and show one rate's history."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import URLPattern

from apps.portfolio.models import Rate
from apps.portfolio.rates.chart import chart_of
from apps.portfolio.rates.history import history_of
from apps.portfolio.rates.register import RateDates, in_binder_order, with_sheets
from apps.portfolio.services import unindexed
from apps.screens.base.forms import form_route
from apps.screens.base.job_admin import PER_PAGE
from apps.screens.base.paging import page_without_count
from apps.screens.base.screen_admin import ScreenAdmin
from apps.screens.base.tariff_context import tariff_context
from apps.screens.rates.changes import changes
from apps.screens.rates.export import export, export_history
from apps.screens.rates.forms import RateFilter, rate_filter
from apps.screens.rates.states import one_across_states, states
from apps.tariffs.access import tariffs_for
from apps.tariffs.models import Tariff


@admin.register(Rate)
class RateAdmin(ScreenAdmin[Rate]):
    def scope(self, user: User) -> QuerySet[Rate]:
        return Rate.objects.filter(indexed__tariff__in=tariffs_for(user))

    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("", RateAdmin.register, "changelist"),
            self.route("unread/", RateAdmin.unread, "unread"),
            self.route("states/", states, "states"),
            self.route("export/", export, "export", methods=["POST"]),
            form_route(self, "changes/", changes, "changes"),
            self.route("<int:key>/export/", export_history, "export_history", methods=["POST"]),
            self.route("tariff/<int:key>/", RateAdmin.of_tariff, "of_tariff"),
            self.route("<int:key>/", RateAdmin.past, "page"),
            self.route("<int:key>/states/", one_across_states, "across"),
        ]

    def register(self, request: HttpRequest) -> HttpResponse:
        filters = rate_filter(self, request)
        return self._listing(request, "portfolio/rates.html", filters, filters.rates())

    def unread(self, request: HttpRequest) -> HttpResponse:
        filters = rate_filter(self, request)
        return self._listing(request, "portfolio/rates.html", filters, filters.unread(), of_unread=True)

    def of_tariff(self, request: HttpRequest, key: int) -> HttpResponse:
        tariff = get_object_or_404(self.visible(request, Tariff), pk=key)
        filters = rate_filter(self, request, tariff=key)
        context = tariff_context(self.screens_of(Tariff), request, tariff) | {"opts": Tariff._meta}
        return self._listing(request, "portfolio/tariff_rates.html", filters, filters.rates(), **context)

    def past(self, request: HttpRequest, key: int) -> HttpResponse:
        rate = self.fetch(request, key)
        steps = history_of(rate)
        return self.screen(
            request,
            "portfolio/rate.html",
            str(rate),
            rate=rate,
            chart=chart_of(steps, rate.tariff.commission.today()) if steps else None,
            doubtful=any(step.doubt for step in steps),
            earliest=steps[0].rate if steps else None,
            behind=unindexed(Tariff.objects.filter(pk=rate.tariff.pk)).count(),
        )

    def _listing(
        self, request: HttpRequest, template: str, filters: RateFilter, rates: QuerySet[Rate], **context: Any
    ) -> HttpResponse:
        rates = in_binder_order(rates)
        page = page_without_count(rates, PER_PAGE, request.GET.get("p"), whole=filters.saying.rare)
        shown = with_sheets(filters.among(list(page)))
        terms = [RateDates.of(rate) for rate in in_binder_order(shown)]
        return self.screen(request, template, "Rates", page=page, terms=terms, **filters.context(), **context)
