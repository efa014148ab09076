import pytest
from django.core.management import call_command
from django.test import Client

from apps.accounts.eventlog import events
from apps.accounts.models import Event, EventKind
from apps.audit.access import events_for
from apps.commissions.models import NoticeRule
from apps.commissions.services import save_notice_rule
from apps.filings import services as filings
from apps.intake.services import import_file
from apps.integrity.services import waive
from apps.looseleaf.refusal import Refused
from apps.tariffs import services as tariffs
from tests.builders import sample
from tests.filings.office import day
from tests.support.screens import address, link, words


def story(rows):
    return [(event.username, event.kind, event.summary) for event in rows]


def test_a_filing_tells_who_did_what_and_why(office):
    filing = office.file(office.draft("5", "Company", "Carrier"))
    office.then(filing, "suspend", on=day(5), until=day(90), docket="4321", reason="Under study")
    rows = Event.objects.filter(filing_id=filing.pk)
    assert story(rows) == [
        ("paralegal", "draft", "Opened the filing “A change”"),
        ("paralegal", "draft", "Edited Page 5"),
        ("paralegal", "review", "Sent the filing for review"),
        ("reviewer", "approval", "Approved the filing"),
        ("paralegal", "filing", "Recorded it as filed on March 1, 2100, to take effect on April 15, 2100"),
        ("paralegal", "outcome", "Recorded its suspension from March 6, 2100 until May 30, 2100, under docket 4321"),
    ]
    assert rows.last().reason == "Under study"
    assert {seal.kind for seal in rows.get(kind="filing").seals.all()} == {
        "step",
        "filing",
        "issuance",
        "package",
        "revision",
    }
    assert {seal.sheet for seal in rows.get(kind="approval").seals.filter(kind="text")} == {"1", "2", "5"}


def test_waivers_rules_and_commands_are_logged_with_their_user(office_for, reviewer, tmp_path):
    tariff = office_for(sample("fl")).tariff
    waive(tariff.findings.first(), "Known to staff", by=reviewer)
    assert Event.objects.get(kind="waiver").reason == "Known to staff"
    rule = NoticeRule.objects.filter(days=30).first()
    rule.days = 31
    save_notice_rule(rule, by=reviewer)
    assert Event.objects.get(kind="rule").summary.endswith("days from “30” to “31”")
    call_command("export_tariff", tariff.slug, output=tmp_path / "a.json", user="reviewer")
    call_command("export_tariff", tariff.slug, output=tmp_path / "a.json")
    assert [event.username for event in Event.objects.filter(kind="export")] == ["reviewer", "(system)"]


def test_what_is_undone_leaves_no_event_and_no_gap(paralegal):
    with events.atomic():
        events.log(EventKind.EDIT, "First", by=paralegal)
        with pytest.raises(Refused), events.atomic():  # noqa: PT012
            events.log(EventKind.EDIT, "Undone", by=paralegal)
            raise Refused("No.")
        events.log(EventKind.EDIT, "Second", by=paralegal)
    assert list(Event.objects.values_list("number", "summary")) == [(1, "First"), (2, "Second")]
    for change in (Event.objects.first().save, Event.objects.all().delete, lambda: Event.objects.update(reason="")):
        with pytest.raises(Refused):
            change()


def test_an_auditor_sees_the_drafting_once_it_is_filed(office, person):
    auditor, filing = person("auditor", office.tariff.carrier), office.draft("5", "Company", "Carrier")
    office.draft("6", "Company", "Carrier")
    assert not events_for(auditor).exclude(filing_id=None).exists()
    office.file(filing)
    assert set(events_for(auditor).exclude(filing_id=None).values_list("filing_id", flat=True)) == {filing.pk}
    client = Client()
    client.force_login(auditor)
    sheet = client.get(address("tariffs_tariff_sheet", office.key, "5"))
    timeline = words(client.get(address("accounts_event_of_sheet", office.key, "5")))
    assert address("accounts_event_of_sheet", office.key, "5") in sheet.text
    told = ["Imported", "Edited Page 5", "reviewer Approval Approved the filing", "to take effect on April 15, 2100"]
    assert [timeline.index(part) for part in told] == sorted(timeline.index(part) for part in told)
    assert "Approved" not in words(client.get(address("accounts_event_of_sheet", office.key, "6")))
    page = client.get(address("filings_filing_page", filing.pk))
    assert "Opened the filing" in words(client.get(link(page, "Timeline")))


def test_services_hold_each_person_to_their_own_carriers(office_for, record, person):
    tariff, other = office_for(sample("fl")).tariff, record().carrier
    for user in (person("auditor", tariff.carrier), person("preparer", other), person("administrator", other)):
        for attempt in (
            lambda by: tariffs.archive(tariff, by=by),
            lambda by: tariffs.save_legend(tariff, {}, by=by),
            lambda by: tariffs.cancel_tariff(tariff, on=day(0), docket="1", by=by),
            lambda by: waive(tariff.findings.first(), "Because", by=by),
            lambda by: filings.open_filing(tariff, by=by, title="A change"),
            lambda by: import_file(sample("fl").read_bytes(), "again.txt", by=by),
            lambda by: import_file(sample("ri").read_bytes(), "ri.txt", by=by, carrier=tariff.carrier),
            lambda by: save_notice_rule(NoticeRule.objects.first(), by=by),
        ):
            with pytest.raises(Refused, match=r"Only a|your carriers|only an administrator"):
                attempt(user)


WRITERS = """
from concurrent.futures import ThreadPoolExecutor
from django.db import connection
from apps.audit.verification import verify
from apps.tariffs.services import archive, restore

user, tariffs = User.objects.get(username="admin"), list(Tariff.objects.all())

def work(tariff):
    try:
        if tariff is None:
            return [problem for _ in range(5) for problem in verify().problems]
        for _ in range(15):
            archive(tariff, by=user)
            restore(tariff, by=user)
        return []
    finally:
        connection.close()

before = Event.objects.count()
with ThreadPoolExecutor(5) as pool:
    print(sum(pool.map(work, [None, *tariffs]), []), Event.objects.count() - before)
"""


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_the_chain_stays_single_and_verifies_while_people_write(request, start_site, database):
    environment = {"DATABASE_URL": request.getfixturevalue("postgres_url")} if database == "postgresql" else {}
    site = start_site("--samples", **environment)
    assert site.shell(WRITERS) == "[] 120"
    assert "The record is intact" in site.manage("verify_record").stdout
