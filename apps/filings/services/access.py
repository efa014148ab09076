"""Permission checks on filings."""

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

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


def assignable(carrier: Carrier) -> QuerySet[User]:
    """Those to whom a carrier's filings can be assigned."""
    staff = carrier.grants.filter(role__in=access.CAN_CHECK).values("user")
    return User.objects.filter(Q(pk__in=staff) | Q(is_superuser=True), is_active=True).order_by("username")
