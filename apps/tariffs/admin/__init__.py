from apps.tariffs.admin.revisions import SheetRevisionAdmin
from apps.tariffs.admin.tariffs import TariffAdmin

__all__ = ["SheetRevisionAdmin", "TariffAdmin"]
