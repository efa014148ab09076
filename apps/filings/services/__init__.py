"""Every write to a filing. Each function raises `Refused`, with a sentence for the user, and then changes nothing."""

from apps.filings.services.after_filing.refiling import refile
from apps.filings.services.after_filing.staff_requests import log_staff_request, reply_to_staff, save_staff_request
from apps.filings.services.after_filing.substituting import open_substitution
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
from apps.filings.services.details import assign, open_filing, save_details, strike_contents_line, strike_entry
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
from apps.filings.services.package_edits import choose_parts, enclose, remove_enclosure, save_exhibit, save_reasons
from apps.filings.services.packages import message_of, package_of
from apps.filings.services.recompute import refresh_if_stale
from apps.filings.services.renumbering import renumber_section
from apps.filings.services.routine.fixing import fix_findings
from apps.filings.services.routine.name_changes import change_name
from apps.filings.services.routine.offerings import add_promotion, discontinue_service, grandfather_service
from apps.filings.services.routine.repricing import adjust_rates, scale_rates
from apps.filings.services.routine.sections import add_section, remove_section, replace_section
from apps.filings.services.stationery import save_stationery
from apps.filings.services.whole_tariffs import draft_correction, replace_tariff, start_tariff, withdraw_tariff
from apps.filings.services.workflow import advance, correct_outcome, next_actions
from apps.looseleaf.refusal import Refused

__all__ = [
    "Overwritten",
    "Refused",
    "add_check_sheet",
    "add_promotion",
    "add_section",
    "adjust_rates",
    "advance",
    "append_sheet",
    "assign",
    "attach",
    "blocking_errors",
    "change_name",
    "check_now",
    "choose_parts",
    "comment",
    "correct_outcome",
    "discontinue_service",
    "draft_correction",
    "drop_sheet",
    "enclose",
    "fix_findings",
    "flow_overflow",
    "grandfather_service",
    "insert_sheet",
    "is_fresh",
    "log_staff_request",
    "message_of",
    "move_paragraphs",
    "next_actions",
    "open_filing",
    "open_substitution",
    "package_of",
    "preview",
    "refile",
    "refresh_if_stale",
    "remove_enclosure",
    "remove_section",
    "renumber_section",
    "replace_section",
    "replace_tariff",
    "reply_to_staff",
    "request_check",
    "reserve_sheet",
    "revise_sheet",
    "revise_sheets",
    "run_check",
    "save_details",
    "save_exhibit",
    "save_reasons",
    "save_staff_request",
    "save_stationery",
    "scale_rates",
    "start_tariff",
    "strike_contents_line",
    "strike_entry",
    "unwaive",
    "waive",
    "withdraw_tariff",
    "working_text",
]
