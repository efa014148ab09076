from datetime import date
from itertools import count

import pytest

from apps.portfolio.models import Rate
from apps.portfolio.rates.chart import FLOOR, TOP, chart_of
from apps.portfolio.rates.history import RatePeriod
from apps.portfolio.rates.matching import REPEATED, REWORDED, counterpart
from apps.portfolio.rates.states import side_by_side

KEYS = count(1)


def rate(row="Residence Line", amount="1.00", service="Local Service", unit="per month", **details):
    details = {"kind": "money", "printed": f"${amount}"} | details
    return Rate(next(KEYS), row=row, amount=amount, service=service, unit=unit, **details)


@pytest.mark.parametrize(
    ("other", "doubt"),
    [
        ({"row": "RESIDENCE LINES:", "service": "Local Service (Cont'd)", "section": "9.9"}, ""),
        ({"row": "Residence Access Line"}, REWORDED),
        ({"unit": ""}, REWORDED),
        ({"unit": "per minute"}, None),
        ({"kind": "percent"}, None),
        ({"row": "Installation"}, None),
        ({"service": "Voice Mail"}, None),
    ],
)
def test_words_and_unit_decide(other, doubt):
    ours = rate()
    match = counterpart(ours, [ours], [rate(**other)])
    assert (match and match.doubt) == doubt


def test_a_name_may_stand_in_a_heading_or_a_row_and_general_words_match_nothing():
    ours = rate("returned check charge", service="Billing and Payment")
    for theirs in (rate("Returned check", service="RATES"), rate("Charge", service="Returned Checks")):
        assert counterpart(ours, [ours], [theirs]) == (theirs, REWORDED)
    order = rate("Access order charge", service="RATES")
    assert counterpart(order, [order], [rate("Returned check charge", service="RATES")]) is None


def test_a_rate_that_was_dropped_does_not_take_its_neighbors_place():
    residence, business = rate(), rate("Business Line")
    assert counterpart(residence, [residence, business], [rate("Business Line")]) is None
    assert counterpart(residence, [residence, business], [rate("Business Access Line")]) is None


def test_rates_with_the_same_words_are_matched_by_place_and_doubted():
    ours, theirs = [rate(), rate()], [rate(), rate()]
    assert counterpart(ours[1], ours, theirs) == (theirs[1], REPEATED)
    assert counterpart(ours[1], ours, theirs[:1]) is None
    assert counterpart(ours[1], ours, [ours[0], theirs[0]]) == (theirs[0], "")


def test_side_by_side_places_each_rate_once_and_marks_the_odd_price():
    columns = [[rate("Residence Access Line", "30"), rate("Jack")], [rate(amount="25")], [rate(amount="25.00")]]
    line, jack = side_by_side(columns)
    assert [(cell.differs, cell.doubt) for cell in line.cells] == [(True, REWORDED), (False, ""), (False, "")]
    assert [cell and cell.rate for cell in jack.cells] == [columns[0][1], None, None]


def test_the_chart_is_to_scale():
    rates = [rate(amount="0.50"), None, rate(), rate(amount="0")]
    steps = [RatePeriod(date(2001 + place, 1, 1), None, row) for place, row in enumerate(rates)]
    chart = chart_of(steps, today=date(2003, 1, 1))
    assert [tread.level for tread in chart.treads] == [(FLOOR + TOP) / 2, None, TOP, FLOOR]
    assert [tread.scheduled for tread in chart.treads] == [False, False, False, True]
    assert chart.today == chart.treads[2].left
    assert chart_of(steps[-1:], today=date(2003, 1, 1)).today is None
