"""The models of a filed package, of the papers enclosed in one, and of a tariff's letter wording."""

from uuid import uuid4

from django.db import models
from simple_history.models import HistoricalRecords

from apps.accounts.eventlog.seals import SealedModel
from apps.core.models import ImmutableModel
from apps.filings.models.filings import Filing
from apps.tariffs.models import Tariff


def stored_name(package: "Package", name: str) -> str:
    return f"packages/{uuid4().hex}.zip"


class Package(ImmutableModel, SealedModel):
    """What went to the commission, frozen at the moment of filing."""

    seal_kind = "package"
    sealed_fields = ("filing_id", "name", "sha256")

    filing = models.OneToOneField(Filing, models.PROTECT, related_name="package")
    file = models.FileField(upload_to=stored_name)
    name = models.CharField()
    sha256 = models.CharField("SHA-256", max_length=64)
    problems = models.JSONField(default=list, blank=True, help_text="What did not print as it should.")

    def __str__(self) -> str:
        return self.name


class EnclosureKind(models.TextChoices):
    EXHIBIT = "exhibit"
    AFFIDAVIT = "affidavit"
    PROOF_OF_NOTICE = "proof-of-notice", "Proof of notice"
    OTHER = "other", "Other paper"


def enclosure_name(enclosure: "Enclosure", name: str) -> str:
    return f"enclosures/{uuid4().hex}"


class Enclosure(SealedModel):
    """A paper that staff add to a package. It is approved with the filing, and sealed when that is filed."""

    seal_kind = "enclosure"
    sealed_fields = ("filing_id", "kind", "title", "name", "sha256")

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="enclosures")
    kind = models.CharField(max_length=20, choices=EnclosureKind)
    title = models.CharField(max_length=200)
    file = models.FileField(upload_to=enclosure_name)
    name = models.CharField()
    size = models.PositiveIntegerField()
    sha256 = models.CharField("SHA-256", max_length=64)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.title if self.kind == EnclosureKind.OTHER else f"{self.get_kind_display()}: {self.title}"

    @classmethod
    def sealed_rows(cls) -> "models.QuerySet[Enclosure]":
        return cls._default_manager.exclude(filing__issuance=None)


class Stationery(models.Model):
    """One tariff's wording of its letters, where that is not the standard wording."""

    tariff = models.OneToOneField(Tariff, models.PROTECT, related_name="stationery")
    letter = models.TextField("transmittal letter", blank=True)
    customer_notice = models.TextField(blank=True)

    history = HistoricalRecords()

    class Meta:
        verbose_name_plural = "stationery"

    def __str__(self) -> str:
        return f"Letters of {self.tariff}"
