"""The models of pricing: a person's review of a plan, and the audit of a file of calls."""

from datetime import datetime, timedelta
from typing import Self
from uuid import uuid4

from django.conf import settings
from django.db import models
from django.utils import timezone

from apps.accounts.eventlog.seals import SealedModel
from apps.core.jobs import Job, JobState
from apps.core.models import ImmutableModel
from apps.tariffs.models import Tariff

CALLS_KEPT_FOR = timedelta(days=30)


class PlanReview(ImmutableModel, SealedModel):
    """One correction or confirmation of a plan. The latest for a wording holds on every day with that wording."""

    seal_kind = "plan"
    sealed_fields = ("tariff_id", "service", "name", "wording", "corrections", "confirmed", "by_id")

    tariff = models.ForeignKey(Tariff, models.PROTECT, related_name="+")
    service = models.CharField(help_text="The plan's key, when it was reviewed.")
    name = models.TextField()
    wording = models.CharField(max_length=64, help_text="A digest of the words that the plan rests on.")
    corrections = models.JSONField(default=dict, blank=True, help_text="All of them so far.")
    confirmed = models.BooleanField(default=False)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta(ImmutableModel.Meta):
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


def stored_name(audit: "CallAudit", name: str) -> str:
    return f"calls/{uuid4().hex}"


class CallAudit(Job, SealedModel):
    """The audit of one file. Only `name` and the three files may hold a telephone number, and they are erased."""

    task_name = "apps.pricing.tasks.audit_calls"
    seal_kind = "call audit"
    sealed_fields = ("tariff_id", "requested_by_id", "sha256", "summary")

    tariff = models.ForeignKey(Tariff, models.PROTECT, related_name="+")
    name = models.CharField(blank=True)
    source = models.FileField(upload_to=stored_name, blank=True)
    sha256 = models.CharField("SHA-256", max_length=64)
    layout = models.JSONField(default=dict, blank=True)
    questions = models.JSONField(default=list, blank=True, help_text="What its sender must answer first.")

    summary = models.JSONField(default=dict, blank=True)
    calls = models.FileField(upload_to=stored_name, blank=True, help_text="Each call with its price, as lines of JSON.")
    breakdown = models.FileField(upload_to=stored_name, blank=True, help_text="Months and examples, as JSON.")
    erased_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Call audit {self.pk}"

    @classmethod
    def sealed_rows(cls) -> models.QuerySet[Self]:
        return super().sealed_rows().filter(state=JobState.DONE)

    @property
    def erased_by(self) -> datetime:
        return self.requested_at + CALLS_KEPT_FOR

    def erase(self) -> None:
        for file in (self.source, self.calls, self.breakdown):
            file.delete(save=False)
        self.name, self.questions, self.erased_at = "", [], timezone.now()
        self.save(update_fields=["name", "questions", "erased_at", "source", "calls", "breakdown"])

    @classmethod
    def sweep(cls) -> None:
        super().sweep()
        due = cls.objects.filter(erased_at=None, requested_at__lt=timezone.now() - CALLS_KEPT_FOR)
        for audit in due.exclude(state=JobState.RUNNING):
            audit.erase()
