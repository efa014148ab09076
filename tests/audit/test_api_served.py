"""The export as outsiders meet it, on our own server on loopback."""

import json
import os
import re
import subprocess
import sys
from zipfile import ZipFile

import pytest
from django.core.management import call_command
from django.db import connection

from apps.intake.services import import_file
from apps.integrity.services import waive
from tests.audit.api import API, Reader, excel_rows, reword
from tests.builders import sample
from tests.filings.office import day
from tests.support.browser import expect
from tests.support.processes import program
from tests.support.shared import ROOT

CHECKS = [
    *("not_a_server_error", "status_code_conformance", "content_type_conformance"),
    *("response_headers_conformance", "response_schema_conformance"),
]


@pytest.fixture
def filing(live_server, office, sent):
    return office.file(reword(office))


@pytest.mark.full
def test_the_schema_is_made_without_a_warning(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert "/api/v1/tariffs/{slug}/changes/" in (tmp_path / "schema.yaml").read_text()


@pytest.mark.full
def test_schemathesis_finds_no_crash_and_no_reply_outside_the_schema(live_server, filing, office, paralegal, tmp_path):
    office.then(filing, "suspend", on=day(50), until=day(60))
    reword(office, 70)
    faulty = import_file(sample("mo").read_bytes(), "mo.txt", by=paralegal).tariff
    waive(faulty.findings.first(), "Accepted as filed.", by=paralegal)
    # Left to chance, it would hardly ever name a row that exists.
    (tmp_path / "schemathesis.toml").write_text(
        f'[parameters]\n"path.slug" = "{office.tariff.slug}"\n"path.id" = {filing.pk}\n'
        '[phases.coverage]\nunexpected-methods = []\ngeneration.mode = "positive"\n'
        '[[operations]]\ninclude-operation-id = ["Changes"]\n'
        f'parameters = {{ "query.from" = "1990-01-01", "query.to" = "{day(99)}" }}\n'
    )
    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{live_server.url}{API}schema/", "--no-color"]
    command += ["--header", f"Authorization: Bearer {Reader(paralegal).secret}", "--checks", ",".join(CHECKS)]
    command += ["--phases", "coverage,fuzzing", "--max-examples", "10", "--generation-deterministic"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=600)
    print(done.stdout, done.stderr)
    assert done.returncode == 0
    assert int(re.search(r"(\d+) generated", done.stdout)[1]) > 200


@pytest.mark.full
def test_the_examples_for_auditors_run_as_written(live_server, filing, office, person, tmp_path):
    examples = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/auditors.md").read_text(), re.DOTALL)
    secret = Reader(person("auditor", office.tariff.carrier)).secret
    values = {"API": f"{live_server.url}/api/v1", "TOKEN": secret, "FROM": str(day(0)), "TO": str(day(99))}
    command = [program("bash"), "-euo", "pipefail", "-c", "".join(examples)]

    def run():
        environment = {"PATH": os.environ["PATH"], **values}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=300)
        assert done.returncode == 0, done.stderr
        return done.stdout

    printed = run()
    for answer in ("+Bills are sent on day 45.", "prepared by paralegal", "approve by reviewer", "package.zip: OK"):
        assert answer in printed
    assert "ALTERED" not in printed
    assert len(excel_rows((tmp_path / "edition.xlsx").read_bytes())) == office.tariff.sheets.count()
    assert "summary.pdf" in " ".join(ZipFile(tmp_path / "evidence.zip").namelist())
    assert json.loads((tmp_path / "disagreements.json").read_text()) == []
    assert json.loads((tmp_path / "later.json").read_text())["results"] == []
    with connection.cursor() as cursor:
        cursor.execute("UPDATE accounts_event SET username = 'another' WHERE kind = 'approval'")
    command[-1] = "".join(example for example in examples if "evidence" not in example)
    assert run().count("ALTERED") == 1


@pytest.mark.full
def test_the_swagger_page_works_with_nothing_from_outside(site, page):
    secret = site.manage("issue_token", site.admin[0]).stdout.splitlines()[-1]
    outside, complaints = [], []
    page.route(
        lambda url: not url.startswith(site.url), lambda route: (outside.append(route.request.url), route.abort())
    )
    page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
    page.goto(f"{site.url}{API}docs/")
    page.get_by_role("button", name="Authorize", exact=True).click()
    page.locator("#auth-bearer-value").fill(secret)
    page.locator(".auth-container", has=page.locator("#auth-bearer-value")).get_by_text("Authorize", exact=True).click()
    page.get_by_text("Close", exact=True).first.click()
    page.locator("#operations-commissions-Commissions .opblock-summary-control").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("Rhode Island")
    assert (outside, complaints) == ([], [])
