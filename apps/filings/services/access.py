"""Who may do what to a filing."""

from django.contrib.auth.models import User

from apps.accounts.models import Carrier
from apps.looseleaf.refusal import Refused


def may_prepare(user: User, carrier: Carrier) -> bool:
    return user.has_perm("filings.change_filing")


def may_review(user: User, carrier: Carrier) -> bool:
    return user.has_perm("filings.review_filing")


def require_preparer(user: User, carrier: Carrier) -> None:
    if not may_prepare(user, carrier):
        raise Refused(f"Only a preparer for {carrier} can do this.")


def require_staff(user: User, carrier: Carrier) -> None:
    if not (may_prepare(user, carrier) or may_review(user, carrier)):
        raise Refused(f"Only a preparer or reviewer for {carrier} can do this.")
