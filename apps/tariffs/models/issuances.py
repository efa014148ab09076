"""The models of what went on file at one time, and of what the commission then did."""

from typing import Any

from django.db import models

from apps.accounts.eventlog.seals import SealedModel
from apps.core.models import ImmutableModel
from apps.looseleaf.effect import outcomes as values
from apps.tariffs.models.tariffs import Tariff

VOID = "void"  # the kind of an Outcome row that voids the last one before it


class EndingKind(models.TextChoices):
    REPLACED = "replaced"
    WITHDRAWN = "withdrawn"
    CANCELLED = "cancelled"


class Issuance(ImmutableModel, SealedModel):
    """What went on file at one time: revisions that stand or fall together, the end of a whole tariff, or both."""

    seal_kind = "issuance"
    sealed_fields = ("tariff_id", "filed_on", "effective", "docket", "ends_id", "ending")

    tariff = models.ForeignKey(Tariff, models.PROTECT, related_name="issuances")
    filed_on = models.DateField()
    effective = models.DateField()
    docket = models.CharField(blank=True)
    ends = models.ForeignKey(Tariff, models.PROTECT, null=True, blank=True, related_name="endings")
    ending = models.CharField(max_length=10, choices=EndingKind, blank=True)
    substitutes = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="+", help_text="Whose fate its sheets share."
    )

    class Meta(ImmutableModel.Meta):
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Filed on {self.filed_on}"

    def sealed_content(self) -> dict[str, Any]:
        added = {"substitutes": self.substitutes_id} if self.substitutes_id else {}  # so that older seals still hold
        return super().sealed_content() | added

    @property
    def timeline(self) -> values.FilingTimeline:
        if self.substitutes:
            return self.substitutes.timeline
        rows: list[Outcome] = []
        for row in sorted(self.outcomes.all(), key=lambda row: row.pk):
            rows = rows[:-1] if row.kind == VOID else [*rows, row]
        return values.FilingTimeline(
            self.effective, tuple(values.Outcome(values.OutcomeKind(row.kind), row.on, row.until) for row in rows)
        )


class Outcome(ImmutableModel, SealedModel):
    """A suspension, release, deferral, rejection or withdrawal of an issuance, or the voiding of the last one."""

    seal_kind = "outcome"
    sealed_fields = ("issuance_id", "kind", "on", "until")

    issuance = models.ForeignKey(Issuance, models.PROTECT, related_name="outcomes")
    kind = models.CharField(
        max_length=10, choices=[(str(kind), kind.capitalize()) for kind in (*values.OutcomeKind, VOID)]
    )
    on = models.DateField()
    until = models.DateField(null=True, blank=True, help_text="When a suspension ends, or the deferred effective date.")

    class Meta(ImmutableModel.Meta):
        ordering = ["on", "pk"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} on {self.on}"
