"""The address at which people reach the site, and the settings that follow from it."""

import os
import re
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

LOOPBACK_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
_HOST = r"(?:[a-z0-9-]+\.)*[a-z0-9-]+|\[[0-9a-f:]+\]"
_ADDRESS = re.compile(rf"(https?)://({_HOST})(?::([1-9][0-9]{{0,4}}))?/?")
_USUAL_PORTS = {"http": "80", "https": "443"}
_YEAR = 365 * 24 * 3600


@dataclass(frozen=True, slots=True)
class PublicAddress:
    """`url` is written as a browser writes an origin, and is empty if the site has no public address."""

    url: str = ""
    host: str = "localhost"

    @classmethod
    def from_environment(cls) -> "PublicAddress":
        if not (value := os.environ.get("TARIFFSITE_URL", "").strip()):
            return cls()
        found = _ADDRESS.fullmatch(value.lower())
        if not found or int(found[3] or 0) > 65535:
            raise ImproperlyConfigured(
                "TARIFFSITE_URL must be http:// or https:// and a host name, with a port if need be and no path, "
                "as in https://tariffs.example.com."
            )
        scheme, host, port = found.groups()
        return cls(f"{scheme}://{host}" + ("" if port in (None, _USUAL_PORTS[scheme]) else f":{port}"), host)

    @property
    def is_secure(self) -> bool:
        return self.url.startswith("https://")

    def allowed_hosts(self) -> list[str]:
        others = [name.strip() for name in os.environ.get("TARIFFSITE_ALLOWED_HOSTS", "").split(",") if name.strip()]
        if not all(re.fullmatch(rf"\*|\.?(?:{_HOST})", name.lower()) for name in others):
            raise ImproperlyConfigured(
                "TARIFFSITE_ALLOWED_HOSTS must be host names with commas between, and no scheme or port."
            )
        return list(dict.fromkeys([*(others or LOOPBACK_HOSTS), *([self.host] if self.url else [])]))

    def proxies(self) -> int:
        """The number of trusted proxies.

        `serve` speaks plain HTTP on loopback, so any other address is taken to mean a proxy in front of it.
        """
        least = int(self.is_secure)
        if not (value := os.environ.get("TARIFFSITE_PROXIES", "").strip()):
            return int(self.is_secure or self.host not in LOOPBACK_HOSTS)
        if not re.fullmatch("[0-9]", value) or int(value) < least:
            raise ImproperlyConfigured(f"TARIFFSITE_PROXIES must be a number from {least} to 9.")
        return int(value)

    def https_settings(self) -> dict[str, Any]:
        if not self.is_secure:
            return {}
        return {
            "SESSION_COOKIE_SECURE": True,
            "CSRF_COOKIE_SECURE": True,
            "SECURE_PROXY_SSL_HEADER": ("HTTP_X_FORWARDED_PROTO", "https"),
            "SECURE_SSL_REDIRECT": True,
            "SECURE_SSL_HOST": urlsplit(self.url).netloc,
            "SECURE_REDIRECT_EXEMPT": [r"^healthz$"],  # a monitor asks on loopback, past the proxy
            "SECURE_HSTS_SECONDS": _YEAR,
            "SECURE_HSTS_INCLUDE_SUBDOMAINS": True,
            "SECURE_HSTS_PRELOAD": True,
        }
