"""The model of a form that was sent, which keeps it from being carried out twice."""

from datetime import timedelta

from django.db import models
from django.utils import timezone

KEPT_FOR = timedelta(days=14)  # as long as a sign-in lasts
PAGE_KEPT_FOR = timedelta(minutes=15)


class Submission(models.Model):
    """One sending of one form, and the reply that it got."""

    key = models.CharField(max_length=64, primary_key=True, help_text="A keyed hash of the user and all that was sent.")
    sent_at = models.DateTimeField(default=timezone.now, db_index=True)
    location = models.TextField(blank=True, help_text="Where the reply led. Empty while it is being carried out.")
    messages = models.JSONField(default=list, blank=True)
    page = models.TextField(blank=True, help_text="One with a secret on it, encrypted with a key that is not stored.")

    def __str__(self) -> str:
        return f"Form sent at {self.sent_at}"

    @classmethod
    def sweep(cls) -> None:
        now = timezone.now()
        if (expired := cls.objects.filter(sent_at__lt=now - KEPT_FOR)).exists():
            expired.delete()
        if (with_pages := cls.objects.filter(sent_at__lt=now - PAGE_KEPT_FOR).exclude(page="")).exists():
            with_pages.update(page="")
