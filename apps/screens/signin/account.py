"""The pages of a person's own account: password, authenticator app and recovery codes."""

from base64 import b32encode
from textwrap import wrap
from typing import Any

import django_otp
import qrcode
from django.conf import settings
from django.contrib import admin, messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.safestring import mark_safe
from django_otp.plugins.otp_totp.models import TOTPDevice, default_key
from qrcode.image.svg import SvgPathFillImage

from apps.accounts.services import two_step
from apps.accounts.services.signin import change_own_password
from apps.accounts.services.single_sign_on import may_use_password
from apps.accounts.signin import throttle
from apps.screens.base.forms import form_kwargs, submit_form
from apps.screens.base.screen_admin import current_user
from apps.screens.signin.forms import ChangePasswordForm, CodeForm, EnrollmentForm
from apps.screens.signin.login import with_code

OFFERED_KEY = "signin_offered_key"
NEW_CODES = "signin_new_codes"


def account_page(request: HttpRequest) -> HttpResponse:
    user = current_user(request)
    context = {"app": two_step.authenticator_of(user), "left": two_step.recovery_codes_left(user)}
    return _screen(request, "account", "Account", has_password=may_use_password(user), **context)


def password_page(request: HttpRequest) -> HttpResponse:
    user = current_user(request)
    if not may_use_password(user):
        return redirect("signin:account")
    form = ChangePasswordForm(user, **form_kwargs(request))

    def change(new_password1: str, **others: str) -> str:
        change_own_password(new_password1, by=user)
        update_session_auth_hash(request, user)
        messages.success(request, "Your password was changed, and you were signed out everywhere else.")
        return reverse("signin:account")

    if form.is_bound and throttle.locked_out(request, user):
        return HttpResponse(status=429)
    if form.has_error("old_password", "password_incorrect"):
        throttle.count_failure(request, user)
    return submit_form(form, change) or _screen(request, "asking", "Change password", form=form)


def enroll_page(request: HttpRequest) -> HttpResponse:
    user = current_user(request)
    if two_step.authenticator_of(user):
        return redirect("signin:account")
    key = request.session.setdefault(OFFERED_KEY, default_key())

    def turn_on(code: str) -> str:
        request.session[NEW_CODES] = two_step.turn_on_two_step(key, code, by=user)
        del request.session[OFFERED_KEY]
        request.session.cycle_key()
        django_otp.login(request, two_step.authenticator_of(user))
        messages.success(request, "Two-step sign-in is on.")
        return reverse("signin:recovery_codes")

    form, offered = EnrollmentForm(**form_kwargs(request)), TOTPDevice(user=user, key=key)
    context = {
        "form": form,
        "button": "Turn on",
        "picture": _qr_code(offered.config_url),
        "key": " ".join(wrap(b32encode(offered.bin_key).decode(), 4)),
    }
    if settings.REQUIRE_TWO_STEP:
        context |= {"sections": [], "back": None}  # every other page would only lead back here
    return submit_form(form, turn_on) or _screen(request, "enrol", "Set up two-step sign-in", **context)


def recovery_codes_page(request: HttpRequest) -> HttpResponse:
    """Shows codes that were just made, once. Otherwise it offers to make new ones."""
    user = current_user(request)
    if not two_step.authenticator_of(user):
        return redirect("signin:account")
    if request.method == "GET" and (codes := request.session.pop(NEW_CODES, None)):
        return _screen(request, "recovery_codes", "Your recovery codes", codes=codes)

    def renew(code: str) -> str:
        request.session[NEW_CODES] = with_code(request, user, two_step.renew_recovery_codes, code)
        return reverse("signin:recovery_codes")

    form, lead = CodeForm(**form_kwargs(request)), "The recovery codes that you have now will stop working."
    return submit_form(form, renew) or _screen(request, "asking", "Make new recovery codes", form=form, lead=lead)


def turn_off_page(request: HttpRequest) -> HttpResponse:
    user = current_user(request)
    if not two_step.authenticator_of(user):
        return redirect("signin:account")

    def turn_off(code: str) -> str:
        with_code(request, user, two_step.turn_off_two_step, code)
        del request.session[django_otp.DEVICE_ID_SESSION_KEY]
        messages.success(request, "Your app's codes and your recovery codes no longer work.")
        return reverse("signin:account")

    form = CodeForm(**form_kwargs(request))
    title, lead = "Turn off two-step sign-in", "Your password alone will then be enough to sign in."
    if settings.REQUIRE_TWO_STEP:
        title, lead = "Move to another phone", "Give a code from the old phone. You will then set up the new one."
    return submit_form(form, turn_off) or _screen(request, "asking", title, form=form, lead=lead)


def _qr_code(text: str) -> str:
    """Drawn in the page, so the key has no address of its own. The markup holds only the squares."""
    drawing: str = qrcode.make(text, image_factory=SvgPathFillImage).to_string(encoding="unicode")
    return mark_safe(drawing)


def _screen(request: HttpRequest, template: str, title: str, **context: Any) -> HttpResponse:
    common = {"title": title, "back": reverse("signin:account"), "compulsory": settings.REQUIRE_TWO_STEP}
    return render(request, f"registration/{template}.html", admin.site.each_context(request) | common | context)
