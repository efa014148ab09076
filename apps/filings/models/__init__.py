"""The models of filings, their sheets, steps, checks and packages."""

from apps.filings.models.checks import DraftFinding, FilingCheck, Waiver
from apps.filings.models.filings import ON_RECORD, UNFILED, DraftSheet, Filing, FilingState
from apps.filings.models.packages import Enclosure, EnclosureKind, Package, Stationery
from apps.filings.models.staff_requests import StaffRequest
from apps.filings.models.steps import OUTCOME_STATES, Action, Approval, Attachment, Comment, Step

__all__ = [
    "ON_RECORD",
    "OUTCOME_STATES",
    "UNFILED",
    "Action",
    "Approval",
    "Attachment",
    "Comment",
    "DraftFinding",
    "DraftSheet",
    "Enclosure",
    "EnclosureKind",
    "Filing",
    "FilingCheck",
    "FilingState",
    "Package",
    "StaffRequest",
    "Stationery",
    "Step",
    "Waiver",
]
