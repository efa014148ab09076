"""Services that run checks and store their findings."""

from apps.integrity.services.findings import reopen, waive, waive_all
from apps.integrity.services.runs import check_now, queue_check, request_check, run_check
from apps.integrity.services.wording import accept_word, save_wording_choices

__all__ = [
    "accept_word",
    "check_now",
    "queue_check",
    "reopen",
    "request_check",
    "run_check",
    "save_wording_choices",
    "waive",
    "waive_all",
]
