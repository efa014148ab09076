"""The Rollout model."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from apps.filings.models import Filing


class Rollout(models.Model):
    """One change, made in several tariffs. Each has a filing of its own, and they are followed together."""

    title = models.CharField(max_length=200)
    filings = models.ManyToManyField(Filing, related_name="rollouts")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]
        verbose_name = "change across states"
        verbose_name_plural = "changes across states"

    def __str__(self) -> str:
        return self.title
