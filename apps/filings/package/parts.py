"""The parts of a package that staff may choose to have or to leave out."""

from django.db import models

from apps.filings.models import Filing
from apps.looseleaf.effect.notice_periods import FilingKind

_AFFECT_CUSTOMERS = {FilingKind.DISCONTINUANCE, FilingKind.GRANDFATHERING}


class PackagePart(models.TextChoices):
    """The letter and the sheets are in every package, and so are not here."""

    REDLINE = "redline", "Redline"
    RATE_EXHIBIT = "rate-changes", "Rate exhibit"
    CUSTOMER_NOTICE = "customer-notice", "Notice to customers"
    WORD_COPIES = "word", "Word copies"


def usual_parts(filing: Filing) -> dict[PackagePart, bool]:
    """Each part that this filing can have, and whether it has it unless staff say otherwise."""
    required = any(notice.customer_notice for notice in filing.tariff.notices(filing.kinds))
    usual = {
        PackagePart.REDLINE: True,
        PackagePart.RATE_EXHIBIT: True,
        PackagePart.CUSTOMER_NOTICE: required or not _AFFECT_CUSTOMERS.isdisjoint(filing.kinds),
        PackagePart.WORD_COPIES: True,
    }
    if filing.whole_tariff or filing.ends_id:
        del usual[PackagePart.RATE_EXHIBIT]
        if not filing.substitutes_id:
            del usual[PackagePart.REDLINE]
    return usual


def parts_of(filing: Filing) -> list[PackagePart]:
    return [part for part, usual in usual_parts(filing).items() if filing.package_parts.get(part, usual)]
