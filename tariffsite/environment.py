"""Settings that take some working out: the data directory, the secret key, the database, the broker and mail."""

import os
import re
import secrets
import tempfile
from contextlib import suppress
from email.utils import parseaddr
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured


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
            # Written whole and then linked, so that processes starting together all read the same key.
            with tempfile.NamedTemporaryFile("w", dir=directory) as draft, suppress(FileExistsError):
                draft.write(secrets.token_urlsafe(50))
                draft.flush()
                os.link(draft.name, path)
        key = path.read_text().strip()
    except OSError as error:
        raise _unusable(directory, error) from error
    if not key:
        raise ImproperlyConfigured(f"{path} is empty. Delete it, and a new key will be generated.")
    return key


def database(directory: Path) -> dict[str, Any]:
    config: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": str(directory / "tariffsite.sqlite3")}
    if url := os.environ.get("DATABASE_URL"):
        if urlsplit(url).scheme not in {"postgres", "postgresql", "sqlite"}:
            raise ImproperlyConfigured("DATABASE_URL must begin with postgresql:// or sqlite://.")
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
    if urlsplit(url).scheme not in {"redis", "rediss", "redis+socket"}:
        raise ImproperlyConfigured("REDIS_URL must begin with redis://, rediss:// or redis+socket://.")
    # Without these, a frozen Redis holds up a save for over a minute.
    return url, {"max_retries": 0, "socket_connect_timeout": 1, "socket_timeout": 1}


def mail() -> dict[str, Any]:
    """Django's settings for the mail server."""
    try:
        config: dict[str, Any] = environ.Env.email_url_config(os.environ.get("EMAIL_URL") or "consolemail://")
    except (ImproperlyConfigured, ValueError) as error:
        raise ImproperlyConfigured("EMAIL_URL must be like smtp+tls://user:password@host:587.") from error
    return config | {"EMAIL_TIMEOUT": 20}  # a silent server must not hold the worker


def sender(host: str) -> str:
    value = os.environ.get("TARIFFSITE_FROM_EMAIL", "").strip()
    if value and not (value.isprintable() and re.fullmatch(r"[^@\s]+@[^@\s]+", parseaddr(value)[1])):
        raise ImproperlyConfigured("TARIFFSITE_FROM_EMAIL must be one e-mail address, as in tariffs@example.com.")
    return value or f"Tariffsite <tariffsite@{host}>"


def switch(name: str) -> bool:
    """A misspelt "yes" must not leave a safeguard off."""
    value = os.environ.get(name, "").strip().lower()
    if value in {"1", "true", "yes", "on"}:
        return True
    if value in {"", "0", "false", "no", "off"}:
        return False
    raise ImproperlyConfigured(f"{name} must be 1 or 0.")


def _unusable(directory: Path, error: OSError) -> ImproperlyConfigured:
    return ImproperlyConfigured(
        f"The data directory {directory} cannot be used: {error.strerror}. "
        "Set TARIFFSITE_DATA_DIR to a directory that this user can write to."
    )
