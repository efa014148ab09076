import pytest

from apps.filings import services
from apps.filings.services import Refused
from tests.builders import sample
from tests.filings.office import day, drafted, starred


def correct(office, effective):
    filing = services.draft_correction(office.tariff, by=office.preparer)
    services.save_details(filing, by=office.preparer, title="Correction", issued=day(0), effective=day(effective))
    return office.file(filing)


def test_filings_that_share_only_the_check_sheet_keep_their_approval(office):
    first = office.approve(office.draft("10", "$20.00", "$25.00"))
    second = office.approve(office.draft("9", "$24.50", "$26.00", effective=50))
    for filing in (first, second):
        office.then(filing, "file", on=day(0))
    listing = office.sheet("1", 50)
    assert (listing.revision, listing.cancels, starred(listing)) == (5, 4, ["1", "9"])
    assert office.faults(45) == office.faults(50) == office.open_findings() == set()


def test_edits_that_are_apart_are_merged_and_reviewed_again(office):
    first, second = office.draft("10", "$20.00", "$25.00"), office.approve(office.draft("10", "8%", "9%", effective=50))
    office.file(first)
    with pytest.raises(Refused, match="brought up to date"):
        office.then(second, "file", on=day(0))
    office.file(second)
    sheet = office.sheet("10", 50)
    assert (sheet.revision, sheet.cancels, sheet.symbols) == (4, 3, ("R",))
    assert "$25.00 for each" in sheet.text
    assert "9%" in sheet.text


def test_edits_to_one_line_are_a_conflict_until_someone_settles_it(office):
    first, second = office.draft("10", "$20.00", "$25.00"), office.draft("10", "$20.00", "$22.00", effective=50)
    office.change(first, "10", "8%", "9%")
    office.file(first)
    with pytest.raises(Refused, match="has a conflict"):
        office.approve(second)
    [conflict] = second.sheets.get(number="10").conflicts
    assert ["$20.00" in conflict["base"], "$22.00" in conflict["ours"], "$25.00" in conflict["theirs"]] == [True] * 3
    office.file(office.change(second, "10", "$22.00", "$23.00"))
    assert "9%" in office.sheet("10", 50).text
    assert office.sheet("10", 50).symbols == ("R",)


def test_a_new_sheet_gives_way_when_its_number_is_taken(office):
    first, second = office.open(), office.open()
    for filing, words in ((first, "Calls are free on Sundays."), (second, "Lines are tested each year.")):
        assert services.insert_sheet(filing, "8", words, by=office.preparer).number == "8.1"
    office.file(first)
    office.file(second)
    assert [office.sheet(number, 45).text[:5] for number in ("8.1", "8.2")] == ["Calls", "Lines"]


def test_a_draft_sheds_the_text_of_a_filing_that_is_rejected(office):
    first = office.file(office.draft("10", "$20.00", "$25.00"))
    second = office.draft("10", "8%", "9%", effective=50)
    office.then(first, "reject", on=day(5))
    services.refresh_if_stale(second, by=office.preparer)
    sheet = drafted(second)["10"]
    assert (sheet.revision, sheet.cancels, "$20.00 for each" in sheet.text) == (4, 2, True)


@pytest.mark.parametrize(("action", "details"), [("reject", {}), ("suspend", {}), ("suspend", {"until": day(200)})])
def test_text_carried_from_a_failed_filing_is_flagged_and_corrected(office, action, details):
    first = office.change(office.draft("10", "$20.00", "$25.00"), "9", "$24.50", "$26.00")
    office.file(first)
    office.file(office.draft("10", "8%", "9%", effective=50))
    office.then(first, action, on=day(5), **details)
    assert office.open_findings() == {("failed-text", "10"), ("check-sheet-revision", "9")}
    correct(office, 60)
    assert "$20.00 for each" in office.sheet("10", 60).text
    assert "9%" in office.sheet("10", 60).text
    assert office.faults(60) == set()


def test_filings_out_of_order_are_flagged_and_corrected(office):
    office.file(office.draft("10", "$20.00", "$25.00", effective=90))
    second = office.draft("9", "$24.50", "$26.00")
    assert office.found(second, introduced=True) == [("filing-order", "", "warning")]
    office.file(second)
    assert office.faults(45) == set()
    assert ("check-sheet-revision", "10") in office.open_findings()
    assert services.draft_correction(office.tariff, by=office.preparer).effective == day(90)


def test_a_released_filing_is_not_lost_beneath_a_later_one(office):
    first = office.then(office.file(office.draft("10", "$20.00", "$25.00")), "suspend", on=day(5))
    office.file(office.draft("10", "8%", "9%", effective=50))
    assert (office.sheet("10", 50).cancels, office.open_findings()) == (2, set())
    office.then(first, "release", on=day(70))
    assert office.open_findings() == {("overtaken-revision", "10")}
    correct(office, 80)
    assert "$25.00 for each" in office.sheet("10", 80).text
    assert office.open_findings() == set()


def test_one_action_fixes_an_imported_check_sheet_and_contents(office_for):
    office = office_for(sample("fl"))
    assert {("check-sheet-unlisted", "6A"), ("contents-sheet", "4.3")} < office.open_findings()
    correct(office, 45)
    assert office.open_findings() == {("symbol-undefined", "C")}
    with pytest.raises(Refused, match="nothing to correct"):
        services.draft_correction(office.tariff, by=office.preparer)
