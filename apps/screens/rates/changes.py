"""The report of rate changes, on screen and as a file."""

from datetime import timedelta
from itertools import islice
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils import timezone

from apps.accounts.models import Carrier
from apps.audit.api.rate_changes import changes_table
from apps.commissions.models import Commission
from apps.looseleaf.dates import YEARS
from apps.portfolio.models import Rate
from apps.portfolio.rates.changes import RateDirection, rate_changes
from apps.portfolio.services import unindexed
from apps.screens.base.choice_fields import NameChoiceField
from apps.screens.base.downloads import FORMS, table_download
from apps.screens.base.forms import DayField
from apps.screens.base.screen_admin import ScreenAdmin, current_user, deny_unless
from apps.tariffs.models import Tariff

SHOWN = 200  # rows. A file has them all.


class RateChangeFilter(forms.Form):
    tariff = NameChoiceField(Tariff.objects.none(), required=False, empty_label="Any")
    first = DayField(label="From")
    last = DayField(label="Through")
    carrier = NameChoiceField(Carrier.objects.none(), required=False, empty_label="Any")
    commission = forms.ModelChoiceField(Commission.objects.none(), required=False, empty_label="Any")
    direction = forms.ChoiceField(
        required=False, choices=[("", "Any"), *((each.value, each.capitalize()) for each in RateDirection)]
    )

    def __init__(self, data: dict[str, Any], visible: QuerySet[Tariff]) -> None:
        today = timezone.localdate()
        super().__init__({"first": today - timedelta(730), "last": today} | data)
        self.visible = visible
        fields: dict[str, Any] = self.fields
        fields["tariff"].queryset = visible
        fields["carrier"].queryset = Carrier.objects.filter(pk__in=visible.values("carrier"))
        fields["commission"].queryset = Commission.objects.filter(pk__in=visible.values("commission"))

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and (first > last or first.year not in YEARS or last.year not in YEARS):
            self.add_error("last", f"Give a period that ends after it begins, from {YEARS[0]} to {YEARS[-1]}.")

    def tariffs(self) -> QuerySet[Tariff]:
        lookups = {"tariff": "pk", "carrier": "carrier", "commission": "commission"}
        return self.visible.filter(
            **{lookup: row.pk for name, lookup in lookups.items() if (row := self.cleaned_data[name])}
        )


def changes(admin: ScreenAdmin[Rate], request: HttpRequest) -> HttpResponseBase:
    deny_unless(admin.has_view_permission(request))
    filters, context = RateChangeFilter(request.GET.dict(), admin.visible(request, Tariff)), {}
    if filters.is_valid():
        asked, tariffs = filters.cleaned_data, filters.tariffs()
        found = rate_changes(tariffs, asked["first"], asked["last"], asked["direction"])
        if (form := request.POST.get("format")) in FORMS:
            name, about = (
                f"rate-changes-{asked['first']}-to-{asked['last']}.{form}",
                asked["tariff"] or asked["carrier"],
            )
            return table_download(
                changes_table(found), name, by=current_user(request), about=about, address=request.get_full_path()
            )
        rows = list(islice(found, SHOWN + 1))
        context = {"rows": rows[:SHOWN], "more": len(rows) > SHOWN, "behind": unindexed(tariffs).count()}
    return admin.screen(request, "portfolio/rate_changes.html", "Rate changes", filters=filters, **context)
