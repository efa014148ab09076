"""Services for a person's own choices: which notifications are e-mailed, and the secret address of their calendar."""

import secrets
from collections.abc import Collection

from django.contrib.auth.models import User
from django.utils import timezone

from apps.accounts import access
from apps.accounts.credentials import hash_secret
from apps.accounts.eventlog import events
from apps.accounts.models import EventKind
from apps.looseleaf.refusal import Refused
from apps.portfolio.models import NoticeKind, Subscription


def subscription_of(user: User) -> Subscription:
    return Subscription.objects.filter(user=user).first() or Subscription(user=user)


@events.atomic()
def choose_mail(kinds: Collection[str], *, by: User) -> None:
    if unknown := set(kinds) - set(NoticeKind.values):
        raise Refused(f'There is no kind of notice called "{min(unknown)}".')
    muted = [kind for kind in NoticeKind.values if kind not in kinds]
    if muted != subscription_of(by).muted:
        Subscription.objects.update_or_create(user=by, defaults={"muted": muted})
        events.log(EventKind.ACCOUNT, f"Chose which notices are e-mailed: {', '.join(kinds) or 'none'}", by=by)


@events.atomic()
def issue_calendar(*, by: User) -> str:
    """Make and return a new calendar secret, which is not stored. Any earlier one stops working."""
    access.clear_role_cache(by)
    if not access.has_role(by, access.ANY_ROLE):
        raise Refused("You have no role for any carrier, so your calendar would be empty.")
    secret = secrets.token_hex(32)
    issued = {"calendar_sha256": hash_secret(secret), "calendar_since": timezone.now()}
    Subscription.objects.update_or_create(user=by, defaults=issued)
    events.log(EventKind.ACCOUNT, "Made a new address for their calendar", by=by)
    return secret


@events.atomic()
def revoke_calendar(*, by: User) -> None:
    if (
        not Subscription.objects.filter(user=by)
        .exclude(calendar_sha256="")
        .update(calendar_sha256="", calendar_since=None)
    ):
        raise Refused("Your calendar has no address to revoke.")
    events.log(EventKind.ACCOUNT, "Revoked the address of their calendar", by=by)


def calendar_owner(secret: str) -> User | None:
    found = Subscription.objects.filter(calendar_sha256=hash_secret(secret), user__is_active=True).first()
    return found.user if found else None
