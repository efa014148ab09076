"""The models of a draft's check runs, findings and waivers."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from simple_history.models import HistoricalRecords

from apps.core.jobs import Job
from apps.filings.models.filings import Filing
from apps.integrity.models import SEVERITIES, CoverageRecord


class FilingCheck(Job, CoverageRecord):
    """One pass of the rules over a tariff as a filing would leave it."""

    task_name = "apps.filings.tasks.check_filing"

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="checks")
    looked_at = models.CharField(blank=True, help_text="The versions and notice rules that it saw.")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Check {self.pk} of filing {self.filing_id}"


class DraftFinding(models.Model):
    """A finding of a filing's latest check."""

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="findings")
    identity = models.CharField()
    rule = models.CharField(max_length=40)
    severity = models.CharField(max_length=10, choices=SEVERITIES)
    subject = models.CharField(blank=True)
    message = models.TextField()
    sheet_number = models.CharField("sheet", max_length=40, blank=True)
    quote = models.TextField(blank=True)
    offset = models.PositiveIntegerField(null=True, blank=True)
    introduced = models.BooleanField(help_text="False if the defect was on file already.")

    class Meta:
        ordering = ["-introduced", "pk"]

    def __str__(self) -> str:
        return self.message


class Waiver(models.Model):
    """Permission to file with an error. It holds only while the error is found in the same words."""

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="waivers")
    identity = models.CharField()
    message = models.TextField()
    reason = models.TextField()
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    history = HistoricalRecords()

    def __str__(self) -> str:
        return self.reason
