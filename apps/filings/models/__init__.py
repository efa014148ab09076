from apps.filings.models.checks import DraftFinding, FilingCheck, Waiver
from apps.filings.models.filings import UNFILED, DraftSheet, Filing, State
from apps.filings.models.packages import Package, Stationery
from apps.filings.models.steps import Action, Attachment, Comment, Step

__all__ = [
    "UNFILED",
    "Action",
    "Attachment",
    "Comment",
    "DraftFinding",
    "DraftSheet",
    "Filing",
    "FilingCheck",
    "Package",
    "State",
    "Stationery",
    "Step",
    "Waiver",
]
