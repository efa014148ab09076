"""The `rate-changes/` endpoint: the rates that rose, fell, came or went in a period."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

from django.http.response import HttpResponseBase
from django.utils import timezone
from rest_framework import serializers
from rest_framework.request import Request

from apps.audit.api.base.parameters import CarrierParam, CommissionParam, PeriodParams, TableParams, TariffParam
from apps.audit.api.base.serializers import ResponseSerializer
from apps.audit.api.base.views import ReadOnlyView, column_names
from apps.audit.api.rates import BEHIND
from apps.audit.exports.tables import ExportTable
from apps.looseleaf.dates import YEARS
from apps.portfolio.rates.changes import RateChangeRow, RateDirection, rate_changes
from apps.portfolio.services import unindexed
from apps.tariffs.access import tariffs_for

DIRECTIONS = [direction.value for direction in RateDirection]
_OF_THE_RATE = ("section", "service", "row", "column", "unit", "condition")


class RateChangeSerializer(ResponseSerializer):
    tariff = serializers.CharField()
    carrier = serializers.CharField()
    commission = serializers.CharField()
    date = serializers.DateField()
    direction = serializers.ChoiceField(
        DIRECTIONS, help_text="Of the bill, so a smaller discount is an increase. Unknown is of a whole sheet."
    )
    section = serializers.CharField()
    service = serializers.CharField()
    row = serializers.CharField()
    column = serializers.CharField()
    unit = serializers.CharField()
    condition = serializers.CharField()
    old = serializers.CharField(allow_null=True, help_text="Dollars or percent. Null if there was no figure.")
    new = serializers.CharField(allow_null=True)
    old_printed = serializers.CharField(allow_null=True)
    new_printed = serializers.CharField(allow_null=True)
    percent = serializers.CharField(allow_null=True, help_text="By which the figure changed.")
    sheet = serializers.CharField()
    revision = serializers.IntegerField(
        allow_null=True, help_text="That prints the new rate, or printed a withdrawn one."
    )
    revision_id = serializers.IntegerField(help_text="As in revisions/.")
    filing = serializers.IntegerField(allow_null=True, help_text="As in filings/. Null for an imported sheet.")
    filing_title = serializers.CharField(allow_null=True)
    note = serializers.CharField()


class RateChangesSerializer(ResponseSerializer):
    to = serializers.DateField()
    results = RateChangeSerializer(many=True)

    def get_fields(self) -> dict[str, Any]:
        return {"from": serializers.DateField(), **super().get_fields()}


def change_rows(changes: Iterable[RateChangeRow]) -> Iterator[dict[str, Any]]:
    for change in changes:
        rate, old, new = change.rate, change.old, change.new
        tariff, filing = rate.tariff, getattr(change.issuance, "filing", None)
        yield {
            "tariff": tariff.slug,
            "carrier": tariff.carrier.name,
            "commission": tariff.commission.code,
            "date": change.day,
            "direction": change.direction.value,
            **{name: getattr(rate, name) if old or new else "" for name in _OF_THE_RATE},
            "old": (old and old.amount) or None,
            "new": (new and new.amount) or None,
            "old_printed": old and old.printed,
            "new_printed": new and new.printed,
            "percent": None if change.percent is None else str(change.percent),
            "sheet": rate.revision.sheet.number,
            "revision": rate.revision.revision,
            "revision_id": rate.indexed_id,
            "filing": filing and filing.pk,
            "filing_title": filing and str(filing),
            "note": change.note,
        }


def changes_table(changes: Iterable[RateChangeRow]) -> ExportTable:
    return ExportTable("Rate changes", column_names(RateChangeSerializer()), change_rows(changes))


class RateChangesParams(PeriodParams, TableParams):
    carrier = CarrierParam()
    commission = CommissionParam()
    tariff = TariffParam(source="pk")
    direction = serializers.ChoiceField(DIRECTIONS, help_text="Rows of unknown direction are given with any.")


class RateChanges(ReadOnlyView):
    """Each change of a rate that took effect from one day through another, in all your tariffs. It is not paged."""

    params_serializer = RateChangesParams
    response_serializer = RateChangesSerializer

    def get(self, request: Request) -> HttpResponseBase:
        first, last = self.params.pop("from"), self.params.pop("to", timezone.localdate())
        if first > last:
            raise serializers.ValidationError({"from": ['This is after today, so give "to" as well.']})
        direction = self.params.pop("direction", "")
        tariffs = tariffs_for(self.user).filter(**self.params)
        behind, earliest = unindexed(tariffs).count(), date(YEARS[0], 1, 1)
        table = changes_table(rate_changes(tariffs, max(first, earliest), max(last, earliest), direction))
        if self.form == "json":
            response = self.json({"from": first, "to": last, "results": list(table.rows)})
        else:
            response = self.file(table, f"rate-changes-{first}-to-{last}")
        response[BEHIND] = behind
        return response
