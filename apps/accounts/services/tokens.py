"""Services that issue, revoke and look up API tokens."""

import secrets
from datetime import timedelta

from django.contrib.auth.models import User
from django.utils import timezone

from apps.accounts.access import ANY_ROLE, has_every_role, has_role
from apps.accounts.credentials import hash_secret
from apps.accounts.eventlog import events
from apps.accounts.eventlog.accounts import log_account
from apps.accounts.models import Token
from apps.core import history
from apps.looseleaf.refusal import Refused

USUAL_DAYS = 90
MAX_DAYS = 366

_MARK = "tsk_"  # so that one pasted in the wrong place can be recognized
_SHOWN = len(_MARK) + 6


@events.atomic()
def issue_token(user: User, *, by: User, name: str = "", days: int = USUAL_DAYS) -> tuple[Token, str]:
    """Create a token. Returns it and its secret, which is not stored."""
    _require_own(user, by)
    if not user.is_active or not has_role(user, ANY_ROLE):
        raise Refused(f"{user} has no role for any carrier, so a token would read nothing. Give them a role first.")
    if not 1 <= days <= MAX_DAYS:
        raise Refused(f"A token lasts from 1 to {MAX_DAYS} days.")
    secret = _MARK + secrets.token_hex(32)
    token = Token(user=user, name=name.strip(), prefix=secret[:_SHOWN], sha256=hash_secret(secret))
    token.expires_at = token.issued_at + timedelta(days)
    history.validate(token)
    token.save()
    summary = f"Issued the token {token} to {user}, until {token.expires_at:%Y-%m-%d}"
    log_account(summary, by=by, of=user, reason=token.name)
    return token, secret


@events.atomic()
def revoke_token(token: Token, *, by: User) -> None:
    _require_own(token.user, by)
    if not Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        raise Refused("This token is revoked already.")
    token.refresh_from_db()
    log_account(f"Revoked the token {token} of {token.user}", by=by, of=token.user)


def use_token(secret: str) -> Token:
    """The live token that has this secret."""
    token = Token.objects.select_related("user").filter(sha256=hash_secret(secret)).first()
    if token is None:
        raise Refused("There is no such token.")
    if token.revoked_at:
        raise Refused("This token was revoked.")
    if not token.is_live:
        raise Refused(f"This token expired on {token.expires_at:%Y-%m-%d}.")
    if not token.user.is_active:
        raise Refused("This token's account is deactivated.")
    if token.used_on != (today := timezone.localdate()):  # only the day, so that reading seldom writes
        Token.objects.filter(pk=token.pk).update(used_on=today)
    return token


def _require_own(user: User, by: User) -> None:
    if by != user and not has_every_role(by):
        raise Refused("Only an administrator of the whole site can issue or revoke another person's token.")
