"""Each kind of pricing rule in the real tariffs, with the amount that its words give. No plan is corrected."""

from datetime import date
from decimal import Decimal
from functools import partial

import pytest

from apps.pricing.calculating.access import AccessUsage, price_access
from apps.pricing.calculating.bands import airline_miles
from apps.pricing.calculating.months import MonthUsage, price_month
from apps.pricing.calculating.payments import late_charge, outage_credit
from apps.pricing.calculating.recurring import price_charge, price_line, prorate
from apps.pricing.calculating.worksheet import with_other_readings
from apps.pricing.plans.plan import NoPriceError, ProvisionKind
from tests.pricing.tariffs import call, plan

DAY = date(2027, 3, 2)
D = Decimal


@pytest.mark.parametrize(
    ("place", "option", "short", "long"),
    [
        ("bti 4.8", "", 60, 240),
        ("bt 4.4", "$50", 60, 240),
        ("bti 4.9", "", 30, 204),
        ("bti 4.17", "", 18, 204),
        ("deltacom 4.2", "", 18, 204),
        ("bt 4.3.1", "", 18, 204),
        ("buyers 3.6.13", "", 18, 204),
        ("buyers 3.6.6", "card", 60, 204),
        ("buyers 3.6.6", "", 12, 204),
    ],
)
def test_initial_period_and_increments(place, option, short, long):
    assert [call(plan(place), seconds=each, miles=12, option=option).billed_seconds for each in (10, 200)] == [
        short,
        long,
    ]


CALLS = [
    (1, "bti 4.16", {}, {"seconds": 0}, "0.00"),
    (1, "deltacom 4.2", {}, {"seconds": 0, "option": "directory completion"}, "1.35"),
    (2, "bti 5.4", {}, {"seconds": 10, "option": "one year switched"}, "0.06"),
    (3, "bti 4.16", {}, {}, "0.57"),
    (3, "buyers 3.6.1", {}, {}, "0.27"),
    (3, "buyers 3.6.1", {"rounding": "up"}, {}, "0.28"),
    (3, "buyers 3.6.1", {"rounding": "total"}, {}, "0.27472"),
    (4, "bti 4.16", {}, {"when": "Tue 10:00"}, "0.74"),
    (4, "bti 4.16", {}, {"when": "Tue 17:00"}, "0.57"),
    (4, "bti 4.16", {}, {"when": "Tue 23:30"}, "0.48"),
    (4, "bti 4.16", {}, {"when": "Sat 19:00"}, "0.48"),
    (4, "bti 4.16", {}, {"when": "Sun 10:00"}, "0.48"),
    (4, "bti 4.16", {}, {"when": "Sun 19:00"}, "0.57"),
    (4, "bti 4.16", {"weekend": "same"}, {"when": "Sat 10:00"}, "0.74"),
    (5, "bti 4.37", {}, {}, "0.52"),
    (5, "bti 4.37", {}, {"when": "Tue 10:00"}, "0.76"),
    (5, "bti 4.37", {}, {"when": "Sat 10:00"}, "0.52"),
    (5, "bti 4.37", {}, {"when": "2027-05-31 10:00"}, "0.52"),
    (5, "bti 4.37", {"holiday": "none"}, {"when": "2027-05-31 10:00"}, "0.76"),
    (6, "bti 4.35", {}, {"seconds": 1200, "stations": 4}, "41.20"),
    (6, "bti 4.35", {}, {"seconds": 1200, "stations": 4, "when": "Sat 10:00"}, "29.20"),
    (7, "bt 4.3.1", {}, {"when": "Tue 12:00"}, "1.02"),
    (7, "bt 4.3.1", {}, {"when": "Tue 23:30"}, "0.68"),
    (7, "bt 4.3.1.C.1", {}, {"when": "Tue 01:00"}, "0.51"),
    (7, "bt 4.3.1", {"unit": "minute"}, {"when": "Tue 12:00", "miles": 20}, "0.16"),
    (7, "bt 4.3.1", {"unit": "minute", "first": "initial"}, {"when": "Tue 12:00"}, "0.12"),
    (8, "bt 4.3.1", {}, {"when": "Tue 18:59"}, "1.02"),
    (8, "bti 4.8", {}, {"when": "Tue 16:58", "miles": 12}, "0.60"),
    (8, "bti 4.8", {"crossing": "split"}, {"when": "Tue 16:58", "miles": 12}, "0.51"),
    (9, "bti 4.8", {}, {"when": "2027-05-31 10:00", "miles": 12}, "0.42"),
    (9, "bti 4.8", {}, {"when": "2027-05-31 23:30", "miles": 12}, "0.37"),
    (9, "bti 4.8", {}, {"when": "2027-09-06 10:00", "miles": 12}, "0.60"),
    (9, "bti 4.8", {}, {"when": "2027-07-05 10:00", "miles": 12}, "0.60"),
    (9, "bti 4.8", {"observed": "observed"}, {"when": "2027-07-05 10:00", "miles": 12}, "0.42"),
    (10, "bti 4.8", {}, {"miles": airline_miles(4550, 1219, 4596, 1160)}, "0.57"),
    (10, "bti 4.8", {}, {"miles": airline_miles(0, 0, 30, 12)}, "0.42"),
    (10, "bti 4.8", {"miles": "nearest"}, {"miles": airline_miles(0, 0, 30, 12)}, "0.35"),
    (11, "bti 4.8", {}, {"miles": 12}, "0.42"),
    (11, "bti 4.17", {}, {}, "0.36"),
    (12, "bti 5.1", {}, {"option": "one year, switched"}, "0.48"),
    (12, "bti 5.1", {}, {"option": "1-year dedicated access"}, "0.31"),
    (13, "bti 4.9", {}, {}, "1.22"),
    (13, "bti 4.33", {}, {}, "1.17"),
    (13, "bti 4.61", {}, {}, "0.58"),
    (13, "deltacom 4.2.2", {}, {}, "1.18"),
    (14, "buyers 3.6.12", {"rounding": "total"}, {"option": "calling card, payphone"}, "0.696"),
    (14, "bti 4.61", {}, {"option": "pay telephone"}, "1.18"),
    (14, "bt 4.4", {}, {"option": "$50, payphone"}, "0.83"),
    (15, "bti 4.36", {}, {"option": "Collect (0+)"}, "3.25"),
    (15, "bti 4.36", {}, {"option": "person to person 0-"}, "5.70"),
    (16, "deltacom 4.2", {}, {"option": "directory completion"}, "1.96"),
    (16, "bti 4.2", {}, {}, "1.10"),
    (16, "buyers 3.6.3", {}, {"option": "directory assistance"}, "2.40"),
    (16, "buyers 3.6.10", {}, {"option": "directory assistance"}, "0.95"),
    (17, "bti 4.22", {}, {}, "1.00"),
    (25, "bti 5.2", {}, {"option": "368"}, "0.51"),
    (25, "bti 5.2", {}, {"option": "$2,000 commitment"}, "0.51"),
    (26, "bti 4.25", {}, {"option": "24 months"}, "0.47"),
    (26, "deltacom 4.7", {}, {"option": "2 Year Term"}, "0.62"),
]


@pytest.mark.parametrize(("kind", "place", "answers", "facts", "amount"), CALLS)
def test_a_call(kind, place, answers, facts, amount):
    assert call(plan(place, **answers), **facts).amount == D(amount)


MONTHS = [
    (16, "bti 4.2", {}, {"calls": 55, "option": "exempt"}, "5.50"),
    (19, "bti 4.26", {}, {"dollars": 3000}, 3000 - 210 + 25),
    (20, "bti 4.12", {}, {"dollars": 2000}, 2000 - 195 + 10),
    (21, "bti 4.13", {}, {"dollars": 8000}, 8000 - 560 + 125),
    (21, "bti 4.13", {"tiers": "incremental"}, {"dollars": 8000, "lines": 2}, 8000 - 160 + 250),
    (22, "bti 4.15", {}, {"minutes": 5000}, 850 + 10),
    (23, "bti 4.28", {}, {"minutes": 10_000}, "2017.62"),
    (24, "buyers 3.6.1", {}, {"minutes": 2500}, "171.75"),
    (24, "buyers 3.6.1", {"tiers": "incremental"}, {"minutes": 2500}, "191.95"),
    (24, "buyers 3.6.1", {}, {"minutes": "999.5"}, "80.76"),
    (24, "buyers 3.6.3", {}, {"minutes": 4500}, "229.30"),
    (25, "bt 4.4", {"shortfall": "waived"}, {"minutes": 300, "option": "$50"}, 36),
    (25, "bt 4.4", {}, {"minutes": 300, "option": "$50"}, 50),
    (27, "bti 5.2", {}, {"minutes": 10_000, "option": "368, two years"}, 1410 + 10),
    (27, "bti 4.34", {}, {"minutes": 1000, "option": "outbound, two years"}, "135.80"),
    (27, "deltacom 4.8", {}, {"minutes": 10_000, "option": "1 year"}, 1640),
    (27, "deltacom 4.8", {"term": "percent"}, {"minutes": 10_000, "option": "1 year"}, 1647),
    (27, "deltacom 4.8", {"term": "both"}, {"minutes": 10_000, "option": "1 year"}, 1476),
    (35, "buyers 3.6.11", {}, {"minutes": 40}, "21.51"),
    (35, "buyers 3.6.11", {}, {"minutes": 44}, "20.37"),
    (40, "deltacom 4.13", {}, {"minutes": 300, "option": "Option C"}, 25),
    (40, "bti 5.1", {}, {"minutes": 100, "option": "one year dedicated"}, 1500),
]


@pytest.mark.parametrize(("kind", "place", "answers", "facts", "total"), MONTHS)
def test_a_month(kind, place, answers, facts, total):
    facts = {name: D(value) if name in ("dollars", "minutes") else value for name, value in facts.items()}
    assert price_month(plan(place, **answers), MonthUsage(DAY, **facts)).amount == D(total)


def charge(place, words):
    found = plan(place)
    return found, next(
        each for each in found.of_kind(ProvisionKind.FEATURE, ProvisionKind.MONTHLY) if words in each.label
    )


def test_monthly_charges_by_number_and_account():
    taken = (
        ("deltacom 4.2", "800 numbers", 3),
        ("deltacom general", "Cost Recovery", 10),
        ("deltacom general", "Detail", 1),
    )
    assert sum(price_charge(*charge(place, words), count).amount for place, words, count in taken) == D("18.95")


@pytest.mark.parametrize(
    ("place", "words", "first", "last", "amount"),
    [
        ("bti 4.13", "Monthly Access", date(2027, 6, 19), date(2027, 6, 30), "50.00"),
        ("bti 4.13", "Monthly Access", date(2027, 7, 20), date(2027, 7, 31), "50.00"),
        ("bti 4.13", "Monthly Access", date(2027, 2, 1), date(2027, 2, 28), "125.00"),
        ("deltacom general", "Cost Recovery", date(2027, 6, 19), date(2027, 6, 30), "0.40"),
    ],
)
def test_proration(place, words, first, last, amount):
    found, each = charge(place, words)
    assert prorate(found, lambda day: price_charge(found, each), first, last, in_full=each.in_full).amount == D(amount)


@pytest.mark.parametrize(
    ("place", "answers", "option", "miles", "amount"),
    [
        ("bti 4.29", {}, "analog", 60, "210.52"),
        ("bti 4.29", {}, "analog", 101, "260.54"),
        ("bti 4.29", {"bands": "higher"}, "analog", 101, "258.57"),
        ("bti 4.29", {"mileage": "band"}, "analog", 60, "149.52"),
        ("bt 4.2.1", {}, "1.5 Mbps", "23.66", "376.88"),
        ("bt 4.2", {}, "Access Channels, 1.5 Mbps", 3, "815.00"),
        ("bt 4.2.2", {}, "voice grade", 0, "177.00"),
    ],
)
def test_a_private_line(place, answers, option, miles, amount):
    assert price_line(plan(place, **answers), D(miles), option).amount == D(amount)


@pytest.mark.parametrize(
    ("name", "answers", "monthly", "hours", "credit"),
    [
        ("bti", {}, 125, "5.5", "0.95"),
        ("deltacom", {}, 125, "1.99", "0"),
        ("bti", {"outage": "whole"}, 125, "5.5", "0.87"),
        ("bti", {"outage": "up"}, 125, "5.5", "1.04"),
        ("lec", {}, 900, 60, "60"),
        ("lec", {"outage": "prorated"}, 900, 60, "75"),
        ("lec", {}, 900, 23, "0"),
        ("lec", {}, 900, 744, "900"),
    ],
)
def test_an_outage(name, answers, monthly, hours, credit):
    assert outage_credit(plan(f"{name} general", **answers), D(monthly), D(hours)).amount == D(credit)


@pytest.mark.parametrize(
    ("name", "answers", "months", "option", "amount"),
    [
        ("bti", {}, 1, "residential", 2),
        ("bti", {}, 1, "business", 3),
        ("deltacom", {}, 3, "", 9),
        ("deltacom", {"late": "once"}, 3, "", 3),
        ("buyers", {}, 3, "", 3),
        ("lec", {}, 1, "", 3),
    ],
)
def test_a_late_charge(name, answers, months, option, amount):
    assert late_charge(plan(f"{name} general", **answers), D(200), months, option).amount == amount


def elements(*patterns):
    labels = [each.label for each in plan("lec access").provisions]
    return tuple(
        next(label for label in labels if all(word in label for word in words.split("|"))) for words in patterns
    )


def access(patterns, answers=None, day=DAY, **usage):
    return price_access(plan("lec access", **answers or {}), AccessUsage(day, elements(*patterns), **usage)).amount


INDIRECT = [f"Bell South|{each}|Originating" for each in ("Termination", "Tandem", "Mileage", "Network Switching")]
INDIRECT.append("Common Trunk|Originating")


def test_switched_access():
    assert access(INDIRECT, minutes=D(100_000), miles=D(10)) == 3006
    direct = [f"55.0.1|{each}|Non-8YY" for each in ("Interconnection", "Transport Termination", "Network Switching")]
    assert access(direct, minutes=D(100_000)) == D("3509.71")


def test_jurisdiction_by_a_reported_percentage():
    usage = {"unknown_minutes": D(100_000), "percent": 30, "miles": D(10)}
    assert (access(INDIRECT, **usage), access(INDIRECT, {"percent": "interstate"}, **usage)) == (
        D("901.80"),
        D("2104.20"),
    )


@pytest.mark.parametrize(("day", "amount"), [(date(2022, 6, 30), 4000), (date(2022, 7, 1), 2100), (DAY, 210)])
def test_queries_in_dated_steps(day, amount):
    assert access(["Basic|AT&T"], day=day, queries=10**6) == amount


@pytest.mark.parametrize(
    ("work", "reason"),
    [
        (lambda: call(plan("bti 4.27")), "individual case"),
        (lambda: call(plan("bti 4.8")), "Give the miles"),
        (lambda: call(plan("bti 4.8"), miles=0), "No band"),
        (lambda: call(plan("bti 4.3.1")), "not computed"),
        (lambda: call(plan("bti 4.36")), "depends on the option"),
        (lambda: call(plan("bti 4.57"), option="travel card"), "no such option"),
        (lambda: call(plan("bti 5.3"), option="$10,000 a month"), "no such option|depends on the option"),
        (lambda: call(plan("deltacom 4.7"), option="toll free"), "no such option"),
        (lambda: call(plan("buyers 3.6.2")), "bands were lost"),
        (lambda: call(plan("bt 4.3.1.C.2"), "Tue 01:00", miles=120), "could not be read"),
        (lambda: access(["Verizon|Termination|Terminating"], minutes=D(1)), "mirrors"),
        (lambda: access(["Basic|AT&T"], day=date(2021, 1, 1), queries=1), "has no"),
        (lambda: outage_credit(plan("bt general"), D(1), D(1)), "No rule"),
        (lambda: late_charge(plan("bt general"), D(1)), "No late"),
        (lambda: late_charge(plan("bti general"), D(1)), "class of customer"),
    ],
)
def test_what_has_no_price_says_why(work, reason):
    with pytest.raises(NoPriceError, match=reason):
        work()


def test_an_answer_lists_only_the_assumptions_that_it_used_with_their_other_readings():
    def assumed(**facts):
        answer = with_other_readings(plan("bti 4.8"), partial(call, miles=12, **facts))
        return {each.name: each.otherwise for each in answer.assumptions if each.name != "sheet"}

    assert assumed() == assumed(when="Tue 23:59") == {}
    [other] = assumed(when="Tue 16:58")["crossing"]
    assert other.endswith("That would give $0.51.")
    assert list(assumed(when="Sat 10:00")) == ["weekend"]


def test_an_answer_shows_its_arithmetic_and_its_lines():
    answer = call(plan("bti 4.8"), miles=12)
    assert answer.steps[1:] == (
        "Evening, 11 to 16 miles: 1 min × $0.1425 + 3 min × $0.0900 = $0.4125.",
        "$0.4125 is rounded up: $0.42.",
    )
    assert {(each.sheet, each.section) for each in answer.sources} == {
        ("16", "3.2"),
        *(("23", f"4.8.{n}") for n in "345"),
    }


@pytest.mark.parametrize(
    ("place", "words"),
    [("bti 5.4", "both 30 seconds and 18 seconds"), ("bti 4.36", "no increment"), ("bt 4.3.1", "Section 1.5 gives")],
)
def test_a_conflict_or_a_silence_is_a_named_assumption(place, words):
    option = {"bti 5.4": "1 year switched", "bti 4.36": "collect 0+"}.get(place, "")
    assert any(words in each.text for each in call(plan(place), option=option).assumptions)
