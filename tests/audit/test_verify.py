"""Tampering behind the application's back, as someone with the database's password would."""

import pytest
from django.core.files.base import ContentFile
from django.core.management import CommandError, call_command
from django.db import connection

from apps.accounts.eventlog import events
from apps.accounts.eventlog.hashing import chain_hash, digest_of
from apps.accounts.models import Event
from apps.audit.tasks import verify_record
from apps.audit.verification import verify
from apps.filings.models import Package
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import NumberSource
from apps.tariffs.models import SheetRevision
from apps.tariffs.services import cancel_tariff, confirm_sheet, confirm_tariff
from tests.builders import make_sheet
from tests.filings.office import day
from tests.support.screens import address, words


def sql(statement, *values):
    with connection.cursor() as cursor:
        cursor.execute(statement, values)
        assert cursor.rowcount


@pytest.fixture
def filed(office):
    filing = office.file(office.draft("5", "Company", "Carrier"))
    return office.then(filing, "suspend", on=day(5), attachments=[ContentFile(b"Order", name="order.pdf")])


FILED_PAGE = "(SELECT MAX(id) FROM tariffs_sheetrevision)"
TAMPERING = {
    "UPDATE tariffs_sheetrevision SET text = 'Free.' WHERE issuance_id IS NULL": "Title Page was altered",
    f"UPDATE tariffs_sheetrevision SET effective = '2001-01-01' WHERE id = {FILED_PAGE}": "Revised Page 5 was altered",
    "UPDATE tariffs_sheet SET number = '55' WHERE number = '5'": "Page 5 was altered",
    "UPDATE tariffs_checksheetentry SET listed_revision = 9 WHERE position = 3": "(check sheet) was altered",
    "DELETE FROM tariffs_checksheetentry WHERE position = 3": "(check sheet) was altered",
    f"DELETE FROM tariffs_sheetrevision WHERE id = {FILED_PAGE}": "Revised Page 5 was removed",
    "UPDATE tariffs_issuance SET effective = '2001-01-01'": "the entry “Filed on 2100-03-01” was altered",
    "DELETE FROM tariffs_outcome": "the outcome “Suspended on 2100-03-06” was removed",
    """INSERT INTO tariffs_outcome (issuance_id, kind, "on")
       SELECT id, 'rejected', '2100-04-01' FROM tariffs_issuance""": "No event accounts for outcome",
    "UPDATE filings_step SET by_id = (SELECT MIN(id) FROM auth_user) WHERE action = 'approve'": "the step “Approved on",
    "UPDATE filings_filing SET title = 'Another'": "the filing “A change” was altered",
    "DELETE FROM filings_package": ".zip” was removed",
    "UPDATE filings_attachment SET name = 'other.pdf'": "“order.pdf” was altered",
    "UPDATE accounts_event SET username = 'nobody' WHERE number = 3": "Event 3 was altered",
    "UPDATE accounts_seal SET sha256 = '' WHERE kind = 'text'": "was altered",
    "DELETE FROM accounts_event WHERE number = 1": "Event 1 was removed",
    "UPDATE accounts_chainhead SET number = number + 2": "were removed",
    "DELETE FROM accounts_chainhead": "not the last that this application wrote",
}


def test_each_kind_of_tampering_is_named(filed):
    assert verify().problems == []
    for statement, named in TAMPERING.items():
        before = connection.savepoint()
        sql(statement)
        assert named in " ".join(verify().problems), statement
        connection.savepoint_rollback(before)


def test_a_stored_file_that_is_changed_or_gone_is_named(filed, stored_files):
    files = stored_files()
    assert len(files) == 3
    for path in files:
        path.write_bytes(b"Other")
    assert [problem.endswith("was altered in the file store.") for problem in verify().problems] == [True] * 3
    Package.objects.get().file.storage.delete(Package.objects.get().file.name)
    assert any(problem.endswith(".zip” is missing from the file store.") for problem in verify().problems)


def test_only_a_kept_head_catches_a_log_that_was_rewritten_whole(filed, capsys):
    kept = events.chain_head().hash
    call_command("verify_record", head=kept)
    assert capsys.readouterr().out.splitlines()[-1] == kept
    sql("UPDATE accounts_event SET reason = 'Invented' WHERE number = 2")
    previous = "0" * 64
    for event in Event.objects.all():
        digest = digest_of(event.content())
        values = digest, previous, chain_hash(previous, digest), event.pk
        sql("UPDATE accounts_event SET digest = %s, previous = %s, hash = %s WHERE id = %s", *values)
        previous = values[2]
    sql("UPDATE accounts_chainhead SET hash = %s", previous)
    call_command("verify_record")
    with pytest.raises(CommandError) as failure:
        call_command("verify_record", head=kept)
    assert failure.value.returncode == 1
    assert f"No event has the hash {kept}" in capsys.readouterr().out


def test_a_correction_is_sealed_anew_but_never_covers_an_alteration(record, paralegal):
    tariff = record(*(make_sheet(number, number_source=NumberSource.INFERRED) for number in "12"))
    confirm_sheet(SheetRevision.objects.get(sheet__number="1"), by=paralegal, number="7")
    cancel_tariff(tariff, on=day(0), docket="4321", by=paralegal)
    assert verify().problems == []
    assert Event.objects.filter(summary="Corrected Original Page 1 to Original Page 7").exists()
    sql("UPDATE tariffs_sheetrevision SET text = 'Free.' WHERE number_source = 'inferred'")
    with pytest.raises(Refused, match="Original Page 2 was altered outside"):
        confirm_tariff(tariff, by=paralegal)


def test_the_nightly_result_is_shown_and_names_only_ones_own_carriers(record, person, client, settings):
    assert settings.CELERY_BEAT_SCHEDULE["verify-record"]["task"] == verify_record.name
    ours, _ = record(slug="ours"), record(slug="theirs", carrier="Other Company")
    client.force_login(person("auditor", ours.carrier))
    verify_record()
    assert "Intact" in words(client.get(address("accounts_event_changelist")))
    sql("UPDATE tariffs_sheetrevision SET text = 'Free.'")
    verify_record()
    shown = words(client.get(address("accounts_event_changelist")))
    assert "ours: Original Page 1 was altered." in shown
    assert "theirs" not in shown
