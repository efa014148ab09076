"""The `tariffs/` endpoints."""

from datetime import datetime

from django.db.models import Case, Q, QuerySet, Value, When
from django.http.response import HttpResponseBase
from rest_framework import serializers
from rest_framework.request import Request

from apps.accounts.models import EventKind
from apps.audit.access import events_for
from apps.audit.api.base import since
from apps.audit.api.base.lists import ListView
from apps.audit.api.base.parameters import CarrierParam, CommissionParam, ListParams
from apps.audit.api.base.serializers import ResponseSerializer
from apps.audit.api.base.views import TariffView
from apps.tariffs.access import tariffs_for
from apps.tariffs.models import Tariff

STATUSES = ["active", "archived"]


class TariffSerializer(ResponseSerializer):
    id = serializers.IntegerField()
    slug = serializers.CharField()
    url = serializers.HyperlinkedIdentityField("api:tariff", lookup_field="slug")
    edition = serializers.HyperlinkedIdentityField("api:edition", lookup_field="slug")
    carrier = serializers.CharField(source="carrier.name")
    carrier_id = serializers.IntegerField()
    dba = serializers.CharField(source="carrier.dba")
    commission = serializers.CharField(source="commission.code")
    designation = serializers.CharField()
    is_sample = serializers.BooleanField()
    archived_on = serializers.DateField(allow_null=True)


class TariffParams(ListParams):
    carrier = CarrierParam()
    commission = CommissionParam()
    status = serializers.ChoiceField(STATUSES)


class Tariffs(ListView):
    """Every tariff on record, archived ones included."""

    title = "Tariffs"
    params_serializer = TariffParams
    response_serializer = TariffSerializer

    def rows(self) -> QuerySet[Tariff]:
        status = Case(When(archived_on=None, then=Value("active")), default=Value("archived"))
        return tariffs_for(self.user).alias(status=status).select_related("carrier", "commission")

    def changed_after(self, moment: datetime) -> Q:
        writes = since.writes_after(moment) & events_for(self.user)
        of_carriers = writes.filter(tariff_id=None, kind=EventKind.EDIT)
        return Q(pk__in=writes.values("tariff_id")) | Q(carrier__in=of_carriers.values("carrier"))


class OneTariff(TariffView):
    """One tariff's details."""

    response_serializer = TariffSerializer

    def get(self, request: Request, slug: str) -> HttpResponseBase:
        return self.json(TariffSerializer(self.tariff, context={"request": request}).data)
