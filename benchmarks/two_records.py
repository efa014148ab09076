"""The samples alone, and the samples beside a large consultancy's record, as two databases on one data directory."""

import os
import sqlite3
import subprocess
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib import import_module
from pathlib import Path

import django
import psycopg

NAMES = ("samples", "tariffsite")


def set_up(directory: Path, cluster: str | None = None) -> tuple[str, str]:
    """Start Django, and return the two databases' names. On SQLite, they are made if they are not there."""
    for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "TARIFFSITE_URL", "TARIFFSITE_REQUIRE_TWO_STEP"):
        os.environ.pop(name, None)
    os.environ.update(TARIFFSITE_DATA_DIR=str(directory), DJANGO_SETTINGS_MODULE="tariffsite.settings")
    os.environ.update({"DATABASE_URL": f"{cluster}/{NAMES[1]}"} if cluster else {})
    django.setup()
    if cluster:
        return NAMES
    from django.core.management import call_command
    from django.db import connection

    from benchmarks.consultancy import add_clients, add_samples

    samples, everything = (directory / f"{name}.sqlite3" for name in NAMES)
    if not samples.exists():
        call_command("migrate", verbosity=0)
        add_samples()
        with closing(sqlite3.connect(samples)) as copy:
            connection.connection.backup(copy)
        add_clients()
    return str(samples), str(everything)


@contextmanager
def on_postgresql(directory: Path) -> Iterator[str]:
    """A cluster of its own, to which both are moved as an office would move its record."""

    def manage(url: str, *args: object) -> int:
        command = [sys.executable, "-m", "django", *map(str, args)]
        return subprocess.run(command, env={**os.environ, "DATABASE_URL": url}, stdout=subprocess.DEVNULL).returncode

    with import_module("tests.support.servers").running_postgres() as server:  # the tests are not typed
        for name in NAMES:
            with psycopg.connect(f"{server.url}/postgres", autocommit=True) as connection:
                connection.execute(f"CREATE DATABASE {name}")
            backup = directory / f"{name}.zip"
            manage(f"sqlite:///{directory / name}.sqlite3", "backup", backup)
            if manage(f"{server.url}/{name}", "restore", backup) > 1:  # 1: the copied events are no true chain
                sys.exit(f"{backup} was not restored.")
        yield server.url
