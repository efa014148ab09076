import gc
import logging
from unittest.mock import Mock

import pytest
from django.db import OperationalError

from apps.looseleaf import remembering
from apps.tariffs import shelf
from apps.tariffs.admin import reading_ahead
from apps.tariffs.admin.reading_ahead import large_tariffs, read_ahead
from apps.tariffs.models import Tariff
from tests.builders import LONG_AGO, make_sheet
from tests.support.screens import address


@pytest.fixture(autouse=True)
def three_sheets_are_many(monkeypatch):
    monkeypatch.setattr(reading_ahead, "LARGE", 3)
    yield
    gc.unfreeze()


@pytest.fixture
def of_size(record):
    def store(size):
        sheets = (make_sheet(str(n), f"2.{n} Rule {size}") for n in range(1, size + 1))
        return record(*sheets, carrier=f"Telephone {size}")

    return store


def test_no_screen_then_reads_the_tariff_or_its_draft_even_after_a_filing(office, signed_in, monkeypatch):
    read_ahead()
    office.file(office.draft("5", "Company", "Zeppelin"))
    draft = office.draft("10", "$20.00", "$25.00")
    shelf._shelf.clear()
    read_ahead()
    monkeypatch.delattr("apps.looseleaf.outlining.walk_down")
    monkeypatch.delattr("apps.tariffs.editions.standing_on")
    for name, *args in (
        ("tariffs_tariff_page", office.key),
        ("tariffs_tariff_sheet", office.key, "6"),
        ("tariffs_tariff_check_sheet", office.key),
        ("filings_filing_page", draft.pk),
        ("filings_filing_pick", draft.pk),
    ):
        assert signed_in.get(address(name, *args)).status_code == 200


def test_the_largest_come_first_while_there_is_room(of_size, monkeypatch):
    _, three, _, five, six, _ = map(of_size, (2, 3, 4, 5, 6, 9))
    Tariff.objects.filter(pk=six.pk).update(archived_on=LONG_AGO)
    monkeypatch.setattr(reading_ahead, "ROOM", 8)
    assert list(large_tariffs()) == [five, three]


def test_smaller_tariffs_do_not_push_a_large_one_out(of_size, record, monkeypatch):
    monkeypatch.setattr(shelf, "_shelf", shelf.LRUCache(8, shelf._shelf.getsizeof))
    monkeypatch.setattr(remembering, "_notes_on", remembering.lru_cache(6)(remembering._notes_on.__wrapped__))
    large = of_size(3)
    read_ahead()
    kept, notes = shelf.shelved(large), remembering._notes_on("2.1 Rule 3")
    for code in ("RI", "FL", "ID", "MO"):
        small = record(make_sheet("1", f"2.1 {code}"), commission=code)
        assert shelf.shelved(small).edition_on(LONG_AGO).outline.paragraphs
        read_ahead()
    assert shelf.shelved(large) is kept
    assert remembering._notes_on("2.1 Rule 3") is notes


def test_a_failure_is_logged_once_and_the_reading_goes_on(monkeypatch, caplog):
    turns = [OperationalError("away"), OperationalError("away"), None, OperationalError("again"), SystemExit()]

    def read():
        if failure := turns.pop(0):
            raise failure

    monkeypatch.setattr(reading_ahead, "read_ahead", read)
    monkeypatch.setattr(reading_ahead, "INTERVAL", 0)
    monkeypatch.setattr(reading_ahead, "connection", connection := Mock())
    with pytest.raises(SystemExit), caplog.at_level(logging.WARNING):
        reading_ahead._keep_reading()
    assert [str(logged.exc_info[1]) for logged in caplog.records] == ["away", "again"]
    assert connection.close.call_count == 5  # a broken one would never work again
