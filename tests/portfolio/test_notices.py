from datetime import timedelta
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller
from django.utils import timezone

from apps.accounts.models import Carrier
from apps.accounts.services import system_user
from apps.filings import services
from apps.filings.models import Filing
from apps.integrity.services import check_now
from apps.portfolio.models import Notice
from apps.portfolio.notifications.audience import notices_for
from apps.portfolio.tasks import send_notices
from tests.builders import make_sheet
from tests.support.processes import free_port
from tests.support.screens import address, client_for, words


def told(user):
    send_notices()
    return [notice.subject for notice in notices_for(user).order_by("pk")]


@pytest.fixture
def staff(office, person):
    def hire(role):
        user = person(role, office.tariff.carrier)
        user.email = f"{user.username}@example.com"
        user.save()
        return user

    return hire


@pytest.fixture
def submitted(office):
    return office.then(office.draft("10", "$20.00", "$25.00"), "submit")


class Postbox:
    """A real mail server on loopback, not yet started."""

    def __init__(self):
        self.letters, self.refusals = [], {}
        self.server = Controller(self, hostname="127.0.0.1", port=free_port(), ready_timeout=60)

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        envelope.rcpt_tos.append(address)
        return self.refusals.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        self.letters.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"


@pytest.fixture
def postbox(settings):
    box = Postbox()
    settings.SENDS_MAIL, settings.SITE_URL = True, "https://tariffs.example.com"
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", box.server.port
    yield box
    if box.server.server:
        box.server.stop()


def test_a_review_goes_to_those_who_may_approve_it(office, staff, person, submitted):
    reviewer, editor = staff("reviewer"), staff("reviewer")
    submitted.editors.add(editor)
    person("reviewer", Carrier.objects.create(name="Other"))
    staff("auditor")
    assert told(reviewer) == told(reviewer) == ["Review wanted: A change"]
    assert [notice.user for notice in Notice.objects.all()] == [reviewer]
    services.advance(submitted, "approve", by=reviewer)
    assert told(reviewer) == []


def test_superusers_stand_in_for_a_carrier_with_no_reviewer(office, submitted):
    assert (told(office.reviewer), told(office.preparer)) == (["Review wanted: A change"], [])


def test_a_return_is_told_at_once_and_a_second_review_anew(office, submitted, django_capture_on_commit_callbacks, sent):
    send_notices()
    with django_capture_on_commit_callbacks(execute=True):
        services.advance(submitted, "return", by=office.reviewer, reason="Cite the order.")
    assert notices_for(office.preparer).get().detail == "Returned to draft by reviewer. Cite the order."
    assert not notices_for(office.reviewer)
    office.then(submitted, "submit")
    assert (told(office.reviewer), told(office.preparer)) == (["Review wanted: A change"], [])


def test_editing_ones_own_filing_out_of_review_is_no_news(office, submitted):
    assert office.change(submitted, "10", "$25.00", "$26.00").steps.last().action == "return"
    assert told(office.preparer) == []


def test_new_errors_are_told_once_and_not_to_whoever_ran_the_check(record, person):
    tariff = record(make_sheet("1", "1.1 Charges are in Section 9.1 of this tariff."))
    asker, colleague = person("preparer", tariff.carrier), person("preparer", tariff.carrier)
    check_now(tariff, by=asker)
    assert (told(asker), told(colleague)) == ([], ["A check found 1 new error"])
    check_now(tariff, by=system_user())
    assert (told(asker), len(told(colleague))) == ([], 1)
    tariff.findings.update(state="closed")
    assert told(colleague) == []
    check_now(tariff, by=system_user())
    assert told(asker) == told(colleague) == ["A check found 1 new error"]


def test_only_the_first_of_a_row_of_crashes_is_told(record, paralegal, break_rule):
    tariff, fix = record(), break_rule("date-order")
    for _ in range(2):
        check_now(tariff, by=system_user())
        assert told(paralegal) == ["A check crashed"]
    fix()
    check_now(tariff, by=system_user())
    assert told(paralegal) == []


def test_each_date_is_told_when_it_is_near(office, staff, monkeypatch):
    preparer, filing = staff("preparer"), office.draft("10", "$20.00", "$25.00")
    services.open_filing(office.tariff, by=preparer, title="With no date chosen")

    def on(day):
        monkeypatch.setattr(type(office.tariff.commission), "today", lambda self: day)
        return [subject.partition(",")[0] for subject in told(preparer)]

    assert on(filing.file_by - timedelta(8)) == []
    assert on(filing.file_by - timedelta(7)) == on(filing.file_by) == ["Last day to file"]
    office.file(filing)
    assert on(filing.effective - timedelta(8)) == []
    assert on(filing.effective - timedelta(7)) == ["Takes effect"]
    office.then(filing, "suspend", on=filing.effective - timedelta(7), until=filing.effective + timedelta(60))
    assert on(filing.effective - timedelta(6)) == []
    assert on(filing.effective + timedelta(55)) == ["Suspension ends"]
    assert Notice.objects.filter(user=preparer).count() == 3


def test_a_dismissed_notice_does_not_come_back(office, submitted):
    send_notices()
    client, dismiss = client_for(office.reviewer), address("portfolio_notice_dismiss", Notice.objects.get().pk)
    assert "Review wanted: A change" in words(client.get(address("index")))
    assert client_for(office.preparer).post(dismiss).status_code == 404
    assert client.post(dismiss).status_code == client.post(dismiss).status_code == 302
    assert told(office.reviewer) == []


def test_mail_waits_for_the_server_and_goes_once_as_text(staff, submitted, postbox):
    reviewer = staff("reviewer")
    Filing.objects.update(title="Café <b>rates</b>\r\nBcc: other@example.com =?utf-8?q?x?=")
    send_notices()
    assert Notice.objects.get().mailed_at is None
    postbox.server.start()
    send_notices()
    send_notices()
    (letter,) = postbox.letters
    assert letter["Subject"].strip() == "[RI] Review wanted: Café <b>rates</b> Bcc: other@example.com = ?utf-8?q?x?="
    assert (letter["To"], letter["Bcc"], letter.get_content_type()) == (reviewer.email, None, "text/plain")
    assert "Café <b>rates</b>" in letter.get_content()
    assert "https://tariffs.example.com" + address("filings_filing_page", submitted.pk) in letter.get_content()


def test_who_is_not_mailed(staff, submitted, postbox):
    unknown, busy, muted, removed, deactivated, plain = (staff("reviewer") for _ in range(6))
    postbox.refusals = {unknown.email: "550 No such mailbox", busy.email: "451 Try later"}
    client_for(muted).post(address("portfolio_notice_choose"), {"do": "mail", "kind": ["date", "check"]})
    send_notices()
    removed.grants.all().delete()
    deactivated.is_active = False
    deactivated.save()
    postbox.server.start()
    assert (len(told(muted)), told(removed)) == (1, [])
    assert [letter["To"] for letter in postbox.letters] == [plain.email]
    postbox.refusals.clear()
    Notice.objects.exclude(mail_due=None).update(mail_due=timezone.now())
    send_notices()
    assert [letter["To"] for letter in postbox.letters] == [plain.email, busy.email]


def test_the_worker_mails_once_while_others_sweep_at_the_same_time(start_site, postgres_url):
    box = Postbox()
    box.server.start()
    try:
        site = start_site("--samples", DATABASE_URL=postgres_url, EMAIL_URL=f"smtp://127.0.0.1:{box.server.port}")
        site.shell(SWEEP_TOGETHER)
        site.process.wait_for(lambda: len(box.letters) >= 6, "the mail came")
        assert site.shell("print(Notice.objects.count())") == "6"
    finally:
        box.server.stop()
    assert sorted(letter["To"] for letter in box.letters) == [f"{n}@example.com" for n in range(6)]


SWEEP_TOGETHER = """
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from django.test import Client
from apps.filings import services
from apps.portfolio.tasks import send_notices
by, tariff = User.objects.get(username="admin"), Tariff.objects.get(commission__code="RI")
filing = services.open_filing(tariff, by=by, title="A change", effective=date(2100, 3, 1))
services.revise_sheet(filing, "10", services.working_text(filing, "10").replace("$20.00", "$25.00"), by=by)
services.advance(filing, "submit", by=by)
for n in range(6):
    user = User.objects.create(username=f"reviewer-{n}", is_staff=True, email=f"{n}@example.com")
    Grant.objects.create(user=user, carrier=tariff.carrier, role="reviewer")
send_notices.delay()
with ThreadPoolExecutor(4) as pool:
    [sweep.result() for sweep in [pool.submit(send_notices.run) for _ in range(4)]]
client = Client(SERVER_NAME="127.0.0.1")
client.force_login(user)
assert "Review wanted: A change" in client.get("/admin/").text
"""
