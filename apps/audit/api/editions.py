"""The `edition/` and `check-sheet/` endpoints: a tariff as in effect on a date."""

from collections.abc import Iterator
from typing import Any

from django.http.response import HttpResponseBase
from rest_framework import serializers
from rest_framework.request import Request

from apps.audit.api.base.parameters import AsOfParams
from apps.audit.api.base.serializers import NUMBER_SOURCES, ResponseSerializer, TextListField
from apps.audit.api.base.views import TariffView, column_names
from apps.audit.api.edition_serializers import EditionSerializer, EntrySerializer, GapsSerializer
from apps.audit.exports.edition_table import edition_table
from apps.audit.exports.tables import ExportTable
from apps.integrity import rules
from apps.integrity.choices import choices_of
from apps.integrity.export import checked_json, log_crashes
from apps.looseleaf.export import entry_json
from apps.looseleaf.front_matter.check_sheet import CheckSheetComparison, compare_check_sheet
from apps.tariffs.editions import edition_on


class EditionOn(TariffView):
    """The tariff as in effect on a date, with what the checks find in it. A table has one row for each sheet."""

    params_serializer = AsOfParams
    response_serializer = EditionSerializer

    def get(self, request: Request, slug: str) -> HttpResponseBase:
        edition = edition_on(self.tariff, self.day("as_of"))
        if self.form != "json":
            return self.file(edition_table(edition), f"{slug}-{edition.as_of}", self.tariff)
        report = rules.check(edition, choices=choices_of(self.tariff.carrier))
        log_crashes(report, slug)
        return self.json(checked_json(edition, report))


class ListingSerializer(ResponseSerializer):
    revision = serializers.IntegerField(allow_null=True)
    in_filing = serializers.BooleanField(help_text="The asterisk.")


class ComparisonSerializer(ResponseSerializer):
    sheet = serializers.CharField()
    number_source = serializers.ChoiceField(NUMBER_SOURCES, allow_null=True)
    filed = ListingSerializer(allow_null=True, help_text="Null if the sheet is not listed.")
    expected = ListingSerializer(allow_null=True, help_text="Null if there is no such sheet, or it is not on record.")
    agrees = serializers.BooleanField(allow_null=True, help_text="Null if the sheet of that date is not on record.")


class CheckSheetSerializer(GapsSerializer):
    tariff = serializers.CharField()
    as_of = serializers.DateField()
    printed_on = TextListField(
        help_text="The check sheet's own sheets. Empty if there is none, or it is not on record."
    )
    check_sheet = EntrySerializer(many=True, help_text="As printed, duplicates included.")
    sheets = ComparisonSerializer(many=True, help_text="A sheet that is listed twice has two rows.")


class CheckSheetOn(TariffView):
    """The check sheet as filed, beside what it ought to say. A table has the rows of `sheets`."""

    params_serializer = AsOfParams
    response_serializer = CheckSheetSerializer

    def get(self, request: Request, slug: str) -> HttpResponseBase:
        edition = edition_on(self.tariff, self.day("as_of"))
        comparisons = compare_check_sheet(edition) if edition.check_sheet else []
        rows = ComparisonSerializer([row for each in comparisons for row in _rows(each)], many=True).data
        if self.form != "json":
            table = ExportTable("Check sheet", column_names(ComparisonSerializer()), rows)
            return self.file(table, f"{slug}-check-sheet-{edition.as_of}", self.tariff)
        printed = {
            "printed_on": [edition.label(sheet) for sheet in edition.check_sheets],
            "check_sheet": [entry_json(entry) for entry in edition.check_sheet],
        }
        return self.json({"tariff": slug, "as_of": edition.as_of, **edition.gaps.as_json(), **printed, "sheets": rows})


def _rows(comparison: CheckSheetComparison) -> Iterator[dict[str, Any]]:
    sheet = comparison.sheet
    known = sheet is None or (sheet.on_record and not sheet.last_known)
    for entry in comparison.listed or [None]:
        yield {
            "sheet": comparison.number,
            "number_source": sheet.number_source.value if sheet and known else None,
            "filed": entry,
            "expected": comparison.expected if known else None,
            "agrees": comparison.agrees if known else None,
        }
