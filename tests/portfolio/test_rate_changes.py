from datetime import date

import pytest

from apps.filings import services
from apps.portfolio.models import Rate
from apps.portfolio.services import reindex
from apps.tariffs.models import Tariff
from tests.builders import make_sheet
from tests.filings.office import day
from tests.support.screens import address, words

TEXT = """SECTION 2 - RATES

2.1 Toll Service

Miles\tRate per Minute
0-10\t$0.2000
11-50\t$0.3000

Volume Discount: 10%

Paper bill fee: $2.00

A monthly access fee of $2.99 applies if monthly usage is less than $20.00."""
CHANGED = date(2021, 3, 1)


def changes(client, first=CHANGED, last=CHANGED, **asked):
    for tariff in Tariff.objects.all():
        reindex(tariff)
    return client.get("/api/v1/rate-changes/", {"from": first, "to": last, **asked}).json()["results"]


def facts(rows, *names):
    return [tuple(row[name] for name in names or ("direction", "old", "new", "percent")) for row in rows]


@pytest.fixture
def revised(record):
    def tariff(old, new):
        later = make_sheet("2", TEXT.replace(old, new), revision=1, effective=CHANGED)
        return record(later, make_sheet("2", TEXT, left_in=True))

    return tariff


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("$0.2000", "$0.2500", [("increase", "0.2000", "0.2500", "25.0")]),
        ("$0.3000", "$0.2000", [("reduction", "0.3000", "0.2000", "-33.3")]),
        ("10%", "5%", [("increase", "10", "5", "-50.0")]),
        ("$2.00", "ICB", [("changed", "2.00", None, None)]),
        ("$20.00", "$30.00", [("changed", "2.99", "2.99", "0.0")]),
        (
            "Paper bill fee: $2.00",
            "Restoral charge: $9.00",
            [("new", None, "9.00", None), ("withdrawn", "2.00", None, None)],
        ),
        ("2.1 Toll", "2.4 Toll", []),
        ("$2.00", "$2", []),
    ],
)
def test_each_kind_of_change(revised, signed_in, old, new, expected):
    revised(old, new)
    assert facts(changes(signed_in)) == expected
    assert changes(signed_in, date(2021, 3, 2), date(2199, 1, 1)) == []


def test_a_sheet_with_no_past_on_record_is_not_passed_off_as_new_or_as_unchanged(record, signed_in):
    record(make_sheet("2", TEXT, revision=4, effective=CHANGED), make_sheet("3", "A call: $1.00", effective=None))
    assert facts(changes(signed_in, last=date(2199, 1, 1), direction="increase"), "direction", "sheet") == [
        ("unknown", "2")
    ]


def test_a_dated_step_is_a_change(record, signed_in):
    record(make_sheet("2", "2.1 Queries\n\n\tPer Query\n7/1/2020 - 2/28/2021\t$0.0040\n3/1/2021\t$0.0020"))
    assert facts(changes(signed_in)) == [("reduction", "0.0040", "0.0020", "-50.0")]


def test_a_filing_is_named_and_its_rejection_is_a_change_back(office, signed_in):
    filing = office.file(office.draft("10", "$20.00", "$25.00"))
    office.then(filing, "reject", on=day(50))
    assert facts(changes(signed_in, day(0), day(99)), "date", "direction", "filing") == [
        (str(day(45)), "increase", filing.pk),
        (str(day(50)), "reduction", filing.pk),
    ]


def test_a_rate_that_rises_in_a_replacement_is_an_increase(office, signed_in):
    filing = services.replace_tariff(
        office.tariff, by=office.preparer, carrier=office.tariff.carrier, designation="No. 9"
    )
    services.save_details(filing, by=office.preparer, title="Anew", issued=day(0), effective=day(45))
    office.file(office.change(filing, "10", "$20.00", "$25.00"))
    assert facts(changes(signed_in, day(0), day(99)), "direction", "old", "new", "filing") == [
        ("increase", "20.00", "25.00", filing.pk)
    ]


def test_the_screen_and_the_files_show_only_ones_own(revised, client_of):
    tariff = revised("$0.2000", "$0.2500")
    reindex(tariff)
    client, page = (
        client_of("auditor", tariff.carrier),
        address("portfolio_rate_changes", first="2021-01-01", last="2021-12-31"),
    )
    assert "$0.2000 $0.2500 +25.0% Increase 1st Revised Page 2" in words(client.get(page))
    assert (
        b"increase,2.1,Toll Service,0-10,Rate per Minute,per minute,,0.2000,0.2500"
        in client.post(page, {"format": "csv"}).getvalue()
    )
    other = client_of("auditor", type(tariff.carrier).objects.create(name="Other"))
    assert (changes(other), "No change of a rate" in words(other.get(page))) == ([], True)
    history = client.post(
        address("portfolio_rate_export_history", Rate.objects.get(amount="0.2500").pk), {"format": "csv"}
    )
    assert [line.split(",")[7] for line in history.getvalue().decode().splitlines()] == [
        "printed",
        "$0.2000",
        "$0.2500",
    ]


def test_the_register_keeps_a_condition_and_a_first_column_of_charges(record):
    reindex(record(make_sheet("2", f"{TEXT}\n\n2.2 Routing\n\nMonthly Charge\tInstallation Charge\n25.00\t100.00")))
    assert Rate.objects.exclude(condition="").get().condition == "if monthly usage is less than $20.00"
    assert list(Rate.objects.filter(section="2.2").order_by("start").values_list("row", "column", "amount")) == [
        ("", "Monthly Charge", "25.00"),
        ("", "Installation Charge", "100.00"),
    ]
