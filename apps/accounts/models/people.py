"""The models of user accounts."""

from typing import Any, NoReturn

from django.conf import settings
from django.contrib.auth.models import User
from django.db import models
from django.db.models.signals import pre_delete
from django.dispatch import receiver

from apps.looseleaf.refusal import Refused


class Person(User):
    """A user, under the name that the screens give one."""

    class Meta:
        proxy = True
        ordering = ["username"]
        verbose_name_plural = "people"


class Origin(models.Model):
    """Who added an account. One that a command made has none."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.PROTECT, related_name="origin")
    added_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"{self.user}, added by {self.added_by}"


class Identity(models.Model):
    """Who an account is at the identity provider. The provider never gives a subject to another person."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="identities")
    issuer = models.CharField(max_length=500)
    subject = models.CharField(max_length=255)

    class Meta:
        verbose_name_plural = "identities"
        constraints = [
            models.UniqueConstraint(fields=["issuer", "subject"], name="one_account_per_identity"),
            models.UniqueConstraint(fields=["issuer", "user"], name="one_identity_per_account"),
        ]

    def __str__(self) -> str:
        return f"{self.user} at {self.issuer}"


@receiver(pre_delete, sender=User)
@receiver(pre_delete, sender=Person)
def _keep_account(**_: Any) -> NoReturn:
    """Deleting one would blank its name in every history."""
    raise Refused("An account is never deleted. Deactivate it instead.")
