"""The Tariff model and its legend."""

from collections.abc import Iterable
from dataclasses import fields
from uuid import uuid4

from django.core.validators import RegexValidator
from django.db import models
from simple_history.models import HistoricalRecords

from apps.accounts.models import Carrier
from apps.commissions.models import Commission
from apps.looseleaf.effect.notice_periods import FilingKind, NoticePeriod
from apps.looseleaf.house_style import HouseStyle, RevisionStyle


class Tariff(models.Model):
    """One carrier's tariff at one commission: its names and house style. Its text is in `SheetRevision` rows."""

    slug = models.SlugField("short name", max_length=80, unique=True, help_text="Used in addresses and commands.")
    carrier = models.ForeignKey(Carrier, models.PROTECT, related_name="tariffs")
    commission = models.ForeignKey(Commission, models.PROTECT, related_name="tariffs")
    designation = models.CharField(blank=True, help_text="As in the header, like PSC Mo. No. 2.")

    sheet_word = models.CharField(default="Page", help_text="Page or Sheet.")
    number_word = models.CharField(blank=True, help_text='The "No." of "Original Sheet No. 3", if it is printed.')
    revision_style = models.CharField(
        max_length=10,
        choices=[
            (RevisionStyle.FIGURES.value, "3rd Revised Page 14"),
            (RevisionStyle.WORDS.value, "Third Revised Page 14"),
            (RevisionStyle.RELEASE.value, "Page 14 Release 3"),
        ],
        default=RevisionStyle.FIGURES.value,
    )
    cancels_word = models.CharField(default="Cancels", help_text="Cancels, Canceling or Replacing.")
    lettered_inserts = models.BooleanField(default=False, help_text="A sheet inserted after 14 is 14A, not 14.1.")
    # As read from the tariff's file: see LabelForm and Binding.
    label_form = models.JSONField(default=dict, blank=True, editable=False)
    binding = models.JSONField(default=dict, blank=True, editable=False)

    # For a replacement that changes the name: the old "carrier" and "dba", and what each of their "forms" becomes.
    renaming = models.JSONField(default=dict, blank=True, editable=False)

    # By kind of filing, the fields of a `NoticeRule` that stands in for the commission's.
    notice_periods = models.JSONField(default=dict, blank=True, editable=False)
    is_posted = models.BooleanField("posted", default=False, editable=False)

    is_sample = models.BooleanField("sample", default=False)
    archived_on = models.DateField(null=True, blank=True)
    # Incremented by every change that a check could see, so that a run knows when it is stale.
    version = models.PositiveIntegerField(default=1, editable=False)
    # A random cache key for each version. Unlike a number, it is never reused after a rollback.
    version_key = models.UUIDField(default=uuid4, editable=False)

    history = HistoricalRecords(excluded_fields=["version", "version_key"])

    class Meta:
        ordering = ["carrier__name", "commission__code", "slug"]

    def __str__(self) -> str:
        return self.name_of(self.carrier.name, self.designation, self.commission.code)

    @staticmethod
    def name_of(carrier: str, designation: str, commission: str) -> str:
        return f"{carrier}, {designation or 'tariff'} ({commission})"

    @property
    def event_scope(self) -> dict[str, int]:
        return {"carrier_id": self.carrier_id, "tariff_id": self.pk}

    @property
    def style(self) -> HouseStyle:
        return HouseStyle.from_json({field.name: getattr(self, field.name) for field in fields(HouseStyle)})

    def notices(self, kinds: Iterable[FilingKind]) -> list[NoticePeriod]:
        """The notice that each kind of filing needs: the tariff's own period, or else the commission's."""
        return self.commission.notices(kinds, self.notice_periods)


class ChangeSymbol(models.Model):
    """One line of a tariff's legend as it came on record. Another revision of its sheet brings its own."""

    tariff = models.ForeignKey(Tariff, models.PROTECT, related_name="legend")
    letter = models.CharField(
        max_length=2, validators=[RegexValidator(r"\A[A-Z]{1,2}\Z", "A change symbol is one or two capital letters.")]
    )
    meaning = models.CharField(blank=True)

    history = HistoricalRecords()

    class Meta:
        ordering = ["letter"]
        constraints = [models.UniqueConstraint(fields=["tariff", "letter"], name="one_meaning_per_symbol")]

    def __str__(self) -> str:
        return f"({self.letter}) {self.meaning}"
