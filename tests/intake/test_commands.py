import json
import os
import pty
import subprocess
from contextlib import suppress
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from apps.intake import isolation
from apps.intake.management.commands import check_tariff
from apps.tariffs.models import Tariff
from tests.builders import anonymous_file, sample
from tests.intake import mishaps
from tests.intake.reading.other_files import as_pdf, specimen
from tests.support.sites import MANAGE, Site


def check(*args, **environment):
    command = [*MANAGE, "check_tariff", *map(str, args)]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


def test_check_needs_no_data_directory_or_database(tmp_path):
    (tmp_path / "a file").touch()
    for place in (tmp_path / "absent", tmp_path / "a file" / "data"):
        done = check(sample("ri"), TARIFFSITE_DATA_DIR=str(place), DATABASE_URL="none")
        assert (done.returncode, done.stderr) == (0, "")
        assert " ".join(done.stdout.split()).endswith("gave no findings, but 1 thing could not be checked.")
        assert not place.exists()


def test_check_names_each_place_and_exits_1_on_errors():
    done = check(sample("id"))
    assert done.returncode == 1
    assert "Second Revised Sheet No. 1: Wrong revision on the check sheet [check-sheet-revision]" in " ".join(
        done.stdout.split()
    )
    assert "First Revised Sheet No. 6: Broken reference [reference-missing]" in done.stdout
    assert done.stdout.endswith("Found 2 errors, 1 warning and no notes. 1 thing could not be checked.\n")
    assert max(map(len, done.stdout.splitlines())) < 80


def test_check_goes_on_without_carrier_or_commission(tmp_path):
    (path := tmp_path / "list.txt").write_bytes(anonymous_file())
    assert json.loads(check(path, "--format", "json").stdout)["commission"] is None
    assert json.loads(check(path, "--format", "json", "--commission", "mo").stdout)["commission"] == "MO"


@pytest.mark.parametrize(
    ("name", "cause"), [("absent.txt", "cannot be opened"), ("", "cannot be opened"), ("e", "empty")]
)
def test_check_exits_2_with_one_sentence_for_an_unreadable_file(tmp_path, name, cause):
    (tmp_path / "e").touch()
    done = check(tmp_path / name)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert cause in done.stderr


@pytest.mark.parametrize("form", ["text", "json"])
def test_a_crashed_rule_never_reads_as_a_pass(break_rule, form):
    break_rule("date-order")
    with pytest.raises(CommandError, match="incomplete") as stopped:
        call_command("check_tariff", sample("ri"), format=form, stdout=(out := StringIO()))
    assert stopped.value.returncode == 3
    assert "date-order" in out.getvalue()
    assert "Nothing wrong" not in out.getvalue()


def test_a_crashed_reader_never_reads_as_errors_found(monkeypatch):
    monkeypatch.setattr(check_tariff, "read_tariff", lambda *args, **options: 1 / 0)
    with pytest.raises(CommandError, match="software error") as stopped:
        call_command("check_tariff", sample("ri"))
    assert stopped.value.returncode == 3


def test_import_acts_as_the_user_named(paralegal, capsys):
    with pytest.raises(CommandError, match="no active user"):
        call_command("import_tariff", sample("id"), user="nobody")
    call_command("import_tariff", sample("id"), user="paralegal", slug="idaho")
    assert Tariff.objects.get(slug="idaho").history.get().history_user == paralegal
    assert "Found 2 errors" in capsys.readouterr().out


@pytest.mark.full
def test_from_an_empty_directory_a_file_is_imported_and_exported_as_it_was_checked(tmp_path):
    site = Site(tmp_path, {})
    site.manage("import_tariff", sample("id"), "--slug", "idaho")
    assert "already on record" in site.manage("import_tariff", sample("id")).stdout
    site.manage("export_tariff", "idaho", "--format", "json", "--output", tmp_path / "idaho.json")
    exported = json.loads((tmp_path / "idaho.json").read_text())
    checked = json.loads(check(sample("id"), "--format", "json").stdout)
    assert exported | {"as_of": None, "rates": checked["rates"]} == checked


@pytest.fixture
def pdf(tmp_path):
    (path := tmp_path / "tariff.txt").write_bytes(as_pdf(specimen()))  # its name is no guide
    return path


@pytest.mark.parametrize(("mishap", "status"), [(mishaps.crash, 2), (mishaps.blunder, 3)])
def test_a_bad_file_and_a_fault_in_the_child_exit_differently(monkeypatch, pdf, mishap, status):
    monkeypatch.setattr(
        isolation, "read_in_subprocess", lambda *args, **given: isolation.run_in_subprocess(mishap, isolation.READING)
    )
    with pytest.raises(CommandError) as stopped:
        call_command("check_tariff", pdf)
    assert stopped.value.returncode == status


@pytest.mark.full
def test_several_files_are_checked_under_headings_and_the_worst_status_wins(tmp_path):
    done = check(sample("id"), sample("ri"))
    assert done.returncode == 1
    for path in (sample("id"), sample("ri")):
        assert f"=\n{check(path).stdout}" in done.stdout.partition(f"{path}\n")[2]
    done = check(tmp_path / "absent", sample("id"))
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert done.stderr.startswith(f"{tmp_path / 'absent'}: ")
    assert "Not checked." in done.stdout
    assert "Found 2 errors" in done.stdout


@pytest.mark.full
def test_several_files_give_one_json_object_a_line(tmp_path, pdf):
    (empty := tmp_path / "empty").touch()
    first, second = map(json.loads, check(empty, pdf, "--format", "json").stdout.splitlines())
    assert first == {"file": str(empty), "error": "The file is empty."}
    assert second == {"file": str(pdf), **json.loads(check(pdf, "--format", "json").stdout)}


@pytest.mark.full
def test_several_files_are_imported_past_a_bad_one(db, tmp_path, capsys):
    with pytest.raises(CommandError, match="takes one file"):
        call_command("import_tariff", sample("id"), sample("ri"), slug="both")
    assert not Tariff.objects.exists()
    with pytest.raises(SystemExit, match="2"):
        call_command("import_tariff", sample("id"), tmp_path / "absent", sample("ri"))
    assert Tariff.objects.count() == 2
    assert "absent cannot be opened" in capsys.readouterr().err


@pytest.mark.full
@pytest.mark.parametrize("command", ["check_tariff", "import_tariff"])
def test_pages_are_counted_on_a_terminal_and_nowhere_else(tmp_path, pdf, command):
    run = [*MANAGE, command, pdf]
    environment = Site(tmp_path, {}).environment
    screen, terminal = pty.openpty()
    shown = b""
    with subprocess.Popen(run, env=environment, stdout=subprocess.DEVNULL, stderr=terminal), suppress(OSError):
        os.close(terminal)
        while piece := os.read(screen, 1024):
            shown += piece
    os.close(screen)
    counts = [f"Reading tariff.txt: page {page} of 10" for page in range(1, 11)]
    assert shown.decode().split("\r\x1b[K") == ["", "Reading tariff.txt", *counts, ""]
    assert subprocess.run(run, env=environment, capture_output=True).stderr == b""


def test_a_reader_that_stops_reading_is_no_fault():
    reading, writing = os.pipe()
    os.close(reading)
    command = [*MANAGE, "check_tariff", str(sample("ri")), "--format", "json"]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, text=True)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, "")
