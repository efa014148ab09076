"""The endpoints of the event log, in a form whose hashes an auditor can recompute."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db.models import Q, QuerySet
from django.http.response import HttpResponseBase
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request

from apps.accounts.access import CAN_SEE_DRAFTS, carriers_for
from apps.accounts.eventlog import events
from apps.accounts.models import Event, EventKind, Seal
from apps.audit.access import events_for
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
from apps.audit.api.base.serializers import ResponseSerializer
from apps.audit.api.base.views import ReadOnlyView
from apps.filings.access import filings_for
from apps.tariffs.access import tariffs_for


class SealSerializer(ResponseSerializer):
    kind = serializers.CharField()
    key = serializers.IntegerField(allow_null=True)
    label = serializers.CharField()  # type: ignore[assignment]
    sheet = serializers.CharField()
    sha256 = serializers.CharField(help_text="Empty if the event removed the thing.")


@extend_schema_field({"type": "string", "format": "date-time"})
class WrittenTime(serializers.CharField):
    pass


class ContentSerializer(ResponseSerializer):
    number = serializers.IntegerField()
    at = WrittenTime()
    user_id = serializers.IntegerField()
    username = serializers.CharField()
    kind = serializers.ChoiceField(EventKind.choices)
    summary = serializers.CharField()
    reason = serializers.CharField()
    carrier_id = serializers.IntegerField(allow_null=True)
    tariff_id = serializers.IntegerField(allow_null=True)
    filing_id = serializers.IntegerField(allow_null=True)
    nonce = serializers.CharField()
    seals = SealSerializer(many=True)

    def to_representation(self, instance: Any) -> Any:
        return instance  # verbatim, since the digest covers it


class HeadSerializer(ResponseSerializer):
    number = serializers.IntegerField(help_text="From 1, with no gaps, in the order of commit.")
    hash = serializers.CharField(help_text="SHA-256 of `previous` followed by `digest`, as text.")


class LinkSerializer(HeadSerializer):
    digest = serializers.CharField(help_text="SHA-256 of `content` as JSON: keys sorted, no spaces, ASCII only.")
    previous = serializers.CharField(help_text="The hash of the event before.")


class EventSerializer(LinkSerializer):
    carrier = serializers.CharField(source="carrier.name", allow_null=True)
    tariff = serializers.CharField(allow_null=True)
    content = ContentSerializer(source="covered")


class ChainParams(ListParams):
    after = serializers.IntegerField(
        source="number__gt", min_value=0, max_value=10**15, help_text="Only events with a higher number."
    )


class EventParams(ChainParams):
    carrier = CarrierParam()
    commission = CommissionParam()
    tariff = TariffParam(source="tariff_id")
    filing = serializers.IntegerField(source="filing_id", min_value=1, max_value=10**15)
    kind = serializers.ChoiceField(EventKind.values)
    from_ = DayStartParam(source="at__gte", help_text="On or after this day, in UTC.")
    to = DayEndParam(source="at__lte", help_text="On or before this day, in UTC.")


class Events(ListView):
    """Who did what, when and why. An auditor sees how a filing was drafted once it is filed."""

    title = "Events"
    params_serializer = EventParams
    response_serializer = EventSerializer
    keys = ("number",)

    def rows(self) -> QuerySet[Event]:
        return events_for(self.user).select_related("carrier")

    def narrowed(self, rows: QuerySet[Event], filters: dict[str, Any]) -> QuerySet[Event]:
        if commission := filters.pop("commission", None):
            rows = rows.filter(tariff_id__in=tariffs_for(self.user).filter(commission=commission).values("pk"))
        return rows.filter(**filters)

    def changed_after(self, moment: datetime) -> Q:
        """The filter for `since`.

        Filing shows an auditor older events too: those of the draft, and of a tariff that is new with it.
        """
        later = since.events_after(moment)
        filed = filings_for(self.user).filter(pk__in=later.filter(kind=EventKind.FILING).values("filing_id"))
        unveiled = filed.exclude(tariff__carrier__in=carriers_for(self.user, CAN_SEE_DRAFTS))
        return (
            Q(pk__in=later.values("pk"))
            | Q(filing_id__in=unveiled.values("pk"))
            | Q(filing_id=None, tariff_id__in=unveiled.filter(whole_tariff=True).values("tariff"))
        )

    def complete(self, batch: Sequence[Any]) -> None:
        tariffs = tariffs_for(self.user).filter(pk__in={event.tariff_id or 0 for event in batch})
        slugs = dict(tariffs.values_list("pk", "slug"))
        seals = defaultdict(list)  # as plain values, since an import has one for every sheet
        for seal in Seal.objects.filter(event__in=batch).values("event", *Seal.CONTENT):
            seals[seal.pop("event")].append(seal)
        for event in batch:
            event.tariff, event.covered = slugs.get(event.tariff_id), event.content(seals[event.pk])


class Chain(ListView):
    """The hashes of every event, whoever's it is, and none of its content: enough to recompute the chain."""

    title = "Chain"
    params_serializer = ChainParams
    response_serializer = LinkSerializer
    keys = ("number",)

    def rows(self) -> QuerySet[Event]:
        return Event.objects.only("number", "digest", "previous", "hash")

    def changed_after(self, moment: datetime) -> Q:
        return Q(pk__in=since.events_after(moment).values("pk"))


class Head(ReadOnlyView):
    """The latest event's number and hash. Keep them: nothing before can then be altered without its showing."""

    response_serializer = HeadSerializer

    def get(self, request: Request) -> HttpResponseBase:
        return self.json(HeadSerializer(events.chain_head()).data)
