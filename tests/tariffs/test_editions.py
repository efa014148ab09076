from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import pytest
from django.utils import timezone

from apps.looseleaf.house_style import HouseStyle, RevisionStyle
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import CheckSheetEntry, NumberSource
from apps.tariffs import editions
from apps.tariffs.editions import edition_on, latest_edition
from apps.tariffs.models import Tariff
from tests.builders import LONG_AGO, make_edition, make_sheet


def test_an_edition_comes_back_as_it_went_in(record):
    listed = [CheckSheetEntry(SheetNumber.parse(n), r, star) for n, r, star in [("2", 3, True), ("1", None, False)] * 2]
    sheets = (
        make_sheet("Title", "<b>Łódź</b> & {{ co }}\n\n5¢\t$.0076 [[I]]", issuer="Counsel\nNewport", issued=LONG_AGO),
        make_sheet("1", revision=304, entries=tuple(listed), stamps=("ACCEPTED",), furniture=("Page 1",)),
        make_sheet("2", revision=None, effective=None, number_source=NumberSource.INFERRED),
        make_sheet("14.9", "new", revision=1),
        make_sheet("14.9", "old", left_in=True),
        make_sheet("14.10", "first"),
        make_sheet("14.10", "second", left_in=True),
    )
    style = HouseStyle("Sheet", "No.", RevisionStyle.WORDS, "Replacing", lettered_inserts=True)
    details = {"dba": "Extel", "style": style, "legend": {"I": "Increase"}}
    edition = latest_edition(Tariff.objects.get(pk=record(*sheets, **details).pk))
    assert replace(edition, as_of=None) == make_edition(*sheets, **details)
    assert len({sheet.key for sheet in edition.sheets}) == len(sheets)


def test_an_earlier_date_never_shows_later_text(record):
    later = date(2010, 1, 1)
    tariff = record(
        make_sheet("1", "always"),
        make_sheet("2", "third", revision=3, effective=later),
        make_sheet("3", "added", effective=later),
        make_sheet("4", "undated", effective=None),
        make_sheet("5", "new", revision=1, effective=later),
        make_sheet("5", "old", left_in=True),
    )
    edition = edition_on(tariff, later - timedelta(days=1))
    assert [(str(s.number), s.revision, s.text, s.on_record, s.left_in) for s in edition.sheets] == [
        ("1", 0, "always", True, False),
        ("2", None, "", False, False),
        ("4", None, "", False, False),
        ("5", 0, "old", True, False),
    ]


def test_before_the_tariff_began_it_is_empty(record):
    assert edition_on(record(), date(1990, 1, 1)).sheets == ()


def test_the_latest_edition_reaches_the_last_effective_date(record):
    future = timezone.localdate() + timedelta(days=30)
    tariff = record(make_sheet("1", "old"), make_sheet("1", "new", revision=1, effective=future))
    edition = latest_edition(tariff)
    assert (edition.as_of, edition.sheets[0].text, edition.sheets[0].previous.text) == (future, "new", "old")
    assert edition_on(tariff, tariff.commission.today()).sheets[0].text == "old"


@pytest.mark.parametrize("hour", [0, 4, 6, 12, 23])
@pytest.mark.parametrize("zone", ["UTC", "Pacific/Honolulu", "Asia/Tokyo"])
def test_undated_sheets_stand_today_by_every_clock(record, monkeypatch, hour, zone):
    monkeypatch.setattr(timezone, "now", lambda: datetime(2024, 1, 2, hour, tzinfo=UTC))
    with timezone.override(zone):
        tariff = record(make_sheet(effective=None))
        days = [timezone.now().date(), timezone.localdate(), tariff.commission.today()]
    assert all(edition_on(tariff, day).complete for day in days)
    assert not edition_on(tariff, min(days) - timedelta(days=1)).complete


@pytest.mark.parametrize("size", [1, 300])
def test_the_number_of_queries_is_fixed(record, django_assert_num_queries, size):
    tariff = record(*(make_sheet(str(number)) for number in range(1, size + 1)))
    with django_assert_num_queries(5):
        assert len(edition_on(tariff, LONG_AGO).sheets) == size


def test_only_the_texts_needed_are_loaded(record, monkeypatch):
    tariff = record(*(make_sheet(revision=n, effective=date(2000 + n, 1, 1)) for n in range(10)))
    loaded, load = {}, editions.load_sheets
    monkeypatch.setattr(editions, "load_sheets", lambda keys: loaded.update(load(keys)) or loaded)
    edition_on(tariff, date(2005, 6, 1))
    assert sorted(sheet.revision for sheet in loaded.values()) == [4, 5]
