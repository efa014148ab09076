import os

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from apps.accounts.tasks import sweep_jobs
from apps.filings.models import Package


def test_a_package_and_its_directory_are_flushed_before_its_row_is_written(office, monkeypatch):
    filing, flushed, fsync = office.approve(office.draft("5", "Company", "Carrier")), {}, os.fsync

    def note(descriptor):
        fsync(descriptor)
        flushed[os.fstat(descriptor).st_ino] = os.fstat(descriptor).st_size, Package.objects.exists()

    monkeypatch.setattr(os, "fsync", note)
    office.then(filing, "file", on=filing.issued)
    store = default_storage.base_location
    for path in (store / Package.objects.get().file.name, store / "packages", store):
        assert flushed[path.stat().st_ino] == (path.stat().st_size, False)


def test_only_an_old_file_that_never_had_a_row_is_removed(office, stored_files, sent):
    def a_day_later():
        for note in default_storage.notes.iterdir():
            os.utime(note, (0, 0))
        sweep_jobs()
        return set(stored_files())

    sources = set(stored_files())
    default_storage.save("packages/orphan.zip", ContentFile(b"left over"))
    sweep_jobs()
    assert default_storage.exists("packages/orphan.zip")
    assert a_day_later() == sources != set()
    office.tariff.uploads.update(file="")  # as if the site were started on some other database
    assert a_day_later() == sources
