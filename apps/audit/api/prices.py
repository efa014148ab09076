"""The `price/` endpoint: what one call costs under a tariff."""

from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from functools import partial
from typing import Any

from django.http.response import HttpResponseBase
from rest_framework import serializers
from rest_framework.request import Request

from apps.audit.api.base.parameters import Params, ParsedParam
from apps.audit.api.base.serializers import ResponseSerializer, TextListField
from apps.audit.api.base.views import TariffView
from apps.looseleaf.dates import YEARS
from apps.pricing.book import PlanBook
from apps.pricing.calculating.bands import MAX_MILES, airline_miles
from apps.pricing.calculating.calls import MAX_SECONDS, PricedCall, price_call
from apps.pricing.calculating.worksheet import PriceAnswer, plain_dollars, with_other_readings
from apps.pricing.plans.options import MAX_WORDS
from apps.tariffs.models import Tariff


class AssumptionSerializer(ResponseSerializer):
    name = serializers.CharField()
    text = serializers.CharField()
    otherwise = TextListField(help_text="Each other reading that would give another amount.")


class CitationSerializer(ResponseSerializer):
    sheet = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    revision_id = serializers.IntegerField(allow_null=True, help_text="As in revisions/.")
    section = serializers.CharField()
    quote = serializers.CharField()


class PriceSerializer(ResponseSerializer):
    amount = serializers.SerializerMethodField(help_text="In dollars, like 0.42.")
    billed_seconds = serializers.IntegerField(help_text="0 for a call that is not priced by its length.")
    confirmed = serializers.BooleanField(help_text="Whether a person has confirmed the plan.")
    steps = TextListField()
    assumptions = AssumptionSerializer(many=True)
    sources = CitationSerializer(many=True)

    def get_amount(self, answer: PriceAnswer) -> str:
        return plain_dollars(answer.amount)


class MomentParam(ParsedParam):
    def read(self, typed: str) -> datetime:
        with suppress(ValueError):
            if ":" in typed and (moment := datetime.fromisoformat(typed)).year in YEARS:
                return moment
        raise serializers.ValidationError("Give a date and a time, like 2027-03-02T19:00.")


class CoordinatesParam(ParsedParam):
    def read(self, typed: str) -> Decimal:
        parts = [part.strip() for part in typed.split(",")]
        if len(parts) != 4 or not all(part.isdecimal() and len(part) < 6 for part in parts):
            raise serializers.ValidationError("Give four whole numbers, like 4550,1219,4596,1160.")
        return airline_miles(*map(int, parts))


class PriceParams(Params):
    needed = ("section", "at", "seconds")

    section = serializers.CharField(max_length=200, help_text="The service's section number, or its name.")
    at = MomentParam(help_text="When it was answered. With no zone, by the commission's clock.")
    seconds = serializers.IntegerField(min_value=0, max_value=MAX_SECONDS)
    miles = serializers.DecimalField(None, None, min_value=Decimal(0), max_value=Decimal(MAX_MILES))
    coordinates = CoordinatesParam(help_text="V and H of each end, in place of miles: 4550,1219,4596,1160.")
    option = serializers.CharField(max_length=MAX_WORDS, help_text="Words that choose a term or a kind of call.")
    volume = serializers.DecimalField(
        None,
        None,
        min_value=Decimal(0),
        max_value=Decimal(10**9),
        help_text="The month's minutes or dollars, if the rate goes by them.",
    )
    stations = serializers.IntegerField(min_value=1, max_value=9999, help_text="Of a conference call.")

    def validate(self, asked: dict[str, Any]) -> dict[str, Any]:
        if "coordinates" in asked:
            if "miles" in asked:
                raise serializers.ValidationError({"coordinates": ["Give these or the miles, not both."]})
            asked["miles"] = asked.pop("coordinates")
        return asked


def priced(tariff: Tariff, section: str, at: datetime, **facts: Any) -> dict[str, Any]:
    """The JSON of a call's price, from the values of `PriceParams`."""
    book = PlanBook(tariff)
    call = PricedCall(book.local(at), **facts)
    answer = with_other_readings(book.plan(section, call.at.date()), partial(price_call, call=call))
    return dict(PriceSerializer(answer).data)


class Price(TariffView):
    """The filed price of one call, with its arithmetic. It is a 409, with the reason, if the call cannot be priced."""

    params_serializer = PriceParams
    response_serializer = PriceSerializer
    may_conflict = True

    def get(self, request: Request, slug: str) -> HttpResponseBase:
        return self.json(priced(self.tariff, **self.params))
