"""After a write, the shelf reads only what was written to, and still says what a fresh reading would."""

from contextlib import nullcontext, suppress
from dataclasses import replace
from unittest.mock import patch

import pytest
from django.db import transaction

from apps.accounts import events
from apps.looseleaf import gatherings
from apps.looseleaf.sheets import NumberSource
from apps.tariffs import editions, services, shelf
from apps.tariffs.editions import Record
from apps.tariffs.models import SheetRevision
from apps.tariffs.shelf import shelved
from tests.builders import LONG_AGO, make_sheet
from tests.filings.office import day

DAYS = [LONG_AGO, *map(day, (0, 39, 40, 45, 50, 55, 60))]


@pytest.fixture(autouse=True)
def short_runs(monkeypatch):
    monkeypatch.setattr(gatherings, "SPAN", 2)


def all_it_says(record):
    def in_full(sheet):
        return sheet and (sheet, sheet.key, sheet.masthead, in_full(sheet.previous), list(map(in_full, sheet.overtook)))

    found = [*map(record.edition_on, DAYS), *map(record.as_filed, record.courses)]
    held = [(number, sorted(pages, key=lambda page: page.key)) for number, pages in record.held.items()]
    return held, record.imported_by, [(edition, list(map(in_full, edition.sheets))) for edition in found]


def read_again(tariff):
    """The sheet numbers, once the shelf has been seen to agree with the record."""
    numbers, read_held = set(), Record.read_held

    def spied(record, condition):
        numbers.update(map(str, held := read_held(record, condition)))
        return held

    with patch.object(Record, "read_held", spied):
        kept = shelved(tariff)
    assert all_it_says(kept) == all_it_says(Record(kept.tariff))
    return numbers


@pytest.fixture
def imported(record):
    tariff = record(
        *(make_sheet(str(number), f"2.{number} Rule") for number in (1, 2, 4, 8)),
        make_sheet("5", "2.5 Guess", number_source=NumberSource.INFERRED),
        make_sheet("6", "2.6 New", revision=1),
        make_sheet("6", "2.6 Old", left_in=True),
        designation="",
    )
    read_again(tariff)
    return tariff


def stored(text):
    return SheetRevision.objects.get(text=text)


def reword(tariff, by, text="2.4 Reworded"):
    key = stored("2.4 Rule").pk
    services.amend_imported(tariff, [replace(editions.load_sheets({key})[key], text=text)], [], by=by)


@pytest.mark.parametrize(
    ("outcome", "details"),
    [("suspend", {"until": day(60)}), ("defer", {"effective": day(50)}), ("reject", {"reason": "Unfair."})],
)
def test_filings_and_what_becomes_of_them(office, outcome, details):
    approved = office.approve(office.draft("5", "Company", "Zeppelin"))
    read_again(office.tariff)
    first = office.then(approved, "file", on=day(0))
    its_sheets = {row.number for row in first.sheets.all()}
    assert read_again(office.tariff) == its_sheets
    office.file(office.draft("10", "$20.00", "$25.00", effective=55))
    read_again(office.tariff)
    office.then(first, outcome, on=day(40), **details)
    assert read_again(office.tariff) == its_sheets


def test_a_sheet_that_takes_another_number(imported, paralegal):
    services.confirm_sheet(stored("2.5 Guess"), number="11", by=paralegal)
    assert read_again(imported) == {"11"}


def test_a_page_left_in_that_moves_away_or_is_marked_cancelled(imported, paralegal):
    services.mark_cancelled(stored("2.6 Old"), by=paralegal)
    assert read_again(imported) == {"6"}
    services.confirm_sheet(stored("2.6 Old"), number="8", by=paralegal)
    assert read_again(imported) == {"6", "8"}


def test_sheets_corrected_struck_and_added_while_nobody_looks(imported, paralegal):
    reword(imported, paralegal)
    services.amend_imported(imported, [make_sheet("3", "2.3 Added")], [stored("2.8 Rule").pk], by=paralegal)
    assert read_again(imported) == {"3", "4"}


def test_the_sheets_left_alone_are_the_very_same(imported, paralegal):
    known = shelved(imported).edition_on(day(0)).outline.paragraphs[0]
    reword(imported, paralegal)
    assert shelved(imported).edition_on(day(0)).outline.paragraphs[0] is known


def test_a_new_designation_heads_the_sheets_that_had_none(imported, paralegal):
    imported.designation = "Tariff No. 2"
    services.save_tariff(imported, by=paralegal)
    assert len(read_again(imported)) == 6


def test_many_writes_are_read_with_all_the_rest(imported, paralegal, monkeypatch):
    monkeypatch.setattr(shelf, "LARGE", 2)
    services.amend_imported(imported, [make_sheet(number) for number in ("9", "10", "11")], [], by=paralegal)
    assert len(read_again(imported)) == 9


@pytest.mark.parametrize("inner", [nullcontext, events.atomic])
@pytest.mark.parametrize("outer", [transaction.atomic, events.atomic])
def test_a_write_shows_in_its_own_transaction_and_goes_when_that_is_rolled_back(imported, paralegal, outer, inner):
    with suppress(InterruptedError), outer():
        with inner():
            reword(imported, paralegal)
            assert "4" in read_again(imported)
        read_again(imported)
        raise InterruptedError
    services.mark_cancelled(stored("2.6 Old"), by=paralegal)
    assert "4" in read_again(imported)
