"""Permission checks on filings."""

from django.contrib.auth.models import User

from apps.accounts import access
from apps.accounts.models import Carrier, Role

OWN_WORK = "You worked on this filing, so someone else must approve it."


def may_prepare(user: User, carrier: Carrier) -> bool:
    return access.has_role(user, Role.PREPARER, carrier)


def may_review(user: User, carrier: Carrier) -> bool:
    return access.has_role(user, Role.REVIEWER, carrier)


def require_preparer(user: User, carrier: Carrier) -> None:
    access.require_role(user, Role.PREPARER, carrier)


def require_staff(user: User, carrier: Carrier) -> None:
    access.require_role(user, access.CAN_CHECK, carrier)
