"""What a package says: reasons, the rate exhibit, redlines of lists, enclosures, and how it is sent."""

import email
from email.policy import default
from io import BytesIO

import openpyxl
import pytest
from django.core.files.base import ContentFile
from lxml import html

from apps.accounts.models import Carrier
from apps.audit.verification import verify
from apps.filings import services
from apps.filings.composing import composition_of
from apps.filings.models import Enclosure, Filing
from apps.filings.package.contents import PackageContents
from apps.filings.services import Refused
from apps.printing.html import sheet_html
from apps.printing.redline import lay_out_redline
from apps.tariffs.models import Tariff
from tests.builders import make_sheet, sample
from tests.filings.office import Office, day, drafted
from tests.filings.test_package import files, pages
from tests.support.forms import form_on
from tests.support.screens import address, client_for, link, words


def contents(filing):
    return PackageContents(filing, composition_of(filing))


def reasons(filing):
    return {str(reason.sheet.number): reason.text for reason in contents(filing).reasons}


def rows(filing):
    return [(row.service, row.unit, row.old, row.new, row.change) for row in contents(filing).rows]


def redline(filing, number):
    """The struck words and the added words of one sheet."""
    composition, sheet = composition_of(filing), drafted(filing)[number]
    page = html.fromstring(sheet_html(lay_out_redline(composition.edition, sheet, sheet.previous)))
    return tuple([each.text_content().strip() for each in page.iter(tag)] for tag in ("del", "ins"))


@pytest.mark.parametrize(
    ("number", "old", "new", "reason", "row"),
    [
        (
            *("10", "$20.00", "$25.00", "Increases the returned check charge, Section 3.4.2"),
            ("Service Charges: returned check charge", "per check", "$20.00", "$25.00", "Increase +25.0%"),
        ),
        (
            *("9", "$3.50", "$3.00", "Reduces charges for Calling Features, Section 3.2"),
            ("Calling Features: Call Forwarding, Business", "", "$3.50", "$3.00", "Reduction −14.3%"),
        ),
        (
            *("9", "$31.00", "ICB", "Changes charges for Local Exchange Lines, Section 3.1"),
            ("Local Exchange Lines: Business line, each additional", "per month", "$31.00", "ICB", "Changed"),
        ),
        (
            *("10", "8%", "10%", "Reduces the Term Discounts, Section 3.3"),
            ("Term Discounts: 24 - 35 months", "", "8%", "10%", "Reduction"),
        ),
        ("4", "Monday through Friday", "Any weekday", "Revises the definition of “Business Day”, Section 1", None),
        (
            "6",
            "in writing or by telephone",
            "in writing",
            "Revises the wording of Applications for Service, Section 2.3.1",
            None,
        ),
    ],
)
def test_the_letter_and_the_exhibit_name_what_changed(office, number, old, new, reason, row):
    filing = office.draft(number, old, new)
    assert (reasons(filing)[number], rows(filing)) == (reason, [row] if row else [])


def test_two_plans_with_the_same_rows_are_told_apart(real):
    office = real("mo-buyers-united")
    filing = office.change(office.draft("27", "$0.2229", "$0.2300"), "28", "$0.1472", "$0.1500")
    assert [row[:2] for row in rows(filing)] == [
        (f"Plan {plan}, Outbound 1+ Switched: Monthly Minutes of Use 0 – 999", "per minute") for plan in (14, 15)
    ]


def test_each_withdrawn_promotion_is_one_row(real):
    office = real("ri-business-telecom")
    filing = services.discontinue_service(office.tariff, ["4.3.1", "4.3.2"], by=office.preparer)
    assert [(row.section, row.change) for row in contents(filing).rows] == [
        ("4.3.1", "Discontinued"),
        ("4.3.2", "Discontinued"),
    ]


def test_a_new_service_is_one_row(office):
    filing = office.open()
    text = "3.5 Conference Calling\n\nPeriod\tPer Minute\nDay\t$0.25\nEvening\t$0.18"
    services.append_sheet(filing, text, by=office.preparer)
    assert rows(filing) == [("Conference Calling", "per minute", "—", "$0.18 to $0.25", "New")]
    assert reasons(filing)["11"] == "Adds Conference Calling, Section 3.5"


def test_a_move_names_the_section_that_moved(office):
    filing = office.open()
    lines = services.working_text(filing, "8").split("\n")
    start = next(index for index, line in enumerate(lines) if line.startswith("2.8 "))
    services.move_paragraphs(filing, "8", range(start, len(lines)), None, by=office.preparer)
    assert reasons(filing)["8"] == "Moves Allowance for Interruptions, Section 2.8, to Page 8.1"
    assert reasons(filing)["8.1"] == "Moves Allowance for Interruptions, Section 2.8, from Page 8"


def test_the_check_sheet_keeps_its_columns_and_is_compared_entry_by_entry(real):
    office = real("ri-business-telecom")
    filing = office.draft("20", "$1.10", "$1.25")
    assert redline(filing, "2") == (["18th", "2nd", "*", "4th"], ["19th", "3rd", "*", "5th", "*"])
    sheet = drafted(filing)["2"]
    first_row = next(line for line in sheet.body.lines if line.text.startswith("Title"))
    assert first_row.cells[::2] == ["Title", "14.5", "28"]

    services.strike_entry(filing, "66", by=office.preparer)
    services.insert_sheet(filing, "52", "Operator services are offered at all hours.", by=office.preparer)
    struck, added = redline(filing, "2.1")
    assert (struck, added) == (["*", "66", "Original"], ["52.1", "Original *"])
    assert reasons(filing)["2.1"] == "Updates the check sheet, and takes off Page 66"


def test_the_contents_are_compared_entry_by_entry(office):
    filing = office.open()
    services.renumber_section(filing, "2.4", "2.3", by=office.preparer, make_room=True, close_gap=True)
    struck, added = redline(filing, "2")
    assert (sorted(struck), sorted(added)) == (["2.3", "2.4", "6"], ["2.3", "2.4", "5"])


def test_the_stated_range_of_a_check_sheet_follows_a_new_last_sheet(real):
    office = real("id-bt-communications")
    services.append_sheet(filing := office.open(), "Calls are timed to the second.", by=office.preparer)
    assert "Pages 1 through 29, inclusive" in drafted(filing)["1"].text


def test_staff_edit_reasons_and_rows_and_get_the_exhibit_as_excel(office):
    filing, client = (
        office.change(office.draft("10", "$20.00", "$25.00"), "9", "$3.50", "$3.00"),
        client_for(office.preparer),
    )
    form_on(client, address("filings_filing_reasons", filing.pk)).send(**{"10": "Recovers <b>bank</b> fees"})
    first, second = (row.key for row in contents(filing).rows)
    edits = {f"{first}-dropped": True, f"{second}-service": "=Bounced check"}
    form_on(client, address("filings_filing_exhibit", filing.pk)).send(**edits)
    filing.refresh_from_db()
    package = files(filing)
    assert "Recovers <b>bank</b> fees" in pages(package["transmittal-letter.pdf"])[0]
    assert rows(filing) == [("=Bounced check", "per check", "$20.00", "$25.00", "Increase +25.0%")]
    assert "Call Forwarding" not in pages(package["rate-changes.pdf"])[0]
    excel = b"".join(client.get(address("filings_filing_exhibit_excel", filing.pk)).streaming_content)
    [_, cells] = openpyxl.load_workbook(BytesIO(excel)).active.rows
    assert (cells[2].value, cells[2].data_type, cells[5].value) == ("=Bounced check", "s", "$25.00")

    office.change(office.change(filing, "10", "$25.00", "$26.00"), "10", "8%", "9%")
    assert ("$26.00" in rows(filing)[-1], "=Bounced check" in rows(filing)[-1]) == (True, False)
    assert "written before the last change to Page 10" in words(client.get(address("filings_filing_page", filing.pk)))


def test_parts_and_enclosures_are_approved_and_frozen(office):
    filing, client = office.approve(office.draft("10", "$20.00", "$25.00")), client_for(office.preparer)
    form_on(client, address("filings_filing_parts", filing.pk)).send(parts=["customer-notice"])
    form_on(client, address("filings_filing_enclose", filing.pk)).send(
        kind="affidavit", title="../Cost", papers=b"Sworn"
    )
    spare = services.enclose(filing, ContentFile(b"x", "spare.pdf"), by=office.preparer, kind="exhibit")
    services.remove_enclosure(spare, by=office.preparer)
    filing.refresh_from_db()
    assert filing.state == "draft"
    package = files(office.file(filing))
    assert list(package) == [
        *("transmittal-letter.pdf", "sheets.pdf", "customer-notice.pdf", "combined.pdf"),
        *("enclosures/1-affidavit-cost.txt", "manifest.sha256"),
    ]
    assert (
        "Enclosures: Tariff pages; Notice to customers; Affidavit: ../Cost"
        in pages(package["transmittal-letter.pdf"])[0]
    )
    with pytest.raises(Refused, match="can no longer be changed"):
        services.remove_enclosure(filing.enclosures.get(), by=office.preparer)
    assert verify().problems == []
    Enclosure.objects.update(title="Another")
    assert "was altered" in verify().problems[0]


@pytest.mark.parametrize(
    "alter",
    [
        lambda: Enclosure.objects.update(sha256="0" * 64),
        lambda: Filing.objects.update(reasons={"10": {"text": "No change", "derived": ""}}),
        lambda: Filing.objects.update(exhibit_edits={"key": {"dropped": True}}),
        lambda: Filing.objects.update(package_parts={"word": False}),
        lambda: Carrier.objects.update(letterhead="Another company"),
    ],
)
def test_a_package_that_changed_after_approval_is_not_filed(office, alter):
    filing = office.draft("10", "$20.00", "$25.00")
    services.enclose(filing, ContentFile(b"x", "study.pdf"), by=office.preparer, kind="exhibit")
    office.approve(filing)
    alter()
    with pytest.raises(Refused, match="no longer what was approved"):
        office.then(filing, "file", on=day(0))


def test_too_much_is_not_enclosed(office, monkeypatch):
    monkeypatch.setattr("apps.filings.services.package_edits.MAX_ENCLOSED", 3)
    for data, why in ((b"", "is empty"), (b"four", "a package can have")):
        with pytest.raises(Refused, match=why):
            services.enclose(office.open(), ContentFile(data, "a.pdf"), by=office.preparer, kind="exhibit")


def test_the_letters_carry_the_carriers_letterhead_and_contact(office):
    Carrier.objects.update(letterhead="Saltmarsh\nRegulatory Office", contact="the Tariff Desk", telephone="555-0100")
    [letter] = pages(files(office.draft("10", "$20.00", "$25.00"))["transmittal-letter.pdf"])
    assert "Saltmarsh Regulatory Office" in letter
    assert "any question about it to the Tariff Desk at 555-0100." in letter


def test_a_filing_with_no_officer_address_or_designation_is_stopped(record, paralegal, reviewer, client_of):
    office = Office(record(make_sheet(issuer=""), designation=""), paralegal, reviewer)
    filing = office.draft("1", "all hours", "most hours")
    with pytest.raises(Refused, match=r"no issuing officer.*no address.*no designation"):
        office.approve(filing)
    page = client_for(paralegal).get(address("filings_filing_page", filing.pk))
    assert link(page, "Open the carrier's page") == address("accounts_carrier_change", office.tariff.carrier_id)
    assert link(page, "Open the tariff's details") == address("tariffs_tariff_change", office.key)

    preparer = client_of("preparer", office.tariff.carrier)
    details = link(preparer.get(address("filings_filing_page", filing.pk)), "Enter it for this filing")
    form_on(preparer, details.partition("#")[0]).send(issuer="General Counsel\nP.O. Box 7, Providence")
    Tariff.objects.update(designation="Tariff No. 1")
    assert office.approve(filing).state == "approved"


def test_a_sheet_saved_unchanged_is_pointed_out(office):
    filing = office.open()
    saved = form_on(client := client_for(office.preparer), address("filings_filing_edit", filing.pk, "9")).send(
        save=True
    )
    assert "same as on file" in words(client.get(saved.url))
    assert office.found(filing, introduced=True) == [("sheet-unchanged", "9", "warning")]


def approved_in(office_for, state):
    office = office_for(sample(state))
    filing = office.open()
    services.append_sheet(filing, "Bills may be paid by mail.", by=office.preparer)
    services.save_details(
        filing, by=office.preparer, title="Mail\nBcc: x@example.com", issued=day(0), effective=day(45)
    )
    services.enclose(filing, ContentFile(b"one\ntwo", "study.csv"), by=office.preparer, kind="exhibit")
    with pytest.raises(Refused, match="once the filing is approved"):
        services.message_of(filing)
    return office, office.approve(filing)


def test_idaho_gets_a_ready_message(office_for):
    _, filing = approved_in(office_for, "id")
    message = email.message_from_bytes(services.message_of(filing).data, policy=default)
    assert (message["To"], message["Bcc"], message["X-Unsent"]) == ("secretary@puc.idaho.gov", None, "1")
    package, study = (part.get_content() for part in message.iter_attachments())
    assert (package, study) == (files(filing)["combined.pdf"], b"one\ntwo")
    assert "Commission Secretary Idaho Public Utilities Commission 11331 W. Chinden" in pages(package)[0]


def test_missouri_gets_the_values_for_its_filing_system(office_for):
    office, filing = approved_in(office_for, "mo")
    shown = words(client_for(office.preparer).get(address("filings_filing_page", filing.pk)))
    for wanted in ("EFIS", "Tariff revision", "04/15/2100"):
        assert wanted in shown
    assert "Secretary of the Commission Missouri Public Service" in pages(files(filing)["transmittal-letter.pdf"])[0]
