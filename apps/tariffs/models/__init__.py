from apps.tariffs.models.sheets import CheckSheetEntry, Origin, Sheet, SheetRevision
from apps.tariffs.models.tariffs import ChangeSymbol, Tariff

__all__ = ["ChangeSymbol", "CheckSheetEntry", "Origin", "Sheet", "SheetRevision", "Tariff"]
