"""Settings that take some working out: the data directory, the secret key, the database, the broker and mail."""

import os
import re
import secrets
import tempfile
from contextlib import suppress
from email.utils import parseaddr
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, parse_qsl, urlencode, urlsplit
from zoneinfo import ZoneInfo

import environ
from django.core.exceptions import ImproperlyConfigured
from tzlocal import get_localzone_name


def data_dir(base_dir: Path) -> Path:
    """The data directory, made if need be and open to its owner alone."""
    if chosen := os.environ.get("TARIFFSITE_DATA_DIR"):
        path = Path(chosen).expanduser().resolve()
    elif (base_dir / "manage.py").exists():
        path = base_dir / "data"
    else:
        path = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "tariffsite"
    try:
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise _unusable(path, error) from error
    return path


def secret_key(directory: Path) -> str:
    """The installation's key, generated on first use."""
    path = directory / "secret_key"
    try:
        if not path.exists():
            _write_once(path, secrets.token_urlsafe(50))
        key = path.read_text().strip()
    except OSError as error:
        raise _unusable(directory, error) from error
    if not key:
        raise ImproperlyConfigured(f"{path} is empty. Delete it, and a new key will be generated.")
    return key


def database(directory: Path) -> dict[str, Any]:
    config: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": str(directory / "tariffsite.sqlite3")}
    if url := os.environ.get("DATABASE_URL"):
        parts = _split(url, "postgres", "postgresql", "sqlite")
        if not parts or parts.path.strip("/") in ("", ":memory:"):
            raise _malformed("DATABASE_URL", "postgresql://user:password@host:5432/name or sqlite:////path/to/file")
        config = environ.Env.db_url_config(url)
    if config["ENGINE"].endswith("sqlite3"):
        # Web server and worker share the file: readers never wait, and writers queue instead of failing.
        config["OPTIONS"] = {"init_command": "PRAGMA journal_mode=WAL", "transaction_mode": "IMMEDIATE", "timeout": 30}
    return config


def broker(embedded: Path) -> tuple[str, dict[str, Any]]:
    """The broker's address and transport options."""
    url = os.environ.get("REDIS_URL")
    if not url:
        return f"sqla+sqlite:///{embedded}", {}
    parts = _split(url, "redis", "rediss", "redis+socket")
    if not parts or not re.fullmatch("/.+" if parts.scheme == "redis+socket" else "/?[0-9]*", parts.path):
        raise _malformed("REDIS_URL", "redis://:password@host:6379/0, rediss://host/0 or redis+socket:///path")
    if parts.scheme == "rediss":  # unless told otherwise, the broker's library checks no certificate
        checks = {"ssl_cert_reqs": "required"} | dict(parse_qsl(parts.query))
        url = parts._replace(query=urlencode(checks)).geturl()
    # Without these, a frozen Redis holds up a save for over a minute.
    impatient = {"max_retries": 0, "socket_connect_timeout": 1, "socket_timeout": 1}
    # One acknowledgement that times out stops a worker for good. We need none, since the sweep resends what is lost.
    return url, impatient | {"ack_emulation": False}


def mail() -> dict[str, Any]:
    """Django's settings for the mail server."""
    url = os.environ.get("EMAIL_URL") or "consolemail://"
    parts = _split(url, *environ.Env.EMAIL_SCHEMES)
    if not parts or (parts.scheme.startswith("smtp") and not parts.hostname):
        raise _malformed("EMAIL_URL", "smtp+tls://user:password@host:587")
    config: dict[str, Any] = environ.Env.email_url_config(url)
    return config | {"EMAIL_TIMEOUT": 20}  # a silent server must not hold the worker


def sender(host: str) -> str:
    value = os.environ.get("TARIFFSITE_FROM_EMAIL", "").strip()
    if value and not (value.isprintable() and re.fullmatch(r"[^@\s]+@[^@\s]+", parseaddr(value)[1])):
        raise ImproperlyConfigured("TARIFFSITE_FROM_EMAIL must be one e-mail address, as in tariffs@example.com.")
    return value or f"Tariffsite <tariffsite@{host}>"


def switch(name: str) -> bool:
    """A variable that must be 1 or 0. Anything else is refused, so that a typo cannot leave a safeguard off."""
    value = os.environ.get(name, "").strip().lower()
    if value in {"1", "true", "yes", "on"}:
        return True
    if value in {"", "0", "false", "no", "off"}:
        return False
    raise ImproperlyConfigured(f"{name} must be 1 or 0.")


def choice(name: str, choices: tuple[str, ...], default: str) -> str:
    value = os.environ.get(name, "").strip().lower() or default
    if value not in choices:
        raise ImproperlyConfigured(f"{name} must be {', '.join(choices[:-1])} or {choices[-1]}.")
    return value


def time_zone() -> str:
    try:
        return ZoneInfo(os.environ.get("TARIFFSITE_TIME_ZONE", "").strip() or get_localzone_name() or "UTC").key
    except (KeyError, ValueError, OSError) as error:
        raise ImproperlyConfigured("TARIFFSITE_TIME_ZONE must name a time zone, as in America/New_York.") from error


def _write_once(path: Path, text: str) -> None:
    """Written whole and then linked, so that processes starting together all read the same text."""
    with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft, suppress(FileExistsError):
        draft.write(text)
        draft.flush()
        try:
            os.link(draft.name, path)
        except OSError:  # some file systems have no hard links
            with open(path, "x", opener=partial(os.open, mode=0o600)) as file:
                file.write(text)


def _split(url: str, *schemes: str) -> SplitResult | None:
    """None unless it is well formed, and has one of these schemes."""
    try:
        parts = urlsplit(url)
        sound = url.partition("://")[0] in schemes and "://" in url and parts.port != 0 and not parts.fragment
    except ValueError:
        return None
    return parts if sound else None


def _malformed(name: str, example: str) -> ImproperlyConfigured:
    """The value is not repeated, since it may hold a password."""
    return ImproperlyConfigured(f"{name} must be like {example}. Percent-encode any of @ : / ? # in a password.")


def _unusable(directory: Path, error: OSError) -> ImproperlyConfigured:
    return ImproperlyConfigured(
        f"The data directory {directory} cannot be used: {error.strerror}. "
        "Set TARIFFSITE_DATA_DIR to a directory that this user can write to."
    )
