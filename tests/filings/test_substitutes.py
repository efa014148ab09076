"""Substitute sheets, refiling, and the requests of a commission's staff."""

import pytest

from apps.audit.verification import verify
from apps.commissions.models import Commission
from apps.filings import services
from apps.filings.services import Refused
from apps.tariffs.models import SheetRevision
from tests.audit.api import Reader
from tests.filings.office import day, drafted, starred
from tests.filings.test_package import files, pages
from tests.portfolio.test_calendar import events, subscribe
from tests.support.forms import form_on
from tests.support.screens import address, client_for, words


@pytest.fixture
def pending(office):
    filing = office.approve(office.draft("10", "$20.00", "$25.00"))
    return office.then(filing, "file", on=day(0), docket="4711")


def substitute(office, filing, number, old, new):
    return office.change(services.open_substitution(filing, by=office.preparer), number, old, new)


def send(office, substitution, on=5):
    return office.then(office.approve(substitution), "file", on=day(on))


def test_a_substitute_keeps_revision_docket_and_dates_and_the_displaced_text_stays(office, pending):
    substitution = substitute(office, pending, "10", "$25.00", "$22.00")
    assert list(drafted(substitution)) == ["10"]
    assert office.found(substitution, introduced=True) == []
    send(office, substitution)

    sheet = office.sheet("10", 45)
    assert (sheet.revision, sheet.cancels, sheet.issued, sheet.effective) == (3, 2, day(0), day(45))
    assert "$22.00 for each check or draft refused. [[I]]" in sheet.text
    assert "$20.00" in office.sheet("10", 44).text
    assert (substitution.docket, substitution.transmittal) == ("4711", pending.transmittal)
    versions = SheetRevision.objects.filter(sheet__number="10", revision=3).order_by("pk")
    assert [("$25.00" in row.text, row.is_displaced) for row in versions] == [(True, True), (False, False)]
    assert "$25.00" in drafted(pending)["10"].text
    assert (office.faults(45), verify().problems) == (set(), [])
    assert drafted(office.draft("10", "$22.00", "$21.00", effective=50))["10"].revision == 4


def test_it_has_its_own_letter_and_frozen_package(office, pending):
    first = services.package_of(pending)
    substitution = office.approve(substitute(office, pending, "10", "$25.00", "$22.00"))
    approved = services.package_of(substitution)
    office.then(substitution, "file", on=day(5))
    assert (services.package_of(substitution).data, services.package_of(pending).data) == (approved.data, first.data)
    package = files(substitution)
    [letter] = pages(package["transmittal-letter.pdf"])
    for wanted in ("substitute pages for its filing of March 1, 2100", "tracking number 4711", "it now reads"):
        assert wanted in letter
    assert "$25.00" in pages(package["redline-of-substitutes.pdf"])[0]
    assert "$20.00 $22.00 Increase +10.0%" in pages(package["rate-changes.pdf"])[0]
    assert "Substitute 3rd" not in pages(package["sheets.pdf"])[0]


def test_the_header_says_substitute_where_the_commission_wants_that(office, pending):
    Commission.objects.update(marks_substitutes=True)
    substitution = send(office, substitute(office, pending, "10", "$25.00", "$22.00"))
    Commission.objects.update(marks_substitutes=False)
    assert "Substitute 3rd Revised Page 10" in pages(files(substitution)["sheets.pdf"])[0]
    assert office.sheet("10", 45).headed_substitute


def test_a_second_substitute_starts_from_the_first_and_may_add_a_sheet(office, pending):
    send(office, substitute(office, pending, "10", "$25.00", "$22.00"))
    second = office.change(substitute(office, pending, "10", "$22.00", "$21.00"), "9", "$24.50", "$24.00")
    assert {number: sheet.revision for number, sheet in drafted(second).items()} == {"1": 4, "9": 2, "10": 3}
    send(office, second, on=6)
    assert starred(office.sheet("1", 45)) == ["1", "9", "10"]
    assert ("$21.00" in office.sheet("10", 45).text, office.faults(45)) == (True, set())


def test_a_sheet_that_the_filing_added_can_be_substituted(office):
    filing = office.open()
    services.insert_sheet(filing, "9", "Each line has one listing.", by=office.preparer)
    send(office, substitute(office, office.file(filing), "9.1", "one listing", "two listings"))
    assert (office.sheet("9.1", 45).revision, "two" in office.sheet("9.1", 45).text) == (0, True)
    assert office.faults(45) == set()


def test_a_substitute_above_the_rate_that_was_noticed_is_pointed_out(office, pending):
    substitution = substitute(office, pending, "10", "$25.00", "$26.00")
    assert office.found(substitution, introduced=True) == [("substitute-increase", "10", "warning")]


def test_a_new_tariff_takes_substitutes(office):
    carrier, commission = office.tariff.carrier, office.tariff.commission
    filing = services.start_tariff(carrier, commission, by=office.preparer, designation="Tariff No. 2")
    issuer = "General Counsel\n1 Main Street"
    services.save_details(filing, by=office.preparer, title="New", issued=day(0), effective=day(45), issuer=issuer)
    substitution = substitute(office, office.file(filing), "4", "applies to", "governs")
    assert {number: (sheet.revision, sheet.symbols) for number, sheet in drafted(substitution).items()} == {
        "4": (0, ())
    }
    assert send(office, substitution).state == "filed"


def test_substitutes_share_the_fate_of_their_filing(office, pending):
    substitution = send(office, substitute(office, pending, "10", "$25.00", "$22.00"))
    with pytest.raises(Refused, match="stand or fall"):
        office.then(substitution, "reject", on=day(9))
    office.then(pending, "defer", on=day(9), effective=day(60))
    assert ["$22.00" in office.sheet("10", offset).text for offset in (59, 60)] == [False, True]
    office.then(pending, "reject", on=day(10))
    assert "$20.00" in office.sheet("10", 60).text


def test_substitutes_are_refused_unless_the_filing_is_pending(office, pending):
    with pytest.raises(Refused, match="A draft is simply edited"):
        services.open_substitution(office.open(), by=office.preparer)
    substitution = office.approve(substitute(office, pending, "10", "$25.00", "$22.00"))
    with pytest.raises(Refused, match="already being drafted"):
        services.open_substitution(pending, by=office.preparer)
    for details, why in (
        ({"on": day(45)}, "too late"),
        ({"on": day(-1)}, "no earlier date"),
        ({"on": day(5), "docket": "1"}, "keep their filing's docket"),
        ({"on": day(5), "effective": day(50)}, "keep their filing's effective date"),
    ):
        with pytest.raises(Refused, match=why):
            office.then(substitution, "file", **details)
    office.then(pending, "withdraw", on=day(3))
    with pytest.raises(Refused, match="Refile it"):
        office.then(substitution, "file", on=day(5))


def test_a_suspension_is_not_released_before_its_substitutes_were_filed(office, pending):
    office.then(pending, "suspend", on=day(40))
    send(office, substitute(office, pending, "10", "$25.00", "$22.00"), on=70)
    with pytest.raises(Refused, match="cannot take effect before"):
        office.then(pending, "release", on=day(60))
    office.then(pending, "release", on=day(70))
    assert "$22.00" in office.sheet("10", 70).text


def test_a_later_filing_built_on_the_displaced_text_is_flagged_and_can_follow(office, pending):
    later, draft = office.file(office.draft("10", "8%", "9%", effective=50)), office.draft("9", "$3.00", "$2.75", 55)
    send(office, substitute(office, pending, "10", "$25.00", "$22.00"))
    assert (office.faults(45), office.faults(50)) == (set(), {("failed-text", "10")})
    page = address("filings_filing_page", later.pk)
    assert "4th Revised Page 10 was built on text that a substitute has" in words(client_for(office.preparer).get(page))

    follower = services.open_substitution(later, by=office.preparer)
    text = drafted(follower)["10"].text
    assert ("$22.00" in text, "9%" in text) == (True, True)
    send(office, follower, on=6)
    assert office.faults(50) == set()
    assert office.file(draft).state == "filed"


def test_a_draft_on_the_displaced_text_follows_the_substitute(office, pending):
    draft = office.approve(office.draft("10", "8%", "9%", effective=50))
    send(office, substitute(office, pending, "10", "$25.00", "$22.00"))
    services.refresh_if_stale(draft, by=office.preparer)
    assert (draft.state, "$22.00" in drafted(draft)["10"].text) == ("draft", True)


def test_a_sheet_of_a_later_filing_cannot_be_added(office, pending):
    office.file(office.draft("9", "$3.00", "$2.75", effective=50))
    with pytest.raises(Refused, match="a later filing has it"):
        substitute(office, pending, "9", "$24.50", "$24.00")


def test_the_api_tells_the_two_versions_apart(office, pending):
    substitution = send(office, substitute(office, pending, "10", "$25.00", "$22.00"))
    *_, first, second = Reader(office.preparer).rows("revisions/", sheet="10")
    assert (first["displaced"], first["takes_effect"], first["filing"]) == (True, None, pending.pk)
    assert (second["displaces"], second["takes_effect"], second["filing"]) == (
        first["id"],
        "2100-04-15",
        substitution.pk,
    )


def test_refiling_puts_the_changes_as_last_substituted_on_todays_text(office):
    filing = office.draft("10", "$20.00", "$25.00")
    services.insert_sheet(filing, "9", "Each line has one listing.", by=office.preparer)
    send(office, substitute(office, office.file(filing), "10", "$25.00", "$22.00"))
    with pytest.raises(Refused, match="rejected or withdrawn"):
        services.refile(filing, by=office.preparer)
    office.then(filing, "reject", on=day(9))
    office.file(office.draft("10", "8%", "9%"))

    again = services.refile(filing, by=office.preparer)
    sheets = drafted(again)
    assert (again.state, again.title, again.docket, again.transmittal) == ("draft", filing.title, "", "")
    assert (sheets["10"].revision, "$22.00" in sheets["10"].text, "9%" in sheets["10"].text) == (5, True, True)
    assert "one listing" in sheets["9.1"].text
    with pytest.raises(Refused, match="already being refiled"):
        services.refile(filing, by=office.preparer)


def test_refiling_shows_a_collision_as_a_conflict(office, pending):
    office.then(pending, "withdraw", on=day(9))
    office.file(office.draft("10", "$20.00", "$18.00"))
    [conflict] = services.refile(pending, by=office.preparer).sheets.get(number="10").conflicts
    assert ("$25.00" in conflict["ours"], "$18.00" in conflict["theirs"]) == (True, True)


def test_a_withdrawn_replacement_can_be_refiled(office):
    carrier = office.tariff.carrier
    filing = services.replace_tariff(office.tariff, by=office.preparer, carrier=carrier, designation="No. 2")
    before = {number: sheet.text for number, sheet in drafted(filing).items()}
    again = services.refile(office.then(filing, "withdraw"), by=office.preparer)
    assert ({number: sheet.text for number, sheet in drafted(again).items()}, again.ends) == (before, office.tariff)


def test_a_request_is_on_the_desk_and_the_calendar_until_it_is_answered(office, pending):
    client, today = client_for(office.preparer), office.tariff.commission.today()

    def shown():
        calendar = events(subscribe(office.preparer))
        return "Explain the <b>cost</b>" in words(client.get("/admin/")), "Reply to staff due" in calendar

    form = form_on(client, address("filings_filing_log_request", pending.pk))
    assert "no earlier day" in words(form.send(text="Explain the <b>cost</b>", due_on="2001-01-01"))
    form_on(client, form.page).send(text="Explain the <b>cost</b>", due_on="2100-03-10")
    assert shown() == (True, True)
    request = pending.staff_requests.get()
    form_on(client, address("filings_filing_request", pending.pk, request.pk)).send(reply="Sent the study.")
    request.refresh_from_db()
    assert (shown(), request.replied_on) == ((False, False), today)
    assert "Sent the study." in words(client.get(address("filings_filing_page", pending.pk)))
    with pytest.raises(Refused, match="does not have this filing"):
        services.log_staff_request(office.open(), "Why?", by=office.preparer)
