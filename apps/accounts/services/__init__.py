from apps.accounts.access import SYSTEM_USERNAME
from apps.accounts.services.actors import acting_user, system_user
from apps.accounts.services.carriers import carrier_renamed, find_or_add_carrier, save_carrier

__all__ = ["SYSTEM_USERNAME", "acting_user", "carrier_renamed", "find_or_add_carrier", "save_carrier", "system_user"]
