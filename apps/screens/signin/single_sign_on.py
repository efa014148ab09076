"""The views of single sign-on: to the provider, back from it, and a person's first time."""

import time
from dataclasses import asdict

from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_GET, require_http_methods

from apps.accounts.services.single_sign_on import Claims, account_of, open_account, refuse_if_connected
from apps.accounts.signin import provider
from apps.portfolio.notifications.calendar_feed import site_url
from apps.screens.base.screen_admin import show_refusal
from apps.screens.signin.forms import CredentialsForm
from apps.screens.signin.login import FORM_METHODS, SECONDS_FOR_THE_CODE, sign_in

NEXT = "signin_next"
NEWCOMER = "signin_newcomer"


@never_cache
@require_GET
def to_provider(request: HttpRequest) -> HttpResponse:
    _require_provider()
    then = request.GET.get("next", "")
    is_ours = then.startswith("/") and url_has_allowed_host_and_scheme(then, None)
    request.session[NEXT] = then if is_ours else reverse("admin:index")
    with show_refusal(request):
        return provider.send_to_provider(request, site_url(request) + reverse("signin:from_provider"))
    return redirect("admin:login")


@never_cache
@require_GET
def from_provider(request: HttpRequest) -> HttpResponse:
    _require_provider()
    with show_refusal(request):
        claims = provider.claims_of_reply(request)
        if user := account_of(claims):
            return redirect(sign_in(request, user, _next(request), claims))
        request.session.cycle_key()
        request.session[NEWCOMER] = {"claims": asdict(claims), "until": time.time() + SECONDS_FOR_THE_CODE}
        return redirect("signin:first_time")
    return redirect("admin:login")


@never_cache
@sensitive_post_parameters()
@require_http_methods(FORM_METHODS)
def first_time(request: HttpRequest) -> HttpResponse:
    """Someone whom the provider knows connects the account that they have, or opens one."""
    _require_provider()
    newcomer = request.session.get(NEWCOMER)
    if not newcomer or time.time() > newcomer["until"]:
        if request.session.pop(NEWCOMER, None):
            messages.warning(request, "That sign-in has expired. Start again.")
        return redirect("admin:login")
    claims, is_new = Claims(**newcomer["claims"]), "new" in request.POST
    form = CredentialsForm(request, request.POST if request.method == "POST" and not is_new else None)
    with show_refusal(request):
        if is_new or form.is_valid():
            if is_new:
                user = open_account(claims)
            else:
                refuse_if_connected(user := form.get_user(), claims)
            del request.session[NEWCOMER]
            return redirect(sign_in(request, user, _next(request), claims))
    context = {"title": "Your first single sign-on", "form": form, "button": "Connect my account", "claims": claims}
    return render(request, "registration/first_time.html", context)


def _next(request: HttpRequest) -> str:
    return str(request.session.get(NEXT) or reverse("admin:index"))


def _require_provider() -> None:
    if not settings.OIDC_PROVIDER:
        raise Http404
