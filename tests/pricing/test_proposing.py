"""Wordings that the real tariffs do not have."""

from decimal import Decimal

import pytest

from apps.looseleaf.refusal import Refused
from apps.pricing.plans.plan import NoPriceError
from apps.pricing.plans.week import span_in_words, week_of
from apps.pricing.proposing.hours import spans_typed
from tests.pricing.tariffs import RATES, RULES, call, plan, plans_of


def service(text, rules=RULES):
    return plans_of(rules, f"SECTION 2 - RATES\n\n2.1 Blue Service\n\n{text}")["2.1"]


@pytest.mark.parametrize(
    ("text", "facts", "amount"),
    [
        ("Calls are $0.10 per minute.", {}, "0.34"),
        ("Calls are billed in one minute increments.\n\nThe rate is 7.9 cents per minute.", {}, "0.32"),
        ("\tInitial 18 Seconds\tEach Additional 6 Seconds\nDay\t$0.0540\t$0.0180\nNight\t$0.0270\t$0.0090", {}, "0.31"),
        ("\tFirst Minute\tEach Add'l Minute\nDay\t$0.40\t$0.20\nNight\t$0.30\t$0.10", {}, "0.54"),
        ("Day Rate per Minute: $0.20\n\nNight Rate per Minute: $0.10", {"when": "Tue 09:00"}, "0.68"),
        ("Day Rate per Minute: $0.20\n\nNight Rate per Minute: $0.10", {"when": "2026-12-25 09:00"}, "0.34"),
        ("\tIntrastate\tInterstate\nRate per minute\t$0.100\t$0.050", {}, "0.34"),
        ("Rate per minute: $0.10\n\nPer call surcharge: $0.25", {}, "0.59"),
        ("Rate per minute: $0.10\n\nA surcharge of $0.25 per call applies if an operator is needed.", {}, "0.34"),
        ("Rate per minute: $0.10\n\nCalling card surcharge, per call: $0.25", {}, "0.34"),
    ],
)
def test_a_service_is_priced_by_its_own_words_and_then_the_general_rules(text, facts, amount):
    assert call(service(text), **facts).amount == Decimal(amount)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Peak\tOff-Peak\n$0.2000\t$0.1000", "no hours"),
        ("Rate per minute: $0.10\n\nThe first 100 free minutes expire monthly.", "not computed"),
        ("Calls are $0.10 per minute. Some calls are $0.20 per minute.", "more than one|depends on the option"),
        ("Day Rate per Minute: $0.20", "no night rate|rate period"),
    ],
)
def test_what_is_not_understood_gets_no_price(text, reason):
    with pytest.raises(NoPriceError, match=reason):
        call(service(text))


def test_one_services_timing_is_not_anothers():
    other = "\n\n2.2 Red Service\n\nCalls are billed in one second increments.\n\nRate per minute: $0.10"
    assert call(service(f"Rate per minute: $0.10{other}", "SECTION 1 - RULES"), seconds=7).billed_seconds == 60


def test_a_chart_that_fills_the_weekend_needs_no_assumption():
    chart = (
        "SECTION 1 - RULES\n\n1.1 Rate Periods\n\n\tMon\tTue\tWed\tThu\tFri\tSat\tSun\n"
        "8:00 AM to 5:00 PM\tDay\t\t\t\t\tDay\tNight\n5:00 PM to 8:00 AM\tNight\t\t\t\t\tNight\tNight"
    )
    found = service("Day\tNight\n$0.2000\t$0.1000", chart)
    answers = [call(found, f"{day} 10:00", 60) for day in ("Sat", "Sun")]
    assert [str(each.amount) for each in answers] == ["0.20", "0.10"]
    assert "weekend" not in {each.name for answer in answers for each in answer.assumptions}


def test_definitions_give_the_days_that_a_chart_lost():
    found = plans_of(
        "SECTION 1 - DEFINITIONS\n\nDay: From 8:00 AM up to but not including 5:00 PM Monday through Friday.\n\n"
        "Evening: From 5:00 PM to 11:00 PM Sunday through Friday.\n\nNight/Weekend: From 11:00 PM to 8:00 AM Sunday "
        "through Friday, and 8:00 AM Saturday up to but not including 5:00 PM Sunday.",
        "SECTION 2 - RATES\n\n2.1 Blue Service\n\nDay\tEvening\tNight\n$0.300\t$0.200\t$0.100",
    )["2.1"]
    assert week_of(found.periods, "same").periods == week_of(plan("bti 4.16").periods, "usual").periods


@pytest.mark.parametrize(
    ("old", "new", "is_the_same"),
    [
        ("$0.3000", "$0.3500", True),
        ("2.1 Toll", "2.7 Toll", True),
        ("Monthly Access: $4.00", "Monthly Access: $5.00 [[I]]", True),
        ("$0.1200", "$0.1300 for now", True),
        ("11-50", "11-60", False),
        ("thirty (30)", "sixty (60)", False),
        ("5:00 PM", "6:00 PM", False),
        ("Monthly Access", "It is for homes.\n\nMonthly Access", False),
    ],
)
def test_a_plans_wording_changes_with_its_words_and_not_its_amounts(old, new, is_the_same):
    before, after = (
        next(iter(plans_of(*texts).values()))
        for texts in ((RULES, RATES), [each.replace(old, new) for each in (RULES, RATES)])
    )
    assert (before.wording == after.wording) == is_the_same


@pytest.mark.parametrize("place", ["bti 4.8", "bti 4.35", "bti 4.37", "bt 4.3.1"])
def test_rate_periods_are_read_back_as_they_are_shown(place):
    spans = plan(place).periods
    assert week_of(tuple(spans_typed(list(map(span_in_words, spans)))), "usual") == week_of(spans, "usual")


def test_a_typed_period_that_is_not_understood_is_refused():
    with pytest.raises(Refused, match="Day: mornings"):
        spans_typed(["Day: mornings"])
