"""The Export model, a background job that makes a file."""

from datetime import timedelta
from uuid import uuid4

from django.db import models
from django.utils import timezone

from apps.core.jobs import Job
from apps.filings.models import Filing
from apps.tariffs.models import Tariff

KEPT_FOR = timedelta(days=7)
SMALL_PACKAGE = 100  # sheets at most, which print in a few seconds


class ExportFormat(models.TextChoices):
    PDF = "pdf", "PDF"
    WORD = "docx", "Word"
    HTML = "html", "Web page"
    JSON = "json", "JSON"
    CSV = "csv", "CSV"
    EXCEL = "xlsx", "Excel"
    EVIDENCE = "evidence", "Evidence bundle"
    REDLINE = "redline", "Redline"
    PACKAGE = "package", "Filing package"
    MESSAGE = "eml", "E-mail to the commission"


def stored_name(export: "Export", name: str) -> str:
    return f"exports/{uuid4().hex}"


class Export(Job):
    """A file made on request. It can always be made again, so it is not kept for long."""

    task_name = "apps.audit.tasks.make_export"

    tariff = models.ForeignKey(Tariff, models.PROTECT, related_name="+")
    format = models.CharField(max_length=10, choices=ExportFormat)
    as_of = models.DateField(null=True, blank=True)
    since = models.DateField(null=True, blank=True, help_text="The earlier of two dates.")
    filing = models.ForeignKey(Filing, models.PROTECT, null=True, blank=True, related_name="exports")
    filing_version = models.PositiveIntegerField(null=True, blank=True)

    file = models.FileField(upload_to=stored_name, blank=True)
    name = models.CharField(blank=True)
    problems = models.JSONField(default=list, blank=True, help_text="What did not print as it should.")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.get_format_display()} of {self.filing or self.tariff}"

    def choose_task(self) -> str:
        is_small = self.filing and self.filing.sheets.count() <= SMALL_PACKAGE
        return "apps.audit.tasks.make_small_package" if is_small else self.task_name

    @classmethod
    def sweep(cls) -> None:
        super().sweep()
        for old in cls.objects.filter(finished_at__lt=timezone.now() - KEPT_FOR):
            old.file.delete(save=False)
            old.delete()
