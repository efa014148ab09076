"""Filings that touch the same words, numbers, references or tariff."""

import pytest

from apps.filings import services
from apps.filings.services import Refused
from apps.portfolio.rollouts import RolloutChange, hits_in
from apps.portfolio.services.rollouts import roll_out
from apps.tariffs.editions import edition_on
from tests.builders import sample
from tests.filings.office import Office, day, drafted, new_owner
from tests.support.screens import address, client_for, words


def correct(office, effective):
    filing = services.draft_correction(office.tariff, by=office.preparer)
    services.save_details(filing, by=office.preparer, title="Correction", issued=day(0), effective=day(effective))
    return filing


def refreshed(office, filing):
    services.refresh_if_stale(filing, by=office.preparer)
    return filing


def test_a_save_does_not_settle_a_conflict_that_was_not_shown(office):
    mine = office.draft("10", "$55.00", "$60.00", effective=50)
    opened, shown = services.working_text(mine, "10"), mine.sheets.get(number="10").conflicts_digest
    office.file(office.draft("10", "$35.00", "$40.00"))
    typed = opened.replace("8%", "9%")
    for seen in (shown, None):
        with pytest.raises(Refused, match="come into conflict"):
            services.revise_sheet(mine, "10", typed, by=office.preparer, started_from=opened, conflicts_seen=seen)
    shown = mine.sheets.get(number="10").conflicts_digest
    row = services.revise_sheet(mine, "10", typed, by=office.preparer, started_from=opened, conflicts_seen=shown)
    assert (row.conflicts, "9%" in row.text) == ([], True)


def test_a_save_follows_a_new_sheet_to_its_new_number(office):
    mine, theirs = office.open(), office.open()
    services.append_sheet(mine, "Calls are free on Sundays.", by=office.preparer)
    services.append_sheet(theirs, "Lines are tested each year.", by=office.preparer)
    office.file(theirs)
    row = services.revise_sheet(
        mine, "11", "Calls are free.", by=office.preparer, started_from="Calls are free on Sundays."
    )
    assert (row.number, list(mine.sheets.filter(automatic=False))) == ("12", [row])
    office.file(mine)
    assert [office.sheet(number, 45).text[:5] for number in ("11", "12")] == ["Lines", "Calls"]


def test_new_sheets_do_not_break_into_another_filings_run(office):
    mine, theirs = office.open(), office.open()
    for filing, who, count in ((mine, "Mine", 3), (theirs, "Theirs", 2)):
        for part in range(count):
            services.append_sheet(filing, f"{who} {'abc'[part]}.", by=office.preparer)
    office.file(theirs)
    office.file(mine)
    texts = [sheet.body.plain for sheet in edition_on(office.tariff, day(45)).sheets[-5:]]
    assert texts == ["Theirs a.", "Theirs b.", "Mine a.", "Mine b.", "Mine c."]


def renumbering(office, effective=45):
    filing = office.open(effective)
    services.renumber_section(filing, "2.5", "2.4", by=office.preparer, make_room=True, close_gap=True)
    return filing


@pytest.mark.parametrize("renumbered_from", [45, 90])
def test_a_draft_stops_when_a_section_that_it_cites_is_renumbered(office, renumbered_from):
    mine = office.approve(office.draft("3", "Changed regulation", "Changed regulation (see Section 2.5)", effective=50))
    office.file(renumbering(office, renumbered_from))
    assert refreshed(office, mine).state == "draft"
    with pytest.raises(Refused, match=r"was “Payment of Bills” and is now “Deposits”\. “Payment of Bills” is now 2\.4"):
        office.approve(mine)
    office.change(mine, "3", "Section 2.5", "Section 2.4")
    # Until the renumbering takes effect, the new number means something else, and staff are told that too.
    assert bool(mine.sheets.get(number="3").conflicts) == (renumbered_from == 90)
    office.file(office.change(mine, "3", "Section 2.4", "Section 2.4"))


def test_a_renumbering_stops_when_another_filing_comes_to_cite_the_old_number(office):
    mine = office.approve(renumbering(office, 50))
    office.file(office.draft("3", "Changed regulation", "Changed regulation (see Section 2.5)"))
    assert refreshed(office, mine).state == "draft"
    with pytest.raises(Refused, match=r"Page 3 has come to cite Section 2\.5"):
        office.approve(mine)


def test_a_draft_stops_when_the_number_of_its_own_page_that_it_cites_is_taken(office):
    mine, theirs = office.draft("5", "one month", "one month, as Page 8.1 says"), office.open()
    services.insert_sheet(mine, "8", "Calls are free on Sundays.", by=office.preparer)
    services.insert_sheet(theirs, "8", "Lines are tested each year.", by=office.preparer)
    office.file(theirs)
    with pytest.raises(Refused, match="was a new sheet of this filing and is now a sheet of another filing"):
        office.approve(mine)


def test_a_change_to_the_words_of_a_cited_section_stops_nothing(office):
    mine = office.approve(office.draft("5", "one month", "one month, billed under Section 2.5.2", effective=50))
    office.file(office.draft("7", "1.5%", "1.25%"))
    assert refreshed(office, mine).state == "approved"


def test_a_rejected_rate_is_found_under_edits_to_its_row_and_to_another(office):
    rejected = office.file(office.draft("10", "$35.00", "$38.00"))
    office.file(office.draft("10", "$55.00", "$60.00", effective=50))
    office.file(office.draft("10", "$18.00", "$19.00", effective=55))
    office.then(rejected, "reject", on=day(5))
    assert ("failed-text", "10") in office.open_findings()
    office.file(correct(office, 60))
    assert "Connection\t$35.00\t$60.00" in office.sheet("10", 60).text
    assert "$19.00" in office.sheet("10", 60).text
    assert office.open_findings() == set()


def test_rejected_words_are_found_in_a_paragraph_that_a_later_filing_reworded(office):
    rejected = office.file(office.draft("5", "is one month.", "is one month.\n2.1.4 A survey costs ten dollars."))
    office.file(office.draft("5", "ten dollars", "nine dollars", effective=50))
    office.file(office.draft("5", "storm, flood", "storm, ice, flood", effective=55))
    office.then(rejected, "reject", on=day(5))
    assert ("failed-text", "5") in office.open_findings()


def test_a_rejected_filings_new_sheet_leaves_the_check_sheet(office):
    rejected = office.open()
    services.insert_sheet(rejected, "8", "Calls are free on Sundays.", by=office.preparer)
    office.file(rejected)
    office.file(office.draft("9", "$24.50", "$22.00", effective=50))
    office.then(rejected, "reject", on=day(5))
    assert ("check-sheet-absent", "8.1") in office.open_findings()
    office.file(correct(office, 60))
    assert office.open_findings() == set()


def test_a_line_of_the_contents_goes_only_when_staff_say_so(office_for, tmp_path):
    (path := tmp_path / "ri.txt").write_text(
        sample("ri").read_text().replace("2.8   Allowance for Interruptions ..", "2.9   Special Construction ..")
    )
    office = office_for(path)
    filing = correct(office, 45)
    assert all("2.9" in sheet.text for number, sheet in drafted(filing).items() if number == "2")
    client = client_for(office.preparer)
    assert "2.9 Special Construction Take out" in words(client.get(address("filings_filing_page", filing.pk)))
    with pytest.raises(Refused, match="Only a section that is listed"):
        services.strike_contents_line(filing, "2.7", by=office.preparer)
    client.post(address("filings_filing_strike", filing.pk), {"section": "2.9"})
    filing.refresh_from_db()
    assert "Special Construction" not in drafted(filing)["2"].text


def test_a_change_across_states_cannot_bring_in_a_pending_increase(office):
    office.file(office.draft("10", "$35.00", "$40.00", effective=90))
    change = RolloutChange(("$20.00",), "$15.00", effective=day(45))
    keys = [hit.key for hit in hits_in(office.tariff, change)]
    rollout = roll_out([office.tariff], change, keys, by=office.preparer, title="Returned checks")
    found = office.found(rollout.filings.get(), introduced=True)
    assert found == [("pending-text", "10", "error"), ("filing-order", "", "warning")]
    page = words(client_for(office.preparer).get(address("portfolio_rollout_change", rollout.pk)))
    assert all(text in page for text in ("1 error", "with no symbol and no notice", "1 warning"))


def test_the_legend_is_that_of_each_date(office_for):
    office = office_for(sample("fl"))
    edition = edition_on(office.tariff, day(0))
    sheet = next(sheet for sheet in edition.sheets if "Deleted or discontinued" in sheet.text)
    line = next(line for line in sheet.text.split("\n") if "Deleted or discontinued" in line)
    filing = office.file(office.draft(str(sheet.number), line, f"C - Changed regulation\n\n{line}"))
    undefined = [("symbol-undefined", "C") in office.faults(offset) for offset in (44, 45)]
    office.then(filing, "reject", on=day(50))
    assert [*undefined, ("symbol-undefined", "C") in office.faults(50)] == [True, False, True]
    assert dict(office.tariff.legend.values_list("letter", "meaning")) == edition.legend


def test_no_two_filings_have_one_transmittal_number(office):
    first, second = office.approve(office.draft("10", "8%", "9%")), office.draft("9", "$24.50", "$22.00")
    with pytest.raises(Refused, match="already has the transmittal number 2100-01"):
        services.save_details(second, by=office.preparer, title="Second", transmittal=first.transmittal)
    type(second).objects.filter(pk=second.pk).update(transmittal=first.transmittal)  # as release 0.1 allowed
    with pytest.raises(Refused, match="already has the transmittal number"):
        office.approve(second)
    office.then(first, "withdraw")
    assert office.approve(second).transmittal == "2100-01"


def replacement(office, effective=100):
    buyer = new_owner()
    filing = services.replace_tariff(office.tariff, by=office.preparer, carrier=buyer, designation="Tariff No. 2")
    services.save_details(filing, by=office.preparer, title="Sale", issued=day(0), effective=day(effective))
    return filing, Office(filing.tariff, office.preparer, office.reviewer)


def test_a_replacement_follows_the_old_tariff_until_it_is_filed(office):
    rejected = office.draft("10", "$20.00", "$25.00")
    services.insert_sheet(rejected, "8", "Calls are free on Sundays.", by=office.preparer)
    office.file(rejected)
    filing, new = replacement(office)
    new.approve(new.change(filing, "10", "8%", "9%"))
    office.then(rejected, "reject", on=day(5))
    later = office.draft("9", "$24.50", "$22.00", effective=50)
    services.insert_sheet(later, "9", "Saltmarsh Light Telephone, LLC tests lines.", by=office.preparer)
    office.file(later)
    with pytest.raises(Refused, match="brought up to date"):
        new.then(filing, "file", on=day(0))
    new.file(filing)
    assert all(text in new.sheet("10", 100).text for text in ("$20.00", "9%"))
    assert ("$22.00" in new.sheet("9", 100).text, new.sheet("8.1", 100)) == (True, None)
    assert new.sheet("9.1", 100).text == "Eelgrass Networks, Inc. tests lines."
    assert new.open_findings() == set()


def test_a_replacement_does_not_come_before_a_filing_whose_text_it_has(office):
    office.file(office.draft("10", "$20.00", "$25.00", effective=200))
    filing, new = replacement(office)
    assert new.found(filing, severity="error") == [("replacement-order", "", "error")]
    services.save_details(filing, by=office.preparer, title="Sale", issued=day(0))
    assert (filing.effective, new.found(filing, severity="error")) == (day(200), [])


def test_what_changes_in_the_old_tariff_after_its_replacement_is_filed_is_an_error(office):
    rejected = office.file(office.draft("10", "$20.00", "$25.00"))
    filing, new = replacement(office)
    new.file(filing)
    office.then(rejected, "reject", on=day(5))
    later = office.draft("9", "$24.50", "$22.00", effective=50)
    services.insert_sheet(later, "9", "Lines are tested each year.", by=office.preparer)
    with pytest.raises(Refused, match="would undo this change"):
        office.approve(later)
    services.waive(later, services.blocking_errors(later)[0].identity, "For the meantime.", by=office.preparer)
    office.file(later)
    assert new.open_findings() == {("replacement-outdated", number) for number in ("9", "9.1", "10")}
    new.file(correct(new, 150))
    assert ["$20.00" in new.sheet("10", 150).text, "$22.00" in new.sheet("9", 150).text] == [True, True]
    assert ("tested" in new.sheet("9.1", 150).text, new.open_findings()) == (True, set())


def test_a_tariff_is_replaced_only_once(office):
    (first, one), (second, other) = replacement(office), replacement(office, 120)
    other.approve(second)
    one.file(first)
    with pytest.raises(Refused, match="can end only once"):
        other.then(second, "file", on=day(0))
    one.then(first, "reject", on=day(5))
    other.then(second, "file", on=day(0))
    with pytest.raises(Refused, match="can end only once"):
        services.correct_outcome(first, by=office.preparer, reason="It was another docket.")
