"""The `rates/` endpoint: the rates in effect on a date."""

from collections.abc import Iterator
from datetime import date
from itertools import chain
from types import SimpleNamespace
from typing import Any

from django.db.models import QuerySet
from django.http.response import HttpResponseBase
from rest_framework import serializers
from rest_framework.request import Request

from apps.audit.api.base.lists import ListView
from apps.audit.api.base.parameters import AsOfParams, CarrierParam, CommissionParam, ListParams, TariffParam
from apps.audit.api.base.serializers import NUMBER_SOURCES, TariffRowSerializer
from apps.audit.api.edition_serializers import GapsSerializer
from apps.looseleaf.rates import RateKind
from apps.looseleaf.refusal import Refused
from apps.looseleaf.search.queries import SearchQuery
from apps.portfolio.index.as_of import gaps_by_tariff, gaps_on
from apps.portfolio.models.index import BINDER_ORDER
from apps.portfolio.models.rates import KINDS, Rate
from apps.portfolio.rates.register import RateDates, matching_words, rates_among, rates_on, with_sheets
from apps.portfolio.services import unindexed
from apps.tariffs.access import tariffs_for
from apps.tariffs.models import Tariff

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
    first_day = serializers.SerializerMethodField(
        help_text="The first day for which the record has it on this revision. It is an effective date only if "
        "`first_day_basis` is dated. An earlier revision may print it too."
    )
    last_day = serializers.SerializerMethodField(help_text="On this revision. Null if no end is on record.")
    step_starts = serializers.DateField(source="starts", allow_null=True, help_text="Of a dated step, as printed.")
    step_ends = serializers.DateField(source="ends", allow_null=True, help_text="That step's last day.")
    first_day_basis = serializers.SerializerMethodField(
        help_text="dated; attested, if staff attest its undated sheet was in effect by then; or else imported."
    )
    may_end_sooner = serializers.BooleanField(help_text="A revision that is not held may have come before `last_day`.")
    condition = serializers.CharField(help_text="When it applies, if its sentence says.")

    def get_first_day_basis(self, rate: Rate) -> str:
        return RateDates.of(rate).basis.value

    def get_amount(self, rate: Rate) -> str | None:
        return rate.amount or None

    def get_first_day(self, rate: Rate) -> date:
        return RateDates.of(rate).first

    def get_last_day(self, rate: Rate) -> date | None:
        return RateDates.of(rate).last


def gap_rows(tariffs: QuerySet[Tariff], day: date | None) -> list[dict[str, Any]]:
    """An unread row for each tariff that lacks sheets, so that a file does not seem more complete than it is."""
    gaps, blank = gaps_by_tariff(tariffs, day), dict.fromkeys(RateSerializer().fields)
    return [
        blank
        | TariffRowSerializer().to_representation(SimpleNamespace(id=None, tariff=tariff))
        | {"kind": RateKind.UNREAD.value, "note": " ".join(gaps[tariff.pk].sentences(day))}
        for tariff in Tariff.objects.filter(pk__in=gaps).select_related("carrier", "commission")
    ]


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
    Each page counts the sheets that the record lacks for the date. In a file, an unread row says so.
    """

    title = "Rates"
    params_serializer = RateParams
    response_serializer = RateSerializer
    keys = *BINDER_ORDER, "pk"
    page_serializer = GapsSerializer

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

    def page_facts(self) -> dict[str, Any]:
        return gaps_on(self.tariffs, self.day).as_json()

    def _every(self, rows: QuerySet[Any]) -> Iterator[dict[str, Any]]:
        return chain(gap_rows(self.tariffs, self.day), super()._every(rows))

    def fetched(self, chosen: QuerySet[Any]) -> QuerySet[Any]:
        return with_sheets(rates_among(chosen, self.day))
