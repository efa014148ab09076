from uuid import uuid4

from django.db import models

from apps.accounts.jobs import Job, JobState
from apps.accounts.sealing import Sealed
from apps.commissions.models import Commission
from apps.tariffs.models import Tariff


def stored_name(upload: "Upload", name: str) -> str:
    """The name that a file came with is only ever shown, never used as a path."""
    return f"uploads/{uuid4().hex}"


class Upload(Job, Sealed):
    """A file on its way into the record and, once there, the source that its tariff was read from."""

    task_name = "apps.intake.tasks.import_upload"
    seal_kind = "source"
    sealed_fields = ("tariff_id", "name", "sha256", "requested_by_id")

    file = models.FileField(upload_to=stored_name, blank=True)
    name = models.CharField("file name")
    sha256 = models.CharField("SHA-256", max_length=64, db_index=True)
    commission = models.ForeignKey(
        Commission, models.PROTECT, null=True, blank=True, related_name="+", help_text="Overrides what the file says."
    )
    carrier_name = models.CharField("carrier", blank=True, help_text="Overrides what the file says.")

    tariff = models.ForeignKey(Tariff, models.PROTECT, null=True, blank=True, related_name="uploads")
    notes = models.JSONField(default=list, blank=True, help_text="What was inferred, in sentences.")
    duplicate = models.BooleanField(default=False, help_text="The tariff was on record already.")
    digest = models.CharField(max_length=64, blank=True, help_text="Of the sheets read, whatever the encoding.")

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["digest"], condition=models.Q(state=JobState.DONE, duplicate=False), name="one_tariff_per_text"
            )
        ]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def sealed_rows(cls) -> "models.QuerySet[Upload]":
        return cls._default_manager.filter(state=JobState.DONE, duplicate=False)
