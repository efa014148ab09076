"""The model of a person's choice, in comparing two tariffs, of which section answers to which."""

from django.db import models

from apps.tariffs.models import Tariff


class Counterpart(models.Model):
    """A section of one tariff, paired by hand with one of another.

    Each is named by number and title, so that a choice lapses when another section takes the number.
    """

    tariff = models.ForeignKey(Tariff, models.CASCADE, related_name="+")
    other = models.ForeignKey(Tariff, models.CASCADE, related_name="+")
    section = models.TextField()
    other_section = models.TextField(blank=True, help_text="Empty if it has no counterpart.")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.section}: {self.other_section or 'no counterpart'}"
