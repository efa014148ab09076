from datetime import date
from zoneinfo import ZoneInfo, available_timezones

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils import timezone
from simple_history.models import HistoricalRecords


def validate_time_zone(name: str) -> None:
    if name not in available_timezones():
        raise ValidationError("This is not a time zone. Write it like America/Chicago.")


class Commission(models.Model):
    code = models.CharField(
        max_length=2,
        unique=True,
        validators=[RegexValidator(r"\A[A-Z]{2}\Z", "Give the state's two capital letters, like RI.")],
    )
    name = models.CharField()
    state = models.CharField()
    time_zone = models.CharField(validators=[validate_time_zone], help_text="Its days begin and end in this zone.")
    filing_cutoff = models.TimeField(
        "filing cut-off", null=True, blank=True, help_text="The latest time of day at which it receives filings."
    )
    recipient = models.CharField(blank=True, help_text="The office that receives filings.")
    address = models.TextField(blank=True)
    how_to_file = models.TextField("how filings are sent", blank=True)

    history = HistoricalRecords()

    class Meta:
        ordering = ["state"]

    def __str__(self) -> str:
        return self.name

    def today(self) -> date:
        return timezone.localdate(timezone=ZoneInfo(self.time_zone))
