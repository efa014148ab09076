import re
from datetime import timedelta
from html import unescape

from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils.html import strip_tags

from apps.accounts.models import Verification
from apps.commissions.models import Commission
from apps.filings import services
from apps.intake.services import run_upload, submit_upload
from apps.integrity.services import check_now
from apps.looseleaf.dates import long_date
from apps.tariffs.models import Tariff
from tests.builders import anonymous_file, make_sheet
from tests.filings.office import day
from tests.support.screens import address, client_for, link, words


def cards(user):
    found = re.findall(r'<section class="card" id="(\w+)"(.*?)</section>', client_for(user).get("/admin/").text, re.S)
    return {name: " ".join(unescape(strip_tags(body)).split()) for name, body in found}


def test_a_filing_moves_from_desk_to_desk(office, person, monkeypatch):
    auditor, filing = person("auditor", office.tariff.carrier), office.draft("10", "$20.00", "$25.00")

    def desks():
        return [set(cards(user)) - {"checks", "timeline"} for user in (office.preparer, office.reviewer, auditor)]

    assert desks() == [{"drafts"}, set(), set()]
    assert ("timeline" in cards(office.reviewer), "timeline" in cards(auditor)) == (True, False)
    office.then(filing, "submit")
    assert desks() == [set(), {"review"}, set()]
    services.advance(filing, "return", by=office.reviewer, reason="Cite the order.")
    assert desks() == [{"returned"}, set(), set()]
    assert "Cite the order." in cards(office.preparer)["returned"]
    office.approve(filing)
    assert f"File by {long_date(filing.file_by)}" in cards(office.preparer)["approved"]
    office.then(filing, "file", on=day(0))
    monkeypatch.setattr(Commission, "today", lambda self: day(20))
    assert long_date(day(45)) in cards(auditor)["effective"]
    office.then(filing, "suspend", on=day(20), until=day(48))
    assert long_date(day(48)) in cards(auditor)["suspensions"]
    monkeypatch.setattr(Commission, "today", lambda self: day(49))
    assert set(cards(auditor)) <= {"checks"}


def test_checks_and_errors(record, paralegal, break_rule):
    tariff = record(make_sheet("1", "1.1 Charges are in Section 9.1 of this tariff."))
    assert "Never checked" in cards(paralegal)["checks"]
    check_now(tariff, by=paralegal)
    assert list(cards(paralegal)) == ["errors"]
    assert "Rhode Island, Tariff No. 1 1 error" in cards(paralegal)["errors"]
    Tariff.objects.update(version=9)
    assert "Stale" in cards(paralegal)["checks"]
    break_rule("date-order")
    check_now(tariff, by=paralegal)
    assert "Crashed" in cards(paralegal)["checks"]
    Tariff.objects.update(archived_on=day(0))
    assert cards(paralegal) == {}


def test_a_promotion_has_ended_only_once_its_last_day_has_passed(record, paralegal, monkeypatch):
    offer = f"1.1 Spring Promotion\n\nInstallation is free through {long_date(day(10))}."
    tariff = record(make_sheet("1", offer), make_sheet("2", "1.2 Calls are timed.", effective=day(30)))

    def cards_on(today):
        monkeypatch.setattr(Commission, "today", lambda self: today)
        check_now(tariff, by=paralegal)
        return cards(paralegal)

    assert "promotions" not in cards_on(day(10))  # though it will have ended when Page 2 takes effect
    assert f"ended on {long_date(day(10))}, but is still on file" in cards_on(day(11))["promotions"]


def test_only_the_latest_verification_counts(signed_in):
    Verification.objects.create(head="0", problems=["altered"])
    assert "The record was not intact" in words(signed_in.get("/admin/"))
    Verification.objects.create(head="0")
    assert "The record was not intact" not in words(signed_in.get("/admin/"))


def test_a_card_is_capped_and_its_queries_do_not_grow(record, paralegal, signed_in):
    def queries_after_adding(names):
        for name in names:
            tariff = record(carrier=name)
            effective = tariff.commission.today() + timedelta(60)
            services.open_filing(tariff, by=paralegal, title=f"Draft {name}", effective=effective)
        with CaptureQueriesContext(connection) as queries:
            words(signed_in.get("/admin/"))
        return len(queries)

    assert queries_after_adding("A") == queries_after_adding("BCDEFG")
    assert cards(paralegal)["drafts"].count("Continue") == 5
    assert words(signed_in.get(link(signed_in.get("/admin/"), "See all 7"))).count("Continue") == 7
    assert signed_in.get(address("index", card="nothing")).status_code == 404


def test_an_upload_awaits_only_whoever_sent_it(paralegal, reviewer, stored_files):
    run_upload(submit_upload(ContentFile(anonymous_file(), "tariff.txt"), by=paralegal))
    assert "tariff.txt A new tariff Review" in cards(paralegal)["uploads"]
    assert cards(reviewer) == {}


def test_tomorrow_is_said_only_when_the_desk_and_the_commission_agree_on_today(office, monkeypatch):
    filing = office.approve(office.draft("10", "$20.00", "$25.00"))
    eve = filing.file_by - timedelta(1)
    monkeypatch.setattr(Commission, "today", lambda self: eve)
    for here, said in ((eve, "tomorrow"), (filing.file_by, long_date(filing.file_by))):
        monkeypatch.setattr("django.utils.timezone.localdate", lambda here=here: here)
        assert f"File by {said}" in cards(office.preparer)["approved"]
