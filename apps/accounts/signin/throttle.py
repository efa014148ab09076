"""Rate limits on sign-in. django-axes counts wrong passwords and codes for each username at each address."""

import hashlib
from ipaddress import IPv6Address, ip_address, ip_network
from math import ceil
from typing import Any

from axes.backends import AxesStandaloneBackend
from axes.handlers.proxy import AxesProxyHandler
from axes.helpers import get_client_username
from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.signals import user_login_failed
from django.core.cache import cache
from django.db.models import Min
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

HOUR = 3600


class ThrottleBackend(AxesStandaloneBackend):
    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> None:
        """Apply the lockout, within a request only.

        Code that checks a password outside any request has no address to be counted against.
        """
        if request is not None:
            super().authenticate(request, **credentials)


def client_address(request: HttpRequest) -> str:
    """The visitor's IP address.

    Behind a trusted proxy, `serve` has already put the visitor's address in place of the proxy's.
    """
    try:
        address = ip_address(request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return "0.0.0.0"
    if isinstance(address, IPv6Address):  # one subscriber has a whole /64 to choose from
        return str(address.ipv4_mapped or ip_network((int(address), 64), strict=False).network_address)
    return str(address)


def locked_out(request: HttpRequest, user: User) -> bool:
    """Whether the user is locked out. If so, axes answers with the lockout page, whatever the view returns."""
    credentials = {"username": user.username}
    if AxesProxyHandler.is_allowed(request, credentials):
        return False
    vars(request).update(axes_locked_out=True, axes_credentials=credentials)
    return True


def count_failure(request: HttpRequest, user: User) -> None:
    user_login_failed.send(sender=__name__, credentials={"username": user.username}, request=request)


def lockout_page(request: HttpRequest, response: HttpResponse, credentials: dict[str, Any] | None) -> HttpResponse:
    now, cool_off = timezone.now(), settings.AXES_COOLOFF_TIME
    attempts = AccessAttempt.objects.filter(
        username=get_client_username(request, credentials),
        ip_address=client_address(request),
        attempt_time__gte=now - cool_off,
    )
    since = attempts.aggregate(first=Min("attempt_time"))["first"] or now
    seconds = ceil((since + cool_off - now).total_seconds())
    context = {"title": "Too many wrong tries", "minutes": max(1, ceil(seconds / 60))}
    page = render(request, "registration/locked_out.html", context, status=429)
    page["Retry-After"] = seconds
    return page


def within_hourly_limit(what: str, limit: int) -> bool:
    """Counts one more, and says whether that is allowed."""
    key = "hourly:" + hashlib.sha256(what.encode()).hexdigest()
    try:
        return cache.add(key, 1, HOUR) or cache.incr(key) <= limit
    except ValueError:  # the hour ended between the two calls
        return True
