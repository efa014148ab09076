from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.core.files.base import ContentFile
from django.db import connection

from apps.accounts.models import Carrier
from apps.intake.models import Proofreading, Upload
from apps.intake.reading import MAX_BYTES
from apps.intake.services import confirm_review, import_file, load_samples, storing, submit_upload
from apps.intake.tasks import import_upload
from apps.looseleaf.refusal import Refused
from apps.tariffs.models import SheetRevision, Tariff
from apps.tariffs.services import archive_samples
from tests.builders import anonymous_file, sample

pytestmark = pytest.mark.usefixtures("stored_files", "sent")

IDAHO = sample("id").read_bytes()


@pytest.fixture
def upload(paralegal):
    """Submits a file, does the worker's part, and confirms what was read."""

    def run(data, **choices):
        key = submit_upload(ContentFile(data, "Price List.txt"), by=paralegal, **choices).pk
        import_upload(key)
        for review in Proofreading.objects.filter(upload=key):
            confirm_review(review, by=paralegal)
        return Upload.objects.get(pk=key)

    return run


def test_an_upload_waits_for_the_worker(paralegal, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        queued = submit_upload(ContentFile(IDAHO, "list.txt"), by=paralegal)
    assert (queued.state, sent) == ("queued", [(queued.task_name, queued.pk)])
    assert not Tariff.objects.exists()


def test_it_is_read_once_and_is_the_record_only_when_confirmed(
    paralegal, stored_files, django_capture_on_commit_callbacks
):
    key = submit_upload(ContentFile(IDAHO, "Price List.txt"), by=paralegal).pk
    import_upload(key)
    import_upload(key)
    assert (Tariff.objects.count(), Carrier.objects.count()) == (0, 0)
    with django_capture_on_commit_callbacks(execute=True):
        tariff = confirm_review(review := Proofreading.objects.get(), by=paralegal)
    assert (tariff.uploads.get().name, tariff.check_runs.get().trigger) == ("Price List.txt", "import")
    assert [path.read_bytes() for path in stored_files()] == [IDAHO]
    assert {row.history_user for row in SheetRevision.history.all()} == {paralegal}
    with pytest.raises(Refused, match="This review is over"):
        confirm_review(review, by=paralegal)


@pytest.mark.parametrize(
    ("data", "choices", "cause"),
    [
        (b"", {}, "empty"),
        (anonymous_file(), {"carrier": "Example"}, "which commission"),
        (anonymous_file(), {"commission": "RI"}, "carrier's name"),
    ],
)
def test_a_refused_import_leaves_no_trace(paralegal, stored_files, data, choices, cause):
    with pytest.raises(Refused, match=cause):
        import_file(data, "list.txt", by=paralegal, **choices)
    assert (Upload.objects.count(), Tariff.objects.count(), Carrier.objects.count(), stored_files()) == (0, 0, 0, [])


def test_a_refused_upload_leaves_only_its_reason(upload, stored_files):
    refused = upload(b"%PDF-1.7 and no more")
    assert (refused.state, refused.file.name, stored_files()) == ("refused", "", [])
    assert "PDF" in refused.error


def test_what_the_file_does_not_say_can_be_given(upload):
    tariff = upload(anonymous_file(), commission="mo", carrier="Example Telephone").tariff
    assert (tariff.commission.code, tariff.carrier.name) == ("MO", "Example Telephone")


def test_an_oversize_file_is_refused_at_once(paralegal, stored_files):
    with pytest.raises(Refused, match="larger than the limit"):
        submit_upload(ContentFile(bytes(MAX_BYTES + 1), "big.txt"), by=paralegal)
    assert (Upload.objects.count(), stored_files()) == (0, [])


def test_a_crash_while_storing_leaves_no_half_tariff(upload, monkeypatch):
    monkeypatch.setattr(storing, "note_sources", lambda pages: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        upload(IDAHO)
    assert Proofreading.objects.exists()
    assert (Tariff.objects.count(), SheetRevision.objects.count(), Carrier.objects.count()) == (0, 0, 0)


@pytest.mark.parametrize("copy", [IDAHO, IDAHO.decode().encode("utf-16"), IDAHO.replace(b"\n", b"\r\n")], ids=range(3))
def test_the_same_text_again_gives_the_same_tariff(upload, stored_files, copy):
    first, second = upload(IDAHO), upload(copy)
    assert (second.state, second.duplicate, second.tariff) == ("done", True, first.tariff)
    assert "already on record" in second.notes[0]
    assert (Tariff.objects.count(), len(stored_files())) == (1, 1)


def test_one_changed_rate_makes_another_tariff_of_the_same_carrier(upload):
    first, second = upload(IDAHO).tariff, upload(IDAHO.replace(b"$20.00", b"$25.00")).tariff
    assert first != second
    assert first.carrier == second.carrier


def test_the_same_file_from_several_people_at_once_is_one_tariff(transactional_db, paralegal, stored_files):
    together = Barrier(4)

    def bring_in(_):
        together.wait()
        try:
            return import_file(IDAHO, "list.txt", by=paralegal)
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as people:
        uploads = list(people.map(bring_in, range(4)))
    tariff = Tariff.objects.get()
    assert sorted((upload.duplicate, upload.tariff.pk) for upload in uploads) == [
        (duplicate, tariff.pk) for duplicate in (False, True, True, True)
    ]
    assert (tariff.check_runs.get().status, len(stored_files())) == ("done", 1)


def test_samples_are_loaded_once_and_stay_archived(paralegal):
    samples = load_samples(by=paralegal)
    assert sorted(tariff.commission.code for tariff in samples) == ["FL", "ID", "MO", "RI"]
    assert archive_samples(by=paralegal) == 4
    assert (load_samples(by=paralegal), Upload.objects.count()) == ([], 4)
    assert "among the archived" in import_file(IDAHO, "list.txt", by=paralegal).notes[0]
