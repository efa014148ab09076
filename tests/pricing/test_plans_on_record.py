"""Plans as the record has them: by date, as reviewed, and through the command and the API."""

import json
from dataclasses import replace
from datetime import date
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from apps.accounts.models import Event
from apps.audit.verification import verify
from apps.looseleaf.refusal import Refused
from apps.pricing import services
from apps.pricing.book import PlanBook
from apps.pricing.models import PlanReview
from apps.pricing.plans.plan import NoPriceError, ProvisionKind
from tests.builders import make_sheet
from tests.pricing.tariffs import RATES, RULES, call

OLD, RAISED, REWORDED = date(2020, 3, 3), date(2021, 3, 2), date(2022, 3, 1)


@pytest.fixture
def revised(record):
    """Section 2.1's day rate rose in 2021, and its words changed in 2022."""
    raised = RATES.replace("$0.2000", "$0.2500")
    pages = [make_sheet("1", RULES), make_sheet("2", raised.replace("0-10", "1-10"), revision=2, effective=REWORDED)]
    pages += [make_sheet("2", raised, revision=1, effective=RAISED, left_in=True), make_sheet("2", RATES, left_in=True)]
    return record(*pages, slug="toll")


def priced(tariff, day, section="2.1", **facts):
    answer = call(PlanBook(tariff).plan(section, day), f"{day} 10:00", 60, 5, **facts)
    return str(answer.amount), answer.confirmed


def test_a_confirmed_plan_follows_a_rate_and_asks_again_when_the_words_change(revised, paralegal):
    assert priced(revised, OLD) == ("0.20", False)
    services.confirm_plan(revised, "2.1", OLD, by=paralegal)
    assert [priced(revised, day) for day in (OLD, RAISED, REWORDED)] == [
        ("0.20", True),
        ("0.25", True),
        ("0.25", False),
    ]
    book = PlanBook(revised)
    assert book.outdated_review(book.plan("2.1", REWORDED)) == PlanReview.objects.get()
    assert (Event.objects.last().summary, verify().problems) == ("Confirmed the plan of 2.1 Toll Service", [])


def test_a_corrected_amount_lasts_until_a_filing_changes_that_rate(revised, paralegal):
    plan = PlanBook(revised).plan("2.1", OLD)
    place, rate = next((at, each) for at, each in enumerate(plan.provisions) if each.amount == Decimal("0.2"))
    services.confirm_plan(revised, "2.1", OLD, by=paralegal)
    services.correct_provision(revised, "2.1", OLD, place, replace(rate, amount=Decimal("0.21")), by=paralegal)
    assert [priced(revised, day) for day in (OLD, RAISED)] == [("0.21", False), ("0.25", False)]
    assert "A person entered $0.21" in str(
        call(PlanBook(revised).plan("2.1", OLD), f"{OLD} 10:00", miles=5).assumptions
    )


def test_a_person_completes_a_plan(toll, paralegal):
    added = replace(PlanBook(toll).plan("2.1", OLD).provisions[0], kind=ProvisionKind.SURCHARGE, amount=Decimal("0.5"))
    services.correct_provision(toll, "2.1", OLD, None, added, by=paralegal)
    services.correct_provision(toll, "2.1", OLD, None, replace(added, options=("Payphone",)), by=paralegal)
    assert [priced(toll, OLD, option=option)[0] for option in ("", "payphone")] == ["0.70", "1.20"]


def test_an_auditor_confirms_nothing_and_an_altered_review_is_found(toll, person, paralegal):
    with pytest.raises(Refused, match="Only a preparer"):
        services.confirm_plan(toll, "2.1", OLD, by=person("auditor", toll.carrier))
    services.correct_rules(toll, "2.1", OLD, by=paralegal, answers={"crossing": "split"})
    type(PlanReview.objects.all()).__base__.update(PlanReview.objects.all(), confirmed=True)
    assert "was altered" in verify().problems[0]


def test_a_rule_on_a_sheet_that_is_not_on_record_stops_the_price(record):
    tariff = record(make_sheet("1", RULES, revision=3, effective=RAISED), make_sheet("2", RATES))
    assert priced(tariff, RAISED, "2.2")[0] == "0.12"
    with pytest.raises(NoPriceError, match=r"not on record: Page 1\."):
        priced(tariff, OLD, "2.2")


def command(*args):
    call_command(
        "price_call", "toll", "--at", "2027-03-02T19:00", "--seconds", "200", *args, stdout=(out := StringIO())
    )
    return out.getvalue()


def test_the_command_and_the_api_agree(toll, client_of):
    given = json.loads(command("--section", "2.1", "--miles", "12", "--format", "json"))
    assert (given["amount"], given["billed_seconds"], given["confirmed"]) == ("0.51", 204, False)
    asked = {"section": "Toll Service", "at": "2027-03-03T00:00Z", "seconds": 200, "coordinates": "0,0,30,20"}
    answer = client_of("auditor", toll.carrier).get("/api/v1/tariffs/toll/price/", asked).json()
    assert (answer["amount"], answer["sources"]) == (given["amount"], given["sources"])
    assert command("--section", "2.2").startswith("$0.41 (unconfirmed")


@pytest.mark.parametrize(
    ("args", "reason"),
    [
        (["--section", "2.3"], "individual case"),
        (["--section", "2.1"], "Give the miles"),
        (["--section", "2"], "holds several services"),
        (["--section", "1.2"], "prints no rate"),
        (["--section", "9.9"], "no Section 9.9"),
        (["--section", "2.2", "--option", "gold"], "no such option"),
        (["--section", "2.2", "--at", "1999-01-01T10:00"], "No sheet"),
        (["--section", "2.2", "--at", "2027-03-02"], "--at: Give a date and a time"),
        (["--section", "2.2", "--seconds", "-1"], "--seconds"),
        (["--section", "2.1", "--miles", "NaN"], "--miles"),
    ],
)
def test_the_command_exits_2_with_the_reason(toll, args, reason):
    with pytest.raises(CommandError, match=reason) as refusal:
        command(*args)
    assert refusal.value.returncode == 2


def test_the_api_gives_the_reason_as_a_conflict(toll, signed_in):
    reply = signed_in.get("/api/v1/tariffs/toll/price/", {"section": "2.3", "at": "2027-03-02T19:00", "seconds": 1})
    assert (reply.status_code, "individual case" in reply.json()["detail"]) == (409, True)


def test_an_audit_prices_each_call_by_its_own_day_and_names_a_stale_rate(revised, tmp_path):
    calls, output = tmp_path / "calls.csv", tmp_path / "out.csv"
    calls.write_text("answered,seconds,miles,billed,to\n2021-03-01 10:00,60,5,0.20,=1\n2021-03-02 10:00,60,5,0.20,\n")
    with pytest.raises(CommandError) as differs:
        call_command(
            "audit_calls", "toll", calls, section="2.1", output=output, format="json", stdout=(out := StringIO())
        )
    summary = json.loads(out.getvalue())
    assert (differs.value.returncode, summary["filed"], summary["undercharged"]) == (1, "0.45", "0.05")
    assert summary["causes"] == [{"cause": "Old rate used after March 2, 2021", "calls": 1, "difference": "-0.05"}]
    assert output.read_text().splitlines()[1] == "2,2021-03-01 10:00,,,'=1,2.1 Toll Service,,60,60,0.20,0.20,0.00,"
    assert Event.objects.last().summary.startswith("Audited a file of calls. 2 calls. 1 not billed as filed")


@pytest.mark.parametrize(
    ("text", "status"),
    [("answered,seconds,billed\n2027-03-02T19:00,200,0.41", 0), ("answered,seconds\n3/2/27 19:00,200", 2), ("", 2)],
)
def test_the_audits_exit_status(toll, tmp_path, text, status):
    (calls := tmp_path / "calls.csv").write_text(text)
    try:
        call_command("audit_calls", "toll", calls, section="2.2", stdout=StringIO())
    except CommandError as error:
        assert error.returncode == status  # noqa: PT017
    else:
        assert status == 0


def test_real_sections_that_have_no_price_say_why(real):
    book = PlanBook(real("id-bt-communications").tariff)
    for section, reason in (("4.1", "passed through"), ("3.1", "prints no rate")):
        with pytest.raises(NoPriceError, match=reason):
            book.plan(section, date(2100, 1, 1))
    assert book.plan("3.3.1", date(2100, 1, 1)).key == book.plan("4.3", date(2100, 1, 1)).key == "4.3.1"
