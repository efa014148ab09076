"""The models of a review in progress, and of a page layout that staff have shown the reader."""

from functools import cached_property

from django.conf import settings
from django.db import models
from django.utils import timezone

from apps.intake.models.uploads import Upload
from apps.intake.review.pages import ReviewPage
from apps.looseleaf.edition import Edition
from apps.looseleaf.house_style import HouseStyle
from apps.tariffs.models import Tariff


class Proofreading(models.Model):
    """A review: pages that one person is comparing with their source. None is on record until they confirm it."""

    upload = models.OneToOneField(Upload, models.CASCADE, null=True, blank=True, related_name="proofreading")
    tariff = models.ForeignKey(Tariff, models.PROTECT, null=True, blank=True, related_name="+")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    started_at = models.DateTimeField(default=timezone.now)

    names = models.JSONField(default=dict, blank=True, help_text="Commission, carrier and designation, as read.")
    style = models.JSONField(default=dict, blank=True)
    pages = models.JSONField(default=list, blank=True)
    as_found = models.JSONField(default=list, blank=True, help_text="The pages at the start, if they are on record.")
    corrections = models.JSONField(default=list, blank=True, help_text="Each as a sentence.")
    layouts = models.JSONField(
        default=list, blank=True, help_text="Shown in this review, and kept when it is confirmed."
    )
    version = models.PositiveIntegerField(default=1)

    class Meta:
        verbose_name = "review"

    def __str__(self) -> str:
        return str(self.upload or self.tariff)

    @cached_property
    def review_pages(self) -> list[ReviewPage]:
        return [ReviewPage.from_json(page) for page in self.pages]

    @property
    def blank_edition(self) -> Edition:
        """An edition with the review's names and house style, and no sheets."""
        style = HouseStyle.from_json(self.style)
        return Edition((), **self.names, style=style)


class PageLayout(models.Model):
    """Where the pages of one tariff print their label and dates, as staff showed it. Later uploads are read by it."""

    tariff = models.ForeignKey(Tariff, models.CASCADE, related_name="page_layouts")
    spots = models.JSONField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"A page layout of {self.tariff}"
