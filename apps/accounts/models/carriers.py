"""The Carrier model."""

from django.core.validators import MaxLengthValidator
from django.db import models
from django.db.models.functions import Lower
from simple_history.models import HistoricalRecords

MAX_NAME = 500  # a validator, and not the column's width, since longer names may be stored


class Carrier(models.Model):
    """A telephone company. It owns tariffs, and people are given their roles for it."""

    name = models.CharField(
        validators=[MaxLengthValidator(MAX_NAME)], help_text="The legal name, as it heads each sheet."
    )
    dba = models.CharField(
        "d/b/a",
        blank=True,
        validators=[MaxLengthValidator(MAX_NAME)],
        help_text="The name that it does business as, if another.",
    )
    officer_name = models.CharField("issuing officer", blank=True)
    officer_title = models.CharField("officer's title", blank=True)
    address = models.TextField(blank=True)
    letterhead = models.TextField(
        blank=True, max_length=1000, help_text="The lines that head its letters. If empty, its name and address do."
    )
    contact = models.CharField(max_length=200, blank=True, help_text="Who answers questions about filings.")
    telephone = models.CharField(max_length=40, blank=True)
    email = models.EmailField("e-mail", blank=True)
    second_person = models.BooleanField(
        "a second person approves filings",
        default=True,
        help_text="Turn this off only in a one-person office. Each filing then records who approved their own work.",
    )
    accepted_words = models.TextField(
        blank=True,
        max_length=20_000,
        help_text="Words, names and terms that the checks should not question, one to a line.",
    )
    rules_turned_off = models.JSONField(default=list, blank=True, help_text="The ids of rules on wording.")

    history = HistoricalRecords()

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(
                Lower("name"), name="one_carrier_per_name", violation_error_message="Another carrier has this name."
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def issuer(self) -> str:
        """The lines at the foot of a new sheet; empty if no officer has been given."""
        officer = ", ".join(filter(None, (self.officer_name, self.officer_title)))
        return "\n".join([officer, *self.address.strip().splitlines()]) if officer else ""
