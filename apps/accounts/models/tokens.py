"""The model of API tokens."""

from django.conf import settings
from django.db import models
from django.utils import timezone


class Token(models.Model):
    """Lets a program read the REST export as its user. The secret itself is never stored."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="tokens")
    name = models.CharField("what it is for", max_length=100, blank=True)
    prefix = models.CharField(max_length=12, editable=False, help_text="Its first characters, to tell it from others.")
    sha256 = models.CharField("SHA-256", max_length=64, unique=True, editable=False)
    issued_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True, blank=True)
    used_on = models.DateField("last used", null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.prefix}…"

    @property
    def is_live(self) -> bool:
        return self.revoked_at is None and self.expires_at > timezone.now()
