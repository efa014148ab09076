"""Services for two-step sign-in: the authenticator app and recovery codes. Each person sets up their own."""

import re
from datetime import datetime
from math import ceil

from django.contrib.auth.models import User
from django.utils import timezone
from django_otp.plugins.otp_static.models import StaticDevice, StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from apps.accounts.credentials import random_secret
from apps.accounts.eventlog import events
from apps.accounts.eventlog.accounts import log_account
from apps.looseleaf.refusal import Refused

RECOVERY_CODES = 10


class WrongCode(Refused):
    """A code that was tried, and so counts as a guess."""


def authenticator_of(user: User) -> TOTPDevice | None:
    return TOTPDevice.objects.filter(user=user, confirmed=True).order_by("pk").first()


def recovery_codes_left(user: User) -> int:
    return int(StaticToken.objects.filter(device__user=user).count())


def turn_on_two_step(key: str, code: str, *, by: User) -> list[str]:
    """Takes the app that shows `code` for `key`, and returns the recovery codes."""
    with events.atomic():
        User.objects.select_for_update(no_key=True).get(pk=by.pk)
        if authenticator_of(by):
            raise Refused("Two-step sign-in is already on.")
        app = TOTPDevice.objects.create(user=by, name="Authenticator app", key=key)
        if not app.verify_token(_bare(code)):
            raise Refused("That is not the code that the app shows now. If this goes on, check the phone's clock.")
        log_account("Turned on two-step sign-in", by=by)
        return _new_recovery_codes(by)


def spend_code(code: str, *, by: User) -> None:
    """Accepts a code from the app, or a recovery code, once only."""
    code = _bare(code)
    kind = TOTPDevice if re.fullmatch("[0-9]{6}", code) else StaticDevice
    with events.atomic():
        device = kind.objects.select_for_update().filter(user=by, confirmed=True).order_by("pk").first()
        if device and not (verdict := device.verify_is_allowed())[0]:
            # The pause doubles with each wrong code from any address, which is what stops a guesser who has many.
            raise Refused(f"The last code was wrong. Wait {_in_words(verdict[1]['locked_until'])}, and try again.")
        accepted = device and device.verify_token(code)
        if accepted and kind is StaticDevice:
            log_account("Used a recovery code", by=by)
    if not accepted:  # outside the transaction, which must keep the count of failures
        raise WrongCode("That code is wrong, or has been used. Try the next one.")


def renew_recovery_codes(code: str, *, by: User) -> list[str]:
    spend_code(code, by=by)
    with events.atomic():
        log_account("Made new recovery codes", by=by)
        return _new_recovery_codes(by)


def turn_off_two_step(code: str, *, by: User) -> None:
    spend_code(code, by=by)
    with events.atomic():
        forget_devices(by)
        log_account("Turned off two-step sign-in", by=by)


def forget_devices(user: User) -> None:
    """Delete the user's authenticator and recovery codes. The caller checks the right to do so, and logs it."""
    TOTPDevice.objects.filter(user=user).delete()
    StaticDevice.objects.filter(user=user).delete()


def _new_recovery_codes(user: User) -> list[str]:
    StaticDevice.objects.filter(user=user).delete()
    device = StaticDevice.objects.create(user=user, name="Recovery codes")
    codes = [random_secret(10) for _ in range(RECOVERY_CODES)]
    StaticToken.objects.bulk_create(StaticToken(device=device, token=code) for code in codes)
    return [f"{code[:5]}-{code[5:]}" for code in codes]


def _bare(code: str) -> str:
    return re.sub(r"[\s-]", "", code).lower()


def _in_words(until: datetime) -> str:
    seconds = max(2, ceil((until - timezone.now()).total_seconds()))
    return f"{seconds} seconds" if seconds < 120 else f"{ceil(seconds / 60)} minutes"
