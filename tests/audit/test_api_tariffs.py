from datetime import date, timedelta
from hashlib import sha256
from itertools import combinations
from unittest.mock import patch

import pytest

from apps.accounts.models import Event
from apps.audit.changes import changes_between
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import CheckSheetEntry
from apps.tariffs.editions import TariffRecord, load_sheets
from apps.tariffs.models import SheetRevision
from apps.tariffs.services import cancel_tariff, mark_cancelled
from tests.audit.api import API, Reader, csv_rows, reword
from tests.builders import make_sheet
from tests.filings.office import day


@pytest.fixture
def auditor(office, person):
    return Reader(person("auditor", office.tariff.carrier))


def changes(auditor, office, start, end):
    reply = auditor.json(f"tariffs/{office.tariff.slug}/changes/", from_=day(start), to=day(end))
    return reply, {row["sheet"]: row for row in reply["changes"]}


def test_changes_name_each_filing_and_the_difference(office, auditor):
    first, second = office.file(reword(office, 45)), office.file(reword(office, 60))
    reword(office, 70)
    assert changes(auditor, office, 0, 44)[1] == changes(auditor, office, 60, 99)[1] == {}
    assert changes(auditor, office, 45, 60)[1]["6"]["filings"] == [second.pk]
    reply, sheets = changes(auditor, office, 44, 99)
    row = sheets["6"]
    assert set(sheets) == {sheet["sheet"] for sheet in auditor.json(f"filings/{first.pk}/")["sheets"]}
    assert (row["change"], row["filings"]) == ("revised", [first.pk, second.pk])
    assert row["after"]["revision"] == row["before"]["revision"] + 2
    assert "\n+Bills are sent on day 60." in row["difference"]
    assert [(f["prepared_by"], f["approved_by"]) for f in reply["filings"]] == [(["paralegal"], "reviewer")] * 2
    table = csv_rows(auditor.file(f"tariffs/{office.tariff.slug}/changes/", from_=day(44), to=day(99), format="csv"))
    assert (table[-1]["filings"], table[-1]["difference"]) == (f"{first.pk}; {second.pk}", "'" + row["difference"])


def test_a_change_that_was_undone_is_not_passed_over(office, auditor):
    filing = office.then(office.file(reword(office)), "reject", on=day(50))
    row = changes(auditor, office, 0, 99)[1]["6"]
    assert (row["change"], row["filings"], row["difference"]) == ("undone", [filing.pk], "")
    row = changes(auditor, office, 45, 99)[1]["6"]
    assert (row["change"], row["filings"]) == ("revised", [filing.pk])
    assert "\n-Bills are sent" in row["difference"]


def test_changes_guess_nothing_and_show_an_ending(record, paralegal):
    new_year = date(2010, 1, 1)
    tariff = record(make_sheet("1", revision=3, effective=new_year), make_sheet("2", effective=new_year), slug="local")
    reader = Reader(paralegal)
    unknown, added = reader.json("tariffs/local/changes/", from_="2009-01-01")["changes"]
    assert (unknown["change"], unknown["difference"], unknown["before"]["text"]) == ("unknown", None, None)
    assert (added["change"], added["before"], added["filings"]) == ("added", None, [])
    cancel_tariff(tariff, on=day(0), docket="D-1", by=paralegal)
    reply = reader.json("tariffs/local/changes/", from_="2020-01-01", to="9999-12-31")
    assert reply["ended"] == {"how": "cancelled", "on": str(day(0)), "docket": "D-1"}
    assert [row["change"] for row in reply["changes"]] == ["removed"] * 2
    for route, query in [("changes", {}), ("changes", {"from_": day(0)}), ("evidence", {"from_": "0001-01-01"})]:
        assert list(reader.get(f"tariffs/local/{route}/", **query).json()) == ["from"]


def test_the_check_sheet_stands_beside_what_it_ought_to_say(record, paralegal):
    listed = [("1", 0), ("2", 1), ("4", 0)]
    entries = tuple(CheckSheetEntry(SheetNumber.parse(number), revision) for number, revision in listed)
    record(make_sheet("1", entries=entries), make_sheet("2", revision=2), make_sheet("3"), slug="local")
    reader = Reader(paralegal)
    table = csv_rows(reader.file("tariffs/local/check-sheet/", format="csv"))
    assert [(row["sheet"], row["filed.revision"], row["expected.revision"], row["agrees"]) for row in table] == [
        ("1", "0", "0", "true"),
        ("2", "1", "2", "false"),
        ("3", "", "0", "false"),
        ("4", "0", "", "false"),
    ]
    reply = reader.json("tariffs/local/check-sheet/")
    assert reply["printed_on"] == ["Original Page 1"]
    assert [(entry["sheet"], entry["revision"]) for entry in reply["check_sheet"]] == listed


def test_a_filing_gives_its_steps_and_its_frozen_package(office, auditor):
    filing = office.then(office.file(reword(office)), "accept", on=day(5), reason="Letter received.")
    reply, package = auditor.json(f"filings/{filing.pk}/"), f"filings/{filing.pk}/package/"
    assert auditor.rows("filings/", status="accepted", from_=day(45), to=day(45)) == [reply]
    assert auditor.rows("filings/", status="filed") == []
    steps = [(step["action"], step["by"]) for step in reply["steps"]]
    assert steps == [("submit", "paralegal"), ("approve", "reviewer"), ("file", "paralegal"), ("accept", "paralegal")]
    assert reply["steps"][-1]["reason"] == "Letter received."
    auditor.client.head(API + package)
    assert sha256(auditor.file(package)).hexdigest() == reply["package"]["sha256"]
    assert [(event.by, event.filing_id) for event in Event.objects.filter(kind="export")] == [(auditor.user, filing.pk)]
    with filing.package.file.open("ab") as file:
        file.write(b"more")
    evidence = auditor.get(f"tariffs/{office.tariff.slug}/evidence/", from_=day(0), to=day(99))
    for refused in (auditor.get(package), evidence):
        assert (refused.status_code, "altered" in refused.json()["detail"]) == (409, True)


def test_changes_read_only_the_sheets_that_can_have_changed_and_miss_none(record, paralegal, monkeypatch):
    tariff = record(
        make_sheet("1"),
        make_sheet("2", effective=day(10)),
        make_sheet("3", effective=None),
        make_sheet("4", revision=1),
        make_sheet("4", left_in=True),
    )
    mark_cancelled(SheetRevision.objects.get(left_in=True), by=paralegal)
    today = SheetRevision.objects.get(left_in=True).cancelled_on
    periods = list(combinations([today - timedelta(1), today, day(9), day(10), day(11)], 2))

    def changed():
        return [list(changes_between(TariffRecord(tariff), *period)) for period in periods]

    with patch("apps.tariffs.editions.load_sheets", wraps=load_sheets) as load:
        found = changed()
    assert {str(change.number) for changes in found for change in changes} == {"2", "3"}
    assert tariff.sheets.get(number="1").revisions.get().pk not in set().union(*(c.args[0] for c in load.mock_calls))
    monkeypatch.setattr(TariffRecord, "of_sheets", lambda record, condition: record)
    assert found == changed()
