from datetime import UTC, date, datetime

import pytest
from django.utils import timezone

from apps.commissions.models import Commission
from apps.commissions.services import find_commission, save_commission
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
