"""The views for a forgotten password. The visitor learns nothing of which addresses have accounts."""

import logging
from typing import Any

from celery import current_app
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.views import INTERNAL_RESET_SESSION_TOKEN, PasswordResetConfirmView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from apps.accounts.services.signin import change_own_password
from apps.accounts.services.single_sign_on import may_use_password
from apps.accounts.signin.throttle import client_address, within_hourly_limit
from apps.looseleaf.refusal import Refused
from apps.screens.base.forms import form_kwargs, submit_form
from apps.screens.signin.forms import NewPasswordForm, ResetForm
from apps.screens.signin.login import FORM_METHODS

logger = logging.getLogger(__name__)

HOURLY_FOR_A_MAILBOX = 3
HOURLY_FROM_A_VISITOR = 10


@never_cache
@require_http_methods(FORM_METHODS)
def reset_page(request: HttpRequest) -> HttpResponse:
    context = {"title": "Forgotten password", "button": "Send me a link"}
    if not settings.SENDS_MAIL:
        return render(request, "registration/reset.html", context)

    def send(email: str) -> str:
        if not (
            within_hourly_limit(f"reset from {client_address(request)}", HOURLY_FROM_A_VISITOR)
            and within_hourly_limit(f"reset for {email.casefold()}", HOURLY_FOR_A_MAILBOX)
        ):
            raise Refused("Too many links were asked for. Try again in an hour, or ask your administrator.")
        try:
            # The worker looks the address up, so that neither the reply nor its speed depends on what it finds.
            current_app.send_task("apps.accounts.tasks.send_reset_links", [email, _site_url(request)])
        except Exception as error:  # each transport has errors of its own
            logger.warning("No password link was sent, because the broker did not answer: %s", error)
            raise Refused("Mail cannot be sent just now. Try again later, or ask your administrator.") from error
        messages.success(request, "If an account has that address, a link is on its way. It works for an hour.")
        return reverse("admin:login")

    form = ResetForm(**form_kwargs(request))
    return submit_form(form, send) or render(request, "registration/reset.html", context | {"form": form})


class NewPasswordView(PasswordResetConfirmView):
    """Signs nobody in, so whoever has an authenticator app is still asked for its code."""

    form_class = NewPasswordForm
    template_name = "registration/new_password.html"
    title = "Set a new password"

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if user and user.is_active and may_use_password(user) else None

    def form_valid(self, form: Any) -> HttpResponse:
        change_own_password(form.cleaned_data["new_password1"], by=form.user, by_link=True)
        del self.request.session[INTERNAL_RESET_SESSION_TOKEN]
        messages.success(self.request, "Your new password is set. Sign in with it.")
        return redirect("admin:login")


def _site_url(request: HttpRequest) -> str:
    """Never from the Host header, which the visitor writes. With no public address, the site is on loopback."""
    return settings.SITE_URL or f"http://127.0.0.1:{request.get_port()}"
