"""The models of filings, their sheets, steps, checks and packages."""

from apps.filings.models.checks import DraftFinding, FilingCheck, Waiver
from apps.filings.models.filings import UNFILED, DraftSheet, Filing, FilingState
from apps.filings.models.packages import Package, Stationery
from apps.filings.models.steps import OUTCOME_STATES, Action, Approval, Attachment, Comment, Step

__all__ = [
    "OUTCOME_STATES",
    "UNFILED",
    "Action",
    "Approval",
    "Attachment",
    "Comment",
    "DraftFinding",
    "DraftSheet",
    "Filing",
    "FilingCheck",
    "FilingState",
    "Package",
    "Stationery",
    "Step",
    "Waiver",
]
