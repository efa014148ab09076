"""The whole product, run by `manage.py serve` as an operator runs it."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path

import pytest
from django.conf import settings

from tests.support.processes import PATIENCE, Process

MANAGE = [sys.executable, str(Path(__file__).parents[2] / "manage.py")]
DUTIES = ("checks", "documents", "scheduler")
_SETTINGS = ("TARIFFSITE_", "DJANGO_", "CELERY_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL")


class Site:
    """Once started it has `url` (with no final slash), `admin` (username, password) and `process`."""

    def __init__(self, directory, environment, command=MANAGE):
        self.command = command
        self.directory = directory
        self.data_dir = directory / "data"
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(_SETTINGS)}
        self.environment = {**inherited, "TARIFFSITE_DATA_DIR": str(self.data_dir), **environment}
        self.process = None

    def start(self, *options):
        command = [*self.command, "serve", "--port", "0", *options]
        self.process = Process(command, self.directory / "serve.log", env=self.environment, cwd=self.directory)
        self.url, self.address = self.wait_for_output(r"(http://(127\.0\.0\.1:\d+))/").groups()
        if account := re.search(r"Username: (\S+)\s+Password: (\S+)", self.process.output):
            self.admin = account.groups()
        # Not by polling /healthz, whose every 503 would be logged as an error.
        if "--only" not in options:
            self.process.wait_for(lambda: all(map(self.heartbeats, DUTIES)), "the workers were ready")

    def heartbeats(self, duty):
        return list(self.data_dir.glob(f"workers/{duty}@*"))

    def wait_for_output(self, pattern):
        return self.process.wait_for(lambda: re.search(pattern, self.process.output), f"it printed {pattern}")

    def health(self):
        """The status and body of /healthz."""
        with closing(HTTPConnection(self.address, timeout=PATIENCE)) as connection:
            connection.request("GET", "/healthz")
            response = connection.getresponse()
            return response.status, json.load(response)

    def manage(self, *args, check=True):
        """Run a command on this site's data, and return the completed process."""
        command = [*self.command, *map(str, args)]
        done = subprocess.run(command, env=self.environment, capture_output=True, text=True, timeout=PATIENCE)
        assert not check or done.returncode == 0, done.stdout + done.stderr
        return done

    def shell(self, code):
        """What the code prints in `manage.py shell`, where every model is already imported."""
        return self.manage("shell", "--verbosity=0", "--command", code).stdout.strip()


@pytest.fixture(scope="session")
def migrated_sqlite(tmp_path_factory):
    """An empty database for sites to copy, since migrating takes longer than most of their tests."""
    site = Site(tmp_path_factory.mktemp("migrated"), {})
    site.manage("migrate")
    return site.data_dir / "tariffsite.sqlite3"


@pytest.fixture
def start_site(request, tmp_path_factory):
    """`start_site("--samples", REDIS_URL=...)`: a running site on a fresh data directory."""
    sites = []

    def start(*options, **environment):
        if settings.ON_POSTGRESQL:
            servers = {"DATABASE_URL": "postgres_url", "REDIS_URL": "redis_url"}
            environment = {name: request.getfixturevalue(fixture) for name, fixture in servers.items()} | environment
        sites.append(site := Site(tmp_path_factory.mktemp("site"), environment))
        if "DATABASE_URL" not in environment:
            site.data_dir.mkdir(0o700)
            shutil.copy(request.getfixturevalue("migrated_sqlite"), site.data_dir)
        site.start(*options)
        return site

    yield start
    for site in sites:
        site.process.stop()
        print(site.process.output)  # pytest shows it beside a failure


@pytest.fixture
def site(start_site):
    """A running site with no tariffs: on SQLite and the embedded broker or, with TEST_ON, on PostgreSQL and Redis."""
    return start_site()
