"""Services that upload files, review them, and put them on record."""

from apps.intake.services.confirming import confirm_review
from apps.intake.services.history import import_history
from apps.intake.services.reviewing import correct, discard_review, review_tariff, show_layout
from apps.intake.services.uploads import import_file, load_samples, read_again, run_upload, submit_upload

__all__ = [
    "confirm_review",
    "correct",
    "discard_review",
    "import_file",
    "import_history",
    "load_samples",
    "read_again",
    "review_tariff",
    "run_upload",
    "show_layout",
    "submit_upload",
]
