"""The models of a filing's steps, approvals, attachments and comments."""

from uuid import uuid4

from django.conf import settings
from django.db import models
from django.utils import timezone

from apps.accounts.eventlog.seals import SealedModel
from apps.core.models import ImmutableModel
from apps.filings.models.filings import Filing, FilingState


class Action(models.TextChoices):
    """A step that can be taken on a filing."""

    SUBMIT = "submit", "Sent for review"
    APPROVE = "approve", "Approved"
    RETURN = "return", "Returned to draft"
    FILE = "file", "Filed"
    ACCEPT = "accept", "Accepted"
    SUSPEND = "suspend", "Suspended"
    RELEASE = "release", "Released"
    DEFER = "defer", "Deferred"
    REJECT = "reject", "Rejected"
    WITHDRAW = "withdraw", "Withdrawn"
    CORRECT = "correct", "Corrected"  # voids the last outcome


OUTCOME_STATES = {
    Action.ACCEPT: FilingState.ACCEPTED,
    Action.SUSPEND: FilingState.SUSPENDED,
    Action.RELEASE: FilingState.RELEASED,
    Action.DEFER: FilingState.DEFERRED,
    Action.REJECT: FilingState.REJECTED,
    Action.WITHDRAW: FilingState.WITHDRAWN,
}


class Step(ImmutableModel, SealedModel):
    """One move of a filing through review, or at the commission."""

    seal_kind = "step"
    sealed_fields = ("filing_id", "action", "by_id", "at", "on", "until", "docket", "reason", "own_work")

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="steps")
    action = models.CharField(max_length=10, choices=Action)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    on = models.DateField(help_text="The day that it applies from.")
    until = models.DateField(null=True, blank=True, help_text="When a suspension ends, or a new effective date.")
    docket = models.CharField(blank=True)
    reason = models.TextField(blank=True)
    own_work = models.BooleanField(default=False, help_text="Approved by its editor, with second-person review off.")

    class Meta(ImmutableModel.Meta):
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.get_action_display()} on {self.on}"


class Approval(ImmutableModel, SealedModel):
    """What a reviewer approved. Filing compares the sheets and letters with it, and refuses any that differ."""

    seal_kind = "approval"
    sealed_fields = ("step_id", "issued", "effective", "sources", "parts")

    step = models.OneToOneField(Step, models.PROTECT, related_name="approval")
    issued = models.DateField()
    effective = models.DateField()
    sources = models.JSONField(help_text="The text that staff wrote, by sheet number.")
    parts = models.JSONField(help_text="Each part that will be printed, without its dates, by name.")

    def __str__(self) -> str:
        return f"Approved text of filing {self.step.filing_id}"


def stored_name(attachment: "Attachment", name: str) -> str:
    return f"attachments/{uuid4().hex}"


class Attachment(ImmutableModel, SealedModel):
    """A stamped copy, an order, or any other paper that goes with a step."""

    seal_kind = "attachment"
    sealed_fields = ("step_id", "name", "sha256", "by_id", "at")

    step = models.ForeignKey(Step, models.PROTECT, related_name="attachments")
    file = models.FileField(upload_to=stored_name)
    name = models.CharField()
    sha256 = models.CharField("SHA-256", max_length=64)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name


class Comment(ImmutableModel):
    """A remark on a filing by one of its staff."""

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="comments")
    sheet_number = models.CharField(max_length=40, blank=True)
    text = models.TextField()
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta(ImmutableModel.Meta):
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text
