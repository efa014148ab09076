"""A call of each per-minute service of the four long-distance tariffs, against a model-labelled key of its sheets."""

from decimal import ROUND_HALF_UP, ROUND_UP, Decimal

import pytest

from apps.pricing.plans.plan import BY_TIME, NoPriceError
from apps.pricing.proposing.proposal import propose_plans
from tests.pricing.tariffs import call, edition, plan

# Section, option, initial period, increment, the weekday daytime rate at 20 miles, and what is added to each call.
KEY = {
    "bti": """
        4.8||60|60|.1633|.0617; 4.9||30|6|.22|.60; 4.10|Dial WATS II|30|6|.175; 4.11||30|6|.22; 4.12||30|6|.22;
        4.13||30|6|.145; 4.15||30|6|.18; 4.16||30|6|.215; 4.17||18|6|.125; 4.18||18|6|.11; 4.19||30|6|.18;
        4.20||18|6|.135; 4.22||60|60|.20|.20; 4.23||30|6|.155; 4.24||30|6|.20; 4.25|three year|30|6|.15;
        4.26||30|6|.185; 4.28||30|6|.21; 4.33||30|6|.27|.25; 4.34|inbound|30|6|.13; 4.35||60|60|.39|2.50;
        4.36|third party 0-|60|60|.35|3.11; 4.37||60|60|.19; 4.39||18|6|.145; 4.42||60|60|.19; 4.44||60|60|.19;
        4.51|three year|18|6|.163; 4.57||18|6|.1512; 4.58||18|6|.1546; 4.59||18|6|.1579; 4.60|toll free|18|6|.145;
        4.61||30|6|.17; 5.1|two year dedicated|30|6|.085; 5.2|369|30|6|.145; 5.3|760|30|6|.10; 5.4|774|18|6|.135;
        5.5||30|6|.1097; 5.6|3 year|30|6|.106; 5.7||30|6|.1451; 5.8||30|6|.1451; 5.9||30|6|.1366; 5.10||30|6|.145""",
    "deltacom": """
        4.2|card 3 year|18|6|.205|.40; 4.6|1 year|18|6|.145; 4.7|PIN 2 year|18|6|.1365; 4.8||18|6|.183;
        4.9|3 year|18|6|.064; 4.10|2 year|18|6|.053; 4.11|1 year|18|6|.053; 4.13|Option B|18|6|.06""",
    "bt": "4.3.1|Dial Up|18|6|.30; 4.4|$100|60|60|.10; 4.5|$5.00|60|60|.15",
    "buyers": """
        3.6.1||6|6|.0808; 3.6.3||60|60|.08; 3.6.4|toll free|60|60|.10; 3.6.6|card|60|6|.10; 3.6.7||60|60|.09;
        3.6.8||6|6|.14; 3.6.9||60|60|.077; 3.6.10||60|60|.149; 3.6.11||60|60|.463; 3.6.12|inbound|60|60|.119;
        3.6.13||18|6|.2299; 3.6.14|inbound|18|6|.2124; 3.6.15||18|6|.1472""",
}
UNPRICED = {"bti": {"4.3.1", "4.3.2", "4.27"}, "buyers": {"3.6.2", "3.6.5"}}
ROWS = [(name, *row.strip().split("|")) for name, rows in KEY.items() for row in rows.split(";")]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: "-".join(row[:2]))
def test_the_proposed_plan_prices_calls_of_any_length(row):
    name, section, option, *figures = row
    initial, increment, rate, *added = map(Decimal, figures)
    for seconds in (1, 19, 61, 437, 1800):
        billed = next(each for each in range(int(initial), 2000, int(increment)) if each >= seconds)
        rounding = ROUND_UP if name in ("bti", "deltacom") else ROUND_HALF_UP
        expected = (billed * rate / 60 + sum(added)).quantize(Decimal("0.01"), rounding)
        assert call(plan(f"{name} {section}"), "Fri 09:00", seconds, 20, option=option).amount == expected


@pytest.mark.parametrize("name", KEY)
def test_the_rest_say_what_they_lack(name):
    found = {key for key, each in edition(name).once(propose_plans).items() if each.of_kind(*BY_TIME)}
    assert found - {row[1] for row in ROWS if row[0] == name} == UNPRICED.get(name, set())
    for section in UNPRICED.get(name, ()):
        with pytest.raises(NoPriceError, match=r"not computed|individual case|bands were lost"):
            call(plan(f"{name} {section}"))
