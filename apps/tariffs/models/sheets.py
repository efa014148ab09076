"""The models of sheets, their revisions, and check sheet entries."""

from typing import Any, NoReturn

from django.db import models
from simple_history.models import HistoricalRecords

from apps.accounts.eventlog.seals import SealedModel
from apps.accounts.models import Seal
from apps.core.models import ImmutableModel
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import NumberSource
from apps.tariffs.models.issuances import Issuance
from apps.tariffs.models.tariffs import Tariff

TEXT_IS_FIXED = "The text of a revision on record cannot be changed. File a new revision instead."
FILED_IS_FIXED = "A filed revision cannot be changed. File a new revision instead."
NEVER_DELETED = "A revision on record cannot be deleted."

DOUBTFUL = models.Q(number_source=NumberSource.INFERRED.value) | models.Q(revision=None)

_SEALED_IF_SET = ("attested_on", "displaces_id", "headed_substitute")


class Sheet(models.Model):
    """A sheet number in one tariff, which its revisions fill in turn. It has no text: see `SheetRevision`."""

    tariff = models.ForeignKey(Tariff, models.PROTECT, related_name="sheets")
    number = models.CharField(max_length=40)
    sort_key = models.CharField(max_length=160, editable=False)

    history = HistoricalRecords()

    class Meta:
        ordering = ["tariff_id", "sort_key"]
        constraints = [models.UniqueConstraint(fields=["tariff", "sort_key"], name="one_sheet_per_number")]

    def __str__(self) -> str:
        return self.tariff.style.name(self.sheet_number)

    def save(self, *args: Any, **options: Any) -> None:
        if self.pk:
            raise Refused("A sheet is never renumbered.")
        super().save(*args, **options)

    @property
    def sheet_number(self) -> SheetNumber:
        return SheetNumber.parse(self.number)


class RevisionOrigin(models.TextChoices):
    """How a revision came to be on record."""

    IMPORTED = "imported"
    FILED = "filed"


class RevisionQuerySet(models.QuerySet["SheetRevision"]):
    """A query set that refuses to change or delete what is on file."""

    def update(self, **changes: Any) -> int:
        if "text" in changes:
            raise Refused(TEXT_IS_FIXED)
        if self.exclude(issuance=None).exists():
            raise Refused(FILED_IS_FIXED)
        return super().update(**changes)

    def delete(self) -> NoReturn:
        raise Refused(NEVER_DELETED)


class SheetRevision(SealedModel):
    """One stored revision of one sheet, such as "2nd Revised Page 14": its text, dates and issuer.

    One that was filed from here never changes. One that was imported can be corrected against its source. Loaded into
    an `Edition`, it is a `looseleaf.sheets.Sheet`.
    """

    seal_kind = "revision"
    sealed_fields = (
        *("sheet.tariff_id", "sheet.number", "sheet.sort_key", "revision", "cancels", "number_source"),
        *("issued", "effective", "recorded_on", "issuance_id", "origin", "left_in", "cancelled_on"),
        *("carrier_name", "carrier_dba", "designation", "issuer", "text", "symbols", "stamps", "furniture"),
    )

    sheet = models.ForeignKey(Sheet, models.PROTECT, related_name="revisions", db_index=False)
    revision = models.PositiveIntegerField(null=True, blank=True, help_text="0 is the Original; empty is unknown.")
    cancels = models.PositiveIntegerField(null=True, blank=True)
    number_source = models.CharField(
        max_length=10,
        choices=[(source.value, source.value.capitalize()) for source in NumberSource],
        default=NumberSource.PRINTED.value,
    )
    issued = models.DateField(null=True, blank=True)
    effective = models.DateField(null=True, blank=True)
    recorded_on = models.DateField(help_text="With no effective date printed, it counts as in effect from this day.")
    attested_on = models.DateField(
        "in effect no later than", null=True, blank=True, help_text="As staff attest, where no date is printed."
    )
    issuance = models.ForeignKey(Issuance, models.PROTECT, null=True, blank=True, related_name="revisions")
    origin = models.CharField(max_length=10, choices=RevisionOrigin)
    displaces = models.OneToOneField(
        "self", models.PROTECT, null=True, blank=True, related_name="displaced_by", help_text="If it is a substitute."
    )
    headed_substitute = models.BooleanField(default=False, help_text="Its header says “Substitute”.")

    # As they stood, whatever becomes of the carrier or the tariff later.
    carrier_name = models.CharField(blank=True)
    carrier_dba = models.CharField("carrier's d/b/a", blank=True)
    designation = models.CharField(blank=True)
    issuer = models.TextField(blank=True)

    text = models.TextField(blank=True)
    symbols = models.JSONField(default=list, blank=True)
    stamps = models.JSONField(default=list, blank=True)
    furniture = models.JSONField(default=list, blank=True, help_text="Header and footer as the source file had them.")

    left_in = models.BooleanField(default=False, help_text="Seemingly a cancelled page, left beside its successor.")
    cancelled_on = models.DateField(null=True, blank=True, help_text="When staff marked that page cancelled.")

    objects = RevisionQuerySet.as_manager()
    history = HistoricalRecords()

    class Meta:
        base_manager_name = "objects"
        indexes = [
            models.Index(fields=["sheet", "id", "effective"], name="revisions_by_sheet"),  # wide, to spare the rows
            models.Index(fields=["issuance", "effective"], name="revisions_by_effective_date"),
            models.Index(fields=["effective"], name="revisions_by_printed_date"),
            models.Index(fields=["sheet"], condition=DOUBTFUL, name="doubtful_revisions"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["sheet", "revision"],
                condition=models.Q(left_in=False, displaces=None),
                name="one_text_per_revision",
            ),
            models.CheckConstraint(
                condition=models.Q(left_in=True) | models.Q(cancelled_on=None), name="only_left_in_marked_cancelled"
            ),
        ]

    def __str__(self) -> str:
        return self.sheet.tariff.style.label(self.sheet.sheet_number, self.revision)

    def save(self, *args: Any, **options: Any) -> None:
        if self.pk and SheetRevision.objects.filter(pk=self.pk).exclude(text=self.text).exists():
            raise Refused(TEXT_IS_FIXED)
        if self.pk and SheetRevision.objects.filter(pk=self.pk).exclude(issuance=None).exists():
            raise Refused(FILED_IS_FIXED)
        super().save(*args, **options)

    def delete(self, *args: Any, **options: Any) -> NoReturn:
        raise Refused(NEVER_DELETED)

    @property
    def is_displaced(self) -> bool:
        """Whether a substitute was filed for it, so that it never takes effect."""
        return self.issuance_id is not None and hasattr(self, "displaced_by")

    def amend(self) -> None:
        """Store a correction of what was read from a file. Its check sheet entries go, to be stored anew."""
        self._drop_entries()
        super().save()

    def strike(self) -> None:
        """Remove what was wrongly read from a file as a sheet of its own."""
        self._drop_entries()
        super().delete()

    def _drop_entries(self) -> None:
        if not SheetRevision.objects.filter(pk=self.pk, issuance=None).exists():
            raise Refused(FILED_IS_FIXED)
        models.QuerySet.delete(self.entries.all())

    @classmethod
    def sealed_rows(cls) -> "models.QuerySet[SheetRevision]":
        return cls._default_manager.select_related("sheet__tariff").prefetch_related("entries")

    def sealed_content(self) -> dict[str, Any]:
        entries = [[entry.sheet_number, entry.listed_revision, entry.in_filing] for entry in self.entries.all()]
        # Only those that are set, so that older seals still hold.
        added = {name: value for name in _SEALED_IF_SET if (value := getattr(self, name))}
        return super().sealed_content() | {"entries": entries} | added

    def seal(self) -> Seal:
        seal = super().seal()
        seal.sheet = self.sheet.number
        seal.label += " (check sheet)" if self.entries.all() else ""
        return seal


class CheckSheetEntry(ImmutableModel):
    """One line of a check sheet as it was filed, right or wrong."""

    revision = models.ForeignKey(SheetRevision, models.PROTECT, related_name="entries")
    position = models.PositiveIntegerField()
    sheet_number = models.CharField(max_length=40)
    listed_revision = models.PositiveIntegerField(null=True, blank=True)
    in_filing = models.BooleanField("asterisk", default=False)

    history = HistoricalRecords()

    class Meta(ImmutableModel.Meta):
        ordering = ["revision_id", "position"]
        verbose_name_plural = "check sheet entries"
        constraints = [models.UniqueConstraint(fields=["revision", "position"], name="one_entry_per_position")]

    def __str__(self) -> str:
        return f"Check sheet entry for {self.sheet_number}"


class CopiedSheet(models.Model):
    """The words of a sheet of a replaced tariff, as last copied for its replacement. Later changes show against it."""

    tariff = models.ForeignKey(Tariff, models.PROTECT, related_name="copied_sheets", help_text="The replacement.")
    number = models.CharField(max_length=40)
    text = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["tariff", "number"], name="one_copy_per_number")]

    def __str__(self) -> str:
        return f"Copy of sheet {self.number}"
