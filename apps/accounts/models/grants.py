"""The roles, and the model that gives one to a person."""

from django.conf import settings
from django.db import models
from simple_history.models import HistoricalRecords

from apps.accounts.models.carriers import Carrier


class Role(models.TextChoices):
    """What a person may do for a carrier."""

    PREPARER = "preparer"
    REVIEWER = "reviewer"
    AUDITOR = "auditor"
    ADMINISTRATOR = "administrator"


class Grant(models.Model):
    """One person's role for one carrier."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="grants")
    carrier = models.ForeignKey(Carrier, models.PROTECT, related_name="grants")
    role = models.CharField(max_length=20, choices=Role)
    guest = models.BooleanField(default=False, help_text="Given by someone who had no charge of the account.")

    history = HistoricalRecords()

    class Meta:
        ordering = ["carrier__name", "role"]
        constraints = [models.UniqueConstraint(fields=["user", "carrier", "role"], name="one_grant_per_role")]

    def __str__(self) -> str:
        return f"{self.get_role_display()} for {self.carrier}"
