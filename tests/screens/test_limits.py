"""Large but honest input works, and what is past a limit is told which."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.accounts.models import Carrier, Role
from apps.intake.models import Upload
from tests.support.forms import form_on
from tests.support.screens import address, words

pytestmark = pytest.mark.django_db


def files(count):
    return {"file": [SimpleUploadedFile(f"{number}.txt", b"Original Page %d" % number) for number in range(count)]}


def test_the_roles_of_someone_with_hundreds_of_carriers_are_saved(signed_in, person):
    carriers = Carrier.objects.bulk_create(Carrier(name=f"Carrier {number}") for number in range(260))
    clerk = person("auditor", *carriers)
    boxes = [f"{carrier.pk}:{role}" for carrier in carriers for role in Role]
    assert form_on(signed_in, address("accounts_person_change", clerk.pk)).send(roles=boxes).status_code == 302
    assert clerk.grants.count() == len(boxes)


def test_over_a_hundred_files_are_taken(signed_in, stored_files):
    assert signed_in.post(address("intake_upload_add"), files(101)).status_code == 302
    assert Upload.objects.count() == 101


@pytest.mark.parametrize(
    ("data", "limit"),
    [
        (lambda: files(201), "200 files"),
        (lambda: {"roles": ["1"] * 20_001}, "20,000 answers"),
        (lambda: {"text": "a" * 3_000_000}, "2.5 MB"),
    ],
)
def test_a_form_past_a_limit_is_told_which(signed_in, data, limit):
    reply = signed_in.post(address("intake_upload_add"), data())
    assert (reply.status_code, f"at most {limit}" in reply.text, "Nothing was saved" in reply.text) == (400, True, True)


def test_a_very_long_name_is_refused_on_its_form(signed_in):
    reply = form_on(signed_in, address("accounts_carrier_add")).send(name="".join(map(str, range(2600))))
    assert "at most 500 characters" in words(reply)


def test_a_very_long_key_is_not_found(signed_in, record):
    key, long = Carrier.objects.create(name="Eelgrass").pk, "9" * 5000
    for path in (f"{key}/history/{long}/", f"{long}/history/", f"{long}/history/1/", f"{long}/change/"):
        assert signed_in.get(f"/admin/accounts/carrier/{path}").status_code == 404
