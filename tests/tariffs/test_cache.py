"""What a process keeps of a tariff must never outlive a change to it."""

from contextlib import suppress
from datetime import timedelta

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from apps.accounts.models import Carrier
from apps.accounts.services import save_carrier
from apps.filings.composing import cached_composition
from apps.filings.services import revise_sheet, working_text
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.tariffs import cache
from apps.tariffs.cache import cached_record
from apps.tariffs.editions import TariffRecord
from apps.tariffs.models import SheetRevision, Tariff
from apps.tariffs.services import save_legend
from tests.builders import make_sheet
from tests.filings.office import day
from tests.support.screens import address, client_for, words

FIVE = SheetNumber.parse("5")


def test_turning_a_page_reads_no_sheet_again(office, paralegal):
    client = client_for(paralegal)

    def texts_read(number):
        with CaptureQueriesContext(connection) as queries:
            client.get(address("tariffs_tariff_sheet", office.tariff.pk, number))
        return sum("sheet__tariff__designation" in query["sql"] for query in queries)

    cache._records.clear()
    assert [texts_read("5"), texts_read("6")] == [1, 0]


def test_a_filing_and_its_suspension_show_at_once_even_through_a_stale_object(office):
    stale = Tariff.objects.get(pk=office.tariff.pk)

    def is_revised():
        return "Zeppelin" in cached_record(stale).edition_on(day(50)).by_number[FIVE].text

    assert not is_revised()
    filing = office.file(office.draft("5", "Company", "Zeppelin"))
    assert is_revised()
    office.then(filing, "suspend", on=day(40), until=day(60))
    assert not is_revised()


@pytest.mark.parametrize("outcome", ["suspend", "defer", "reject"])
def test_every_day_is_as_the_record_has_it_though_days_share_their_sheets(office, outcome):
    first = office.file(office.draft("5", "Company", "Zeppelin"))
    office.file(office.draft("5", "Zeppelin", "Balloon", effective=55))
    details = {"suspend": {"until": day(60)}, "defer": {"effective": day(50)}, "reject": {"reason": "Unfair."}}
    office.then(first, outcome, on=day(40), **details[outcome])
    record, kept = TariffRecord(office.tariff), cached_record(office.tariff)

    def in_full(edition):
        return edition, [(sheet.previous, sheet.overtook) for sheet in edition.sheets]

    imported = [page.effective for held in record.revisions_by_sheet.values() for page in held if not page.timeline]
    for on in [*map(day, range(38, 63)), *(on + timedelta(step) for on in sorted(set(imported)) for step in (-1, 0))]:
        assert in_full(kept.edition_on(on)) == in_full(record.edition_on(on)), on
    assert kept.edition_on(day(1)).outline is kept.edition_on(day(2)).outline


def test_a_page_left_in_goes_on_the_day_that_it_was_marked_cancelled(record):
    tariff = record(make_sheet("5", "new", revision=1), make_sheet("5", "old", left_in=True))
    SheetRevision.objects.filter(left_in=True).update(cancelled_on=day(1))
    assert [len(cached_record(tariff).edition_on(day(offset)).sheets) for offset in (0, 1)] == [2, 1]


def test_a_change_that_was_rolled_back_is_not_taken_for_the_next(record, paralegal):
    tariff = record()
    with suppress(InterruptedError), transaction.atomic():
        save_legend(tariff, {"X": "Never stored"}, by=paralegal)
        assert cached_record(tariff).edition_on(day(0)).legend == {"X": "Never stored"}
        raise InterruptedError
    save_legend(tariff, {"Y": "Stored"}, by=paralegal)
    assert cached_record(tariff).edition_on(day(0)).legend == {"Y": "Stored"}


def test_a_carriers_new_name_shows(record, paralegal):
    tariff = record()
    cached_record(tariff).edition_on(day(0))
    carrier = Carrier.objects.get(pk=tariff.carrier_id)
    carrier.name = "Renamed Telephone"
    save_carrier(carrier, by=paralegal)
    assert cached_record(tariff).edition_on(day(0)).carrier == "Renamed Telephone"


def test_a_draft_is_shown_as_last_saved_and_never_with_what_was_only_typed(office, paralegal):
    filing = office.draft("5", "Company", "Zeppelin")

    def shown(**more):
        return cached_composition(filing, **more).edition.by_number[FIVE].text

    assert "Unsaved" in shown(typed={FIVE: "Unsaved words."})
    assert "Zeppelin" in shown()
    revise_sheet(filing, "5", working_text(filing, "5").replace("Zeppelin", "Balloon"), by=paralegal)
    assert "Balloon" in shown()


def test_the_cache_holds_only_so_many_sheets(record, monkeypatch):
    monkeypatch.setattr(cache, "_records", cache.LRUCache(5, cache._records.getsizeof))
    first, second = (record(make_sheet("1"), make_sheet("2"), commission=code) for code in ("RI", "FL"))
    kept = cached_record(first)
    assert cached_record(first) is kept
    cached_record(second)
    assert cached_record(first) is not kept


def test_a_long_tariff_is_paged_and_any_sheet_is_one_step_away(office, paralegal, monkeypatch):
    monkeypatch.setattr("apps.screens.tariffs.tariff_page.SHEETS_PER_PAGE", 2)
    client, url = client_for(paralegal), address("tariffs_tariff_page", office.tariff.pk)
    assert "Go to page" in words(client.get(url))
    assert client.get(url, {"sheet": "6"}).url == address("tariffs_tariff_sheet", office.tariff.pk, "6")
    assert "has no page numbered “600”" in words(client.get(url, {"sheet": "600"}))


def test_paragraphs_move_to_a_sheet_too_far_off_to_be_listed(office, paralegal, monkeypatch):
    monkeypatch.setattr("apps.screens.filings.editor.sheets.NEARBY", 1)
    client, filing = client_for(paralegal), office.draft("5", "Company", "Zeppelin")
    page = client.get(url := address("filings_filing_move", filing.pk, "5"))
    assert "a sheet farther away" in words(page)
    assert '<option value="8"' not in page.text
    line = next(index for index, text, _ in page.context["lines"] if "Zeppelin" in text)
    client.post(url, {"seen": page.context["seen"], "lines": [line], "to": "", "to_other": "8"})
    assert "Zeppelin" in working_text(filing, "8")
