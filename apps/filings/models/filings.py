"""The Filing model and its draft sheets."""

from datetime import date
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone
from simple_history.models import HistoricalRecords

from apps.accounts.eventlog.hashing import digest_of
from apps.accounts.eventlog.seals import SealedModel
from apps.looseleaf.effect.notice_periods import FilingKind, NoticePeriod, governing_period
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.tariffs.models import EndingKind, Issuance, SheetRevision, Tariff


class FilingState(models.TextChoices):
    DRAFT = "draft"
    IN_REVIEW = "in-review", "In review"
    APPROVED = "approved"
    FILED = "filed"
    ACCEPTED = "accepted"
    SUSPENDED = "suspended"
    RELEASED = "released"
    DEFERRED = "deferred"
    REJECTED = "rejected"
    WITHDRAWN = "withdrawn"
    IMPORTED = "imported"  # made elsewhere, and brought in as history


UNFILED = (FilingState.DRAFT, FilingState.IN_REVIEW, FilingState.APPROVED)
ON_RECORD = models.Q(issuance__isnull=False) | models.Q(state=FilingState.IMPORTED)


class Filing(SealedModel):
    """A set of new or revised sheets for one tariff, from draft through review to the commission's decision.

    Until it is filed, its sheets are `DraftSheet` rows. Filing stores them as `SheetRevision` rows of one `Issuance`.
    """

    seal_kind = "filing"
    sealed_fields = (
        *("tariff_id", "issuance_id", "title", "purpose", "transmittal", "issued", "effective"),
        *("short_notice_reason", "customer_notice_on", "opened_by_id", "opened_at"),
    )

    tariff = models.ForeignKey(Tariff, models.PROTECT, related_name="filings")
    title = models.CharField(max_length=200)
    purpose = models.TextField(blank=True, help_text="Why the change is made, as the commission will be told.")
    state = models.CharField(max_length=10, choices=FilingState, default=FilingState.DRAFT, db_index=True)
    transmittal = models.CharField("transmittal number", max_length=40, blank=True)
    docket = models.CharField("docket or tracking number", blank=True)

    # Until staff choose a date, it follows the calendar and the notice period.
    issued = models.DateField()
    issued_chosen = models.BooleanField(default=False)
    effective = models.DateField()
    effective_chosen = models.BooleanField(default=False)
    suggested_kinds = models.JSONField(default=list, blank=True)
    chosen_kinds = models.JSONField(default=list, blank=True)
    short_notice_reason = models.TextField("reason for less notice", blank=True)
    customer_notice_on = models.DateField("customers notified on", null=True, blank=True)

    issuer = models.TextField(blank=True, help_text="For the foot of its sheets, if not the carrier's officer.")

    whole_tariff = models.BooleanField(default=False, help_text="A new or replacement tariff.")
    ends = models.ForeignKey(Tariff, models.PROTECT, null=True, blank=True, related_name="+")
    ending = models.CharField(max_length=10, choices=EndingKind, blank=True)
    mends = models.BooleanField(default=False, help_text="Also correct what was wrong in the check sheet and contents.")
    struck = models.JSONField(default=list, blank=True, help_text="Listed sheets to take off the check sheet.")
    struck_sections = models.JSONField(
        default=list, blank=True, help_text="Missing sections to take out of the contents."
    )

    substitutes = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="substitutions",
        help_text="The filing that it corrects.",
    )
    refiles = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="refilings")

    # What staff have changed in the package. All else in it is derived from the sheets.
    package_parts = models.JSONField(default=dict, blank=True, help_text="Whether to have a part, by its name.")
    reasons = models.JSONField(
        default=dict, blank=True, help_text="By sheet: the letter's reason, and ours at the time."
    )
    exhibit_edits = models.JSONField(
        default=dict, blank=True, help_text="By row of the rate exhibit: its cells, or null."
    )

    # The office's own planning, which is neither approved nor sealed.
    assignee = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    due_on = models.DateField("due date", null=True, blank=True)

    opened_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    opened_at = models.DateTimeField(default=timezone.now)
    editors = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="+", blank=True)
    issuance = models.OneToOneField(Issuance, models.PROTECT, null=True, blank=True, related_name="filing")

    version = models.PositiveIntegerField(default=0, editable=False)  # raised whenever it is worked out again
    tariff_version = models.PositiveIntegerField(default=0, editable=False)  # what it was worked out against

    history = HistoricalRecords(excluded_fields=["version", "tariff_version"])

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.title

    @classmethod
    def sealed_rows(cls) -> "models.QuerySet[Filing]":
        return cls._default_manager.filter(ON_RECORD).prefetch_related("waivers", "editors")

    def sealed_content(self) -> dict[str, Any]:
        waivers = sorted([waiver.message, waiver.reason, waiver.by_id] for waiver in self.waivers.all())
        editors = sorted(user.pk for user in self.editors.all())
        # Only those that are set, so that older seals still hold.
        added = {name: value for name in ("substitutes_id", "refiles_id") if (value := getattr(self, name))}
        return super().sealed_content() | {"waivers": waivers, "editors": editors} | added

    @property
    def event_scope(self) -> dict[str, int]:
        return self.tariff.event_scope | {"filing_id": self.pk}

    @property
    def replaces(self) -> Tariff | None:
        """The tariff that this filing replaces in its entirety."""
        return None if self.ends_id == self.tariff_id else self.ends

    @property
    def record_version(self) -> int:
        """A number that rises whenever its tariff changes, or the one that it replaces."""
        return self.tariff.version + (self.replaces.version if self.replaces else 0)

    @property
    def follows_today(self) -> bool:
        """Whether its issue date is still whatever day it is."""
        return self.state == FilingState.DRAFT and not self.issued_chosen

    @property
    def is_open(self) -> bool:
        """Whether it can still be edited."""
        return self.state in UNFILED

    @property
    def is_imported(self) -> bool:
        return self.state == FilingState.IMPORTED

    @property
    def sheets_issued(self) -> date:
        """The issue date on its sheets. Substitutes keep that of their filing, and `issued` dates only their letter."""
        return self.substitutes.issued if self.substitutes else self.issued

    @property
    def kinds(self) -> list[FilingKind]:
        """The kinds that set its notice period.

        Staff may call a filing what they like, but an increase always takes an increase's notice.
        """
        kinds = {*(self.chosen_kinds or self.suggested_kinds), *({FilingKind.INCREASE} & {*self.suggested_kinds})}
        return [kind for kind in FilingKind if kind in kinds] or [FilingKind.TEXT]

    @property
    def file_by(self) -> date:
        """The last day to file it on full notice. Substitutes need only arrive before their filing takes effect."""
        commission = self.tariff.commission
        if self.substitutes and self.substitutes.issuance:
            timeline = self.substitutes.issuance.timeline
            return commission.last_filing_day(timeline.takes_effect or timeline.due, NoticePeriod(FilingKind.TEXT, 1))
        return commission.last_filing_day(self.effective, governing_period(self.tariff.notices(self.kinds)))


class DraftSheet(models.Model):
    """One sheet of a filing. Its revision number is provisional until the filing is filed."""

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="sheets")
    number = models.CharField(max_length=40)
    sort_key = models.CharField(max_length=160, editable=False)
    base = models.ForeignKey(SheetRevision, models.PROTECT, null=True, blank=True, related_name="+")
    inserted = models.BooleanField(default=False, help_text="Its number gives way if another filing takes it first.")
    automatic = models.BooleanField(default=False, help_text="Check sheet or contents, revised by no one's hand.")
    source = models.TextField(blank=True, help_text="As the drafter wrote it: any symbol here is an override.")
    conflicts = models.JSONField(default=list, blank=True, help_text="Each as base, ours and theirs.")
    citations = models.JSONField(default=dict, blank=True, help_text="What the references that it touches meant.")

    revision = models.PositiveIntegerField(default=0)
    cancels = models.PositiveIntegerField(null=True, blank=True)
    text = models.TextField(blank=True, help_text="As it will be printed.")

    history = HistoricalRecords(excluded_fields=["citations"])

    class Meta:
        ordering = ["filing_id", "sort_key"]
        indexes = [models.Index(fields=["filing", "sort_key"])]

    def __str__(self) -> str:
        return self.filing.tariff.style.label(self.sheet_number, self.revision)

    @property
    def conflicts_digest(self) -> str:
        return digest_of({"conflicts": self.conflicts})

    @property
    def sheet_number(self) -> SheetNumber:
        return SheetNumber.parse(self.number)

    @sheet_number.setter
    def sheet_number(self, number: SheetNumber) -> None:
        self.number, self.sort_key = str(number), number.sort_key
