"""Services that run checks and store their findings."""

from apps.integrity.services.findings import reopen, waive
from apps.integrity.services.runs import check_now, queue_check, request_check, run_check

__all__ = ["check_now", "queue_check", "reopen", "request_check", "run_check", "waive"]
