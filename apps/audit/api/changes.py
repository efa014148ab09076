"""The `changes/` endpoint: what changed in a tariff between two dates."""

from typing import Any

from django.http.response import HttpResponseBase
from rest_framework import serializers
from rest_framework.request import Request

from apps.audit.api.base.parameters import PeriodParams, TableParams
from apps.audit.api.base.serializers import NUMBER_SOURCES, ResponseSerializer
from apps.audit.api.base.views import TariffView, column_names
from apps.audit.api.edition_serializers import EndingSerializer, GapsSerializer
from apps.audit.api.filing_serializers import FilingSummarySerializer
from apps.audit.api.filings import with_people
from apps.audit.changes import changes_between
from apps.audit.exports.tables import ExportTable
from apps.filings.access import filings_for
from apps.tariffs.editions import TariffRecord


class SideSerializer(ResponseSerializer):
    id = serializers.IntegerField(source="key", allow_null=True, help_text="As in revisions/.")
    revision = serializers.IntegerField(allow_null=True)
    number_source = serializers.ChoiceField(NUMBER_SOURCES)
    effective = serializers.DateField(allow_null=True)
    on_record = serializers.BooleanField()
    text = serializers.SerializerMethodField()

    def get_text(self, sheet: Any) -> str | None:
        return sheet.text if sheet.on_record else None


class ChangeSerializer(ResponseSerializer):
    sheet = serializers.CharField(source="number")
    change = serializers.ChoiceField(
        ["added", "revised", "removed", "undone", "unknown"],
        source="kind",
        help_text="Undone: it changed, and changed back. Unknown: the sheet of one date is not on record.",
    )
    before = SideSerializer(source="old", allow_null=True)
    after = SideSerializer(source="new", allow_null=True)
    filings = serializers.SerializerMethodField(
        help_text="Those that came into effect meanwhile, or went out of it. None stands behind an imported sheet."
    )
    difference = serializers.CharField(allow_null=True, help_text="A unified diff of the two texts.")

    def get_filings(self, change: Any) -> list[int]:
        filings = self.context["filings"]
        return [filings[key].pk for key in change.issuances if key in filings]


class ChangesSerializer(ResponseSerializer):
    tariff = serializers.CharField()
    to = serializers.DateField()
    ended = EndingSerializer(allow_null=True, help_text="If the whole tariff had ended by the later date.")
    gaps_from = GapsSerializer(help_text="What the record lacks for the earlier date. Changes may be missing.")
    gaps_to = GapsSerializer(help_text="The same for the later date.")
    filings = FilingSummarySerializer(many=True)
    changes = ChangeSerializer(many=True)

    def get_fields(self) -> dict[str, Any]:
        return {"from": serializers.DateField(), **super().get_fields()}


class ChangesParams(PeriodParams, TableParams):
    pass


class Changes(TariffView):
    """Each sheet that changed between the editions of two dates, by which filings, and the difference."""

    params_serializer = ChangesParams
    response_serializer = ChangesSerializer

    def get(self, request: Request, slug: str) -> HttpResponseBase:
        start, end = self.period()
        record = TariffRecord(self.tariff)
        changes = list(changes_between(record, start, end))
        behind = filings_for(self.user).filter(issuance__in={key for change in changes for key in change.issuances})
        filings = {filing.issuance_id: filing for filing in with_people(behind).order_by("issuance")}
        ending = record.ending_on(end)
        whole = {
            "tariff": slug,
            "from": start,
            "to": end,
            "ended": ending and {"how": ending.kind, "on": ending.on, "docket": ending.docket or None},
            "gaps_from": record.gaps_on(start).as_json(),
            "gaps_to": record.gaps_on(end).as_json(),
            "filings": filings.values(),
            "changes": changes,
        }
        data = ChangesSerializer(whole, context={"filings": filings, "request": request}).data
        if self.form == "json":
            return self.json(data)
        table = ExportTable("Changes", column_names(ChangeSerializer()), data["changes"])
        return self.file(table, f"{slug}-changes-{start}-to-{end}", self.tariff)
