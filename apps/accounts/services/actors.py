"""The user that a command or a scheduled job acts as."""

from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import User

from apps.accounts.access import SYSTEM_USERNAME
from apps.looseleaf.refusal import Refused


def system_user() -> User:
    """The account that commands and scheduled jobs act as. It cannot sign in."""
    defaults = {"is_active": False, "password": make_password(None)}
    return User.objects.get_or_create(username=SYSTEM_USERNAME, defaults=defaults)[0]


def acting_user(username: str | None) -> User:
    """The user that a command's `--user` names, or else the system account."""
    if username is None:
        return system_user()
    user = User.objects.filter(username=username, is_active=True).first()
    if user is None:
        raise Refused(f'There is no active user named "{username}".')
    return user
