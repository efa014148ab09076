"""What each role is offered, and that it goes by the carrier of the row. Leaks are the walk's concern."""

import pytest
from django.contrib.auth.models import Permission

from apps.accounts.models import Carrier, Grant
from apps.filings import services
from apps.filings.models import Attachment, Filing
from apps.intake.models import Upload
from apps.integrity.models import Finding
from tests.support.screens import address, client_for, link, words
from tests.support.world import SECRET

pytestmark = pytest.mark.django_db

OFFERS = {"Start a filing", "Check now", "Archive", "Edit details", "Upload a tariff", "People"}


@pytest.fixture
def other(world):
    return Carrier.objects.get(name="Other")


@pytest.mark.parametrize(
    ("role", "offered"),
    [
        ("preparer", OFFERS - {"People"}),
        ("reviewer", {"Check now"}),
        ("auditor", set()),
        ("administrator", OFFERS - {"Start a filing", "Check now"}),
    ],
)
def test_each_role_is_offered_its_own_work(world, role, offered):
    client = client_for(world.people[role])
    seen = words(client.get(address("index"))) + words(client.get(address("tariffs_tariff_page", world.tariff.pk)))
    assert {offer for offer in OFFERS if offer in seen} == offered


@pytest.mark.parametrize(
    ("name", "roles"),
    [
        ("tariffs_tariff_check", {"preparer", "reviewer"}),
        ("tariffs_tariff_change", {"preparer", "administrator"}),
        ("filings_filing_start", {"preparer"}),
        ("accounts_carrier_change", {"administrator"}),
        ("commissions_commission_change", {"superuser"}),
    ],
)
def test_who_may_post(world, name, roles):
    row = {"accounts": world.carrier, "commissions": world.tariff.commission}.get(name.split("_")[0], world.tariff)
    everyone = ["preparer", "reviewer", "auditor", "administrator", "superuser"]
    admitted = {who for who in everyone if client_for(world.people[who]).post(address(name, row.pk)).status_code < 400}
    assert admitted == roles | {"superuser"}


def test_a_role_for_one_carrier_lends_nothing_to_another(world, other):
    user = world.people["other preparer"]
    Grant.objects.create(user=user, carrier=world.carrier, role="auditor")
    client, own = client_for(user), other.tariffs.get()
    assert "Start a filing" in words(client.get(address("tariffs_tariff_page", own.pk)))
    assert "Start a filing" not in words(client.get(address("tariffs_tariff_page", world.tariff.pk)))
    assert client.post(address("tariffs_tariff_archive", world.tariff.pk)).status_code == 403
    assert client.get(address("filings_filing_page", world.drafts[0].pk)).status_code == 404
    for form in (address("tariffs_tariff_change", own.pk), address("filings_filing_new_tariff")):
        assert SECRET not in words(client.get(form))

    theirs = Finding.objects.filter(tariff=world.tariff).first()
    Finding.objects.filter(pk=theirs.pk).update(state="open")
    listed = words(client.get(address("integrity_finding_changelist")))
    assert SECRET in listed
    assert listed.count("Waive…") == own.findings.filter(state="open").count() > 0


def test_an_auditor_reads_a_filed_filing_but_not_the_talk_or_the_drafts(world):
    filing, client = world.rows[Filing][0], client_for(world.people["auditor"])
    services.comment(filing, "Between ourselves", by=world.people["reviewer"])
    page = client.get(address("filings_filing_page", filing.pk))
    assert "Approved" in words(page)
    assert "Between ourselves" not in words(page)
    assert client.get(link(page, "Download the package")).getvalue().startswith(b"PK")
    assert SECRET.encode() in client.get(link(page, world.rows[Attachment][0].name)).getvalue()

    tariff = address("tariffs_tariff_page", world.tariff.pk)
    assert "1 open" in words(client_for(world.people["reviewer"]).get(tariff))
    assert "1 open" not in words(client.get(tariff))
    assert SECRET.encode() in client.get(link(client.get(tariff), "Download the file")).getvalue()


def test_an_upload_that_waits_is_its_senders_alone(world):
    waiting = address("intake_upload_file", Upload.objects.get(tariff=None, purpose="tariff").pk)
    statuses = {who: client_for(world.people[who]).get(waiting).status_code for who in ("preparer", "administrator")}
    assert statuses == {"preparer": 200, "administrator": 404}


def test_a_list_cannot_be_filtered_by_what_lies_out_of_scope(world):
    asked = address("accounts_carrier_changelist", tariffs__id=world.drafts[1].pk)
    assert client_for(world.people["auditor"]).get(asked).status_code == 400


def test_model_permissions_have_no_say(world):
    world.people["no role"].user_permissions.set(Permission.objects.all())
    assert client_for(world.people["no role"]).get(address("tariffs_tariff_changelist")).status_code == 403
