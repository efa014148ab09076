"""The plans of the real tariffs and of small invented ones, with no database."""

from datetime import datetime
from decimal import Decimal
from functools import cache

from apps.intake.reading import read_tariff
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.pricing.calculating.calls import PricedCall, price_call
from apps.pricing.plans.plan import NoPriceError, PlanRule
from apps.pricing.proposing.proposal import propose_plans
from tests.builders import make_edition, make_sheet
from tests.support.shared import shared

FILES = {
    "bti": "ri-business-telecom",
    "deltacom": "ri-deltacom",
    "bt": "id-bt-communications",
    "buyers": "mo-buyers-united",
    "lec": "fl-us-lec",
}
DAYS = {"Tue": "2027-03-02", "Fri": "2027-03-05", "Sat": "2027-03-06", "Sun": "2027-03-07"}

RULES = """SECTION 1 - RULES

1.1 Timing of Calls

Calls are billed in six (6) second increments after an initial period of thirty (30) seconds.

A fraction of a cent is rounded up to the next whole cent.

1.2 Rate Periods

Day: From 8:00 AM to 5:00 PM Monday through Friday.

Night: All other times.

The night rate applies on New Year's Day, Independence Day, Thanksgiving Day and Christmas Day."""
RATES = """SECTION 2 - RATES

2.1 Toll Service

Miles\tDay Rate per Minute\tNight Rate per Minute
0-10\t$0.2000\t$0.1000
11-50\t$0.3000\t$0.1500

Monthly Access: $4.00

2.2 Saver Service

Monthly Minutes of Use\tRate per Minute
0 - 99\t$0.1200
100 +\t$0.0600

2.3 Contract Service

Rate per minute: ICB"""


@cache
def edition(name):
    return read_tariff(shared(f"tariffs/real/{FILES[name]}.md").read_bytes()).edition


def plan(place, **answers):
    """`place` is like "bti 4.8", and `answers` change its assumptions."""
    name, section = place.split()
    plans, number = edition(name).once(propose_plans), ParagraphNumber.parse(section)
    found = plans.get(section) or next(plans[key] for key in map(str, number.lineage) if key in plans).within(number)
    return found.with_rules({question: PlanRule(answer) for question, answer in answers.items()})


def plans_of(*texts):
    return propose_plans(make_edition(*(make_sheet(str(at), text) for at, text in enumerate(texts, 1))))


def moment(when):
    day, time = when.split()
    return datetime.fromisoformat(f"{DAYS.get(day, day)} {time}")


def call(of_plan, when="Tue 19:00", seconds=200, miles=None, **facts):
    return price_call(of_plan, PricedCall(moment(when), seconds, miles if miles is None else Decimal(miles), **facts))


class FixedPlans:
    def __init__(self, plans):
        self.plans = plans

    def plan(self, section, day):
        if section not in self.plans:
            raise NoPriceError("No such service.")
        return self.plans[section]

    def neighbor(self, plan, day, step):
        return None
