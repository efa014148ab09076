"""The serializers that describe an edition's JSON in the schema. `apps.integrity.export` writes that JSON."""

from rest_framework import serializers

from apps.audit.api.base.serializers import NUMBER_SOURCES, ResponseSerializer, TextListField
from apps.integrity.models import SEVERITIES
from apps.looseleaf.references.resolve import ReferenceKind, ReferenceStatus
from apps.tariffs.models import EndingKind


class EndingSerializer(ResponseSerializer):
    how = serializers.ChoiceField(EndingKind.values)
    on = serializers.DateField()
    docket = serializers.CharField(allow_null=True)


class EntrySerializer(ResponseSerializer):
    sheet = serializers.CharField()
    revision = serializers.IntegerField(allow_null=True)
    in_filing = serializers.BooleanField(help_text="The asterisk.")


class SheetSerializer(ResponseSerializer):
    number = serializers.CharField(help_text="Never a decimal fraction: 14.10 follows 14.9.")
    revision = serializers.IntegerField(allow_null=True, help_text="0 is the Original.")
    printed_number = serializers.CharField(allow_null=True, help_text="Without its part. Null if it was inferred.")
    part = serializers.CharField(allow_null=True, help_text="Where numbering restarts, the part that it counts in.")
    cancels = serializers.IntegerField(allow_null=True)
    number_source = serializers.ChoiceField(NUMBER_SOURCES)
    issued = serializers.DateField(allow_null=True)
    effective = serializers.DateField(allow_null=True)
    issuer = serializers.CharField(allow_null=True)
    sections = TextListField(help_text="Those that start on the sheet.")
    symbols = TextListField()
    stamps = TextListField()
    left_in = serializers.BooleanField(help_text="Seemingly a cancelled page, left beside its successor.")
    on_record = serializers.BooleanField(help_text="False if the text of that date is not held.")
    text = serializers.CharField(allow_null=True)
    last_known = serializers.BooleanField(help_text="A revision that is not held may have replaced it by that date.")


class ReferenceSerializer(ResponseSerializer):
    kind = serializers.ChoiceField([kind.value for kind in ReferenceKind])
    text = serializers.CharField()
    target = serializers.CharField(allow_null=True)
    status = serializers.ChoiceField([status.value for status in ReferenceStatus])
    sheet = serializers.CharField()


class EditionFindingSerializer(ResponseSerializer):
    rule = serializers.CharField()
    severity = serializers.ChoiceField(SEVERITIES)
    subject = serializers.CharField()
    sheet = serializers.CharField(allow_null=True)
    message = serializers.CharField()
    quote = serializers.CharField(allow_null=True)


class CoverageSerializer(ResponseSerializer):
    checked = TextListField(help_text="What was checked, in sentences.")
    not_checked = TextListField(
        help_text="A sentence for each thing that could not be. If this is not empty, the check was incomplete."
    )
    rules = TextListField(help_text="The rules that ran to their end.")


class GapsSerializer(ResponseSerializer):
    sheets_not_on_record = serializers.IntegerField(help_text="Sheets whose text on that date is not held.")
    sheets_last_known = serializers.IntegerField(help_text="Sheets that are given by the last text known.")


class EditionSerializer(GapsSerializer):
    commission = serializers.CharField()
    carrier = serializers.CharField(allow_null=True)
    designation = serializers.CharField(allow_null=True)
    as_of = serializers.DateField()
    ended = EndingSerializer(allow_null=True, help_text="If the whole tariff had ended. It then has no sheets.")
    legend = TextListField()
    check_sheet = EntrySerializer(many=True)
    sheets = SheetSerializer(many=True)
    references = ReferenceSerializer(many=True)
    findings = EditionFindingSerializer(many=True)
    coverage = CoverageSerializer()
    crashed_rules = TextListField(help_text="Unless this is empty, the findings are incomplete.")
