from datetime import date

import pytest
from django.core.files.base import ContentFile

from apps.accounts.services import save_carrier
from apps.filings import services
from apps.filings.services import Refused
from apps.tariffs.editions import edition_on
from apps.tariffs.models import CheckSheetEntry, Issuance, SheetRevision
from apps.tariffs.services import cancel_tariff
from tests.filings.office import Office, day, new_owner, starred


@pytest.fixture
def increase(office):
    """Page 10, from 2nd Revised to 3rd, effective on day 45."""
    return office.draft("10", "$20.00", "$25.00")


def test_whoever_edited_may_not_approve(office, increase):
    office.change(increase, "10", "8%", "9%")
    services.revise_sheet(increase, "10", services.working_text(increase, "10"), by=office.reviewer)
    office.then(increase, "submit")
    for editor in (office.preparer, office.reviewer):
        with pytest.raises(Refused, match="someone else must approve"):
            services.advance(increase, "approve", by=editor)


def test_a_one_person_office_is_recorded_as_such(office, increase):
    carrier = office.tariff.carrier
    carrier.second_person = False
    save_carrier(carrier, by=office.preparer)
    office.then(office.then(increase, "submit"), "approve")
    assert increase.steps.last().own_work


def test_any_edit_undoes_an_approval(office, increase):
    office.change(office.approve(increase), "10", "8%", "9%")
    with pytest.raises(Refused, match=r"is a draft, so it cannot be filed\. It was edited"):
        office.then(increase, "file")


@pytest.mark.parametrize(
    ("action", "details", "cause"),
    [("approve", {}, "is a draft"), ("shred", {}, "not something"), ("submit", {"until": day(9)}, 'takes no "until"')],
)
def test_a_step_out_of_turn_is_refused(office, increase, action, details, cause):
    with pytest.raises(Refused, match=cause):
        services.advance(increase, action, by=office.reviewer, **details)
    assert (increase.state, increase.steps.count()) == ("draft", 0)


def test_nothing_on_file_can_be_changed(office, increase):
    office.file(increase)
    with pytest.raises(Refused, match="can no longer be changed"):
        services.revise_sheet(increase, "10", "Other words.", by=office.preparer)
    revision = SheetRevision.objects.get(issuance=increase.issuance, sheet__number="10")
    revision.effective = day(1)
    attempts = [
        revision.save,
        revision.delete,
        lambda: SheetRevision.objects.filter(pk=revision.pk).update(cancels=0),
        lambda: Issuance.objects.update(effective=day(1)),
        CheckSheetEntry.objects.all().delete,
        increase.steps.all().delete,
    ]
    for attempt in attempts:
        with pytest.raises(Refused):
            attempt()


def test_a_late_filing_has_its_dates_checked_again(office, increase):
    office.approve(increase)
    with pytest.raises(Refused, match="Move that to April 16, 2100"):
        office.then(increase, "file", on=day(16))
    with pytest.raises(Refused, match="which is earlier"):
        office.then(increase, "file", on=day(46), reason="Hurry")
    office.then(increase, "file", on=day(16), effective=day(46))
    sheet = office.sheet("10", 46)
    assert (sheet.revision, sheet.issued, office.sheet("10", 45).revision) == (3, day(16), 2)


@pytest.mark.parametrize(
    ("steps", "in_effect"),
    [
        ([], (45, None)),
        ([("suspend", 10, {"until": day(90)})], (90, None)),
        ([("suspend", 10, {"until": day(20)})], (45, None)),
        ([("suspend", 10, {})], (None, None)),
        ([("suspend", 10, {"until": day(90)}), ("release", 60, {})], (60, None)),
        ([("suspend", 10, {}), ("release", 20, {})], (45, None)),
        ([("suspend", 10, {"until": day(50)}), ("suspend", 40, {"until": day(70)})], (70, None)),
        ([("defer", 10, {"effective": day(80)})], (80, None)),
        ([("reject", 10, {})], (None, None)),
        ([("accept", 5, {}), ("withdraw", 44, {})], (None, None)),
        ([("reject", 60, {})], (45, 60)),
    ],
)
def test_an_outcome_applies_from_its_own_date(office, increase, steps, in_effect):
    office.file(increase)
    for action, on, details in steps:
        office.then(increase, action, on=day(on), **details)
    start, end = (999 if offset is None else offset for offset in in_effect)
    for offset in (0, 44, 45, 59, 60, 69, 70, 79, 80, 89, 90, 400):
        expected = (3, 4) if start <= offset < end else (2, 3)
        assert (office.sheet("10", offset).revision, office.sheet("1", offset).revision) == expected


@pytest.mark.parametrize(
    ("action", "details", "cause"),
    [
        ("suspend", {"on": day(-1)}, "Give no earlier date"),
        ("suspend", {"on": day(5), "until": day(5)}, "must end after"),
        ("defer", {"on": day(5)}, "Give the new effective date"),
        ("defer", {"on": day(50), "effective": day(60)}, "already in effect"),
        ("release", {}, "cannot be released"),
    ],
)
def test_an_impossible_outcome_is_refused(office, increase, action, details, cause):
    with pytest.raises(Refused, match=cause):
        office.then(office.file(increase), action, **details)


def test_a_rejected_number_is_neither_used_again_nor_cancelled(office, increase):
    office.then(office.file(increase), "reject", on=day(5), attachments=[ContentFile(b"%PDF", "Order.pdf")])
    assert increase.steps.last().attachments.get().file.read() == b"%PDF"
    office.file(office.draft("10", "$20.00", "$25.00"))
    sheet, listing = office.sheet("10", 45), office.sheet("1", 45)
    assert (sheet.revision, sheet.cancels, listing.revision, listing.cancels) == (4, 2, 5, 3)
    assert office.open_findings() == set()


def test_a_withdrawn_draft_uses_up_no_number(office, increase):
    office.then(increase, "withdraw")
    office.file(office.draft("10", "$20.00", "$21.00"))
    assert office.sheet("10", 45).revision == 3


def test_a_new_tariff_is_sound_from_the_start(office):
    old = office.tariff
    filing = services.start_tariff(old.carrier, old.commission, by=office.preparer, designation="Tariff No. 2")
    services.save_details(filing, by=office.preparer, title="New", issued=day(0))
    new = Office(filing.tariff, office.preparer, office.reviewer)
    new.file(filing)
    assert (filing.kinds, filing.effective) == (["new-tariff"], day(30))
    assert edition_on(new.tariff, day(29)).sheets == ()
    edition = edition_on(new.tariff, day(30))
    assert len(edition.check_sheet) == len(edition.sheets) > 3
    assert edition.contents
    assert {(sheet.revision, sheet.symbols) for sheet in edition.sheets} == {(0, ())}
    assert new.faults(30) == set()


def test_a_replacement_ends_the_old_tariff_on_the_day_that_it_starts(office):
    buyer = new_owner()
    filing = services.replace_tariff(office.tariff, by=office.preparer, carrier=buyer, designation="Tariff No. 2")
    services.save_details(filing, by=office.preparer, title="Sale", issued=day(0), effective=day(45))
    new = Office(filing.tariff, office.preparer, office.reviewer)
    new.then(new.file(filing), "defer", on=day(9), effective=day(60))
    for offset, counts in [(59, (12, 0)), (60, (0, 12))]:
        assert tuple(len(edition_on(each.tariff, day(offset)).sheets) for each in (office, new)) == counts
    assert (edition_on(office.tariff, day(70)).ending.on, new.faults(60)) == (day(60), set())
    assert "Company - Eelgrass Networks, Inc." in new.sheet("4", 60).text
    assert len(starred(new.sheet("1", 60))) in (0, 12)
    with pytest.raises(Refused, match="is replaced as of"):
        office.open(effective=60)


def test_a_whole_tariff_is_withdrawn_by_a_filing(office):
    filing = services.withdraw_tariff(office.tariff, by=office.preparer)
    services.save_details(filing, by=office.preparer, title="Leaving", issued=day(0), effective=day(45))
    office.then(office.approve(filing), "file", on=day(0), docket="W-7")
    ending = edition_on(office.tariff, day(45)).ending
    assert (office.sheet("9", 44).revision, office.sheet("9", 45)) == (1, None)
    assert (ending.kind, ending.docket) == ("withdrawn", "W-7")


def test_a_cancellation_needs_its_docket_and_a_likely_year(office):
    with pytest.raises(Refused, match="from 1900 to 2200"):
        cancel_tariff(office.tariff, on=day(3).replace(year=203), docket="C-9", by=office.preparer)
    with pytest.raises(Refused, match="Give the docket"):
        cancel_tariff(office.tariff, on=day(3), docket="", by=office.preparer)
    cancel_tariff(office.tariff, on=day(3), docket="C-9", by=office.preparer)
    assert [len(edition_on(office.tariff, day(offset)).sheets) for offset in (2, 3)] == [12, 0]


@pytest.mark.parametrize("name", ["issued", "effective", "customer_notice_on"])
def test_a_mistyped_year_is_refused(office, increase, name):
    with pytest.raises(Refused, match="from 1900 to 2200"):
        services.save_details(increase, by=office.preparer, title="Increase", **{name: date(9999, 12, 31)})
