"""The models of notifications, and of each person's choices about them."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from apps.filings.models import Filing
from apps.tariffs.models import Tariff


class NoticeKind(models.TextChoices):
    REVIEW = "review", "A filing is waiting for my review"
    RETURN = "return", "A filing that I worked on is returned"
    CHECK = "check", "A check newly fails"
    DATE = "date", "A date is near"


class Notice(models.Model):
    """A notification to one person. It stays after it is closed, so that they are not told again."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="notices")
    key = models.CharField(max_length=100, help_text="Names the occasion.")
    kind = models.CharField(max_length=10, choices=NoticeKind)
    tariff = models.ForeignKey(Tariff, models.CASCADE, related_name="+")
    filing = models.ForeignKey(Filing, models.CASCADE, null=True, blank=True, related_name="+")
    subject = models.TextField()
    detail = models.TextField(blank=True)
    at = models.DateTimeField(default=timezone.now)
    closed = models.BooleanField(default=False, db_index=True, help_text="Dismissed, or no longer true.")
    mail_due = models.DateTimeField(null=True, blank=True, help_text="When next to try. Empty if no mail is owed.")
    mailed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["key", "user"], name="one_notice_per_occasion")]

    def __str__(self) -> str:
        return self.subject

    @property
    def path(self) -> str:
        """Where to act on it."""
        if self.filing_id:
            return reverse("admin:filings_filing_page", args=[self.filing_id])
        return reverse("admin:tariffs_tariff_page", args=[self.tariff_id])


class KnownFaults(models.Model):
    """What was wrong with a tariff when its preparers were last told, so that they hear only of what is new."""

    tariff = models.OneToOneField(Tariff, models.CASCADE, primary_key=True, related_name="+")
    errors = models.JSONField(default=list, blank=True, help_text="The keys of its open errors.")
    crashed = models.BooleanField(default=False)
    wording_is_new = models.BooleanField(default=False, help_text="It was on record before the rules on wording were.")

    def __str__(self) -> str:
        return f"Known faults of tariff {self.pk}"


class Subscription(models.Model):
    """How one person hears from the site."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True, related_name="+")
    muted = models.JSONField(default=list, blank=True, help_text="The kinds of notice that are not e-mailed.")
    calendar_sha256 = models.CharField(max_length=64, blank=True, db_index=True, help_text="Of the feed's secret.")
    calendar_since = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"Subscription of user {self.pk}"
