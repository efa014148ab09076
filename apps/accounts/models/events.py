"""The models of the event log."""

from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone

from apps.accounts.eventlog.hashing import FIRST_PREVIOUS, json_value
from apps.accounts.models.carriers import Carrier
from apps.core.models import ImmutableModel


class EventKind(models.TextChoices):
    IMPORT = "import"
    EDIT = "edit", "Edit of the record"
    DRAFT = "draft", "Drafting"
    WAIVER = "waiver"
    REVIEW = "review"
    APPROVAL = "approval"
    FILING = "filing"
    OUTCOME = "outcome"
    ROLE = "role", "Change of role"
    ACCOUNT = "account", "Account or token"
    RULE = "rule", "Change of rule"
    EXPORT = "export"


class Event(ImmutableModel):
    """Who did what, when and why. Numbers have no gaps, and rise in the order in which events were committed."""

    number = models.PositiveBigIntegerField(unique=True)
    at = models.DateTimeField(db_index=True)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    username = models.CharField(help_text="As it was then.")
    kind = models.CharField(max_length=10, choices=EventKind)
    summary = models.TextField()
    reason = models.TextField(blank=True)

    carrier = models.ForeignKey(Carrier, models.PROTECT, null=True, blank=True, related_name="+")
    # Not foreign keys, since this app may not import tariffs or filings.
    tariff_id = models.PositiveBigIntegerField(null=True, blank=True, db_index=True)
    filing_id = models.PositiveBigIntegerField(null=True, blank=True, db_index=True)

    nonce = models.CharField(max_length=32, help_text="So that nobody can guess an event from its digest.")
    digest = models.CharField(max_length=64, help_text="Of its content.")
    previous = models.CharField(max_length=64, help_text="The hash of the event before.")
    hash = models.CharField(max_length=64, unique=True, help_text="Of the previous hash and the digest.")

    class Meta(ImmutableModel.Meta):
        ordering = ["number"]

    def __str__(self) -> str:
        return f"Event {self.number}"

    def content(self, seals: Iterable[dict[str, Any]] | None = None) -> dict[str, Any]:
        """What the digest covers. Stored digests rest on this form, so it can never change."""
        return {
            "number": self.number,
            "at": json_value(self.at),
            "user_id": self.by_id,
            "username": self.username,
            "kind": str(self.kind),
            "summary": self.summary,
            "reason": self.reason,
            "carrier_id": self.carrier_id,
            "tariff_id": self.tariff_id,
            "filing_id": self.filing_id,
            "nonce": self.nonce,
            "seals": [seal.content for seal in self.seals.all()] if seals is None else list(seals),
        }


class Seal(ImmutableModel):
    """The hash of one thing that an event concerns."""

    CONTENT = ("kind", "key", "label", "sheet", "sha256")  # digests cover these, so they can never change

    event = models.ForeignKey(Event, models.PROTECT, related_name="seals")
    kind = models.CharField(max_length=20)
    key = models.PositiveBigIntegerField(null=True, blank=True)
    label = models.CharField(help_text="Names the thing even when it has been removed.")
    sheet = models.CharField(max_length=40, blank=True)
    sha256 = models.CharField("SHA-256", max_length=64, blank=True, help_text="Empty if the event removed it.")

    class Meta(ImmutableModel.Meta):
        ordering = ["pk"]
        indexes = [models.Index(fields=["kind", "key"])]

    def __str__(self) -> str:
        return self.label

    @property
    def content(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.CONTENT}


class ChainHead(models.Model):
    """The latest event's number and hash. Writers lock this one row, so that the chain cannot fork."""

    number = models.PositiveBigIntegerField(default=0)
    hash = models.CharField(max_length=64, default=FIRST_PREVIOUS)

    def __str__(self) -> str:
        return self.hash


class Verification(ImmutableModel):
    """The result of one run of `verify_record`."""

    at = models.DateTimeField(default=timezone.now)
    head = models.CharField(max_length=64)
    problems = models.JSONField(default=list, blank=True)

    class Meta(ImmutableModel.Meta):
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Verification {self.pk}"
