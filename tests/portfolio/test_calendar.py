import re
from datetime import timedelta

from django.test import Client
from icalendar import Calendar

from apps.filings.models import Filing
from apps.portfolio.models import Subscription
from tests.builders import make_sheet
from tests.filings.office import day
from tests.support.screens import address, client_for

CHOOSE = address("portfolio_notice_choose")


def subscribe(user):
    return re.search(r'value="http://testserver(\S+\.ics)"', client_for(user).post(CHOOSE, {"do": "issue"}).text)[1]


def events(path):
    response = Client().get(path)
    assert response["Content-Type"] == "text/calendar; charset=utf-8"
    return {event["summary"].partition(" (")[0]: event for event in Calendar.from_ical(response.content).walk("VEVENT")}


def days(path):
    return {what: event.decoded("dtstart") for what, event in events(path).items()}


def test_the_feed_follows_a_filing_and_shows_an_auditor_no_draft(office, person):
    auditor = person("auditor", office.tariff.carrier)
    own, audited, filing = subscribe(office.preparer), subscribe(auditor), office.draft("10", "$20.00", "$25.00")
    assert days(own) == {"Last day to file": filing.file_by, "Planned to take effect": day(45)}
    assert days(audited) == {}
    planned = events(own)["Planned to take effect"]
    office.then(office.file(filing), "suspend", on=day(5), until=day(90))
    assert days(own) == days(audited) == {"Suspension ends": day(90), "Takes effect": day(90)}
    assert events(own)["Takes effect"]["uid"] == planned["uid"]
    office.then(filing, "release", on=day(50))
    assert days(audited) == {"Takes effect": day(50)}
    auditor.grants.all().delete()
    assert days(audited) == {}
    office.then(filing, "reject", on=day(51))
    assert days(own) == {}


def test_sheets_imported_ahead_of_their_date_are_in_it(record, paralegal):
    record(make_sheet("1"), make_sheet("2", effective=day(0)))
    (event,) = events(subscribe(paralegal)).values()
    assert (event["summary"], event.decoded("dtend")) == ("Takes effect (RI): 1 imported page", day(0) + timedelta(1))


def test_a_title_stays_text(office):
    office.open()
    Filing.objects.update(title="Rates; fees,\r\nEND:VEVENT <b>")
    assert events(subscribe(office.preparer))["Last day to file"]["summary"].endswith("Rates; fees, END:VEVENT <b>")


def test_an_address_is_not_kept_and_dies_when_replaced_revoked_or_deactivated(signed_in, paralegal):
    first, second = subscribe(paralegal), subscribe(paralegal)
    secret = second.removeprefix("/calendar/").removesuffix(".ics")
    assert (
        secret not in f"{Subscription.objects.values()[0]}{signed_in.get(address('portfolio_notice_changelist')).text}"
    )
    assert [Client().get(path).status_code for path in (first, second)] == [404, 200]
    signed_in.post(CHOOSE, {"do": "revoke"})
    assert Client().get(second).status_code == 404
    third = subscribe(paralegal)
    paralegal.is_active = False
    paralegal.save()
    assert Client().get(third).status_code == 404


def test_a_feed_with_no_dates_still_has_a_component(paralegal):
    [zone] = Calendar.from_ical(Client().get(subscribe(paralegal)).content).subcomponents
    assert (zone.name, [part.name for part in zone.subcomponents]) == ("VTIMEZONE", ["STANDARD"])
