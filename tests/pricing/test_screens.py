from datetime import date, timedelta
from io import BytesIO

import pytest
from django.core.files.base import ContentFile
from django.utils import timezone
from openpyxl import load_workbook

from apps.accounts.models import Event
from apps.audit.verification import verify
from apps.pricing.models import CallAudit
from apps.pricing.services import run_call_audit
from tests.builders import make_sheet
from tests.pricing.tariffs import RULES
from tests.support.forms import form_on
from tests.support.screens import address, client_for, link, words

NUMBER = "4015550123"
CALLS = f"account,answered,seconds,miles,billed,to\n{NUMBER},2027-03-02 19:00,200,5,0.40,+1{NUMBER}\n,{NUMBER},1,1,1,\n"
OTHER = """SECTION 2 - RATES

2.1 Private Line

Service\tFixed\tPer Mile
Voice\t$284.00\t$1.00

2.2 Outages

An interruption is credited at 1/720 of the monthly charge for each hour. A late charge of 1.5% per month applies.

2.3 Switched Access

Element\tOriginating
Local Switching, per minute\t$0.0100

2.4 Listing

Monthly charge: $3.00"""


def calculate(client, tariff, kind, **facts):
    return words(client.get(address(f"pricing_planreview_{kind}", tariff.pk, **{"day": "2027-06-01"} | facts)))


def test_an_auditor_prices_a_call_and_a_month(toll, client_of):
    client = client_of("auditor", toll.carrier)
    said = calculate(client, toll, "call", service="2.1|", at="16:59", seconds="3:20", coordinates="0 0 30 12")
    assert "$1.02 Unconfirmed" in said
    assert all(
        each in said for each in ("10.2176 miles count as 11", "That would give $0.66", "Original Page 2, Section 2.1")
    )
    assert "Cannot be priced" in calculate(client, toll, "call", service="2.3|", at="10:00", seconds="1")
    assert "$12.00 Unconfirmed" in calculate(client, toll, "month", service="2.2|", minutes="200")


@pytest.mark.parametrize(
    ("kind", "facts", "amount"),
    [
        ("line", {"service": "2.1|Voice", "miles": 0}, "$284.00"),
        ("line", {"service": "2.1|Voice", "miles": 0, "last": "2027-06-30"}, "$292.00"),
        ("charge", {"charge": "general|Listing, Monthly charge", "count": 2, "last": "2027-06-10"}, "$2.00"),
        ("outage", {"monthly": 125, "hours": 5, "minutes": 30}, "$0.95"),
        ("late", {"balance": 200, "months": 2}, "$6.00"),
        (
            "access",
            {"minutes": 100, "elements": "Page 2: Switched Access, Local Switching, per minute, Originating"},
            "$1.00",
        ),
    ],
)
def test_the_other_calculators_and_a_rate_that_rises_in_the_month(record, signed_in, kind, facts, amount):
    raised = make_sheet("2", OTHER.replace("284", "300"), revision=1, effective=date(2027, 6, 16))
    tariff = record(make_sheet("1", RULES), raised, make_sheet("2", OTHER, left_in=True))
    assert f"{amount} Unconfirmed" in calculate(signed_in, tariff, kind, **facts)


def test_a_plan_is_corrected_and_confirmed_on_its_page(toll, signed_in):
    page = address("pricing_planreview_page", toll.pk, "2.1")
    shown = signed_in.get(page)
    assert link(shown, "$0.3000") == "#sheet0-line-6"
    assert 'id="sheet0-line-6"' in shown.text
    stale = form_on(signed_in, page)
    form_on(signed_in, link(shown, "Change")).send(
        periods="Day: 7 AM to 8 PM every day\r\nNight: all other times", crossing="split"
    )
    form_on(signed_in, link(shown, "Edit ")).send(amount="60")
    assert "so it was not confirmed" in words(stale.send())
    assert form_on(signed_in, page).send().status_code == 302
    assert "$0.20 Confirmed" in calculate(signed_in, toll, "call", service="2.1|", at="19:00", seconds="5", miles="1")
    assert "individual case" in words(signed_in.get(address("pricing_planreview_of_tariff", toll.pk)))


def test_saving_the_rules_untouched_changes_nothing(toll, signed_in):
    before, form = Event.objects.count(), form_on(signed_in, address("pricing_planreview_rules", toll.pk, "2.1"))
    assert (form.send().status_code, Event.objects.count()) == (302, before)


@pytest.fixture
def send(toll, person, stored_files):
    def audited(text, service="2.1|"):
        client = client_for(person("auditor", toll.carrier))
        file = ContentFile(text.encode(), f"{NUMBER}.csv")
        page = client.post(address("pricing_callaudit_of_tariff", toll.pk), {"file": file, "service": service}).url
        run_call_audit(CallAudit.objects.first())
        return client, page

    return audited


def test_the_report_and_its_downloads(send):
    client, page = send(CALLS)
    said = words(client.get(page))
    assert all(
        each in said for each in ("$0.06 overcharged", "Billed in whole minutes", "1 could not be priced", NUMBER)
    )
    download = address("pricing_callaudit_download", CallAudit.objects.get().pk)
    sheet = load_workbook(BytesIO(client.post(download, {"file": "calls.xlsx"}).getvalue())).active
    assert [cell.value for cell in sheet[2]][4:] == [
        f"+1{NUMBER}",
        "2.1 Toll Service",
        None,
        200,
        204,
        0.4,
        0.34,
        0.06,
        "Billed in whole minutes",
    ]
    assert (
        b",2027-03,2.1 Toll Service,1,3.4,0.40,0.34,0.06,0.00,0.00,0.00,4.00,"
        in client.post(download, {"file": "months.csv"}).getvalue()
    )


def test_only_its_sender_and_administrators_see_it_and_no_log_has_a_number(send, toll, client_of, caplog):
    client, page = send(CALLS)
    client.post(address("pricing_callaudit_download", CallAudit.objects.get().pk), {"file": "calls.csv"})
    roles = ("auditor", "preparer", "reviewer", "administrator")
    assert [client_of(role, toll.carrier).get(page).status_code for role in roles] == [404, 404, 404, 200]
    assert NUMBER not in str([each.content() for each in Event.objects.all()]) + caplog.text
    assert verify().problems == []
    CallAudit.objects.update(summary={})
    assert "was altered" in verify().problems[0]


@pytest.mark.parametrize("by_hand", [True, False])
def test_the_calls_are_erased_and_the_summary_stays(send, stored_files, by_hand):
    client, page = send(CALLS)
    CallAudit.sweep()
    assert len(stored_files()) == 3
    if by_hand:
        client.post(address("pricing_callaudit_erase", CallAudit.objects.get().pk))
    else:
        CallAudit.objects.update(requested_at=timezone.now() - timedelta(31))
        CallAudit.sweep()
    said = words(client.get(page))
    assert (stored_files(), "$0.06 overcharged" in said, verify().problems) == ([], True, [])
    assert NUMBER not in said + str(CallAudit.objects.values())


def test_an_unclear_file_is_asked_about(send):
    client, page = send("When,How long,Paid\n3/2/2027 19:00,2,0.24\n", service="")
    questions = client.get(page).url
    form = form_on(client, questions)
    assert "How long: 2" in words(client.get(questions))
    assert "Choose the service" in words(form.send(column_seconds="1"))
    form_on(client, questions).send(service="2.2|", column_seconds="1", column_billed="2")
    run_call_audit(CallAudit.objects.get())
    assert "month first or day first. Its lengths could be" in words(client.get(questions))
    form_on(client, questions).send(date_order="mdy", unit="minutes")
    run_call_audit(CallAudit.objects.get())
    assert "1 billed as filed" in words(client.get(page))


def test_a_file_that_is_not_of_calls_says_so(send):
    client, page = send("%PDF-1.4")
    assert "neither CSV nor an Excel workbook" in words(client.get(page))
