"""The settings of single sign-on by OpenID Connect."""

import os
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

NAMES = ("TARIFFSITE_OIDC_ISSUER", "TARIFFSITE_OIDC_CLIENT_ID", "TARIFFSITE_OIDC_CLIENT_SECRET")
PASSWORDS_ONLY_FOR = "TARIFFSITE_PASSWORDS_ONLY_FOR"


@dataclass(frozen=True, slots=True)
class Provider:
    """The office's identity provider, and this site's registration with it."""

    issuer: str
    client_id: str
    client_secret: str = field(repr=False)


def provider() -> Provider | None:
    values = [os.environ.get(name, "").strip() for name in NAMES]
    if not any(values):
        return None
    if missing := [name for name, value in zip(NAMES, values, strict=True) if not value]:
        raise ImproperlyConfigured(f"Single sign-on also needs {' and '.join(missing)}.")
    if not _is_safe_address(values[0]):
        raise ImproperlyConfigured(f"{NAMES[0]} must be an https address, as in https://login.example.com/tariffs.")
    return Provider(*values)


def passwords_only_for() -> str:
    """The one superuser who may still sign in with a password. Empty if everyone may."""
    username = os.environ.get(PASSWORDS_ONLY_FOR, "").strip()
    if username and not os.environ.get(NAMES[0], "").strip():
        raise ImproperlyConfigured(f"{PASSWORDS_ONLY_FOR} would shut everyone else out. Set up single sign-on first.")
    return username


def _is_safe_address(url: str) -> bool:
    """The client's secret is sent there, so plain HTTP is for loopback alone."""
    try:
        parts = urlsplit(url)
        on_loopback = parts.hostname in ("localhost", "127.0.0.1", "::1")
        well_formed = bool(parts.hostname) and parts.port != 0 and not (parts.query or parts.fragment or parts.username)
    except ValueError:
        return False
    return well_formed and (parts.scheme == "https" or (parts.scheme == "http" and on_loopback))
