from datetime import UTC, date, datetime

import pytest
from django.utils import timezone

from apps.filings import services
from apps.filings.services import Overwritten, Refused
from apps.tariffs.models import Tariff
from apps.tariffs.services import confirm_sheet, confirm_tariff, unconfirmed_revisions
from tests.builders import sample
from tests.filings.office import day, drafted, starred
from tests.support.shared import shared


@pytest.mark.parametrize(
    ("state", "number", "days"), [("ri", "10", 30), ("id", "9", 10), ("mo", "6", 10), ("fl", "6", 1)]
)
def test_a_rate_change_goes_from_draft_to_in_effect(office_for, state, number, days):
    office = office_for(sample(state))
    old, faults = office.sheet(number, 0), office.faults(0)
    filing = services.open_filing(office.tariff, by=office.preparer, title="Returned checks", issued=day(0))
    services.revise_sheet(filing, number, old.text.replace("$20.00", "$25.00"), by=office.preparer)
    assert (filing.kinds, filing.effective) == (["increase"], day(days))
    office.then(office.file(filing), "accept", on=day(0), docket="D-1")

    assert office.sheet(number, days - 1) == old
    new = office.sheet(number, days)
    assert (new.revision, new.cancels, new.symbols) == (old.revision + 1, old.revision, ("I",))
    assert (new.issued, new.effective, new.issuer) == (day(0), day(days), old.issuer)
    assert ["$25.00" in line.text for line in new.body.lines if line.symbols] == [True]
    assert office.faults(days) <= faults
    assert not any(rule.startswith("check-sheet-") and rule != "check-sheet-none" for rule, _ in office.faults(days))


def test_the_check_sheet_follows_and_goes_when_the_sheet_is_dropped(office):
    filing = office.draft("9", "$24.50", "$22.00")
    sheets = drafted(filing)
    assert (sheets["1"].revision, starred(sheets["1"]), sheets["1"].symbols) == (4, ["1", "9"], ())
    assert (sheets["9"].symbols, filing.kinds) == (("R",), ["reduction"])
    with pytest.raises(Refused, match="follows from the other sheets"):
        services.drop_sheet(filing, "1", by=office.preparer)
    services.drop_sheet(filing, "9", by=office.preparer)
    assert not filing.sheets.exists()
    with pytest.raises(Refused, match="changes no sheet"):
        office.approve(filing)


@pytest.mark.parametrize(
    ("state", "after", "number"),
    [("ri", "8", "8.1"), ("ri", "7", "7.0.1"), ("ri", "7.1", "7.2"), ("ri", "10", "11"), ("fl", "7", "7A")],
)
def test_an_inserted_sheet_takes_the_next_free_number(office_for, state, after, number):
    office = office_for(sample(state))
    row = services.insert_sheet(office.open(), after, "Service is also offered by night.", by=office.preparer)
    assert (row.number, row.revision, row.cancels, row.text[-5:]) == (number, 0, None, "[[N]]")


def test_the_contents_follow_a_new_section(office):
    filing = office.open()
    services.append_sheet(filing, "3.5 Voice Mail\n\nEach mailbox is $4.00 a month.", by=office.preparer)
    assert "3.5 Voice Mail\t11" in drafted(filing)["2"].text
    assert filing.kinds == ["new-service"]
    office.file(filing)
    assert starred(office.sheet("1", 45)) == ["1", "2", "11"]
    assert office.faults(45) == set()


def test_a_move_is_marked_and_noted_on_both_sheets(office):
    filing = office.open()
    lines = services.working_text(filing, "8").split("\n")
    start = lines.index("2.8 Allowance for Interruptions")
    services.move_paragraphs(filing, "8", range(start, len(lines)), None, by=office.preparer)
    office.file(filing)
    left, moved = office.sheet("8", 45), office.sheet("8.1", 45)
    assert (left.symbols, moved.symbols) == (("M",), ("M",))
    assert "Page 8.1" in left.body.texts[-1]
    assert "Page 8" in moved.body.texts[-1]
    assert "2.8 Allowance for Interruptions\t8.1" in office.sheet("2", 45).text
    assert office.faults(45) == set()


def test_an_override_is_kept_through_later_edits_and_checked(office):
    filing = office.draft("8", "ten days'", "written or spoken")
    words = services.working_text(filing, "8")
    line = next(line for line in words.split("\n") if "written or spoken" in line)
    services.revise_sheet(filing, "8", words.replace(line, f"{line} [[C]]"), by=office.preparer, started_from=words)
    printed = drafted(filing)["8"].text
    services.revise_sheet(filing, "8", printed.replace("own equipment caused", "wiring caused"), by=office.preparer)
    assert drafted(filing)["8"].symbols == ("C", "T")
    assert office.found(filing, introduced=True) == []

    office.change(
        filing, "10", "$20.00 for each check or draft refused.", "$25.00 for each check or draft refused. [[R]]"
    )
    assert office.found(filing, introduced=True) == [("symbol-wrong", "10", "error")]


def test_reserving_a_sheet_shows_every_sheet_that_cites_it(office):
    filing = office.open()
    services.reserve_sheet(filing, "8", by=office.preparer)
    assert "Reserved for Future Use" in drafted(filing)["8"].text
    office.found(filing)
    cites = filing.findings.filter(rule__startswith="reference-", introduced=True)
    assert set(cites.values_list("subject", "sheet_number")) == {("2.8", "4"), ("2.8.1", "5"), ("2.7.1.A", "6")}


def test_an_error_stops_the_filing_until_it_is_waived(office):
    filing = office.draft("7", "Section 3.4.2", "Section 3.9")
    with pytest.raises(Refused, match=r"Section 3\.9 does not exist"):
        office.approve(filing)
    assert (filing.state, filing.steps.count()) == ("draft", 0)
    [error] = services.blocking_errors(filing)
    with pytest.raises(Refused, match="Give the reason"):
        services.waive(filing, error.identity, " ", by=office.preparer)
    services.waive(filing, error.identity, "3.9 is filed next week.", by=office.preparer)
    assert office.file(filing).state == "filed"


def test_a_defect_on_file_is_shown_but_stops_nothing(office_for):
    office = office_for(sample("id"))
    filing = office.draft("6", "twice", "three times")
    assert ("reference-missing", "2.9", "error") in office.found(filing, introduced=False)
    assert office.file(filing).state == "filed"


def test_a_cited_number_that_comes_to_mean_something_else_is_pointed_out(office):
    filing = office.draft("8", "2.8 Allowance for Interruptions", "2.8 Directory Listings")
    assert ("reference-retargeted", "2.8", "warning") in office.found(filing, introduced=True)
    assert "2.8 Directory Listings" in drafted(filing)["2"].text


def test_a_save_over_a_newer_save_is_refused(office):
    filing = office.open()
    start = services.working_text(filing, "10")
    services.revise_sheet(filing, "10", start.replace("$20.00", "$25.00"), by=office.reviewer, started_from=start)
    with pytest.raises(Overwritten) as refusal:
        services.revise_sheet(filing, "10", start.replace("8%", "9%"), by=office.preparer, started_from=start)
    assert "$25.00" in refusal.value.theirs == services.working_text(filing, "10")


@pytest.mark.parametrize(
    ("number", "text", "cause"),
    [("99", "Words.", "has no Page 99"), ("1,5", "Words.", "not a sheet number"), ("9", " \n", "cannot be left blank")],
)
def test_nonsense_is_refused_and_changes_nothing(office, number, text, cause):
    filing = office.open()
    with pytest.raises(Refused, match=cause):
        services.revise_sheet(filing, number, text, by=office.preparer)
    assert not filing.sheets.exists()


def test_a_guess_is_confirmed_before_it_is_printed(office_for):
    office = office_for(shared("tariffs/real/fl-us-lec.md"))
    filing = office.open()
    with pytest.raises(Refused, match="Sheet 56 was inferred"):
        office.change(filing, "56", "$105.00", "$110.00")
    confirm_sheet(unconfirmed_revisions(office.tariff).get(sheet__number="56"), by=office.preparer)
    with pytest.raises(Refused, match="check sheet must be revised"):
        office.change(filing, "56", "$105.00", "$110.00")
    assert confirm_tariff(office.tariff, by=office.preparer) == 65
    Tariff.objects.update(designation="Price List No. 1")
    office.file(office.change(filing, "56", "$105.00", "$110.00"))
    assert (starred(office.sheet("2", 45)), starred(office.sheet("3", 45))) == (["2", "3"], ["56"])


def test_an_unknown_revision_is_never_assumed(office_for):
    office = office_for(shared("tariffs/real/mo-buyers-united.md"))
    with pytest.raises(Refused, match="is not known"):
        confirm_tariff(office.tariff, by=office.preparer)
    page = unconfirmed_revisions(office.tariff).last()
    with pytest.raises(Refused, match="already has a Page 5"):
        confirm_sheet(page, by=office.preparer, number="5", revision=0)
    confirm_sheet(page, by=office.preparer, number="40", revision=2)
    assert (office.sheet("40", 0).revision, office.sheet("31", 0)) == (2, None)


def test_an_entry_for_a_sheet_that_we_do_not_hold_stays_until_struck(office_for):
    office = office_for(shared("tariffs/real/ri-business-telecom.md"))
    confirm_tariff(office.tariff, by=office.preparer)
    filing = services.draft_correction(office.tariff, by=office.preparer)

    def listed():
        return {str(entry.sheet) for sheet in drafted(filing).values() for entry in sheet.entries}

    assert {"65", "66"} <= listed()
    services.strike_entry(filing, "65", by=office.preparer)
    assert {"65", "66"} & listed() == {"66"}


def test_a_tariff_can_gain_a_check_sheet(office_for):
    office = office_for(sample("mo"))
    filing = office.open()
    row = services.add_check_sheet(filing, by=office.preparer)
    office.file(filing)
    assert len(office.sheet(row.number, 45).entries) == 11
    assert not any(rule.startswith("check-sheet") for rule, _ in office.faults(45))


@pytest.mark.parametrize(
    ("now", "effective"),
    [
        (datetime(2030, 3, 1, 20, 40, tzinfo=UTC), date(2030, 3, 31)),
        (datetime(2030, 3, 1, 20, 50, tzinfo=UTC), date(2030, 4, 3)),
    ],
)
def test_default_dates_allow_for_the_cut_off(office, monkeypatch, now, effective):
    monkeypatch.setattr(timezone, "now", lambda: now)
    filing = services.open_filing(office.tariff, by=office.preparer, title="On a Friday afternoon")
    assert (filing.issued, filing.effective) == (date(2030, 3, 1), effective)


def test_less_notice_needs_a_reason(office):
    filing = office.draft("10", "$20.00", "$25.00", effective=29)
    with pytest.raises(Refused, match="30 days' notice"):
        office.approve(filing)
    office.then(filing, "submit", reason="Allowed by order, for good cause.")
    assert (filing.state, filing.short_notice_reason) == ("in-review", "Allowed by order, for good cause.")


def test_calling_an_increase_text_does_not_shorten_its_notice(office_for):
    office = office_for(sample("mo"))
    filing = office.draft("6", "$20.00", "$25.00")
    services.save_details(filing, by=office.preparer, title="Cut", issued=day(0), effective=day(5), kinds=["reduction"])
    assert filing.kinds == ["increase", "reduction"]
    assert office.found(filing, introduced=True) == [
        ("notice-period", "", "warning"),
        ("customer-notice", "", "warning"),
    ]
