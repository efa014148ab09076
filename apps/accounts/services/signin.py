"""Services for a person's own password: changing it, mailing a reset link, and ending a lockout."""

from axes.utils import reset as lift_lockout
from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.tokens import default_token_generator
from django.core.mail import send_mail
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from apps.accounts.access import require_superuser
from apps.accounts.eventlog import events
from apps.accounts.eventlog.accounts import log_account
from apps.accounts.services.single_sign_on import may_use_password
from apps.accounts.services.two_step import forget_devices


def change_own_password(password: str, *, by: User, by_link: bool = False) -> None:
    """Set the user's password.

    Ends the person's other sessions and any link that they were sent. Two-step sign-in stays as it is.
    """
    with events.atomic():
        by.set_password(password)
        by.save(update_fields=["password"])
        if by_link:
            lift_lockout(username=by.username)
        summary = "Set a new password from a link sent by e-mail" if by_link else "Changed their password"
        log_account(summary, by=by)


def mail_reset_links(email: str, site_url: str) -> None:
    """Mail a reset link for each account with this address, to the address as it is stored."""
    accounts = User.objects.filter(email__iexact=email, is_active=True, is_staff=True).exclude(email="")
    for user in filter(may_use_password, accounts):
        keys = urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)
        context = {
            "username": user.username,
            "link": site_url + reverse("signin:new_password", args=keys),
            "minutes": settings.PASSWORD_RESET_TIMEOUT // 60,
        }
        body = render_to_string("registration/reset_mail.txt", context)
        send_mail("Set a new Tariffsite password", body, None, [user.email])


def unlock_account(user: User, *, by: User, clear_two_step: bool = False) -> None:
    require_superuser(by)
    with events.atomic():
        lift_lockout(username=user.username)
        if clear_two_step:
            forget_devices(user)
        also = ", and turned off their two-step sign-in" if clear_two_step else ""
        log_account(f"Unlocked the account of {user.username}{also}", by=by, of=user)
