import json
from zipfile import ZipFile

import pytest

from tariffsite.backups import back_up
from tariffsite.settings.environment import secret_key
from tests.released.make import HERE
from tests.support.sites import Site

pytestmark = pytest.mark.full

KEPT = next(HERE.glob("*/backup.zip"))
WHILE_PEOPLE_WORK = """
from threading import Event as Flag, Thread
from pathlib import Path
from django.db import connection
from apps.intake.services import import_file
from apps.intake.services.uploads import SAMPLES
from tariffsite.backups import back_up

done, user = Flag(), User.objects.get(username="admin")

def work():
    for n in range(1000):
        import_file((SAMPLES / "mo.txt").read_bytes().replace(b"$20", b"$3%d" % n), "mo.txt", by=user)
        if done.is_set():
            return connection.close()

(writer := Thread(target=work)).start()
while Tariff.objects.count() < 5:
    pass
try:
    before = Tariff.objects.count()
    print(back_up(Path({path!r})), Tariff.objects.count() > before)
finally:
    done.set()
    writer.join()
"""


@pytest.fixture
def place(request, tmp_path_factory):
    def new(database="sqlite"):
        environment = {"DATABASE_URL": request.getfixturevalue("postgres_url")} if database == "postgresql" else {}
        return Site(tmp_path_factory.mktemp("site"), environment)

    return new


@pytest.mark.parametrize(("source", "target"), [("sqlite", "postgresql"), ("postgresql", "sqlite")])
def test_a_backup_made_while_people_work_moves_to_the_other_database(place, tmp_path, source, target):
    old, new, file = place(source), place(target), tmp_path / "backup.zip"
    old.manage("restore", KEPT)
    assert old.shell(WHILE_PEOPLE_WORK.format(path=str(file))) == "[] True"
    assert "The record is intact" in new.manage("restore", file).stdout
    refused = new.manage("restore", KEPT, check=False)
    assert (refused.returncode, "--overwrite" in refused.stderr) == (2, True)
    assert "The record is intact" in new.manage("restore", KEPT, "--overwrite").stdout
    [saved] = new.data_dir.glob("before-restore-*.zip")
    tariffs = [json.loads(ZipFile(path).read("manifest.json"))["rows"]["tariffs_tariff"] for path in (saved, file)]
    assert tariffs[0] == tariffs[1] > 4


def test_a_bad_file_is_refused_before_anything_is_touched(place, tmp_path):
    site, data = place(), KEPT.read_bytes()
    with ZipFile(later := tmp_path / "later.zip", "w") as archive:
        archive.writestr("manifest.json", json.dumps({"format": 1, "migrations": [["tariffs", "9999_next"]]}))
    middle = len(data) // 3
    for content, cause in (
        (data[:middle], "cut short"),
        (data[:middle] + bytes(200) + data[middle + 200 :], "is damaged"),
        (later.read_bytes(), "a later version"),
    ):
        (tmp_path / "bad.zip").write_bytes(content)
        refused = site.manage("restore", tmp_path / "bad.zip", "--overwrite", check=False)
        assert (refused.returncode, cause in refused.stderr) == (2, True), refused.stderr
    assert "no record here" in site.manage("backup", tmp_path / "empty.zip", check=False).stderr
    assert not list(tmp_path.glob("*empty*"))


@pytest.mark.parametrize("damage", ["header", "middle", "cut short"])
def test_a_damaged_database_is_moved_aside(place, damage):
    site = place()
    site.manage("restore", KEPT)
    [file] = site.directory.rglob("tariffsite.sqlite3")
    data, half = file.read_bytes(), file.stat().st_size // 2
    damaged = {"header": b"?" * 99 + data[99:], "middle": data[:half] + b"?" * half, "cut short": data[:half]}[damage]
    file.write_bytes(damaged)
    refused = site.manage("restore", KEPT, check=False)
    assert (refused.returncode, "--overwrite" in refused.stderr, file.read_bytes() == damaged) == (2, True, True)
    told = site.manage("restore", KEPT, "--overwrite").stdout
    [aside] = (path for path in file.parent.glob("*.damaged-*") if str(path) + "." in told)
    assert aside.read_bytes() == damaged


@pytest.mark.django_db(transaction=True)
def test_no_hard_link_is_needed(tmp_path, monkeypatch):
    def refuse(*paths):
        raise PermissionError

    monkeypatch.setattr("os.link", refuse)
    assert secret_key(tmp_path) == secret_key(tmp_path) != ""
    back_up(tmp_path / "backup.zip")
    assert {path.name: path.stat().st_mode & 0o777 for path in tmp_path.iterdir()} == dict.fromkeys(
        ("secret_key", "backup.zip"), 0o600
    )
    assert ZipFile(tmp_path / "backup.zip").testzip() is None
