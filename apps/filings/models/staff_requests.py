"""The model of a request from a commission's staff."""

from django.conf import settings
from django.db import models
from simple_history.models import HistoricalRecords

from apps.filings.models.filings import Filing


class StaffRequest(models.Model):
    """A question or a request for a change that the commission's staff sent about a filing, and the reply."""

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="staff_requests")
    received_on = models.DateField()
    sender = models.CharField("from", max_length=200, blank=True)
    text = models.TextField("request", max_length=20_000)
    due_on = models.DateField("reply due on", null=True, blank=True)
    replied_on = models.DateField(null=True, blank=True)
    reply = models.TextField(blank=True, max_length=20_000)
    logged_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    history = HistoricalRecords()

    class Meta:
        ordering = ["received_on", "pk"]

    def __str__(self) -> str:
        return self.text
