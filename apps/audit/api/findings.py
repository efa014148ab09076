"""The `findings/` endpoint."""

from datetime import datetime

from django.db.models import Max, Q, QuerySet
from rest_framework import serializers

from apps.audit.api.base import since
from apps.audit.api.base.lists import ListView
from apps.audit.api.base.parameters import (
    CarrierParam,
    CommissionParam,
    DayEndParam,
    DayStartParam,
    ListParams,
    TariffParam,
)
from apps.audit.api.base.serializers import TariffRowSerializer, TimeField
from apps.integrity.models import SEVERITIES, Finding, FindingState
from apps.tariffs.access import tariffs_for


class FindingSerializer(TariffRowSerializer):
    rule = serializers.CharField()
    severity = serializers.ChoiceField(SEVERITIES)
    status = serializers.ChoiceField(FindingState.choices, source="state")
    subject = serializers.CharField()
    sheet = serializers.SerializerMethodField()
    revision_id = serializers.IntegerField(allow_null=True, help_text="As in revisions/.")
    message = serializers.CharField()
    quote = serializers.CharField()
    first_seen = TimeField()
    last_seen = TimeField(help_text="`since` ignores changes to this field alone.")
    waiver_reason = serializers.CharField()
    waived_by = serializers.CharField(source="waived_by.username", allow_null=True)
    waived_at = TimeField(allow_null=True)

    def get_sheet(self, finding: Finding) -> str | None:
        return finding.sheet_number or None


class FindingParams(ListParams):
    carrier = CarrierParam(source="tariff__carrier")
    commission = CommissionParam(source="tariff__commission")
    tariff = TariffParam()
    status = serializers.ChoiceField(FindingState.values, source="state")
    severity = serializers.ChoiceField(list(dict(SEVERITIES)))
    rule = serializers.CharField()
    from_ = DayStartParam(source="first_seen__gte", help_text="First seen on or after this day, in UTC.")
    to = DayEndParam(source="first_seen__lte", help_text="First seen on or before this day, in UTC.")


class Findings(ListView):
    """What the checks have found in the tariffs on file, and who waived what."""

    title = "Findings"
    params_serializer = FindingParams
    response_serializer = FindingSerializer

    def rows(self) -> QuerySet[Finding]:
        findings = Finding.objects.filter(tariff__in=tariffs_for(self.user))
        return findings.select_related("tariff__carrier", "tariff__commission", "waived_by")

    def changed_after(self, moment: datetime) -> Q:
        return Q(pk__in=Finding.history.filter(history_date__gt=moment).values("id"))

    def settled_until(self) -> datetime:
        edits = Finding.history.filter(tariff__in=tariffs_for(self.user))
        return since.settled(edits.aggregate(last=Max("history_date"))["last"])
