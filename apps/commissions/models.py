"""The models of commissions and their notice periods."""

from calendar import SATURDAY
from collections.abc import Iterable, Mapping
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

import holidays
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, RegexValidator
from django.db import models
from django.utils import timezone
from simple_history.models import HistoricalRecords

from apps.looseleaf.effect.closed_days import WeekendRule, closed_days_in, read_closed_days
from apps.looseleaf.effect.notice_periods import FilingKind, NoticePeriod
from apps.looseleaf.refusal import Refused

RULE_FIELDS = ("days", "citation", "confirmed", "customer_notice")


def validate_time_zone(name: str) -> None:
    if name not in available_timezones():
        raise ValidationError("This is not a time zone. Write it like America/Chicago.")


def validate_closed_days(text: str) -> None:
    try:
        read_closed_days(text)
    except Refused as refusal:
        raise ValidationError(str(refusal)) from None


@lru_cache(256)  # they are slow to work out, and every deadline asks for them
def _general_holidays(code: str, year: int) -> dict[date, str]:
    state = code if code in holidays.country_holidays("US").subdivisions else None
    return dict(sorted(holidays.country_holidays("US", subdiv=state, years=year).items()))


class FilingChannel(models.TextChoices):
    """How a commission receives filings."""

    PAPER = "paper", "On paper"
    EMAIL = "email", "By e-mail"
    PAPER_OR_EMAIL = "either", "On paper or by e-mail"
    WEBSITE = "website", "Through its electronic filing system"


class Commission(models.Model):
    """A state's utility commission: its address, time zone and business days."""

    code = models.CharField(
        max_length=2,
        unique=True,
        validators=[RegexValidator(r"\A[A-Z]{2}\Z", "Give the state's two capital letters, like RI.")],
    )
    name = models.CharField()
    state = models.CharField()
    time_zone = models.CharField(validators=[validate_time_zone], help_text="Its days begin and end in this zone.")
    filing_cutoff = models.TimeField(
        "filing cut-off", null=True, blank=True, help_text="The latest time of day at which it receives filings."
    )
    recipient = models.CharField(blank=True, help_text="The office that receives filings.")
    address = models.TextField(blank=True)
    how_to_file = models.TextField("how filings are sent", blank=True)
    channel = models.CharField(
        "receives filings", max_length=10, choices=FilingChannel, default=FilingChannel.PAPER, blank=True
    )
    filing_email = models.EmailField("e-mail address for filings", blank=True)
    marks_substitutes = models.BooleanField(
        "substitute sheets say so", default=False, help_text="Their header reads “Substitute 1st Revised Page 3”."
    )
    letter_name = models.CharField(
        "name of the letter",
        default="Transmittal",
        blank=True,
        help_text='What it calls a filing, as in "Tariff Advice No. 3".',
    )
    suspension_limit = models.TextField(blank=True, help_text="How long it may suspend a filing, and under what rule.")
    shorter_notice = models.TextField(blank=True, help_text="When it allows less notice, and under what rule.")
    closed_days = models.TextField(
        blank=True,
        default="",
        max_length=10_000,
        validators=[validate_closed_days],
        help_text="One to a line, like “Christmas: December 25”, “Labor Day: first Monday of September” or "
        "“Snow: January 7, 2027”. If empty, a general list of the state's holidays is used.",
    )
    weekend_rule = models.CharField(
        "a holiday on a weekend",
        max_length=12,
        blank=True,
        default=WeekendRule.NEAREST.value,
        choices=[
            (WeekendRule.NEAREST.value, "Closes the nearest weekday"),
            (WeekendRule.MONDAY.value, "Closes the Monday after"),
            (WeekendRule.SUNDAY_ONLY.value, "Closes Monday if on a Sunday, and no day if on a Saturday"),
        ],
    )

    history = HistoricalRecords()

    class Meta:
        ordering = ["state"]

    def __str__(self) -> str:
        return self.name

    @property
    def takes_email(self) -> bool:
        return self.channel in (FilingChannel.EMAIL, FilingChannel.PAPER_OR_EMAIL)

    def today(self) -> date:
        return timezone.localdate(timezone=ZoneInfo(self.time_zone))

    def filing_day(self, now: datetime | None = None) -> date:
        """The day that a filing sent now counts from. Only a commission with a cut-off keeps office hours."""
        local = timezone.localtime(now, ZoneInfo(self.time_zone))
        day = local.date()
        if self.filing_cutoff is None:
            return day
        if local.time() > self.filing_cutoff:
            day += timedelta(days=1)
        return self._open_day(day, step=1)

    def last_filing_day(self, effective: date, notice: NoticePeriod) -> date:
        """The last working day on which a filing can be sent, to take effect then on full notice."""
        last = effective - timedelta(days=notice.days)
        day, today = self._open_day(last, step=-1), self.today()
        return today if self.filing_cutoff is None and day < today <= last else day  # it takes filings on any day

    def holidays_in(self, year: int) -> dict[date, str]:
        if self.closed_days.strip():
            return closed_days_in(year, self.closed_days, WeekendRule(self.weekend_rule or WeekendRule.NEAREST))
        return _general_holidays(self.code, year)

    def _open_day(self, day: date, step: int) -> date:
        while day.weekday() >= SATURDAY or day in self.holidays_in(day.year):
            day += timedelta(days=step)
        return day

    def notices(
        self, kinds: Iterable[FilingKind], instead: Mapping[str, Mapping[str, Any]] | None = None
    ) -> list[NoticePeriod]:
        """The notice that each kind of filing needs. A kind with no period of its own takes that for text.

        `instead` has a tariff's own rules, by kind.
        """
        rules = {rule.kind: rule for rule in self.notice_rules.all()}
        rules |= {kind: NoticeRule(kind=kind, **rule) for kind, rule in (instead or {}).items()}
        text = rules.get(FilingKind.TEXT)
        notices = []
        for kind in dict.fromkeys(map(FilingKind, kinds)):
            rule = rules.get(kind) or NoticeRule()
            if rule.days is not None:
                notices.append(NoticePeriod(kind, rule.days, rule.citation, rule.confirmed, rule.customer_notice))
                continue
            days = text.days if text else None
            basis = "No period found" + ("" if days is None else ", so that for a text change is used")
            citation = f"{rule.citation}. {basis}" if rule.citation else basis
            notices.append(NoticePeriod(kind, days or 0, citation, False, rule.customer_notice))
        return notices


class NoticeRule(models.Model):
    """The days of notice that one commission requires for one kind of filing."""

    commission = models.ForeignKey(Commission, models.CASCADE, related_name="notice_rules")
    kind = models.CharField("kind of filing", choices=[(kind.value, kind.label) for kind in FilingKind])
    days = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=[MaxValueValidator(365)],
        help_text="Calendar days. If empty, the period for a text change is used.",
    )
    citation = models.CharField(blank=True)
    confirmed = models.BooleanField(default=False, help_text="The text of the rule was read.")
    customer_notice = models.BooleanField("notice to customers", default=False)

    history = HistoricalRecords()

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["commission", "kind"], name="one_notice_rule_of_a_kind")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} ({self.commission.code})"

    def clean(self) -> None:
        if self.confirmed and (self.days is None or not self.citation.strip()):
            raise ValidationError("A confirmed rule needs its days and its citation.")
