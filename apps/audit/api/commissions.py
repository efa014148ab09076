"""The `commissions/` endpoint."""

from datetime import datetime

from django.db.models import Q, QuerySet
from rest_framework import serializers

from apps.accounts.models import Event
from apps.audit.api.base import since
from apps.audit.api.base.lists import ListView
from apps.audit.api.base.parameters import CommissionParam, ListParams
from apps.audit.api.base.serializers import ResponseSerializer
from apps.commissions.models import Commission, NoticeRule


class NoticeRuleSerializer(ResponseSerializer):
    kind = serializers.CharField()
    days = serializers.IntegerField(allow_null=True, help_text="If null, the period for a text change is used.")
    citation = serializers.CharField()
    confirmed = serializers.BooleanField(help_text="The text of the rule was read.")
    customer_notice = serializers.BooleanField()


class CommissionSerializer(ResponseSerializer):
    code = serializers.CharField()
    name = serializers.CharField()
    state = serializers.CharField()
    time_zone = serializers.CharField()
    filing_cutoff = serializers.CharField(allow_null=True, help_text="A time of day in its own zone.")
    suspension_limit = serializers.CharField()
    shorter_notice = serializers.CharField()
    notice_rules = NoticeRuleSerializer(many=True)


class CommissionParams(ListParams):
    commission = CommissionParam(source="pk")


class Commissions(ListView):
    """The commissions, and the notice that each requires."""

    title = "Commissions"
    params_serializer = CommissionParams
    response_serializer = CommissionSerializer

    def rows(self) -> QuerySet[Commission]:
        return Commission.objects.prefetch_related("notice_rules")

    def changed_after(self, moment: datetime) -> Q:
        if not Event.objects.filter(at__lte=moment).exists():
            return Q()  # those that come with the product have no history, and are as old as the record
        edits, rules = (model.history.filter(history_date__gt=moment) for model in (Commission, NoticeRule))
        return Q(pk__in=edits.values("id")) | Q(pk__in=rules.values("commission_id"))

    def settled_until(self) -> datetime:
        return since.settled(since.last_event_time())
