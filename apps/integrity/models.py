"""The models of check runs and their findings."""

from django.conf import settings
from django.db import models
from django.db.models import Case, F, When
from simple_history.models import HistoricalRecords

from apps.core.jobs import Job, JobState
from apps.tariffs.models import SheetRevision, Tariff

STALE = "stale"
SEVERITIES = [("error", "Error"), ("warning", "Warning"), ("note", "Note")]
# Orderings of findings.
GRAVEST_FIRST = Case(When(severity="error", then=0), When(severity="warning", then=1), default=2)
IN_BINDING_ORDER = F("revision__sheet__sort_key").asc(nulls_first=True), F("offset").asc(nulls_first=True), "pk"


class Trigger(models.TextChoices):
    """What caused a check run."""

    IMPORT = "import", "After an import"
    CHANGE = "change", "After a change"
    BUTTON = "button", "On request"
    NIGHTLY = "nightly", "Nightly"


class CoverageRecord(models.Model):
    """The stored coverage of one pass of the rules."""

    coverage = models.JSONField(default=dict, blank=True, help_text="What was checked, and what could not be.")

    class Meta:
        abstract = True

    @property
    def checked_everything(self) -> bool:
        """Whether nothing was left unchecked. It is false for a run that recorded no coverage."""
        return bool(self.coverage) and not self.coverage["not_checked"]


class CheckRun(Job, CoverageRecord):
    """One pass of the rules over a tariff. It is crashed, not done, if any one rule crashed."""

    task_name = "apps.integrity.tasks.check_tariff"

    tariff = models.ForeignKey(Tariff, models.PROTECT, related_name="check_runs")
    trigger = models.CharField(max_length=10, choices=Trigger)

    tariff_version = models.PositiveIntegerField(null=True, blank=True)
    as_of = models.DateField(null=True, blank=True)
    rules = models.JSONField(default=list, blank=True, help_text="The rules that ran to the end.")
    crashed_rules = models.JSONField(default=dict, blank=True, help_text="Each rule that did not, and its traceback.")
    sheet_count = models.PositiveIntegerField("sheets", null=True, blank=True)
    reference_count = models.PositiveIntegerField("references", null=True, blank=True)
    finding_count = models.PositiveIntegerField("findings", null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Check run {self.pk}"

    @property
    def stale(self) -> bool:
        """Whether it has waited too long, or the tariff has changed since it looked."""
        return self.stuck or (self.state == JobState.DONE and self.tariff_version != self.tariff.version)

    @property
    def status(self) -> str:
        """Queued, running, done, crashed or stale: what staff are shown."""
        return STALE if self.stale else str(self.state)


class FindingState(models.TextChoices):
    OPEN = "open"
    WAIVED = "waived"
    CLOSED = "closed"


class Finding(models.Model):
    """A stored finding on a tariff: open, waived or closed. `rules.Finding` is the value that a rule yields."""

    tariff = models.ForeignKey(Tariff, models.PROTECT, related_name="findings")
    identity = models.CharField(editable=False)
    rule = models.CharField(max_length=40)
    severity = models.CharField(max_length=10, choices=SEVERITIES)
    subject = models.CharField(blank=True)
    message = models.TextField()

    sheet_number = models.CharField("sheet", max_length=40, blank=True)
    revision = models.ForeignKey(SheetRevision, models.SET_NULL, null=True, blank=True, related_name="findings")
    quote = models.TextField(blank=True)
    offset = models.PositiveIntegerField(null=True, blank=True, help_text="Where the quote starts in the plain text.")
    cause = models.TextField(blank=True, help_text="What it shares with other findings, which are shown as one.")
    fix = models.TextField(blank=True, help_text="The edit that would evidently put it right.")

    state = models.CharField(max_length=10, choices=FindingState, default=FindingState.OPEN)
    first_seen = models.DateTimeField()
    last_seen = models.DateTimeField()
    waiver_reason = models.TextField(blank=True)
    waived_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    waived_at = models.DateTimeField(null=True, blank=True)

    history = HistoricalRecords(excluded_fields=["last_seen"])

    class Meta:
        constraints = [models.UniqueConstraint(fields=["tariff", "identity"], name="one_finding_per_identity")]
        indexes = [models.Index(fields=["tariff", "state"])]

    def __str__(self) -> str:
        return f"{self.rule} {self.subject}".strip()
