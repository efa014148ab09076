"""The models of the search index. All of it is derived from the record, and can be rebuilt."""

from datetime import date

from django.db import models

from apps.tariffs.models import SheetRevision, Tariff

# That of the sheets' own index, so that the database can stop at the last sheet of a page.
BINDER_ORDER = "indexed__revision__sheet__tariff_id", "indexed__revision__sheet__sort_key"


class IndexState(models.Model):
    """The version of a tariff that was last indexed."""

    tariff = models.OneToOneField(Tariff, models.CASCADE, primary_key=True, related_name="index_state")
    version = models.PositiveIntegerField(help_text="Of the tariff, when it was indexed.")
    method = models.PositiveIntegerField(help_text="Of the code that indexed it.")
    first_day = models.DateField(null=True, blank=True, help_text="Before it, no revision on record is in effect.")

    def __str__(self) -> str:
        return f"Index of tariff {self.pk}"


class IndexedRevision(models.Model):
    """A revision that is in the index. Its passages and rates are deleted with it."""

    revision = models.OneToOneField(SheetRevision, models.CASCADE, primary_key=True, related_name="indexed")
    tariff = models.ForeignKey(Tariff, models.CASCADE, related_name="+")
    seal = models.PositiveBigIntegerField(help_text="The revision's latest seal then. A correction gives it another.")

    def __str__(self) -> str:
        return f"Index of revision {self.pk}"


class Tenure(models.Model):
    """A run of days on which a revision is in effect, past or to come. It follows from the dates on record alone."""

    indexed = models.ForeignKey(IndexedRevision, models.CASCADE, related_name="tenures", db_index=False)
    since = models.DateField()
    until = models.DateField(null=True, blank=True, help_text="The first day on which it is no longer in effect.")
    may_end_sooner = models.BooleanField(default=False, help_text="A revision that is not held may have replaced it.")

    class Meta:
        indexes = [models.Index(fields=["indexed", "until", "since"], name="tenure_days")]

    def __str__(self) -> str:
        return f"From {self.since}"

    @staticmethod
    def covering(day: date) -> models.Q:
        return models.Q(models.Q(until=None) | models.Q(until__gt=day), since__lte=day)


class GapPeriod(models.Model):
    """A run of days on which some of a tariff's sheets are not on record, or only their last known text is."""

    tariff = models.ForeignKey(Tariff, models.CASCADE, related_name="+")
    since = models.DateField()
    until = models.DateField(null=True, blank=True, help_text="The first day after it.")
    not_on_record = models.PositiveIntegerField()
    last_known = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"Gap until {self.until}"


class SearchableModel(models.Model):
    """A row with `terms`. The database keeps one full-text index of them all, and one of those that are not past."""

    past = models.BooleanField(
        default=False, help_text="Its revision was no longer in effect when its tariff was last indexed."
    )

    class Meta:
        abstract = True
