from apps.tariffs.models.issuances import EndingKind, Issuance, Outcome
from apps.tariffs.models.sheets import CheckSheetEntry, Origin, Sheet, SheetRevision
from apps.tariffs.models.tariffs import ChangeSymbol, Tariff

__all__ = [
    "ChangeSymbol",
    "CheckSheetEntry",
    "EndingKind",
    "Issuance",
    "Origin",
    "Outcome",
    "Sheet",
    "SheetRevision",
    "Tariff",
]
