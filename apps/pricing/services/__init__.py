"""Every write of pricing: reviews of plans, and audits of calls."""

from apps.pricing.services.call_audits import (
    answer_call_audit,
    erase_call_audit,
    request_call_audit,
    run_call_audit,
    summary_in_words,
)
from apps.pricing.services.reviews import confirm_plan, correct_provision, correct_rules

__all__ = [
    "answer_call_audit",
    "confirm_plan",
    "correct_provision",
    "correct_rules",
    "erase_call_audit",
    "request_call_audit",
    "run_call_audit",
    "summary_in_words",
]
