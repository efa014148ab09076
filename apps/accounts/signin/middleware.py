"""Middleware that holds every session to the rules on two-step sign-in and on passwords."""

from collections.abc import Callable

from django.conf import settings
from django.contrib.auth import logout
from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django_otp import DEVICE_ID_SESSION_KEY

from apps.accounts.services.single_sign_on import may_use_password
from apps.accounts.services.two_step import authenticator_of

BY_PROVIDER = "signin_by_provider"

_OPEN_BEFORE_ENROLLMENT = ("signin:enrol", "admin:logout")


def passwords_off_middleware(respond: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Ends the sessions that were opened with a password before passwords were turned off."""

    def guard(request: HttpRequest) -> HttpResponse:
        user = request.user
        by_password = settings.PASSWORDS_ONLY_FOR and not request.session.get(BY_PROVIDER)
        if by_password and user.is_authenticated and not may_use_password(user):
            logout(request)
        return respond(request)

    return guard


def two_step_middleware(respond: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def guard(request: HttpRequest) -> HttpResponse:
        if not request.user.is_authenticated:
            return respond(request)
        app = authenticator_of(request.user)
        if request.session.get(DEVICE_ID_SESSION_KEY) != (app.persistent_id if app else None):
            logout(request)  # the session is older than the app, or was opened with one that has been taken away
        elif settings.REQUIRE_TWO_STEP and not app and request.path not in map(reverse, _OPEN_BEFORE_ENROLLMENT):
            if request.user.is_staff and request.path.startswith(reverse("admin:index")):
                return redirect("signin:enrol")
            request.user = AnonymousUser()  # the API takes this session for a stranger's, and a token still works
        return respond(request)

    return guard
