from apps.accounts.admin.carriers import CarrierAdmin
from apps.accounts.admin.people import PersonAdmin
from apps.accounts.admin.tokens import TokenAdmin

__all__ = ["CarrierAdmin", "PersonAdmin", "TokenAdmin"]
