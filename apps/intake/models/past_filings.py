"""The model of a filing that was made elsewhere and imported."""

from django.db import models

from apps.accounts.eventlog.seals import SealedModel
from apps.core.models import ImmutableModel
from apps.filings.models import Filing
from apps.intake.models.uploads import Upload
from apps.tariffs.models import SheetRevision


class PastFiling(ImmutableModel, SealedModel):
    """The file, letter and sheets of an imported filing. Its sheets stay imported revisions, which can be corrected."""

    seal_kind = "past"
    sealed_fields = ("filing_id", "filing.docket", "upload_id", "letter")

    filing = models.OneToOneField(Filing, models.PROTECT, related_name="past")
    upload = models.OneToOneField(Upload, models.PROTECT, related_name="+")
    letter = models.TextField(blank=True)
    revisions = models.ManyToManyField(SheetRevision, related_name="past_filings", blank=True)

    def __str__(self) -> str:
        return str(self.filing)
