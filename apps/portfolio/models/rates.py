"""The Rate model, one row of the register of rates."""

from django.db import models

from apps.looseleaf.rates import RateKind
from apps.portfolio.models.index import IndexedRevision, SearchableModel
from apps.tariffs.models import SheetRevision, Tariff

KINDS = {
    RateKind.MONEY.value: "Money",
    RateKind.PERCENT.value: "Percentage",
    RateKind.INDIVIDUAL.value: "Individual case",
    RateKind.MIRRORED.value: "Mirrored",
    RateKind.UNREAD.value: "Could not be read",
}


class Rate(SearchableModel):
    """A `looseleaf.rates.Rate` as read from one revision. Nobody types or edits it."""

    indexed = models.ForeignKey(IndexedRevision, models.CASCADE, related_name="rates")
    line = models.PositiveIntegerField()
    start = models.PositiveIntegerField(help_text="Its offset in the sheet's plain text.")
    section = models.TextField(blank=True)
    service = models.TextField(blank=True)
    row = models.TextField(blank=True)
    column = models.TextField(blank=True)
    printed = models.TextField()
    amount = models.TextField(blank=True, help_text="Text, since a decimal column would pad or round the digits.")
    kind = models.CharField(max_length=20, choices=KINDS)
    unit = models.TextField(blank=True)
    starts = models.DateField(null=True, blank=True, help_text="The first day of a dated step.")
    ends = models.DateField(null=True, blank=True, help_text="Its last day.")
    grandfathered = models.BooleanField(default=False)
    note = models.TextField(blank=True)
    condition = models.TextField(blank=True, default="")
    terms = models.TextField(help_text="What a search looks in. The database keeps a full-text index of it.")

    class Meta:
        indexes = [models.Index(fields=["kind"], condition=models.Q(kind=RateKind.UNREAD.value), name="unread_rates")]

    def __str__(self) -> str:
        return " · ".join(filter(None, (self.service, self.labels))) or self.printed

    @property
    def labels(self) -> str:
        return " · ".join(filter(None, (self.row, self.column)))

    @property
    def revision(self) -> SheetRevision:
        return self.indexed.revision

    @property
    def tariff(self) -> Tariff:
        return self.indexed.revision.sheet.tariff
