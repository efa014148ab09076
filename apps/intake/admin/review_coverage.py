"""What the checks can cover in a tariff that is under review."""

from dataclasses import replace

from apps.intake.models import Proofreading, Purpose
from apps.intake.reading.numbering.binding import in_binding_order, legend_of
from apps.intake.review.pages import kept
from apps.integrity import rules


def coverage_of(review: Proofreading) -> dict[str, list[str]]:
    """With the corrections so far. Empty unless the upload is a new tariff: other reviews hold only part of one."""
    upload = review.upload
    if upload is None or upload.purpose != Purpose.TARIFF:
        return {}
    read = [replace(leaf.sheet, scanned=leaf.source.scanned and not leaf.checked) for leaf in kept(review.leaves)]
    sheets = tuple(sheet for _, sheet in in_binding_order(read))
    edition = replace(review.blank_edition, sheets=sheets, legend=legend_of(sheets))
    return rules.check(replace(edition, commission=upload.commission.code) if upload.commission else edition).coverage
