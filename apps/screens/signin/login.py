"""The sign-in views: the password, and then the code. Between the two, the visitor is still anonymous."""

import time
from collections.abc import Callable
from dataclasses import asdict
from typing import Any, TypeVar

import django_otp
from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from apps.accounts.services import two_step
from apps.accounts.services.single_sign_on import Claims, account_of, connect_account
from apps.accounts.signin import throttle
from apps.accounts.signin.middleware import BY_PROVIDER
from apps.looseleaf.refusal import Refused
from apps.screens.base.forms import form_kwargs, submit_form
from apps.screens.signin.forms import CodeForm, SignInForm

Result = TypeVar("Result")

FORM_METHODS = ["GET", "HEAD", "POST"]
PENDING_LOGIN = "signin_halfway"
SECONDS_FOR_THE_CODE = 600
FEW_RECOVERY_CODES = 3

_BACKEND = "django.contrib.auth.backends.ModelBackend"


class SignInView(LoginView):
    form_class = SignInForm
    template_name = "admin/login.html"
    extra_context = {"title": "Sign in"}
    http_method_names = ["get", "head", "post"]

    def get(self, request: HttpRequest, *args: Any, **options: Any) -> HttpResponse:
        return redirect("admin:index") if request.user.is_staff else super().get(request, *args, **options)

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        ways = {"single_sign_on": bool(settings.OIDC_PROVIDER), "passwords_off": bool(settings.PASSWORDS_ONLY_FOR)}
        return super().get_context_data(**context) | ways

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        return redirect(sign_in(self.request, form.get_user(), self.get_success_url()))


def sign_in(request: HttpRequest, user: User, then: str, claims: Claims | None = None) -> str:
    """Let in someone whom a password or the provider has vouched for, or ask for their code. Returns where to go."""
    if not two_step.authenticator_of(user):
        _admit(request, user, claims)
        return then
    auth.logout(request)
    request.session[PENDING_LOGIN] = {
        "user": user.pk,
        "password": user.get_session_auth_hash(),
        "claims": claims and asdict(claims),
        "until": time.time() + SECONDS_FOR_THE_CODE,
        "next": then,
    }
    return reverse("signin:code")


@never_cache
@sensitive_post_parameters()
@require_http_methods(FORM_METHODS)
def code_page(request: HttpRequest) -> HttpResponse:
    halfway = request.session.get(PENDING_LOGIN)
    if not halfway or not (user := _still_waiting(halfway)):
        if request.session.pop(PENDING_LOGIN, None):
            messages.warning(request, "That sign-in has expired. Start again.")
        return redirect("admin:login")

    def enter(code: str) -> str:
        with_code(request, user, two_step.spend_code, code)
        del request.session[PENDING_LOGIN]
        _admit(request, user, Claims(**halfway["claims"]) if halfway.get("claims") else None)
        django_otp.login(request, two_step.authenticator_of(user))
        if (left := two_step.recovery_codes_left(user)) <= FEW_RECOVERY_CODES:
            messages.warning(request, f"Recovery codes left: {left}. Make new ones under Account.")
        return str(halfway["next"])

    form = CodeForm(**form_kwargs(request))
    context = {"title": "Enter your code", "form": form, "button": "Sign in"}
    return submit_form(form, enter) or render(request, "registration/door.html", context)


def with_code(request: HttpRequest, user: User, service: Callable[..., Result], code: str) -> Result:
    """Calls a service that takes a code. A wrong one counts as a wrong password does."""
    if throttle.locked_out(request, user):
        raise Refused("There were too many wrong tries.")
    try:
        return service(code, by=user)
    except two_step.WrongCode:
        throttle.count_failure(request, user)
        raise


def _admit(request: HttpRequest, user: User, claims: Claims | None) -> None:
    if claims and account_of(claims) != user:  # only now, so that a password without its code connects nothing
        connect_account(claims, by=user)
    auth.login(request, user, _BACKEND)
    request.session[BY_PROVIDER] = claims is not None


def _still_waiting(halfway: dict[str, Any]) -> User | None:
    user = User.objects.filter(pk=halfway["user"], is_active=True, is_staff=True).first()
    if user and time.time() < halfway["until"] and two_step.authenticator_of(user):
        return user if constant_time_compare(user.get_session_auth_hash(), halfway["password"]) else None
    return None
