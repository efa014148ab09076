"""The routes of sign-in. They come before the admin site's, and replace its sign-in and password pages."""

from collections.abc import Callable

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern, path
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from apps.screens.base.screen_admin import READING
from apps.screens.signin import account, login, password_reset, single_sign_on


def _own(route: str, view: Callable[[HttpRequest], HttpResponse], name: str, *, form: bool = True) -> URLPattern:
    guarded = require_http_methods(login.FORM_METHODS if form else list(READING))(view)
    return path(route, admin.site.admin_view(sensitive_post_parameters()(guarded)), name=name)


app_name = "signin"
urlpatterns = [
    path("login/", login.SignInView.as_view(), name="login"),
    path("login/code/", login.code_page, name="code"),
    path("login/sso/", single_sign_on.to_provider, name="to_provider"),
    path("login/sso/callback/", single_sign_on.from_provider, name="from_provider"),
    path("login/sso/first-time/", single_sign_on.first_time, name="first_time"),
    path("login/reset/", password_reset.reset_page, name="reset"),
    path("login/reset/<uidb64>/<token>/", password_reset.NewPasswordView.as_view(), name="new_password"),
    _own("password_change/", account.password_page, "password"),
    _own("account/", account.account_page, "account", form=False),
    _own("account/two-step/", account.enroll_page, "enrol"),
    _own("account/two-step/off/", account.turn_off_page, "turn_off"),
    _own("account/recovery-codes/", account.recovery_codes_page, "recovery_codes"),
]
