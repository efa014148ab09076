"""The `revisions/` endpoint."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

from django.db.models import Exists, F, OuterRef, Prefetch, Q, QuerySet, Value
from django.db.models.functions import Coalesce
from rest_framework import serializers

from apps.accounts.eventlog.seals import latest_seals
from apps.accounts.models import Seal
from apps.audit.api.base import since
from apps.audit.api.base.lists import ListView
from apps.audit.api.base.parameters import CarrierParam, CommissionParam, DayParam, ListParams, TariffParam
from apps.audit.api.base.serializers import NUMBER_SOURCES, TariffRowSerializer, TextListField
from apps.filings.models import UNFILED, FilingState
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.tariffs.access import keys_if_few, tariffs_for
from apps.tariffs.models import Issuance, RevisionOrigin, Sheet, SheetRevision

STATUSES = list(
    dict.fromkeys([RevisionOrigin.IMPORTED.value, *(state.value for state in FilingState if state not in UNFILED)])
)
STATUS_HELP = "The last thing recorded of its filing. What was in effect on a date is in the tariff's edition."

_FEW = 5000  # revisions


class RevisionSerializer(TariffRowSerializer):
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
        help_text="After any deferral or suspension. Null if it failed, was displaced, is undated, or has no day yet."
    )
    recorded_on = serializers.DateField()
    left_in = serializers.BooleanField(help_text="Seemingly a cancelled page, left beside its successor.")
    cancelled_on = serializers.DateField(allow_null=True, help_text="When staff marked that page cancelled.")
    symbols = TextListField()
    sha256 = serializers.CharField(allow_null=True, help_text="Its latest seal in the event log.")
    text = serializers.CharField()
    attested_on = serializers.DateField(allow_null=True, help_text="Undated, but in effect no later than this day.")
    displaces = serializers.IntegerField(
        source="displaces_id",
        allow_null=True,
        help_text="For a substitute sheet, the id of the version that it displaces.",
    )
    displaced = serializers.BooleanField(source="is_displaced", help_text="A substitute was filed in its place.")

    def get_takes_effect(self, revision: SheetRevision) -> date | None:
        if revision.is_displaced:
            return None
        return revision.issuance.timeline.takes_effect if revision.issuance else revision.effective


class RevisionParams(ListParams):
    carrier = CarrierParam()
    commission = CommissionParam()
    tariff = TariffParam(source="pk")
    sheet = serializers.CharField(help_text="The sheet's number.")
    filing = serializers.IntegerField(source="issuance__filing", min_value=1, max_value=10**15)
    status = serializers.ChoiceField(STATUSES, help_text=STATUS_HELP)
    from_ = DayParam(source="effective__gte", help_text="Printed as effective on or after this date.")
    to = DayParam(source="effective__lte", help_text="Printed as effective on or before this date.")


class Revisions(ListView):
    """Every revision of every sheet on record, with its text."""

    title = "Revisions"
    params_serializer = RevisionParams
    response_serializer = RevisionSerializer

    def rows(self) -> QuerySet[SheetRevision]:
        owners = {name: self.params.pop(name) for name in ("carrier", "commission", "pk") if name in self.params}
        tariffs = tariffs_for(self.user).filter(**owners)
        few = keys_if_few(tariffs)
        sheets = Sheet.objects.filter(tariff__in=tariffs.order_by() if few is None else few)
        if typed := self.params.pop("sheet", None):
            number = SheetNumber.read(typed)
            sheets = sheets.filter(sort_key=number.sort_key) if number else sheets.none()
        # A few revisions are found and sorted. Many are met sooner by reading all in turn.
        by_sheet = bool(typed) or few is not None
        days = {name: day for name, day in self.params.items() if name.startswith("effective")}
        dated = SheetRevision.objects.filter(**days).values("pk")
        self.are_few = (bool(days) and dated[: _FEW + 1].count() <= _FEW) or by_sheet
        if by_sheet:
            return SheetRevision.objects.filter(sheet__in=sheets)
        return SheetRevision.objects.filter(Exists(tariffs.filter(pk=OuterRef("sheet__tariff"))))

    def in_order(self, rows: QuerySet[SheetRevision]) -> QuerySet[SheetRevision]:
        """The rows in key order.

        Adding 0 hides the key's index, which PostgreSQL would read from end to end to save a sort.
        """
        return rows.order_by(F("pk") + 0 if self.are_few else "pk")

    def narrowed(self, rows: QuerySet[SheetRevision], filters: dict[str, Any]) -> QuerySet[SheetRevision]:
        if (status := filters.pop("status", None)) == RevisionOrigin.IMPORTED:
            rows = rows.filter(origin=status)
        elif status:  # looked up in the smaller table first, since few revisions have it
            issuances = Issuance.objects.alias(
                status=Coalesce("substitutes__filing__state", "filing__state", Value(RevisionOrigin.FILED.value))
            )
            rows = rows.filter(issuance__in=issuances.filter(status=status))
        return rows.filter(**filters)

    def fetched(self, chosen: QuerySet[Any]) -> QuerySet[SheetRevision]:
        rows = SheetRevision.objects.filter(pk__in=chosen).defer("furniture", "stamps")
        status = Coalesce("issuance__substitutes__filing__state", "issuance__filing__state", "origin")
        rows = rows.annotate(filing=F("issuance__filing"), status=status).select_related("sheet")
        substitutes = Prefetch("displaced_by", SheetRevision.objects.only("displaces"))
        related = "sheet__tariff__carrier", "sheet__tariff__commission", "issuance__outcomes"
        return rows.prefetch_related(*related, "issuance__substitutes__outcomes", substitutes)

    def changed_after(self, moment: datetime) -> Q:
        writes = since.writes_after(moment)
        sealed = Seal.objects.filter(kind=SheetRevision.seal_kind, event__in=writes)
        keys, filings = sealed.values("key"), writes.values("filing_id")
        of_substitutes = Q(displaced_by__in=keys) | Q(issuance__substitutes__filing__in=filings)
        return Q(pk__in=keys) | Q(issuance__filing__in=filings) | of_substitutes

    def complete(self, batch: Sequence[Any]) -> None:
        seals = latest_seals(SheetRevision.seal_kind, (revision.pk for revision in batch))
        for revision in batch:
            revision.tariff = revision.sheet.tariff
            revision.sha256 = seals[revision.pk].sha256 if revision.pk in seals else None
