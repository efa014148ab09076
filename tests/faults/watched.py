"""A running site, with a signed-in browser and a clerk who can look at its record."""

import json
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from html import unescape
from http.client import HTTPConnection
from urllib.parse import urlencode

from django.utils.html import strip_tags

from tests.filings.office import ISSUED
from tests.support.processes import PATIENCE, wait_for
from tests.support.screens import address
from tests.support.sites import MANAGE, Site

_TOKEN = "t" * 32

_PARTS = ("issuances", "revisions", "packages", "steps", "events")
NOT_FILED = {"state": "approved"} | dict.fromkeys(_PARTS, 0)
FILED = {"state": "filed"} | dict.fromkeys(_PARTS, 1)


@dataclass(frozen=True)
class Reply:
    status: int
    words: str


class Watched(Site):
    def ask(self, function, *args):
        """Call a function of clerk.py."""
        print(json.dumps([function, *args]), file=self.clerk.stdin, flush=True)
        reply = json.loads(self.clerk.stdout.readline())
        assert "fault" not in reply, reply["fault"]
        return reply["answer"]

    def visit(self, path, **posted):
        headers = {
            "Cookie": f"sessionid={self.session}; csrftoken={_TOKEN}",
            "X-CSRFToken": _TOKEN,
            "Content-Type": "application/x-www-form-urlencoded",
        }
        with closing(HTTPConnection(self.address, timeout=PATIENCE)) as connection:
            connection.request("POST" if posted else "GET", path, urlencode(posted), headers)
            response = connection.getresponse()
            return Reply(response.status, " ".join(unescape(strip_tags(response.read().decode())).split()))

    def file(self, filing):
        return self.visit(address("filings_filing_step", filing, "file"), on=ISSUED)

    def start_filing(self, filing):
        """The future reply."""
        browser = ThreadPoolExecutor(1)
        reply = browser.submit(self.file, filing)
        browser.shutdown(wait=False)
        return reply

    def outcome(self, label, key):
        """A job's state and attempts, once it has finished."""
        finished = {"pk": key, "finished_at__isnull": False}
        return wait_for(lambda: self.ask("rows", label, finished, "state", "attempts"), f"{label} {key} to finish")[0]

    def settle(self):
        """Wait until no job is left, so that a trap catches the one that it is meant for."""
        labels, left = ("integrity.CheckRun", "filings.FilingCheck"), {"finished_at": None}
        wait_for(lambda: not any(self.ask("rows", label, left, "pk") for label in labels), "the checks to finish")

    def assert_sound(self):
        """The sweep clears away whatever file was left over, and none that the record needs."""
        self.ask("let_a_day_pass")
        wait_for(lambda: not self.ask("orphans"), "the sweep to remove the orphans")
        assert self.ask("verify_record") == []


@contextmanager
def watched(directory, **environment):
    site = Watched(directory, {"DJANGO_SETTINGS_MODULE": "tests.faults.settings", **environment})
    command = [*MANAGE, "shell", "--verbosity=0", "--command", "from tests.faults.clerk import serve; serve()"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    try:
        site.start()
        with subprocess.Popen(command, env=site.environment | {"NEVER_TRAPPED": "1"}, **pipes) as site.clerk:
            try:
                site.session = site.ask("session")
                yield site
            finally:
                site.clerk.kill()
    finally:
        site.process.stop()
