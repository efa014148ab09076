"""Answers about a past date, which say what the record lacks for it."""

import csv
from datetime import date
from io import BytesIO, StringIO

import pypdfium2
import pytest

from apps.audit.exports.documents import tariff_document
from apps.audit.verification import verify
from apps.looseleaf.refusal import Refused
from apps.portfolio.models import Rate
from apps.portfolio.services import reindex
from apps.tariffs.editions import edition_on
from apps.tariffs.services import add_revisions, attest_in_effect
from tests.builders import make_edition, make_sheet
from tests.support.forms import form_on
from tests.support.screens import address, words

THEN = "2015-06-30"
LACKING = "2 sheets are not on record for June 30, 2015"


def priced(number, amount, **details):
    return make_sheet(number, f"{number}.1 Plan {number}\nThe monthly charge is {amount}.", **details)


@pytest.fixture
def tariff(record):
    undated = priced("2", "$2.00", effective=None), priced("3", "$3.00", effective=None, issued=date(2018, 1, 1))
    reindex(tariff := record(priced("1", "$1.00", revision=4, effective=date(2012, 1, 1)), *undated, slug="local"))
    return tariff


def test_every_dated_answer_counts_the_sheets_that_it_lacks(signed_in, tariff):
    screens = ["portfolio_rate_changelist"], ["portfolio_rate_of_tariff", tariff.pk], ["portfolio_passage_changelist"]
    for screen in (*screens, ["portfolio_rate_states"]):
        assert LACKING in words(signed_in.get(address(*screen, as_of=THEN, q="monthly")))
        assert "not on record" not in words(signed_in.get(address(*screen, q="monthly")))
    for route in ("rates/", "tariffs/local/edition/", "tariffs/local/check-sheet/"):
        assert signed_in.get(f"/api/v1/{route}", {"as_of": THEN}).json()["sheets_not_on_record"] == 2
        assert signed_in.get(f"/api/v1/{route}").json()["sheets_not_on_record"] == 0
    changes = signed_in.get("/api/v1/tariffs/local/changes/", {"from": "2005-01-01", "to": THEN}).json()
    assert [changes[side]["sheets_not_on_record"] for side in ("gaps_from", "gaps_to")] == [3, 2]
    saved = signed_in.post(address("portfolio_rate_export", as_of=THEN), {"format": "csv"})
    for file in (saved, signed_in.get("/api/v1/rates/", {"as_of": THEN, "format": "csv"})):
        lacking, rate = csv.DictReader(StringIO(file.getvalue().decode()))
        assert (lacking["tariff"], LACKING in lacking["note"], rate["amount"]) == ("local", True, "1.00")
    assert LACKING in tariff_document(tariff, "xlsx", date(2015, 6, 30)).gaps[0]
    redline = tariff_document(tariff, "redline", date(2015, 6, 30), since=date(2014, 1, 1)).data
    assert LACKING in pypdfium2.PdfDocument(BytesIO(redline))[0].get_textpage().get_text_range()


def test_the_day_of_an_import_is_not_shown_as_an_effective_date(signed_in, tariff):
    imported = tariff.sheets.first().revisions.get().recorded_on
    for page in (
        address("portfolio_rate_changelist"),
        address("portfolio_rate_page", Rate.objects.get(amount="2.00").pk),
    ):
        shown = words(signed_in.get(page))
        assert ("Undated" in shown, f"{imported:%b} {imported.day}, {imported.year}" in shown) == (True, False)
    rows = signed_in.get("/api/v1/rates/").json()["results"]
    assert [row["first_day_basis"] for row in rows] == ["dated", "imported", "imported"]


def test_staff_attest_that_undated_sheets_were_in_effect_by_a_day(signed_in, tariff, paralegal, person):
    with pytest.raises(Refused):
        attest_in_effect(tariff, date(2014, 1, 1), by=person("auditor", tariff.carrier), reason="A guess.")
    sent = form_on(signed_in, address("tariffs_tariff_attest", tariff.pk)).send(
        day="2014-01-01", reason="Stamped copy."
    )
    assert "Not recorded for 1, since other dates on record say otherwise" in words(signed_in.get(sent.url))
    reindex(tariff)
    shown = words(signed_in.get(address("portfolio_rate_changelist", as_of=THEN)))
    assert all(text in shown for text in ("1 sheet is not on record", "$2.00", "By Jan 1, 2014"))
    assert (edition_on(tariff, date(2014, 1, 1)).sheets[1].effective, verify().problems) == (None, [])
    attest_in_effect(tariff, None, by=paralegal, reason="It was another tariff's.")
    assert (edition_on(tariff, date(2014, 1, 1)).gaps.not_on_record, verify().problems) == (2, [])


def test_an_old_revision_is_sure_on_its_own_date_and_then_the_last_text_known(signed_in, tariff, paralegal):
    add_revisions(tariff, make_edition(priced("1", "$0.50", revision=1, effective=date(2005, 3, 1))), by=paralegal)
    reindex(tariff)
    for day, is_last_known in (("2005-03-01", False), ("2005-03-02", True)):
        for page in (
            address("tariffs_tariff_sheet", tariff.pk, "1", as_of=day),
            address("portfolio_rate_changelist", as_of=day),
        ):
            shown = words(signed_in.get(page))
            assert ("$0.50" in shown, "last text known" in shown) == (True, is_last_known)
        edition = signed_in.get("/api/v1/tariffs/local/edition/", {"as_of": day}).json()
        assert edition["sheets_last_known"] == edition["sheets"][0]["last_known"] == is_last_known
