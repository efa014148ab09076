"""The `rates/` endpoint: the rates in effect on a date."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.http.response import HttpResponseBase
from rest_framework import serializers
from rest_framework.request import Request

from apps.audit.api.base.lists import ListView
from apps.audit.api.base.parameters import AsOfParams, CarrierParam, CommissionParam, ListParams, TariffParam
from apps.audit.api.base.serializers import NUMBER_SOURCES, TariffRowSerializer
from apps.looseleaf.refusal import Refused
from apps.looseleaf.search.queries import SearchQuery
from apps.portfolio.models.index import BINDER_ORDER
from apps.portfolio.models.rates import KINDS, Rate
from apps.portfolio.rates.register import RateDates, matching_words, rates_among, rates_on, with_sheets
from apps.portfolio.services import unindexed
from apps.tariffs.access import tariffs_for

BEHIND = "Tariffs-Behind"


class RateSerializer(TariffRowSerializer):
    section = serializers.CharField()
    service = serializers.CharField(help_text="The headings over it.")
    row = serializers.CharField(help_text="Its row's label, or the subject of its sentence.")
    column = serializers.CharField()
    printed = serializers.CharField()
    amount = serializers.SerializerMethodField(help_text="Dollars or percent, with every printed digit.")
    kind = serializers.ChoiceField(list(KINDS))
    unit = serializers.CharField()
    grandfathered = serializers.BooleanField()
    note = serializers.CharField(help_text="Its footnote, what it mirrors, or why it is unread.")
    sheet = serializers.CharField(source="revision.sheet.number")
    revision = serializers.IntegerField(source="revision.revision", allow_null=True, help_text="0 is the Original.")
    revision_id = serializers.IntegerField(source="indexed_id", help_text="As in revisions/.")
    number_source = serializers.ChoiceField(NUMBER_SOURCES, source="revision.number_source")
    first_day = serializers.SerializerMethodField(help_text="On this revision. An earlier one may print it too.")
    last_day = serializers.SerializerMethodField(help_text="On this revision. Null if no end is on record.")
    step_starts = serializers.DateField(source="starts", allow_null=True, help_text="Of a dated step, as printed.")
    step_ends = serializers.DateField(source="ends", allow_null=True, help_text="That step's last day.")

    def get_amount(self, rate: Rate) -> str | None:
        return rate.amount or None

    def get_first_day(self, rate: Rate) -> date:
        return RateDates.of(rate).first

    def get_last_day(self, rate: Rate) -> date | None:
        return RateDates.of(rate).last


class RateParams(ListParams, AsOfParams):
    since = None  # type: ignore[assignment]  # rates come and go as days pass, with no write to tell of it
    carrier = CarrierParam()
    commission = CommissionParam()
    tariff = TariffParam(source="pk")
    status = serializers.ChoiceField(["active", "archived"], help_text="Of the tariff. Active, unless one is named.")
    kind = serializers.ChoiceField(list(KINDS))
    q = serializers.CharField(max_length=200, help_text="Words, section numbers or amounts, all of which must occur.")

    def validate_q(self, typed: str) -> SearchQuery:
        try:
            return SearchQuery.parse(typed)
        except Refused as refusal:
            raise serializers.ValidationError(str(refusal)) from None


class Rates(ListView):
    """The rates in effect on a date, as read from the sheets. It takes no `since`: pull it whole.

    Unless the Tariffs-Behind header is 0, that many tariffs have changes that are not in the register yet.
    """

    title = "Rates"
    params_serializer = RateParams
    response_serializer = RateSerializer
    keys = *BINDER_ORDER, "pk"

    def get(self, request: Request) -> HttpResponseBase:
        owners = {name: self.params.pop(name) for name in ("carrier", "commission", "pk") if name in self.params}
        self.tariffs = tariffs_for(self.user).filter(**owners)
        if status := self.params.pop("status", None if "pk" in owners else "active"):
            self.tariffs = self.tariffs.filter(archived_on__isnull=status == "active")
        self.day = self.params.pop("as_of", None)
        self.saying = matching_words(self.params.pop("q", None), self.params.get("kind"), self.day)
        behind = unindexed(self.tariffs).count()  # before any row is read
        response = super().get(request)
        response[BEHIND] = behind
        return response

    def rows(self) -> QuerySet[Any]:
        return rates_on(self.tariffs, self.day).filter(self.saying.condition)

    def fetched(self, chosen: QuerySet[Any]) -> QuerySet[Any]:
        return with_sheets(rates_among(chosen, self.day))
