"""The screens that set the rates of several states side by side."""

from collections.abc import Sequence

from django.core.paginator import Paginator
from django.db.models import Case, Exists, F, OuterRef, QuerySet, When, prefetch_related_objects
from django.http import HttpRequest, HttpResponse

from apps.portfolio.index.as_of import begun_by
from apps.portfolio.index.full_text import match_terms
from apps.portfolio.models import Rate
from apps.portfolio.rates.matching import counterpart
from apps.portfolio.rates.register import in_binder_order, with_sheets
from apps.portfolio.rates.states import beside, side_by_side
from apps.portfolio.rates.terms import counterpart_terms
from apps.screens.base.screen_admin import ScreenAdmin
from apps.screens.rates.forms import rate_filter
from apps.tariffs.models import Tariff

COLUMNS = 12  # tariffs to a page
MAX_RATES = 600  # each is held against all the others


def states(admin: ScreenAdmin[Rate], request: HttpRequest) -> HttpResponse:
    filters = rate_filter(admin, request)
    rates = filters.rates()
    if filters.saying.rare:
        tariff_of = dict(rates.values_list("pk", "indexed__tariff"))
        having = set(tariff_of.values())
    else:
        found = Exists(rates.filter(indexed__tariff=OuterRef("pk")))
        having = set(begun_by(filters.tariffs(), filters.day).filter(found).values_list("pk", flat=True))
    tariffs = Tariff.objects.filter(pk__in=having)  # looked for only once, among those that the user may see
    page = Paginator(tariffs.select_related("carrier", "commission"), COLUMNS).get_page(request.GET.get("p"))
    shown = list(page)
    on_page = {tariff.pk for tariff in shown}
    if filters.saying.rare:
        keys = [key for key, tariff in tariff_of.items() if tariff in on_page]
    else:
        keys = list(rates.filter(indexed__tariff__in=on_page).values_list("pk", flat=True)[: MAX_RATES + 1])
    too_many = len(keys) > MAX_RATES
    rows = [] if too_many else side_by_side(_columns(with_sheets(filters.among(keys)), shown))
    context = {"page": page, "columns": shown, "rows": rows, "too_many": too_many, **filters.context()}
    return admin.screen(request, "portfolio/rate_states.html", "Rates", **context)


def one_across_states(admin: ScreenAdmin[Rate], request: HttpRequest, key: int) -> HttpResponse:
    """The screen of one rate across states.

    The rate stays in the first column, beside its carrier's other tariffs and then the rest.
    """
    rate = admin.fetch(request, key)
    filters = rate_filter(admin, request)
    others = filters.tariffs().exclude(pk=rate.tariff.pk).select_related("carrier", "commission")
    own_first = Case(When(carrier=rate.tariff.carrier_id, then=0), default=1)
    page = Paginator(others.order_by(own_first, "carrier__name", "commission__code", "slug"), COLUMNS - 1).get_page(
        request.GET.get("p")
    )
    shown = [rate.tariff, *page]
    columns = _columns(
        filters.rates().filter(match_terms(Rate, counterpart_terms(rate)).condition, indexed__tariff__in=shown), shown
    )
    if (then := counterpart(rate, [rate], columns[0])) and not then.doubt:
        rate = then.rate  # as it stands on that day
    stands = rate in columns[0]
    row = beside(rate, columns if stands else [[rate], *columns[1:]])
    prefetch_related_objects([cell.rate for cell in row.cells if cell], "indexed__revision__sheet__tariff")
    context = {"rate": rate, "stands": stands, "page": page, "columns": shown, "rows": [row], **filters.context()}
    return admin.screen(request, "portfolio/rate_across.html", str(rate), **context)


def _columns(rates: QuerySet[Rate], tariffs: Sequence[Tariff]) -> list[list[Rate]]:
    columns: dict[int, list[Rate]] = {tariff.pk: [] for tariff in tariffs}
    for rate in in_binder_order(rates).annotate(its_tariff=F("indexed__tariff")):
        columns[rate.its_tariff].append(rate)
    return list(columns.values())
