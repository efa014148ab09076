import pytest
from django.urls import reverse

from apps.filings import services
from apps.filings.baseline import FilingBaseline
from apps.filings.composing import composition_of
from apps.filings.services import Refused
from apps.filings.services.renumbering import plan_renumbering
from apps.integrity.rules import check
from apps.looseleaf.sheets import NumberSource
from apps.looseleaf.text.moved_notes import read_moves
from apps.screens.base.links import sheet_url
from apps.tariffs.services import confirm_tariff
from tests.builders import make_sheet, sample
from tests.filings.office import Office, drafted
from tests.looseleaf.drafting.test_renumbering import REAL, leads, moves
from tests.support.shared import shared

AT_STAKE = ("reference-missing", "reference-retargeted", "symbol-")


def faults(edition):
    report = check(edition, AT_STAKE)
    assert not report.crashed
    return {(found.rule, found.subject) for found in report.findings if not found.doubt}


def test_a_moved_section_draws_in_the_sheets_that_cite_it(office):
    filing = office.open()
    before = composition_of(filing).edition
    plan = services.renumber_section(filing, "2.4", "2.8", by=office.preparer, close_gap=True)
    after, sheets = composition_of(filing).edition, drafted(filing)
    was, now = (edition.outline.starts[number] for edition, number in ((before, ("2", "4")), (after, ("2", "8"))))
    assert (now.title, plan.cautions) == ("Deposits", [])
    for here, there in ((was.sheet, now.sheet), (now.sheet, was.sheet)):
        sheet = sheets[str(here.number)]
        assert "M" in sheet.symbols
        assert [note.sheets for note in read_moves(sheet.body)] == [(there.number,)]
    assert any(sheet.symbols == ("T",) and "under Section 2.7." in sheet.text for sheet in sheets.values())
    assert leads(after) == leads(before)
    assert {rule for rule, _, _ in office.found(filing)} <= {"sheet-overflow"}


@pytest.mark.parametrize("name", ["ri", "id", "mo", "fl", *REAL])
def test_no_renumbering_brings_a_fault(office_for, name):
    office = office_for(shared(f"tariffs/real/{name}.md") if name in REAL else sample(name))
    confirm_tariff(office.tariff, by=office.preparer, unknown_are_original=True)
    baseline = FilingBaseline(office.open())
    known, made = faults(baseline.before), 0
    for old, new in moves(baseline.before, 6):
        try:
            plan = plan_renumbering(baseline, old, new, make_room=True, close_gap=True)
        except Refused:
            continue
        made += 1
        assert faults(plan.after) <= known, (old, new)
        assert not leads(plan.before) - leads(plan.after), (old, new)
    assert made


def test_a_citing_sheet_with_an_inferred_number_stops_it(record, paralegal, reviewer):
    citing = make_sheet("2", "2.2 Bills\nSee Section 2.1.", number_source=NumberSource.INFERRED)
    filing = Office(record(make_sheet("1", "2.1 Deposits\nOne is due."), citing), paralegal, reviewer).open()
    with pytest.raises(Refused, match="inferred"):
        services.renumber_section(filing, "2.1", "2.2", by=paralegal, make_room=True)
    assert not filing.sheets.exists()


def test_the_screen_previews_and_then_renumbers(office, client_of):
    filing, client = office.open(), client_of("preparer", office.tariff.carrier)
    address = reverse("admin:filings_filing_renumber", args=[filing.pk])
    assert address in client.get(reverse("admin:filings_filing_pick", args=[filing.pk])).text
    assert "2.7 already" in client.get(f"{address}?old=2.8&new=2.7").text
    address += "?old=2.8&new=2.9"
    page = client.get(address)
    assert "<del>2.8.1.</del><ins>2.9.1.</ins>" in page.text
    assert "changed since the preview" in client.post(address, {"seen": "another"}, follow=True).text
    assert not filing.sheets.exists()
    assert "2.8 is now 2.9" in client.post(address, {"seen": page.context["plan"].fingerprint}, follow=True).text
    assert any("Section 2.9.1." in sheet.text for sheet in drafted(filing).values())


def test_a_sheet_shows_what_cites_its_sections(record, client_of):
    tariff = record(make_sheet("1", "2.1 Deposits\nOne is due."), make_sheet("2", "2.2 Bills\nSee Section 2.1."))
    client = client_of("auditor", tariff.carrier)
    [(number, title, [citing])] = client.get(sheet_url(tariff.pk, 1)).context["cited_by"]
    assert (number, title, citing.section, citing.words) == ("2.1", "Deposits", "2.2", "Section 2.1")
    address, anchor = citing.url.split("#")
    page = client.get(address).text
    assert f'id="{anchor}"' in page
    assert "Cited by" not in page
