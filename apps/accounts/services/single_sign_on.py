"""Services that tie accounts to the identity provider. An account is known by issuer and subject, never by e-mail."""

import re
from dataclasses import dataclass
from itertools import count

from django.conf import settings
from django.contrib.auth.models import User
from django.db import IntegrityError

from apps.accounts.eventlog import events
from apps.accounts.eventlog.accounts import log_account
from apps.accounts.models import Identity
from apps.looseleaf.refusal import Refused

_CONNECTED_ALREADY = (
    "That account is already connected to someone at the identity provider. Ask your administrator to disconnect it."
)


@dataclass(frozen=True, slots=True)
class Claims:
    """What the provider vouches for. Only `issuer` and `subject` say who it is."""

    issuer: str
    subject: str
    email: str = ""
    username: str = ""
    first_name: str = ""
    last_name: str = ""


def may_use_password(user: User) -> bool:
    if settings.PASSWORDS_ONLY_FOR:
        return user.is_superuser and user.username == settings.PASSWORDS_ONLY_FOR
    # Or a mailed link would let in someone whom the provider has shut out.
    return user.has_usable_password() or not Identity.objects.filter(user=user).exists()


def account_of(claims: Claims) -> User | None:
    user = User.objects.filter(identities__issuer=claims.issuer, identities__subject=claims.subject).first()
    if user and not (user.is_active and user.is_staff):
        raise Refused("Your account here is deactivated. Ask your administrator.")
    return user


def connect_account(claims: Claims, *, by: User) -> None:
    """For someone who has just proved both who they are at the provider, and that the account is theirs."""
    try:
        with events.atomic():
            Identity.objects.create(user=by, issuer=claims.issuer, subject=claims.subject)
            log_account("Connected their account to single sign-on", by=by)
    except IntegrityError as error:
        raise Refused(_CONNECTED_ALREADY) from error


def refuse_if_connected(user: User, claims: Claims) -> None:
    if Identity.objects.filter(user=user, issuer=claims.issuer).exists():
        raise Refused(_CONNECTED_ALREADY)


def open_account(claims: Claims) -> User:
    """Make an account with no role and no password."""
    if claims.email and User.objects.filter(email__iexact=claims.email).exists():
        raise Refused(
            "An account here already has your e-mail address. If it is yours, give its username and password. "
            "Otherwise ask your administrator."
        )
    try:
        with events.atomic():
            names = {"first_name": claims.first_name, "last_name": claims.last_name}
            user = User.objects.create_user(_free_username(claims), claims.email, is_staff=True, **names)
            Identity.objects.create(user=user, issuer=claims.issuer, subject=claims.subject)
            log_account("Opened an account through single sign-on", by=user)
    except IntegrityError as error:
        raise Refused("Your account was opened in another tab. Sign in again.") from error
    return user


def _free_username(claims: Claims) -> str:
    wanted = re.sub(r"[^\w.@+-]", "", User.normalize_username(claims.username or claims.email))[:140] or "user"
    names = (wanted if number == 1 else f"{wanted}-{number}" for number in count(1))
    return next(name for name in names if not User.objects.filter(username__iexact=name).exists())
