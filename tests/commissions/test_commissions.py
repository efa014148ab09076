from datetime import UTC, date, datetime

import pytest
from django.utils import timezone

from apps.commissions.models import Commission
from apps.commissions.services import find_commission, save_commission
from apps.looseleaf.effect.notice_periods import FilingKind, governing_period
from apps.looseleaf.refusal import Refused

pytestmark = pytest.mark.django_db


def test_each_keeps_its_own_day(monkeypatch):
    monkeypatch.setattr(timezone, "now", lambda: datetime(2024, 1, 2, 5, 30, tzinfo=UTC))
    first, second = date(2024, 1, 1), date(2024, 1, 2)
    days = {commission.code: commission.today() for commission in Commission.objects.all()}
    assert days == {"RI": second, "FL": second, "MO": first, "ID": first}


def test_an_unknown_code_lists_the_known():
    assert find_commission("ri").state == "Rhode Island"
    with pytest.raises(Refused, match="FL, ID, MO, RI"):
        find_commission("TX")


def test_an_edit_is_kept_with_its_user(paralegal):
    commission = find_commission("MO")
    commission.recipient = "Data Center"
    save_commission(commission, by=paralegal)
    assert [(row.recipient, row.history_user) for row in commission.history.all()] == [
        ("Data Center", paralegal),
        *[("Secretary of the Commission", None)] * 2,
        ("", None),
    ]


@pytest.mark.parametrize(
    ("field", "value", "message"), [("time_zone", "Central", "not a time zone"), ("code", "TX", "cannot be changed")]
)
def test_a_bad_edit_is_refused(paralegal, field, value, message):
    commission = find_commission("MO")
    setattr(commission, field, value)
    with pytest.raises(Refused, match=message):
        save_commission(commission, by=paralegal)


@pytest.mark.parametrize(
    ("code", "sent", "day"),
    [
        ("FL", "2024-03-08T17:00-05:00", "2024-03-08"),
        ("FL", "2024-03-08T22:01+00:00", "2024-03-11"),
        ("RI", "2024-08-09T15:46-04:00", "2024-08-13"),  # Monday is Victory Day, in Rhode Island alone
        ("FL", "2024-08-10T09:00-04:00", "2024-08-12"),
        ("ID", "2024-03-10T05:00+00:00", "2024-03-09"),
    ],
)
def test_the_day_that_a_filing_counts_from(code, sent, day):
    assert find_commission(code).filing_day(datetime.fromisoformat(sent)) == date.fromisoformat(day)


def test_the_longest_period_governs_and_a_confirmed_one_wins_a_tie():
    idaho = governing_period(find_commission("ID").notices([FilingKind.REDUCTION, FilingKind.INCREASE]))
    assert (idaho.earliest(date(2024, 2, 25)), idaho.customer_notice) == (date(2024, 3, 6), True)
    assert governing_period(find_commission("RI").notices([FilingKind.TEXT, FilingKind.REDUCTION])).confirmed


def test_a_kind_without_a_period_takes_that_for_text_unconfirmed():
    [notice] = find_commission("ID").notices([FilingKind.PROMOTION])
    assert (notice.kind, notice.days, notice.confirmed) == (FilingKind.PROMOTION, 10, False)


def test_a_rule_is_edited_on_the_screen_of_its_commission(signed_in, paralegal):
    florida = find_commission("FL")
    rule = florida.notice_rules.get(kind="increase")
    url = f"/admin/commissions/commission/{florida.pk}/change/"
    row = {"id": rule.pk, "commission": florida.pk, "kind": "increase", "days": 7, "confirmed": "on"}
    form = {"name": florida.name, "state": florida.state, "time_zone": florida.time_zone}
    form |= {"notice_rules-TOTAL_FORMS": 1, "notice_rules-INITIAL_FORMS": 1}
    form |= {f"notice_rules-0-{name}": value for name, value in row.items()}
    assert "needs its days and its citation" in signed_in.post(url, form).text
    assert signed_in.post(url, form | {"notice_rules-0-citation": "Order 12"}).status_code == 302
    assert [(row.days, row.history_user) for row in rule.history.all()] == [(7, paralegal), (1, None)]
