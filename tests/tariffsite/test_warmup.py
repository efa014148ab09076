from unittest.mock import Mock

import pytest
from django.db import OperationalError

from apps.tariffs import cache
from apps.tariffs.models import Tariff
from tariffsite.serving import warmup
from tests.builders import LONG_AGO, make_sheet


@pytest.fixture
def of_size(record):
    def store(size):
        sheets = (make_sheet(str(n), f"2.{n} Rule {size}") for n in range(1, size + 1))
        return record(*sheets, carrier=f"Telephone {size}")

    return store


def test_the_largest_are_cached_while_there_is_room(of_size, monkeypatch):
    _, three, _, five, six, _ = map(of_size, (2, 3, 4, 5, 6, 10))
    Tariff.objects.filter(pk=six.pk).update(archived_on=LONG_AGO)
    monkeypatch.setattr(warmup, "LARGE", 3)
    monkeypatch.setattr(warmup, "MEMO_SIZE", 10)
    cache._records.clear()
    warmup.warm_up()
    assert set(cache._records) == {five.pk, three.pk}


def test_a_failure_is_logged(monkeypatch, caplog):
    monkeypatch.setattr(warmup, "warm_up", Mock(side_effect=OperationalError("away")))
    monkeypatch.setattr(warmup, "connection", Mock())
    warmup._in_background()
    assert [str(logged.exc_info[1]) for logged in caplog.records] == ["away"]
