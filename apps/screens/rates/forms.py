"""The filter that the rate screens share."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.http import urlencode

from apps.accounts.models import Carrier
from apps.commissions.models import Commission
from apps.looseleaf.rates import RateKind
from apps.portfolio.index.as_of import gaps_on
from apps.portfolio.models.rates import KINDS, Rate
from apps.portfolio.rates.register import matching_words, rates_among, rates_on
from apps.portfolio.services import unindexed
from apps.screens.base.choice_fields import NameChoiceField
from apps.screens.base.forms import DayField, QueryField
from apps.screens.base.screen_admin import ScreenAdmin, deny_unless
from apps.tariffs.models import Tariff

READ_KINDS = [(kind, name) for kind, name in KINDS.items() if kind != RateKind.UNREAD]


class RateFilter(forms.Form):
    q = QueryField(label="Words, section or amount", required=False)
    as_of = DayField(label="On (today if empty)", required=False)
    carrier = NameChoiceField(Carrier.objects.none(), required=False, empty_label="Any")
    commission = forms.ModelChoiceField(Commission.objects.none(), required=False, empty_label="Any")
    tariff = NameChoiceField(Tariff.objects.none(), required=False, empty_label="Not archived")
    kind = forms.ChoiceField(required=False, choices=[("", "Any"), *READ_KINDS])

    def __init__(self, data: Any, visible: QuerySet[Tariff]) -> None:
        super().__init__(data)
        self.visible = visible
        fields: dict[str, Any] = self.fields
        fields["tariff"].queryset = visible.select_related("carrier", "commission")
        fields["carrier"].queryset = Carrier.objects.filter(pk__in=visible.values("carrier"))
        fields["commission"].queryset = Commission.objects.filter(pk__in=visible.values("commission"))
        self.asked: dict[str, Any] = self.cleaned_data if self.is_valid() else {}
        self.day = self.asked.get("as_of")
        self.saying = matching_words(self.asked.get("q"), self.asked.get("kind"), self.day)

    def tariffs(self) -> QuerySet[Tariff]:
        if self.errors:
            return self.visible.none()
        tariffs = self.visible.filter(**{name: row for name in ("carrier", "commission") if (row := self.asked[name])})
        return tariffs.filter(pk=chosen.pk) if (chosen := self.asked["tariff"]) else tariffs.filter(archived_on=None)

    def rates(self) -> QuerySet[Rate]:
        return self.everything().exclude(kind=RateKind.UNREAD)

    def unread(self) -> QuerySet[Rate]:
        """The rates that could not be read, whatever kind was asked for, since theirs is not known."""
        words = matching_words(self.asked.get("q"), None, self.day) if self.asked.get("kind") else self.saying
        return rates_on(self.tariffs(), self.day).filter(words.condition, kind=RateKind.UNREAD)

    def everything(self) -> QuerySet[Rate]:
        """The rates and what could not be read, so that a file does not seem more complete than it is."""
        rates = rates_on(self.tariffs(), self.day).filter(self.saying.condition)
        return rates.filter(kind=kind) if (kind := self.asked.get("kind")) else rates

    def among(self, keys: list[int]) -> QuerySet[Rate]:
        """Rates that were found before."""
        return rates_among(keys, self.day)

    def query(self) -> str:
        return urlencode({name: self.data[name] for name in self.fields if self.data.get(name)})

    def context(self) -> dict[str, Any]:
        """What every screen of the register shows."""
        lacking = {
            "behind": unindexed(self.tariffs()).count(),
            "gaps": gaps_on(self.tariffs(), self.day).sentences(self.day),
        }
        return {"filters": self, "unread": self.unread().count(), **lacking}


def rate_filter(admin: ScreenAdmin[Rate], request: HttpRequest, **fixed: object) -> RateFilter:
    deny_unless(admin.has_view_permission(request))
    return RateFilter(request.GET.dict() | fixed, admin.visible(request, Tariff))
