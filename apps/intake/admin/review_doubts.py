"""What a review asks its reader to look at. A draft takes only a file's words, and dates and numbers them itself."""

from datetime import date

from apps.intake.models import Proofreading
from apps.intake.review.doubts import Doubt, doubts_of


def is_for_draft(review: Proofreading) -> bool:
    return bool(review.upload and review.upload.filing_id)


def doubts_in(review: Proofreading) -> list[list[Doubt]]:
    leaves = review.leaves
    if is_for_draft(review):
        leaves = [
            leaf.changed(revision=leaf.sheet.revision or 0, issued=date.min, effective=date.min) for leaf in leaves
        ]
    return doubts_of(leaves)


def notes_in(review: Proofreading) -> list[str]:
    notes = review.upload.notes if review.upload else []
    return [note for note in notes if not (is_for_draft(review) and "no effective date" in note)]
