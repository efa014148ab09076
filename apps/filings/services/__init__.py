"""Every write to a filing. Each function raises `Refused`, with a sentence for the user, and then changes nothing."""

from apps.filings.services.attachments import attach, comment
from apps.filings.services.checking import (
    blocking_errors,
    check_now,
    is_fresh,
    request_check,
    run_check,
    unwaive,
    waive,
)
from apps.filings.services.details import open_filing, save_details, strike_contents_line, strike_entry
from apps.filings.services.drafting import (
    Overwritten,
    add_check_sheet,
    append_sheet,
    drop_sheet,
    insert_sheet,
    move_paragraphs,
    preview,
    reserve_sheet,
    revise_sheet,
    revise_sheets,
    working_text,
)
from apps.filings.services.overflow import flow_overflow
from apps.filings.services.packages import package_of
from apps.filings.services.recompute import refresh_if_stale
from apps.filings.services.renumbering import renumber_section
from apps.filings.services.stationery import save_stationery
from apps.filings.services.whole_tariffs import draft_correction, replace_tariff, start_tariff, withdraw_tariff
from apps.filings.services.workflow import advance, correct_outcome, next_actions
from apps.looseleaf.refusal import Refused

__all__ = [
    "Overwritten",
    "Refused",
    "add_check_sheet",
    "advance",
    "append_sheet",
    "attach",
    "blocking_errors",
    "check_now",
    "comment",
    "correct_outcome",
    "draft_correction",
    "drop_sheet",
    "flow_overflow",
    "insert_sheet",
    "is_fresh",
    "move_paragraphs",
    "next_actions",
    "open_filing",
    "package_of",
    "preview",
    "refresh_if_stale",
    "renumber_section",
    "replace_tariff",
    "request_check",
    "reserve_sheet",
    "revise_sheet",
    "revise_sheets",
    "run_check",
    "save_details",
    "save_stationery",
    "start_tariff",
    "strike_contents_line",
    "strike_entry",
    "unwaive",
    "waive",
    "withdraw_tariff",
    "working_text",
]
