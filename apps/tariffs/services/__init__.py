"""Every write to the record."""

from apps.tariffs.services.amending import add_revisions, amend_imported
from apps.tariffs.services.attesting import attest_in_effect, undated_revisions
from apps.tariffs.services.confirming import confirm_sheet, confirm_tariff, unconfirmed_revisions
from apps.tariffs.services.details import (
    archive,
    archive_samples,
    mark_cancelled,
    restore,
    save_legend,
    save_notice_periods,
    save_tariff,
)
from apps.tariffs.services.issuing import (
    cancel_tariff,
    cancellation_of,
    issue,
    record_outcome,
    refuse_if_ended,
    void_cancellation,
    void_outcome,
)
from apps.tariffs.services.posting import set_posted, why_not_postable
from apps.tariffs.services.recording import add_tariff, record_copy, record_edition
from apps.tariffs.services.versions import lock_tariff, tariff_changed

__all__ = [
    "add_revisions",
    "add_tariff",
    "amend_imported",
    "archive",
    "archive_samples",
    "attest_in_effect",
    "cancel_tariff",
    "cancellation_of",
    "confirm_sheet",
    "confirm_tariff",
    "issue",
    "lock_tariff",
    "mark_cancelled",
    "record_copy",
    "record_edition",
    "record_outcome",
    "refuse_if_ended",
    "restore",
    "save_legend",
    "save_notice_periods",
    "save_tariff",
    "set_posted",
    "tariff_changed",
    "unconfirmed_revisions",
    "undated_revisions",
    "void_cancellation",
    "void_outcome",
    "why_not_postable",
]
