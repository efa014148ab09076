"""Several processes share a database, a broker and a file store, and a long import holds up no check."""

import json
import os
import signal
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import psycopg
import pytest

from tariffsite import celery_app
from tariffsite.settings import queues
from tests.builders import sample
from tests.support.browser import expect
from tests.support.processes import Process, wait_for
from tests.support.sites import DUTIES, Site

# The upload's file is swapped for a pipe, so its worker waits until the pipe is written to.
CHECK_DURING_AN_IMPORT = """
import os, time
from pathlib import Path
from django.core.files.base import ContentFile
from django.db import transaction
from apps.audit.services import request_package
from apps.filings.services import open_filing, revise_sheet, working_text
from apps.intake.services import submit_upload
from apps.integrity.services import request_check

def until(job, state):
    deadline = time.monotonic() + 90
    while job.state != state:
        assert not job.finished and time.monotonic() < deadline, (job, job.state, job.error)
        time.sleep(0.1)
        job.refresh_from_db()

admin, data = User.objects.get(username="admin"), Path({file!r}).read_bytes()
with transaction.atomic():
    upload = submit_upload(ContentFile(data, "slow.txt"), by=admin)
    os.unlink(upload.file.path)
    os.mkfifo(upload.file.path)
until(upload, "running")
until(request_check(Tariff.objects.first(), by=admin), "done")
filing = open_filing(Tariff.objects.first(), by=admin, title="A new rate")
revise_sheet(filing, "10", working_text(filing, "10").replace("$20.00", "$25.00"), by=admin)
until(request_package(filing, by=admin), "done")
upload.refresh_from_db()
print(upload.state)
Path(upload.file.path).write_bytes(data)
until(upload, "done")
"""
ADD_ADMIN = "User.objects.create_superuser('admin', password='loose leaves bound')"


@pytest.fixture
def office(tmp_path, postgres_url, redis_server):
    """A migrated installation. `office.part(...)` starts `serve --only ...` on it."""
    settings = {"DATABASE_URL": postgres_url, "REDIS_URL": redis_server.url, "TARIFFSITE_LOG_LEVEL": "info"}
    office, parts = Site(tmp_path, settings), []
    office.manage("migrate")

    def part(*options):
        (directory := tmp_path / f"part-{len(parts)}").mkdir()
        parts.append(site := Site(directory, office.environment))
        if options[0] == "web":
            site.start("--only", *options)
        else:
            site.process = Process(
                [*site.command, "serve", "--only", *options], directory / "log", env=site.environment
            )
        return site

    office.part = part
    yield office
    for site in parts:
        site.process.popen.terminate()
    for site in parts:
        site.process.stop()
        print(site.process.output)


def down(web):
    return {part for part, state in web.health()[1].items() if state != "ok"}


def log_of(site):
    """All that it wrote but the few sentences of `serve` itself, each of which must be JSON."""
    sentences = ("Starting, with data", "Running the", "tariffsite is running", "Stopped.")
    return [json.loads(line) for line in site.process.output.split("\n")[:-1] if not line.startswith(sentences)]


@contextmanager
def frozen(pid):
    os.kill(pid, signal.SIGSTOP)
    try:
        yield
    finally:
        os.kill(pid, signal.SIGCONT)


@pytest.mark.full
def test_each_routed_task_exists():
    celery_app.loader.import_default_modules()
    assert set(queues.ROUTES) <= set(celery_app.tasks)


@pytest.mark.full
def test_a_check_and_a_package_pass_a_held_import_on_the_embedded_broker(site):
    site.manage("import_tariff", sample("ri"))
    assert site.shell(CHECK_DURING_AN_IMPORT.format(file=str(sample("id")))) == "running"


@pytest.mark.full
def test_an_office_of_several_processes(office, page, redis_server, postgres_cluster, postgres_url):
    office.shell(ADD_ADMIN)
    first, second = office.part("web"), office.part("web", "--bind", "127.0.0.1")
    wait_for(lambda: down(first) == {"worker", "checks_worker", "documents_worker", "scheduler"}, "a lone web server")
    checker, reader = office.part("worker", "--queue", "checks"), office.part("worker", "--queue", "documents")
    office.part("scheduler")
    wait_for(lambda: all(map(office.heartbeats, DUTIES)) and not down(second), "every part")

    # A session begun on one web server, and a file sent to it, are there on the other.
    page.goto(first.url)
    page.get_by_label("Username").fill("admin")
    page.get_by_label("Password").fill("loose leaves bound")
    page.get_by_label("Password").press("Enter")
    page.get_by_role("link", name="Upload a tariff").click()
    page.get_by_label("Tariff file").set_input_files(str(sample("ri")))
    page.get_by_role("button", name="Upload").click()
    expect(page.get_by_role("button", name="Put it on record")).to_be_visible()
    page.goto(page.url.replace(first.url, second.url))
    page.get_by_role("button", name="Put it on record").click()
    expect(page.locator("#live")).to_contain_text("Checked 12 sheets")
    assert page.request.get(f"{second.url}/admin/intake/upload/1/file/").body() == sample("ri").read_bytes()
    page.goto("about:blank")

    assert office.shell(CHECK_DURING_AN_IMPORT.format(file=str(sample("id")))) == "running"

    def jobs(site):
        return {(line["job"].split()[0], line.get("user")) for line in log_of(site) if "job" in line}

    assert jobs(reader) == {("intake.Upload", "admin")}
    assert ("integrity.CheckRun", "admin") in jobs(checker)
    assert any(line.get("user") == "admin" and line["request_id"] for line in log_of(second))
    names = {
        line["message"] for site in (checker, reader) for line in log_of(site) if line["message"].endswith("ready.")
    }
    assert len(names) == 2

    # A worker that lives but cannot reach the broker is not counted.
    with frozen(redis_server.popen.pid):
        checker.wait_for_output("cut off from the broker")
        (beat,) = office.heartbeats("checks")
        os.utime(beat, (1, 1))
        alive = beat.with_name(beat.name.replace("checks", "alive", 1))
        before = alive.stat().st_mtime
        wait_for(lambda: alive.stat().st_mtime > before, "another heartbeat")
        assert {"broker", "checks_worker", "worker"} <= down(first)
    wait_for(lambda: not down(first), "every part, with Redis back")

    with psycopg.connect(f"{postgres_cluster}/postgres", autocommit=True) as connection:
        with frozen(psutil.Process(connection.info.backend_pid).ppid()):
            assert "database" in down(first)
        wait_for(lambda: not down(first), "every part, with PostgreSQL back")
        connection.execute(f"DROP DATABASE {Path(urlsplit(postgres_url).path).name} WITH (FORCE)")
    wait_for(lambda: down(first) == {"database", "migrations"}, "the database alone to be down")
