"""Every write to carriers, accounts, roles and tokens."""

from apps.accounts.access import SYSTEM_USERNAME
from apps.accounts.services.actors import acting_user, system_user
from apps.accounts.services.carriers import carrier_renamed, find_or_add_carrier, save_carrier
from apps.accounts.services.people import (
    add_person,
    disconnect_sign_on,
    reset_password,
    reset_two_step,
    save_person,
    set_active,
    set_superuser,
)
from apps.accounts.services.roles import add_guest, change_roles

__all__ = [
    "SYSTEM_USERNAME",
    "acting_user",
    "add_guest",
    "add_person",
    "carrier_renamed",
    "change_roles",
    "disconnect_sign_on",
    "find_or_add_carrier",
    "reset_password",
    "reset_two_step",
    "save_carrier",
    "save_person",
    "set_active",
    "set_superuser",
    "system_user",
]
