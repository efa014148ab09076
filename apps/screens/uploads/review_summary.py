"""What a review's screens say of it: its doubts, the reader's notes, and what the checks can cover.

A draft takes only a file's words, so doubts about dates and numbers are left out of its review.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from apps.intake.models import Proofreading, UploadPurpose
from apps.intake.reading.numbering.binding import in_binding_order, legend_of
from apps.intake.review.doubts import Doubt, doubts_of
from apps.intake.review.pages import included_pages
from apps.integrity import rules


def coverage_of(review: Proofreading) -> dict[str, list[str]]:
    """What the checks can cover.

    With the corrections so far. Empty unless the upload is a new tariff: other reviews hold only part of one.
    """
    upload = review.upload
    if upload is None or upload.purpose != UploadPurpose.TARIFF:
        return {}
    read = [
        replace(page.sheet, scanned=page.source.scanned and not page.checked)
        for page in included_pages(review.review_pages)
    ]
    sheets = tuple(sheet for _, sheet in in_binding_order(read))
    edition = replace(review.blank_edition, sheets=sheets, legend=legend_of(sheets))
    return rules.check(replace(edition, commission=upload.commission.code) if upload.commission else edition).coverage


def is_for_draft(review: Proofreading) -> bool:
    return bool(review.upload and review.upload.filing_id)


def doubts_in(review: Proofreading) -> list[list[Doubt]]:
    pages = review.review_pages
    if is_for_draft(review):
        pages = [page.changed(revision=page.sheet.revision or 0, issued=date.min, effective=date.min) for page in pages]
    return doubts_of(pages)


def notes_in(review: Proofreading) -> list[str]:
    notes = review.upload.notes if review.upload else []
    return [note for note in notes if not (is_for_draft(review) and "no effective date" in note)]


def mismatches_in(review: Proofreading) -> Iterator[str]:
    """Signs that the file belongs to another tariff."""
    if review.upload and (tariff := review.tariff):
        ours = {"commission": tariff.commission.code, "carrier": tariff.carrier.name, "designation": tariff.designation}
        for name, own in ours.items():
            read = review.names[name]
            if read and own and list(filter(str.isalnum, read.casefold())) != list(filter(str.isalnum, own.casefold())):
                yield f"The file gives its {name} as “{read}”, and ours is “{own}”. Is it the right file?"
