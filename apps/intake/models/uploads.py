"""The models of an uploaded file, and of the place in it of each revision."""

from datetime import timedelta
from uuid import uuid4

from django.db import models
from django.utils import timezone

from apps.accounts.eventlog.seals import SealedModel
from apps.commissions.models import Commission
from apps.core.jobs import Job
from apps.filings.models import Filing
from apps.tariffs.models import SheetRevision, Tariff

COMPARISON_KEPT_FOR = timedelta(days=1)


def stored_name(upload: "Upload", name: str) -> str:
    """The file's path in the store. The name that a file came with is only ever shown, never used as a path."""
    return f"uploads/{uuid4().hex}"


class UploadPurpose(models.TextChoices):
    TARIFF = "tariff", "A new tariff"
    REVISIONS = "revisions", "Pages of another filing"
    DRAFT = "draft", "Sheets for a draft"
    COMPARISON = "comparison", "A copy to compare"
    AGAIN = "again", "The source file, read again"
    HISTORY = "history", "A past filing"


class Upload(Job, SealedModel):
    """A file on its way into the record and, once there, the source that its sheets were read from."""

    task_name = "apps.intake.tasks.import_upload"
    seal_kind = "source"
    sealed_fields = ("tariff_id", "name", "sha256", "requested_by_id")

    file = models.FileField(upload_to=stored_name, blank=True)
    name = models.CharField("file name")
    sha256 = models.CharField("SHA-256", max_length=64, db_index=True)
    kind = models.CharField(max_length=20, blank=True, help_text="Told from its content.")
    pages = models.FileField(upload_to=stored_name, blank=True, help_text="A PDF that shows it, if it is not one.")

    purpose = models.CharField(max_length=10, choices=UploadPurpose, default=UploadPurpose.TARIFF)
    target = models.ForeignKey(
        Tariff, models.PROTECT, null=True, blank=True, related_name="+", help_text="What it is for."
    )
    filing = models.ForeignKey(Filing, models.PROTECT, null=True, blank=True, related_name="+")
    commission = models.ForeignKey(
        Commission, models.PROTECT, null=True, blank=True, related_name="+", help_text="Overrides what the file says."
    )
    carrier_name = models.CharField("carrier", blank=True, help_text="Overrides what the file says.")

    tariff = models.ForeignKey(
        Tariff, models.PROTECT, null=True, blank=True, related_name="uploads", help_text="Set once it is on record."
    )
    notes = models.JSONField(default=list, blank=True, help_text="What was inferred, in sentences.")
    letter = models.TextField(blank=True, help_text="Any cover letter or order that was bound in with the sheets.")
    duplicate = models.BooleanField(default=False, help_text="The tariff was on record already.")
    digest = models.CharField(max_length=64, blank=True, help_text="Of the sheets read, whatever the encoding.")

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["digest"],
                condition=models.Q(tariff__isnull=False, duplicate=False, purpose=UploadPurpose.TARIFF),
                name="one_tariff_per_text",
            )
        ]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def sealed_rows(cls) -> "models.QuerySet[Upload]":
        return cls._default_manager.filter(tariff__isnull=False, duplicate=False)

    @classmethod
    def sweep(cls) -> None:
        super().sweep()
        for old in cls.objects.filter(
            purpose=UploadPurpose.COMPARISON, finished_at__lt=timezone.now() - COMPARISON_KEPT_FOR
        ):
            old.drop_files()
            old.delete()

    def drop_files(self) -> None:
        self.file.delete(save=False)
        self.pages.delete(save=False)
        Upload.objects.filter(pk=self.pk).update(file="", pages="")


class SourcePage(models.Model):
    """Where in an uploaded file a revision was read."""

    revision = models.OneToOneField(SheetRevision, models.CASCADE, related_name="source_page")
    upload = models.ForeignKey(Upload, models.PROTECT, related_name="source_pages")
    first = models.PositiveIntegerField(help_text="A page or, in a text file, a line. 0 is unknown.")
    last = models.PositiveIntegerField()
    scanned = models.BooleanField(default=False)
    doubts = models.JSONField(default=list, blank=True)
    checked = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.upload}, {self.first} to {self.last}"
