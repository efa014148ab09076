"""With real servers that stop and freeze, /healthz is tested in test_parts.py."""

import os
import threading

import pytest
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from tariffsite.health import heartbeat, views
from tests.support.processes import PATIENCE
from tests.support.sites import DUTIES


@pytest.fixture
def down(client, db, settings, tmp_path):
    """`down()`: the parts reported as down, on a site where every duty has a fresh heartbeat."""
    settings.DATA_DIR, settings.MEDIA_ROOT = tmp_path, tmp_path / "files"
    (tmp_path / "workers").mkdir()
    for duty in DUTIES:
        (tmp_path / "workers" / f"{duty}@office").touch()

    def ask():
        response = client.get("/healthz")
        parts = {part for part, state in response.json().items() if state != "ok"}
        assert response.status_code == (503 if parts else 200)
        return parts

    return ask


@pytest.fixture(autouse=True)
def _patient(monkeypatch):
    monkeypatch.setattr(views, "PROBE_TIMEOUT", PATIENCE)
    monkeypatch.setattr(heartbeat, "SILENT_AFTER", PATIENCE)


@pytest.mark.parametrize(
    ("duty", "parts"),
    [
        ("checks", {"worker", "checks_worker"}),
        ("documents", {"worker", "documents_worker"}),
        ("scheduler", {"scheduler"}),
    ],
)
def test_a_process_that_is_silent_or_absent_is_down(down, tmp_path, duty, parts):
    assert down() == set()
    beat = tmp_path / "workers" / f"{duty}@office"
    long_ago = beat.stat().st_mtime - heartbeat.SILENT_AFTER - 1
    os.utime(beat, (long_ago, long_ago))
    assert down() == parts
    beat.unlink()
    assert down() == parts


def test_a_file_store_that_takes_no_file_is_down(down, settings, caplog):
    settings.MEDIA_ROOT.write_text("Not a directory")
    assert down() == {"files"}
    assert f"{settings.MEDIA_ROOT} cannot be written to" in caplog.text


def test_an_unapplied_migration_is_reported(transactional_db, down, caplog):
    recorder = MigrationRecorder(connection)
    recorder.record_unapplied("sessions", "0001_initial")
    try:
        assert down() == {"migrations"}
    finally:
        recorder.record_applied("sessions", "0001_initial")
    assert "sessions.0001_initial" in caplog.text


def test_a_frozen_part_is_asked_once_and_not_waited_for(down, monkeypatch):
    thawed, askers = threading.Event(), []

    def frozen():
        askers.append(threading.current_thread())
        return thawed.wait(PATIENCE)

    monkeypatch.setattr(views, "PARTS", {"database": frozen})
    monkeypatch.setattr(views, "WORKERS", {})
    monkeypatch.setattr(views, "PROBE_TIMEOUT", 0.05)
    assert [down(), down(), down()] == [{"database"}] * 3
    thawed.set()
    views._asked["database"][0].result(PATIENCE)
    assert len(askers) == 1
