from datetime import date

import pytest

from apps.intake.reading import read_tariff
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.sheet_numbers import Series, SheetNumber
from apps.looseleaf.rates import RateKind, read_rates
from apps.looseleaf.sheets import Sheet
from tests.support.shared import ROOT

MIRROR = "Rates mirror those in the Company's Tariff F.C.C. No. 1."


def read(*texts):
    """The rates of the last of these sheets."""
    sheets = tuple(Sheet(SheetNumber(Series.PLAIN, 0, (number,)), text=text) for number, text in enumerate(texts, 1))
    rates = read_rates(Edition(sheets), sheets[-1])
    assert all(sheets[-1].body.plain[rate.start : rate.end] == rate.printed for rate in rates)
    return rates


def told(text, *fields):
    return [tuple(getattr(rate, field) for field in fields) for rate in read(text)]


@pytest.mark.parametrize(
    ("text", "amount", "unit"),
    [
        ("A query costs $.0076 per query.", "0.0076", "per query"),
        ("The installation charge is $1,250.00.", "1250.00", "one-time"),
        ("Calls are billed at 12.50 cents a minute.", "0.1250", "per minute"),
        ("Calls are billed at 5¢/min.", "0.05", "per minute"),
        ("A fee of twenty dollars ($20.00) applies to each check.", "20.00", "per check"),
        ("A monthly fee of $3.00 per line applies if usage is less than $20.00.", "3.00", "per line per month"),
        ("A late payment bears a charge of 1.50% for each month or part of one.", "1.50", "per month"),
        ("The charge shall not exceed $15.00.", "15.00", ""),
        ("1.5 Mbps circuit: $300.00 per month", "300.00", "per month"),
        ("**Transport**\t$0.000360 [[R]]\t[[C]]", "0.000360", ""),
    ],
)
def test_an_amount_keeps_its_digits_and_has_its_unit(text, amount, unit):
    assert told(text, "amount", "unit") == [(amount, unit)]


@pytest.mark.parametrize(
    "text",
    [
        "See Section 2.10 and 47 C.F.R. 64.1100, or call 1-800-555-0100 by 7/1/2021.",
        "Calls are billed in 6 second increments after 0.30 minutes.",
        "For example, a call of 3 minutes at $0.10 costs $0.30.",
        "10 minutes x $0.10 = $1.00",
        "The Company's liability is limited to $1,000.",
        "At least 99% of calls will be completed.",
        "The plan is for Customers who spend between $100 and $500, or $1,000 or more.",
        "Individual Case Basis (ICB): An arrangement made for one Customer.",
        "3.7 Individual Case Basis (ICB) Arrangements",
        "TABLE OF CONTENTS\nThe $5.00 Plan\t12\nRates\t14.10",
        "Service\tSection\nToll\t3.10\nAccess\t3.20",
        "Plan\tInitial Seconds\tCode\nGold\t18\t(370)",
    ],
)
def test_what_is_no_rate(text):
    assert read(text) == []


@pytest.mark.parametrize("printed", ["$0,00026", "$0,025", "$U.UZ3UUU", "$1O.00", "$0.0.5", "$12,50", "O.O25", "045"])
def test_a_garbled_figure_is_listed_with_the_reason(printed):
    good, garbled = read(f"Element\tRate\nSwitching\t$0.025\nTransport\t{printed}")
    assert (good.amount, garbled.amount, garbled.kind) == ("0.025", None, RateKind.UNREAD)
    assert (garbled.printed, garbled.row, garbled.column) == (printed, "Transport", "Rate")
    assert garbled.note


GRID = [("0-10", "Day", "0.10"), ("0-10", "Night", "0.08"), ("11-22", "Day", "0.12"), ("11-22", "Night", "0.09")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Miles\tDay\tNight\n0-10\t0.10\t.08\n11-22\t0.12\t.09", GRID),
        ("Miles Day Night 0-10 $0.10 $0.08 11-22 $0.12 $0.09", GRID),
        ("Miles Day Night\n0-10 $0.10 $0.08\n11-22 $0.12 $0.09", GRID),
        ("Day\nNight\n$0.10\n$0.08", [("Day", "", "0.10"), ("Night", "", "0.08")]),
        ("Rate\n0-999\n$0.10\n1,000 +\n0.08", [("0-999", "Rate", "0.10"), ("1,000 +", "Rate", "0.08")]),
        ("Day $0.10 Night $0.08", [("Day", "", "0.10"), ("Night", "", "0.08")]),
        ("Item\tCharge\nMove\t$50\nChange\t75", [("Move", "Charge", "50"), ("Change", "Charge", "75")]),
        ("Period\tCents per Minute\nDay\t12.5", [("Day", "Cents per Minute", "0.125")]),
        ("Term\tPercent Off\n1 year\t5", [("1 year", "Percent Off", "5")]),
        ("Usage\tRate\n$0-$1,000 (367)\t$0.155", [("$0-$1,000 (367)", "Rate", "0.155")]),
        ("Speed\tMonthly\n1.5 Mbps\t$284.00", [("1.5 Mbps", "Monthly", "284.00")]),
        (
            "Item\tMonthly\nLine\t$5.00\n\n3.2 Moves\n\nInside\t$9.00",
            [("Line", "Monthly", "5.00"), ("Inside", "", "9.00")],
        ),
        (
            "A late charge of 1.0% for homes and 1.5% for businesses is due.",
            [("late charge, for homes", "", "1.0"), ("late charge, for businesses is due", "", "1.5")],
        ),
    ],
)
def test_labels(text, expected):
    assert told(text, "row", "column", "amount") == expected


@pytest.mark.parametrize(
    "text",
    [
        "Query\tRate\n7/1/2021 - 6/30/2022\t$0.004\n7/1/2022\t$0.002",
        "Query\tRate\nEffective July 1, 2021\t$0.004\nOn and after July 1, 2022\t$0.002",
        "Element\t7/1/21\t7/1/22\nQuery\t$0.004\t$0.002",
        "The query charge is $0.004 from July 1, 2021 through June 30, 2022, and $0.002 beginning July 1, 2022.",
    ],
)
def test_dated_steps_of_one_rate(text):
    first, second = read(text)
    assert (first.starts, first.ends) == (date(2021, 7, 1), date(2022, 6, 30))
    assert (second.starts, second.ends) == (date(2022, 7, 1), None)
    assert (first.row, first.column) == (second.row, second.column)


def test_a_step_on_no_real_day_is_unread():
    assert told("Query\tRate\n2/30/2021\t$0.004", "kind", "amount") == [(RateKind.UNREAD, None)]


def test_a_mirrored_rate_keeps_its_figure_if_it_has_one():
    text = f"Element\tOriginating\tTerminating\nSwitching\t$0.0081*\t*\nPort\tICB\tNote 1\n* {MIRROR}\nNote 1: {MIRROR}"
    assert told(text, "column", "kind", "amount", "note") == [
        ("Originating", RateKind.MONEY, "0.0081", MIRROR),
        ("Terminating", RateKind.MIRRORED, None, MIRROR),
        ("Originating", RateKind.INDIVIDUAL, None, ""),
        ("Terminating", RateKind.MIRRORED, None, MIRROR),
    ]


def test_a_sentence_may_mirror_another_tariff():
    sentence = "Terminating rates are the same as the Company's interstate rates."
    assert told(sentence, "row", "kind", "note") == [("Terminating rates", RateKind.MIRRORED, sentence)]


@pytest.mark.parametrize(
    "opening",
    [
        "3.1 Gold Plan (Grandfathered)",
        "3.1 Gold Plan*\n* Limited to existing customers at existing locations.",
        "3.1 Gold Plan\n3.1.1 General\nThis plan is no longer available to new customers.",
    ],
)
def test_a_service_is_grandfathered_on_its_later_sheets_and_its_neighbor_is_not(opening):
    gold, silver = read(opening, "3.1.2 Rates\nMonthly fee: $5.00\n3.2 Silver Plan\nMonthly fee: $6.00")
    assert (gold.section, gold.service.startswith("Gold Plan"), gold.grandfathered) == ("3.1.2", True, True)
    assert (silver.section, silver.service, silver.grandfathered) == ("3.2", "Silver Plan", False)


@pytest.mark.parametrize("state", ["fl", "id", "mo", "ri"])
def test_every_sample_has_its_returned_check_charge_and_nothing_unread(state):
    edition = read_tariff((ROOT / f"apps/intake/samples/{state}.txt").read_bytes()).edition
    rates = [rate for sheet in edition.sheets for rate in read_rates(edition, sheet)]
    assert [rate.amount for rate in rates if rate.row.lower() == "returned check charge"] == ["20.00"]
    assert RateKind.UNREAD not in {rate.kind for rate in rates}
