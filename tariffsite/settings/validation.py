"""Validation of the environment variables, which names every wrong one at once, before any is used."""

import os
from collections.abc import Callable, Iterator
from difflib import get_close_matches
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

from tariffsite.settings import environment, logs, single_sign_on
from tariffsite.settings.public import PublicAddress

_PREFIX = "TARIFFSITE_"

# Each variable, and a call that reads it.
READERS: dict[str, Callable[[], object]] = {
    "TARIFFSITE_DATA_DIR": lambda: None,  # tried last, by the settings, so that a failed start makes no directory
    "DATABASE_URL": lambda: environment.database(Path()),
    "REDIS_URL": lambda: environment.broker(Path()),
    "EMAIL_URL": environment.mail,
    "TARIFFSITE_FROM_EMAIL": lambda: environment.sender("localhost"),
    "TARIFFSITE_URL": PublicAddress.from_environment,
    "TARIFFSITE_PROXIES": PublicAddress().proxies,
    "TARIFFSITE_REQUIRE_TWO_STEP": lambda: environment.switch("TARIFFSITE_REQUIRE_TWO_STEP"),
    **dict.fromkeys(single_sign_on.NAMES, single_sign_on.provider),
    single_sign_on.PASSWORDS_ONLY_FOR: single_sign_on.passwords_only_for,
    "TARIFFSITE_ALLOWED_HOSTS": PublicAddress().allowed_hosts,
    "TARIFFSITE_TIME_ZONE": environment.time_zone,
    "TARIFFSITE_LOG_LEVEL": logs.level,
    "TARIFFSITE_LOG_FORMAT": logs.form,
}


def refuse_wrong_settings() -> None:
    if problems := [*_unknown_names(), *_wrong_values()]:
        raise ImproperlyConfigured("\n".join(problems))


def _unknown_names() -> Iterator[str]:
    """A misspelled name would silently leave the default in place, and that may be an empty record."""
    known = {name.removeprefix(_PREFIX): name for name in READERS}
    for name in sorted(os.environ.keys() - READERS.keys()):
        if name.startswith(_PREFIX):
            near = get_close_matches(name.removeprefix(_PREFIX).upper(), known, n=1)
            yield f"{name} is not a setting. " + (f"Did you mean {known[near[0]]}?" if near else "Unset it.")


def _wrong_values() -> Iterator[str]:
    for read in dict.fromkeys(READERS.values()):
        try:
            read()
        except ImproperlyConfigured as error:
            yield str(error)
