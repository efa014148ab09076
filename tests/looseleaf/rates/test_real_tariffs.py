"""The register against the four real tariffs. The rates below are model-labelled, from the source text."""

import re
from collections import Counter
from datetime import date
from functools import cache

import pytest

from apps.intake.reading import read_tariff
from apps.looseleaf.rates import RateKind, read_rates
from tests.support.shared import shared

FL, ID, MO, RI = NAMES = ("fl-us-lec", "id-bt-communications", "mo-buyers-united", "ri-business-telecom")

# section | words of the service's name | row | column | printed | amount | unit
LABELLED = {
    FL: """
        2.5.2.E | Billing and Collection | late factor | | 1.5% | 1.5 | per month
        3.12.1 | Transport Termination | Non-8YY | Per Originating Access minute per termination | $0.000360 | 0.000360 | per minute per termination
        3.12.1 | Network Switching | Per Originating minute Non-8YY | | $0.0347371 | 0.0347371 | per minute
        3.12.1 | Direct Access | DS0 Port, per port | Per Month | ** | | per port per month
        3.12.2 | Transport Termination | Non-8YY | Per Originating Access minute per termination | $0.000180 | 0.000180 | per minute per termination
        3 | | Verizon Territory, Tandem Switching, Per minute | Originating | $0.00050 | 0.00050 | per minute
        3 | | Bell South Territory, Tandem Switching, Per minute | Originating | $0.00050 | 0.00050 | per minute
        3 | | Verizon Territory, Tandem Switching, Per minute | Terminating | ** | | per minute
        3 | | Embarq Territory, Fransport Mileage, Per minute per mile | Originating | $0.000036 | 0.000036 | per minute per mile
        3 | | Network Switching (Verizon territory) | Originating | $0.0347371 | 0.0347371 |
        3.14 | Database Access Service | Basic (Includes Vertical Features) | AT&T Areas | $0.004000 | 0.004000 | per query
        3.14 | Database Access Service | Basic (Includes Vertical Features) | Windstream Areas | $0.0020050 | 0.0020050 | per query
        3.15 | Access Order Charge | (non-recurring) | | $105.00 | 105.00 | one-time
        3.17 | Network Block | per call blocked | | $.0076 | 0.0076 | per call
        3.19 | Design Change Charge | per change requested | | $26.21 | 26.21 | per change
        4.1.4 | Billing Name and Address | Service Establishment Charge | | $150.00 | 150.00 | one-time
        4.1.4 | Billing Name and Address | Request, per telephone number | | $0.25 | 0.25 | per number
    """,  # noqa: E501
    ID: """
        3.1.1.C | | Payphone Use Charge | | $0.35 | 0.35 | per call
        4.2.1.B | Inter-POP Channels | 56/64 Kbps | Per Mile | $0.36 | 0.36 | per mile
        4.2.1.B | Inter-POP Channels | Voicegrade | Fixed | $284.00 | 284.00 |
        4.2.2.B | Access Channels | 9.6 Kbps | Zero Miles | $237.00 | 237.00 |
        4.2.2.B | Access Channels | 1.5 Mbps | Installation | $2500.00 | 2500.00 | one-time
        4.3.1.C.1 | Virtual Network Service | 0-20 | Standard Initial | .090 | 0.090 |
        4.3.1.C.2 | On-OffNet | 50-100 | Discount Add'l | .020 | 0.020 |
        4.3.1.C.3 | Dial Up Access | 100+ | Economy Initial | .045 | 0.045 |
        4.4.2 | Switched Outbound Service | Monthly Billing Requirement $ 50.00 | Rate per Minute | $0.1200 | 0.1200 | per minute
    """,  # noqa: E501
    MO: """
        3.6.1 | Outbound 1+ Switched | 0 – 999 | Rate | $0.0808 | 0.0808 |
        3.6.1 | Plan 1 | 1,000 – 1,999 | Rate | 0.0768 | 0.0768 |
        3.6.1 | Plan 1 | Inbound Toll Free | | $0.095 | 0.095 |
        3.6.2 | Outbound 1+ Switched | Unlabeled row 2 | Rates | 0.085 | 0.085 |
        3.6.3 | Plan 3 | Monthly fee | | $2.50 | 2.50 | per month
        3.6.8 | Plan 8 | 8,000 8,999 | Rate | 0.0809 | 0.0809 |
        3.6.10 | Plan 10 | Directory Assistance | | $0.95 | 0.95 | per call
        3.6.11 | Plan 11 | Calling Card | | $0.149 | 0.149 |
        3.6.11 | Plan 11 | monthly access fee | | $2.99 | 2.99 | per month
        3.6.13 | Inbound | 6,000 + | Rates | 0.1596 | 0.1596 |
        3.7.1 | Public Telephone Surcharge | Rate per Call | | $0.30 | 0.30 | per call
        4.2 | Late Payment Charge | late payment fee | | 1.5% | 1.5 | one-time
    """,
    RI: """
        4.1.2 | | Restricted | Monthly | $10 | 10 | per month
        4.8.2 | Econocall Service | Monthly Access | | $0.00 | 0.00 | per month
        4.8.5 | Econocall Service | 17-22 | Evening Add'l Minutes | $0.1212 | 0.1212 | per minute
        4.8.5 | Econocall Service | 293-over | DAY First Minute | $0.2950 | 0.2950 | per minute
        4.10.5 | Dial WATS Service | Dial WATS II | Night | $0.0970 | 0.0970 |
        4.12.6 | Premier WATS II | $501.00 to $1,500.00 | Incremental Discount | 10% | 10 |
        4.13.2 | Unlimited WATS | Monthly Access | | $125.00 | 125.00 | per line per month
        4.13.5 | Unlimited WATS | | Evening | $0.1200 | 0.1200 |
        4.15.5 | Premier 1 WATS Service | $501 to $1,500 | Per Minute Rate | $0.1700 | 0.1700 | per minute
        4.16.5 | Premier Residential Service | Evening | | $0.1650 | 0.1650 |
        4.18.6 | Corporate WATS Service | 5,000 to 24,999 | Incremental Discount | 5% | 5 |
        4.19.5 | Premier 1 Plus Service | $501-1,500 | Rate | .1700 | 0.1700 | per minute
        4.21 | Expanded 800 Service Options | Dialed Number Identification Svc. | Install | $450 | 450 | one-time
        4.21 | Expanded 800 Service Options | Route Advance | Monthly | $ 50 | 50 | per month
        4.22 | Prepaid Card Service | Group 2 | Per Minute Rate | $0.5400 | 0.5400 | per minute
        4.24.5 | Premier Basic Service | All | Night First Minute | 0.1600 | 0.1600 | per minute
        4.27.5 | Academic Edge | Intrastate Per Minute Rates | | ICB | | per minute
        4.29.1.b | Digital Rates (DDS) | 51-101 | Per Mile | $1.22 | 1.22 | per mile
        4.36.B.1.e | Station to Station | Collect (0-) | Charge Per Call | $3.05 | 3.05 | per call
        4.51.1 | One Year Term Plan | Per Minute Rate | $501.00 - $1,000.00 | $0.1630 | 0.1630 | per minute
        4.57.1 | Corporate Edge | Per Minute Rate | | $0.1512 | 0.1512 | per minute
        5.1 | Bottom Line Long Distance | Two Year | Dedicated Access | $0.0850 | 0.0850 |
        5.4.5 | | Less than $5 | RATE PER MINUTE Dedicated Access (773) | $0.139 | 0.139 | per minute
        5.6.2 | Corporate Connections | Inbound Toll Free Service | | $0.1060 | 0.1060 | per minute
        6.1 | Service Order Charge | Service Order Charge | Non Recurring Charge | $10.00 | 10.00 | one-time
    """,
}


@cache
def source(name):
    return shared(f"tariffs/real/{name}.md").read_bytes()


@cache
def register(name):
    edition = read_tariff(source(name)).edition
    return [rate for sheet in edition.sheets for rate in read_rates(edition, sheet)]


def amounts_in_tables(name):
    """Counted in the source file, with none of the product's code.

    A table's line holds a tab or a bar, or is one figure alone. Its amounts are the cells that are wholly a dollar sum,
    a percentage, or a decimal below one, less the first two columns under "From" and "To", which are a band's limits.
    """
    found, banded = Counter(), False
    for line in source(name).decode().splitlines():
        line = re.sub(r"</?\w+>|[\\*]", "", line)
        cells = [re.sub(r"\( ?[A-Z] ?\)", "", cell).strip() for cell in re.split(r"[\t|]", line)]
        banded = cells[:2] == ["From", "To"] or (banded and len(cells) > 1)
        found.update(
            cell for cell in cells[2 * banded :] if re.fullmatch(r"\$ ?[\d,]*\.?\d+|\d+(\.\d+)?%|0?\.\d{2,}", cell)
        )
    return found


@pytest.mark.parametrize("name", NAMES)
def test_the_register_holds_95_percent_of_the_amounts_in_tables(name):
    printed = amounts_in_tables(name)
    held = printed & Counter(rate.printed for rate in register(name) if rate.amount)
    assert printed.total() > 20
    assert held.total() >= 0.95 * printed.total(), printed - held


@pytest.mark.parametrize(
    ("name", "labeled"), [(name, line.strip()) for name in NAMES for line in LABELLED[name].strip().splitlines()]
)
def test_a_labeled_rate(name, labeled):
    section, service, row, column, printed, amount, unit = (cell.strip() for cell in labeled.split("|"))
    candidates = [rate for rate in register(name) if (rate.section, rate.printed) == (section, printed)]
    assert any(
        service in rate.service
        and (rate.row == row or (row and not column and row in rate.row))  # a sentence's subject has no one wording
        and (rate.column, rate.amount or "", rate.unit) == (column, amount, unit)
        for rate in candidates
    ), candidates


def test_floridas_dated_steps():
    steps = [rate for rate in register(FL) if rate.column == "All Other Areas" and rate.amount]
    assert [(rate.amount, rate.starts, rate.ends) for rate in steps] == [
        ("0.004248", date(2021, 7, 1), date(2022, 6, 30)),
        ("0.002224", date(2022, 7, 1), date(2023, 6, 30)),
        ("0.000200", date(2023, 7, 1), None),
    ]


@pytest.mark.parametrize(
    ("name", "printed"), [(FL, "$0,00026"), (FL, "$U.UZ3UUU"), (FL, "40.00004"), (FL, "φ105.00"), (ID, "045")]
)
def test_a_garbled_rate_is_listed_and_not_guessed(name, printed):
    (rate,) = (rate for rate in register(name) if rate.printed == printed)
    assert (rate.kind, rate.amount) == (RateKind.UNREAD, None)
    assert rate.note


def test_floridas_asterisks_mirror_the_interstate_tariff():
    marks = [rate for rate in register(FL) if rate.printed == "**"]
    assert len(marks) > 30
    assert all(rate.kind is RateKind.MIRRORED and "FCC Tariff No. 3" in rate.note for rate in marks)


def test_only_rhode_islands_section_5_is_grandfathered():
    for name in NAMES:
        assert all(rate.grandfathered == (name == RI and rate.section.startswith("5")) for rate in register(name))


@pytest.mark.parametrize(
    ("name", "printed"),
    [(MO, "98%"), (MO, "$20.00"), (MO, "392.270"), (FL, "50%"), (RI, "$1.523"), (RI, "$499.99"), (RI, "$1,501.00")],
)
def test_what_is_no_rate_is_left_out(name, printed):
    assert printed in source(name).decode()
    assert not [rate for rate in register(name) if rate.printed == printed]
