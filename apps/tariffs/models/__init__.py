"""The models of the record: tariffs, sheets, revisions and issuances."""

from apps.tariffs.models.issuances import EndingKind, Issuance, Outcome
from apps.tariffs.models.sheets import CheckSheetEntry, CopiedSheet, RevisionOrigin, Sheet, SheetRevision
from apps.tariffs.models.tariffs import ChangeSymbol, Tariff

__all__ = [
    "ChangeSymbol",
    "CheckSheetEntry",
    "CopiedSheet",
    "EndingKind",
    "Issuance",
    "Outcome",
    "RevisionOrigin",
    "Sheet",
    "SheetRevision",
    "Tariff",
]
