"""The search screen."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern

from apps.commissions.models import Commission
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.search.excerpts import excerpts
from apps.looseleaf.search.passages import OutlineTerm
from apps.looseleaf.search.queries import SearchQuery
from apps.looseleaf.sheets import Sheet
from apps.portfolio.index.as_of import gaps_on
from apps.portfolio.index.search import search
from apps.portfolio.models import Passage
from apps.portfolio.services import unindexed
from apps.printing.html import line_anchor
from apps.screens.base.choice_fields import NameChoiceField
from apps.screens.base.forms import DayField, QueryField, form_route
from apps.screens.base.links import sheet_url
from apps.screens.base.paging import UncountedPaginator, lookahead_rows
from apps.screens.base.screen_admin import ScreenAdmin, deny_unless
from apps.screens.search.compare_page import compare_page, counterpart_page
from apps.tariffs.access import tariffs_for
from apps.tariffs.models import Tariff

PER_PAGE = 25


class SearchForm(forms.Form):
    q = QueryField(label="Words, “a phrase”, a section or an amount", required=False)
    as_of = DayField(label="In effect on (today if empty)", required=False)
    commission = forms.ModelChoiceField(Commission.objects.none(), required=False, empty_label="Any")
    tariff = NameChoiceField(Tariff.objects.none(), required=False, empty_label="Not archived")

    def __init__(self, request: HttpRequest, tariffs: QuerySet[Tariff]) -> None:
        super().__init__(request.GET)
        fields: dict[str, Any] = self.fields
        fields["tariff"].queryset = tariffs.select_related("carrier", "commission")
        fields["commission"].queryset = Commission.objects.filter(pk__in=tariffs.values("commission"))


@admin.register(Passage)
class PassageAdmin(ScreenAdmin[Passage]):
    def scope(self, user: User) -> QuerySet[Passage]:
        return Passage.objects.filter(indexed__tariff__in=tariffs_for(user))

    def get_urls(self) -> list[URLPattern]:
        listing = [url for url in super().get_urls() if url.name == "portfolio_passage_changelist"]
        return [
            self.route("tariff/<int:key>/compare/", compare_page, "compare"),
            form_route(self, "tariff/<int:key>/counterpart/", counterpart_page, "counterpart"),
            *listing,
        ]

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        deny_unless(self.has_view_permission(request))
        tariffs = self.visible(request, Tariff)
        form = SearchForm(request, tariffs)
        if not form.is_valid() or not (query := form.cleaned_data["q"]):
            return self.screen(request, "portfolio/search.html", "Search", form=form)
        _, on, commission, tariff = (form.cleaned_data[name] for name in form.fields)
        tariffs = tariffs.filter(pk=tariff.pk) if tariff else tariffs.filter(archived_on=None)
        tariffs = tariffs.filter(commission=commission) if commission else tariffs
        number = request.GET.get("p")
        found = search(query, tariffs, on, enough=lookahead_rows(PER_PAGE, number))
        page = UncountedPaginator(found.keys, PER_PAGE, complete=found.complete).get_page(number)
        related = "indexed__tariff__carrier", "indexed__tariff__commission", "indexed__revision__sheet"
        rows = Passage.objects.select_related(*related).in_bulk(keys := list(page))  # found among their own tariffs
        results = [_result(rows[key], query, form) for key in keys if key in rows]
        context = {"form": form, "page": page, "results": results, "on": on, "behind": unindexed(tariffs).count()}
        return self.screen(
            request, "portfolio/search.html", "Search", gaps=gaps_on(tariffs, on).sentences(on), **context
        )


def _result(passage: Passage, query: SearchQuery, form: SearchForm) -> dict[str, Any]:
    tariff, revision = passage.indexed.tariff, passage.indexed.revision
    sheet = Sheet(SheetNumber.parse(revision.sheet.number), revision.revision, revision.text)
    lines = range(len(sheet.body.lines))[passage.first_line : passage.last_line + 1]
    found, more = excerpts(query, sheet, lines, [OutlineTerm(*place) for place in passage.places if place[0] in lines])
    on = form.cleaned_data["as_of"] or tariff.commission.today()
    return {
        "tariff": tariff,
        "passage": passage,
        "label": tariff.style.label(sheet.number, sheet.revision),
        "inferred": revision.number_source == "inferred",
        "url": sheet_url(tariff.pk, sheet.number, line_anchor(found[0].line) if found else None, as_of=on),
        "excerpts": sorted(found),
        "more": more,
    }
