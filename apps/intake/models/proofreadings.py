from functools import cached_property

from django.conf import settings
from django.db import models
from django.utils import timezone

from apps.intake.models.uploads import Upload
from apps.intake.review.pages import ReviewPage
from apps.looseleaf.edition import Edition
from apps.looseleaf.house_style import HouseStyle, RevisionStyle
from apps.tariffs.models import Tariff


class Proofreading(models.Model):
    """Pages that one person is comparing with their source. Nothing in it is the record until they confirm it."""

    upload = models.OneToOneField(Upload, models.CASCADE, null=True, blank=True, related_name="proofreading")
    tariff = models.ForeignKey(Tariff, models.PROTECT, null=True, blank=True, related_name="+")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    started_at = models.DateTimeField(default=timezone.now)

    names = models.JSONField(default=dict, blank=True, help_text="Commission, carrier and designation, as read.")
    style = models.JSONField(default=dict, blank=True)
    pages = models.JSONField(default=list, blank=True)
    as_found = models.JSONField(default=list, blank=True, help_text="The pages at the start, if they are on record.")
    corrections = models.JSONField(default=list, blank=True, help_text="Each as a sentence.")
    version = models.PositiveIntegerField(default=1)

    class Meta:
        verbose_name = "review"

    def __str__(self) -> str:
        return str(self.upload or self.tariff)

    @cached_property
    def leaves(self) -> list[ReviewPage]:
        return [ReviewPage.from_json(page) for page in self.pages]

    @property
    def blank_edition(self) -> Edition:
        """With the names and house style, and no sheets."""
        style = HouseStyle(**self.style | {"revision_style": RevisionStyle(self.style["revision_style"])})
        return Edition((), **self.names, style=style)
