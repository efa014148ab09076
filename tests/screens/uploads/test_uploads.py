import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import TestCase

from apps.accounts.models import Carrier
from apps.intake.models import Upload
from apps.intake.services import run_upload
from apps.integrity.models import CheckRun
from apps.integrity.services import run_check
from apps.tariffs.models import Tariff
from tests.builders import sample
from tests.support.screens import address, link, words

pytestmark = pytest.mark.usefixtures("stored_files", "sent")


def send(client, data):
    return client.post(address("intake_upload_add"), {"file": SimpleUploadedFile("tariff.txt", data)})


def outcome(client, data):
    progress = send(client, data).url
    run_upload(Upload.objects.latest("pk"))
    reached = client.get(progress, follow=True)
    if form := reached.context.get("form"):
        with TestCase.captureOnCommitCallbacks(execute=True):
            client.post(reached.request["PATH_INFO"], form.initial)
        for run in CheckRun.objects.all():
            run_check(run)
    return client.get(progress)


def test_the_page_watches_an_upload_that_waits(signed_in):
    waiting = signed_in.get(send(signed_in, sample("id").read_bytes()).url)
    assert "Waiting to be read" in words(waiting)
    assert "data-poll" in waiting.text


def test_a_finished_upload_shows_its_findings_and_gives_the_file_back(signed_in):
    data = sample("id").read_bytes()
    done = outcome(signed_in, data)
    assert "Section 2.9 does not exist" in words(done)
    assert "data-poll" not in done.text
    assert signed_in.get(link(done, "Download the file")).getvalue() == data


def test_a_second_copy_leads_to_the_first(signed_in):
    outcome(signed_in, sample("ri").read_bytes())
    again = outcome(signed_in, sample("ri").read_bytes())
    assert "Already on record" in words(again)
    assert link(again, "Open the tariff") == address("tariffs_tariff_page", Tariff.objects.get().pk)


def test_a_refusal_names_its_cause_and_offers_another_try(signed_in):
    refused = outcome(signed_in, b"")
    assert "This file was not imported" in words(refused)
    assert "empty" in words(refused)
    assert link(refused, "Upload again") == address("intake_upload_add")


def test_the_form_asks_for_a_file(signed_in):
    assert "Choose the file that holds the tariff." in words(signed_in.post(address("intake_upload_add")))


def test_seeing_uploads_does_not_allow_one(client_of):
    assert send(client_of("reviewer", Carrier.objects.create(name="Acme")), b"Words").status_code == 403
    assert not Upload.objects.exists()


def test_several_files_are_each_read(signed_in):
    files = [SimpleUploadedFile(f"{state}.txt", sample(state).read_bytes()) for state in ("ri", "mo")]
    listing = signed_in.post(address("intake_upload_add"), {"file": [*files, SimpleUploadedFile("blank.txt", b"")]}).url
    for upload in Upload.objects.all():
        run_upload(upload)
    shown = words(signed_in.get(listing))
    assert (shown.count("Waiting for your review"), shown.count("The file is empty")) == (2, 1)
