from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet, Value
from django.db.models.functions import Coalesce
from rest_framework import serializers

from apps.accounts.models import Seal
from apps.accounts.sealing import latest_seals
from apps.audit.api import since
from apps.audit.api.fields import NUMBER_SOURCES, OfTariff, Texts
from apps.audit.api.lists import ListRoute
from apps.audit.api.parameters import CarrierName, CommissionCode, Day, ListQuery, TariffSlug
from apps.filings.models import UNFILED, State
from apps.tariffs.access import tariffs_for
from apps.tariffs.models import Issuance, Origin, Sheet, SheetRevision, Tariff

STATUSES = [Origin.IMPORTED.value, *(state.value for state in State if state not in UNFILED)]
STATUS_HELP = "The last thing recorded of its filing. What was in effect on a date is in the tariff's edition."

_FEW = 50  # tariffs


class RevisionSerializer(OfTariff):
    sheet = serializers.CharField(source="sheet.number")
    revision = serializers.IntegerField(allow_null=True, help_text="0 is the Original.")
    label = serializers.CharField(source="__str__")  # type: ignore[assignment]
    cancels = serializers.IntegerField(allow_null=True)
    number_source = serializers.ChoiceField(NUMBER_SOURCES)
    status = serializers.ChoiceField(STATUSES, help_text=STATUS_HELP)
    filing = serializers.IntegerField(allow_null=True, help_text="Null if it was imported.")
    issued = serializers.DateField(allow_null=True)
    effective = serializers.DateField(allow_null=True, help_text="As printed.")
    takes_effect = serializers.SerializerMethodField(
        help_text="After any deferral or suspension. Null if it failed, is suspended without end, or is undated."
    )
    recorded_on = serializers.DateField()
    left_in = serializers.BooleanField(help_text="Seemingly a cancelled page, left beside its successor.")
    cancelled_on = serializers.DateField(allow_null=True, help_text="When staff marked that page cancelled.")
    symbols = Texts()
    sha256 = serializers.CharField(allow_null=True, help_text="Its latest seal in the event log.")
    text = serializers.CharField()

    def get_takes_effect(self, revision: SheetRevision) -> date | None:
        return revision.issuance.course.takes_effect if revision.issuance else revision.effective


class RevisionQuery(ListQuery):
    carrier = CarrierName()
    commission = CommissionCode()
    tariff = TariffSlug(source="pk")
    sheet = serializers.CharField(help_text="The sheet's number.")
    filing = serializers.IntegerField(source="issuance__filing", min_value=1, max_value=10**15)
    status = serializers.ChoiceField(STATUSES, help_text=STATUS_HELP)
    from_ = Day(source="effective__gte", help_text="Printed as effective on or after this date.")
    to = Day(source="effective__lte", help_text="Printed as effective on or before this date.")


class Revisions(ListRoute):
    """Every revision of every sheet on record, with its text."""

    title, query, shape = "Revisions", RevisionQuery, RevisionSerializer

    def rows(self) -> QuerySet[SheetRevision]:
        owners = {name: self.asked.pop(name) for name in ("carrier", "commission", "pk") if name in self.asked}
        return SheetRevision.objects.filter(_of(tariffs_for(self.user).filter(**owners)))

    def narrowed(self, rows: QuerySet[SheetRevision], filters: dict[str, Any]) -> QuerySet[SheetRevision]:
        # Looked up in the smaller tables first, since few revisions meet these.
        if number := filters.pop("sheet", None):
            rows = rows.filter(sheet__in=Sheet.objects.filter(number__iexact=number))
        if (status := filters.pop("status", None)) == Origin.IMPORTED:
            rows = rows.filter(origin=status)
        elif status:
            issuances = Issuance.objects.alias(status=Coalesce("filing__state", Value(Origin.FILED.value)))
            rows = rows.filter(issuance__in=issuances.filter(status=status))
        return rows.filter(**filters)

    def fetched(self, chosen: QuerySet[Any]) -> QuerySet[SheetRevision]:
        rows = SheetRevision.objects.filter(pk__in=chosen).defer("furniture", "stamps")
        rows = rows.annotate(filing=F("issuance__filing"), status=Coalesce("issuance__filing__state", "origin"))
        related = "sheet__tariff__carrier", "sheet__tariff__commission", "issuance__outcomes"
        return rows.select_related("sheet").prefetch_related(*related)

    def changed_after(self, moment: datetime) -> Q:
        writes = since.writes_after(moment)
        sealed = Seal.objects.filter(kind=SheetRevision.seal_kind, event__in=writes)
        return Q(pk__in=sealed.values("key")) | Q(issuance__filing__in=writes.values("filing_id"))

    def complete(self, batch: Sequence[Any]) -> None:
        seals = latest_seals(SheetRevision.seal_kind, (revision.pk for revision in batch))
        for revision in batch:
            revision.tariff = revision.sheet.tariff
            revision.sha256 = seals[revision.pk].sha256 if revision.pk in seals else None


def _of(tariffs: QuerySet[Tariff]) -> Q:
    """The revisions of a few tariffs are found and sorted. Those of many are met sooner by reading all in turn."""
    if tariffs.count() <= _FEW:
        return Q(sheet__tariff__in=tariffs.values("pk"))
    return Q(Exists(tariffs.filter(pk=OuterRef("sheet__tariff"))))
