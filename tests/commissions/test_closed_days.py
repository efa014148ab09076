from datetime import UTC, date, datetime, timedelta
from importlib import import_module

import holidays
import pytest
from django.apps import apps
from django.utils import timezone

from apps.commissions.models import Commission
from apps.commissions.services import find_commission, save_commission, save_notice_rule
from apps.looseleaf.effect.notice_periods import FilingKind, NoticePeriod
from apps.looseleaf.refusal import Refused
from tests.support.forms import form_on
from tests.support.screens import address, words

pytestmark = pytest.mark.django_db

THIRTY_DAYS = NoticePeriod(FilingKind.INCREASE, 30)


@pytest.mark.parametrize(
    ("code", "closed", "opened"),
    [
        (
            "RI",
            "2027-05-04 2027-06-21 2027-12-27 2028-01-03 2028-05-04 2028-11-07 2028-11-13",
            "2027-06-18 2027-12-24 2027-12-31 2028-11-10",
        ),
        ("MO", "2027-02-12 2028-02-11", ""),
        ("FL", "", "2027-02-15 2027-06-18 2028-02-15 2028-06-19"),
        ("ID", "", ""),
    ],
)
def test_the_statutes_differ_from_the_general_list_only_here(code, closed, opened):
    commission, general = find_commission(code), holidays.country_holidays("US", subdiv=code, years=(2027, 2028))
    ours, theirs = (
        {str(day) for day in days if day.weekday() < 5}
        for days in (commission.holidays_in(2027) | commission.holidays_in(2028), general)
    )
    assert (sorted(ours - theirs), sorted(theirs - ours)) == (closed.split(), opened.split())


def test_the_last_day_to_file_is_one_on_which_the_office_is_open():
    assert find_commission("RI").last_filing_day(date(2028, 1, 26), THIRTY_DAYS) == date(2027, 12, 24)


def test_staff_add_a_day_and_see_it_listed(signed_in):
    commission = find_commission("FL")
    day = commission.last_filing_day(commission.today() + timedelta(90), THIRTY_DAYS)
    form = form_on(signed_in, url := address("commissions_commission_change", commission.pk))
    assert "“Storm: soon” is not understood" in words(form.send(closed_days="Storm: soon"))
    form.send(closed_days=f"Storm: {day:%B %d, %Y}")
    assert f"{day.year}: Storm" in words(signed_in.get(url))
    assert find_commission("FL").last_filing_day(day + timedelta(30), THIRTY_DAYS) < day


@pytest.mark.parametrize(
    ("text", "cause"),
    [("February 30", "does not have"), ("fifth Monday of May", "not understood"), ("May 1\n" * 101, "At most 100")],
)
def test_a_list_that_cannot_be_read_is_refused(paralegal, text, cause):
    commission = find_commission("MO")
    commission.closed_days = text
    with pytest.raises(Refused, match=cause):
        save_commission(commission, by=paralegal)


def test_a_commission_with_no_list_keeps_its_states_holidays():
    texas = Commission(code="TX", time_zone="America/Chicago")
    assert texas.last_filing_day(date(2027, 3, 2) + timedelta(30), THIRTY_DAYS) == date(2027, 3, 1)


@pytest.mark.parametrize("code", ["RI", "ID", "MO", "FL"])
@pytest.mark.parametrize("day", [24, 25, 26, 27, 28])  # from a holiday, through a weekend
def test_the_earliest_date_is_never_too_late_already(monkeypatch, code, day):
    monkeypatch.setattr(timezone, "now", lambda: datetime(2027, 12, day, 18, tzinfo=UTC))
    commission = find_commission(code)
    soonest = commission.filing_day()
    assert commission.last_filing_day(THIRTY_DAYS.earliest(soonest), THIRTY_DAYS) == soonest


def test_idaho_tells_customers_of_text_and_new_services_unless_staff_said_otherwise(paralegal):
    rules = find_commission("ID").notice_rules.filter(kind__in=["text", "new-service"]).order_by("kind")
    assert [rule.customer_notice for rule in rules.all()] == [True, True]
    for rule in rules.all():
        rule.history.filter(history_type="~").delete()
    edited = rules.get(kind="text")
    edited.customer_notice = False
    save_notice_rule(edited, by=paralegal)
    rules.update(customer_notice=False)
    import_module("apps.commissions.migrations.0006_closed_days_and_idaho_notice").bring_up_to_date(apps, None)
    assert [(rule.kind, rule.customer_notice) for rule in rules.all()] == [("new-service", True), ("text", False)]
