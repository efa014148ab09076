"""The URLs of a tariff, a sheet and a finding."""

from django.urls import reverse

from apps.integrity.models import Finding
from apps.printing.html import MARKED


def tariff_url(tariff: int) -> str:
    return reverse("admin:tariffs_tariff_page", args=[tariff])


def sheet_url(tariff: int, number: object, anchor: str | None = None, **query: object) -> str:
    given = {name: str(value) for name, value in query.items() if value is not None}
    return reverse("admin:tariffs_tariff_sheet", args=[tariff, number], query=given, fragment=anchor)


def finding_url(finding: Finding) -> str:
    """The URL of a finding's place on its sheet or, if it concerns no one sheet, of its own page."""
    if finding.revision_id is None:
        return reverse("admin:integrity_finding_change", args=[finding.pk])
    anchor = None if finding.offset is None else MARKED
    return sheet_url(finding.tariff_id, finding.sheet_number, anchor, revision=finding.revision_id, finding=finding.pk)
