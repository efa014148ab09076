from datetime import date, timedelta
from itertools import product

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.accounts.models import Carrier, Event
from apps.portfolio.models import Rate
from apps.portfolio.rates.history import history_of
from apps.portfolio.rates.matching import REWORDED
from apps.portfolio.services import reindex
from apps.tariffs.models import Tariff
from apps.tariffs.services import add_revisions
from tests.audit.api import Reader, csv_rows, excel_rows
from tests.builders import LONG_AGO, make_edition, make_sheet
from tests.filings.office import Office, day
from tests.support.screens import address, client_for, link, words


def table(amount="$0.0340", section="4.1", row="Local Switching"):
    return f"SECTION 4 - RATES\n{section} Switched Access\n\tPer Minute\n{row}\t{amount}\nTransport\t$.0076"


@pytest.fixture
def indexed(record):
    def store(*sheets, **details):
        reindex(tariff := record(*sheets or [make_sheet("1", table())], **details))
        return tariff

    return store


@pytest.fixture
def add_to(paralegal):
    def add(tariff, sheets):
        add_revisions(tariff, make_edition(*sheets), by=paralegal)
        reindex(tariff)

    return add


@pytest.fixture
def staff(paralegal):
    return client_for(paralegal)


def switching(**where):
    return Rate.objects.filter(row__startswith="Local", **where).earliest("indexed")


def test_a_rate_is_found_by_its_words_and_leads_to_its_line(indexed, staff):
    tariff = indexed()
    for url in (address("portfolio_rate_changelist"), address("portfolio_rate_of_tariff", tariff.pk)):
        page = staff.get(url, {"q": "LOCAL 4.1"})
        assert "$0.0340" in words(page)
        assert "$.0076" not in words(page)
        assert "0 rates on January 1, 1950" in words(staff.get(url, {"as_of": "1950-01-01"}))
        assert "Enter a valid date" in words(staff.get(url, {"as_of": "soon"}))
    sheet, anchor = link(page, "Original Page 1").split("#")
    assert "$0.0340" in staff.get(sheet).text.split(f'id="{anchor}"')[1].split("</tr>")[0]


def test_rates_are_searched_as_sheets_are(indexed, paralegal, staff, rare_or_common):
    indexed()
    reader, both = Reader(paralegal), ["0.0340", "0.0076"]
    found = {
        "switches": both,
        '"local switching"': ["0.0340"],
        '"switching local"': [],
        "Section 4": both,
        "4.10": [],
        "$.034": ["0.0340"],
        "0.76 cents": ["0.0076"],
        "$0.03": [],
    }
    assert {typed: [row["amount"] for row in reader.rows("rates/", q=typed)] for typed in found} == found
    assert "Punctuation is not searched" in words(staff.get(address("portfolio_rate_changelist", q="*")))
    assert "Punctuation is not searched" in reader.get("rates/", q="*").text


def test_the_apis_queries_do_not_grow_with_the_rates(indexed, paralegal):
    def queries():
        with CaptureQueriesContext(connection) as made:
            rows = reader.rows("rates/")
        return len(rows), len(made)

    reader = Reader(paralegal)
    indexed()
    reader.rows("rates/")
    few, before = queries()
    indexed(commission="FL")
    assert queries() == (2 * few, before)


def test_what_is_unread_or_not_indexed_is_said(indexed, record, staff, paralegal):
    indexed()
    Rate.objects.filter(row="Transport").update(kind="unread", amount="", note="Two figures in one cell.")
    record(commission="FL")
    page = staff.get(address("portfolio_rate_changelist"))
    assert all(said in words(page) for said in ("1 rate today", "Could not be read 1", "1 tariff changed"))
    assert "Two figures in one cell." in words(staff.get(link(page, "Could not be read")))
    assert Reader(paralegal).get("rates/")["Tariffs-Behind"] == "1"


def test_a_dated_step_counts_only_between_its_dates(indexed, paralegal):
    indexed()
    Rate.objects.filter(row="Transport").update(row="Local Switching", starts=date(2021, 7, 1))
    Rate.objects.filter(starts=None).update(ends=date(2021, 6, 30))
    reader = Reader(paralegal)
    (before,), (after,) = (reader.rows("rates/", as_of=on) for on in ("2021-06-30", "2021-07-01"))
    assert (before["amount"], before["last_day"], after["first_day"]) == ("0.0340", "2021-06-30", "2021-07-01")
    steps = history_of(switching(starts=None))
    assert [(step.rate.printed, step.doubt) for step in steps] == [("$0.0340", ""), ("$.0076", "")]


def test_history_survives_a_move_and_shows_gaps_and_doubts(indexed, add_to, staff):
    def revised(number, revision, year, text):
        return make_sheet(number, text, revision=revision, effective=date(year, 1, 1))

    tariff = indexed()
    later = [
        revised("1", 1, 2021, "Reserved."),
        revised("2", 0, 2021, table("$0.02", section="4.7")),
        revised("2", 1, 2022, "Reserved."),
        revised("2", 2, 2023, table("$0.01", row="Local End Office Switching")),
    ]
    add_to(tariff, later)
    steps = history_of(switching())
    assert [(step.first.year, step.rate and step.rate.amount, step.doubt) for step in steps] == [
        (LONG_AGO.year, "0.0340", ""),
        (2021, "0.02", ""),
        (2022, None, ""),
        (2023, "0.01", REWORDED),
    ]
    assert [bool(step.doubt) for step in history_of(steps[-1].rate)] == [True, True, False, False]
    page = words(staff.get(address("portfolio_rate_page", switching().pk)))
    assert "Uncertain match" in page
    assert "No such rate was found" in page


def test_the_history_says_where_a_revision_is_missing(indexed, add_to):
    add_to(indexed(), [make_sheet("1", table(), revision=held, effective=date(2020 + held, 1, 1)) for held in (1, 3)])
    assert [step.remark for step in history_of(switching())] == [
        "",
        "A later revision that is not on record may have changed it sooner.",
        "",
    ]


def test_history_shows_a_scheduled_step_and_its_suspension(indexed, paralegal, reviewer, stored_files, staff):
    office = Office(indexed(legend={"I": "Increase"}), paralegal, reviewer)
    Carrier.objects.update(officer_title="Treasurer", address="1 Main Street")
    filing = office.file(office.draft("1", "$0.0340", "$0.0500"))
    office.then(filing, "suspend", on=day(50), until=day(60))
    reindex(office.tariff)
    steps = history_of(switching())
    assert [(step.rate.amount, step.last, step.remark) for step in steps] == [
        ("0.0340", day(44), ""),
        ("0.0500", day(49), ""),
        ("0.0340", day(59), "1st Revised Page 1 suspended"),
        ("0.0500", None, ""),
    ]
    page = staff.get(address("portfolio_rate_page", switching().pk))
    assert words(page).count("Scheduled") == 3
    assert "$0.0500" in words(staff.get(link(page, "Other states"), {"as_of": day(60)}))
    assert link(page, filing.title) == address("filings_filing_page", filing.pk)


def test_states_stand_side_by_side_whatever_their_section_numbers(indexed, staff, rare_or_common):
    indexed()
    indexed(make_sheet("7", table("$0.034", section="4.9")), commission="FL")
    indexed(make_sheet("3", table("$0.09", row="Local End Office Switching")), commission="MO")
    for url in (address("portfolio_rate_states", q="local"), address("portfolio_rate_across", switching().pk)):
        page = words(staff.get(url))
        assert [page.count(said) for said in ("Differs", "$0.09 Differs", "Uncertain match")] == [1, 1, 1]


@pytest.mark.parametrize(("form", "read"), [("csv", csv_rows), ("xlsx", excel_rows)])
def test_an_export_keeps_every_digit_and_is_logged(indexed, staff, form, read):
    tariff, _ = indexed(), indexed(commission="FL")
    url = address("portfolio_rate_export", tariff=tariff.pk, q="local")
    (row,) = read(staff.post(url, {"format": form}).getvalue())
    assert (row["amount"], row["commission"]) == ("0.0340", "RI")
    assert staff.post(f"{url}&as_of=soon", {"format": form}).status_code == 302
    assert Event.objects.get(kind="export").tariff_id == tariff.pk


def test_the_route_pages_through_tariffs_and_sheets_in_binder_order(indexed, paralegal):
    for slug, code in (("first", "RI"), ("second", "FL")):
        indexed(*(make_sheet(number, table()) for number in ("2", "14.9", "14.10")), slug=slug, commission=code)
    reader = Reader(paralegal)
    expected = list(product(("first", "second"), ("2", "14.9", "14.10"), ("0.0340", "0.0076")))
    for size in (1, 2, 5, 100):
        assert [
            (row["tariff"], row["sheet"], row["amount"]) for row in reader.rows("rates/", page_size=size)
        ] == expected
    of_another_list = reader.json("revisions/", page_size=1)["next"].replace("revisions/", "rates/")
    assert list(reader.client.get(of_another_list).json()) == ["cursor"]


@pytest.mark.parametrize("more", [{}, {"q": "access"}, {"as_of": LONG_AGO}])
def test_each_kind_is_found_and_the_unread_are_counted_beside_any(indexed, paralegal, staff, rare_or_common, more):
    printed = {"money": "$0.03", "percent": "1.5%", "individual-case": "ICB", "unread": "$0,00026"}
    indexed(make_sheet("1", table() + "".join(f"\nItem {kind}\t{amount}" for kind, amount in printed.items())))
    for kind, amount in printed.items():
        rows = Reader(paralegal).rows("rates/", kind=kind, **more)
        assert ({row["kind"] for row in rows}, rows[-1]["printed"]) == ({kind}, amount)
    page = staff.get(address("portfolio_rate_changelist", kind="percent", **more))
    assert ([term.rate.printed for term in page.context["terms"]], page.context["unread"]) == (["1.5%"], 1)


def test_a_tariff_counts_from_the_first_day_of_its_earliest_sheet(indexed, paralegal):
    indexed(make_sheet("1", table()), make_sheet("2", table(), effective=date(2010, 1, 1)))
    days = LONG_AGO - timedelta(1), LONG_AGO, date(2010, 1, 1)
    assert [len(Reader(paralegal).rows("rates/", as_of=on)) for on in days] == [0, 2, 4]


def test_the_route_filters_and_pages_and_keeps_to_the_auditors_carrier(indexed, person):
    ours, _ = indexed(slug="ours"), indexed(slug="old", commission="FL")
    indexed(carrier="Hidden Telephone")
    Tariff.objects.filter(slug="old").update(archived_on=LONG_AGO)
    auditor = Reader(person("auditor", ours.carrier))

    def found(**query):
        return [(row["tariff"], row["amount"]) for row in auditor.rows("rates/", **query)]

    assert found(page_size=1) == found(kind="money", commission="ri") == [("ours", "0.0340"), ("ours", "0.0076")]
    assert found(status="archived", q="transport") == found(tariff="old", q="transport") == [("old", "0.0076")]
    assert found(kind="percent") == found(as_of="1950-01-01") == []
    assert list(auditor.get("rates/", since="2020-01-01").json()) == ["since"]


@pytest.mark.parametrize("name", ["changelist", "states"])
def test_queries_do_not_grow_with_the_register(indexed, staff, name):
    def queries_after_adding(*states):
        for state in states:
            indexed(commission=state)
        with CaptureQueriesContext(connection) as queries:
            assert "$0.0340" in words(staff.get(address(f"portfolio_rate_{name}")))
        return len(queries)

    staff.get(address("index"))
    assert queries_after_adding("RI") == queries_after_adding("FL", "MO")
