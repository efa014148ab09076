import subprocess
from io import BytesIO
from zipfile import ZipFile

import docx
import pypdfium2
import pytest
from django.core.management import call_command

from apps.accounts.services import save_carrier
from apps.filings import services
from apps.filings.services import Refused
from apps.printing import pdf
from tests.builders import sample
from tests.filings.office import day, drafted
from tests.support.screens import address, words


def files(filing):
    archive = ZipFile(BytesIO(services.package_of(filing).data))
    return {name: archive.read(name) for name in archive.namelist()}


def pages(data):
    return [" ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(data)]


@pytest.fixture
def increase(office):
    return office.draft("10", "$20.00", "$25.00")


def test_the_package_holds_what_the_clerk_expects(office, increase, tmp_path):
    call_command("export_filing", office.file(increase).pk, output=tmp_path / "package.zip")
    ZipFile(tmp_path / "package.zip").extractall(tmp_path / "out")
    checked = subprocess.run(
        ["sha256sum", "-c", "manifest.sha256"], cwd=tmp_path / "out", capture_output=True, text=True
    )
    assert (checked.returncode, checked.stdout.count(": OK")) == (0, 7)

    package = files(increase)
    [letter] = pages(package["transmittal-letter.pdf"])
    for wanted in (
        "Clerk Rhode Island Public Utilities Commission 89 Jefferson Boulevard",
        "Tariff Advice No. 2100-01",
        "4th Revised Page 1 3rd Revised Updates the check sheet",
        "3rd Revised Page 10 2nd Revised Increases the returned check charge, Section 3.4.2",
        "take effect on April 15, 2100",
    ):
        assert wanted in letter
    assert docx.Document(BytesIO(package["transmittal-letter.docx"])).tables[0].cell(2, 0).text == "3rd Revised Page 10"
    assert ["$20.00" in page for page in pages(package["sheets.pdf"])] == [False, False]
    assert "$20.00" in pages(package["redline.pdf"])[1]
    assert "$20.00 $25.00 Increase" in pages(package["rate-changes.pdf"])[0]
    assert len(pages(package["combined.pdf"])) == 7


def test_every_page_says_draft_until_it_is_approved(office, increase):
    def marked():
        return {
            "DRAFT" in page for name, data in files(increase).items() if name.endswith("pdf") for page in pages(data)
        }

    assert marked() == {True}
    office.then(increase, "submit")
    assert marked() == {True}
    services.advance(increase, "approve", by=office.reviewer)
    assert marked() == {False}


def test_what_was_approved_is_frozen_for_ever(office, increase, monkeypatch):
    approved = services.package_of(office.approve(increase))
    office.then(increase, "file", on=day(0))
    carrier = office.tariff.carrier
    carrier.name, carrier.address = "Renamed, Inc.", "1 New Street"
    save_carrier(carrier, by=office.preparer)
    monkeypatch.setattr(pdf, "write_pdf", None)
    assert services.package_of(increase).data == approved.data
    with open(increase.package.file.path, "ab") as stored:  # noqa: PTH123
        stored.write(b" ")
    with pytest.raises(Refused, match="has been altered"):
        services.package_of(increase)


def test_an_increase_in_idaho_comes_with_a_notice_to_customers(office_for):
    office = office_for(sample("id"))
    [notice] = pages(files(office.draft("9", "$20.00", "$25.00"))["customer-notice.pdf"])
    assert "Returned check charge" in notice
    assert "$20.00 $25.00" in notice
    assert "customer-notice.pdf" not in files(office.draft("9", "$20.00", "$15.00"))


@pytest.mark.parametrize(
    ("own", "following"),
    [
        (None, "2100-02"),
        ("TA 0041", "TA 0042"),
        ("2099-17", "2100-01"),
        ("7-2100", "8-2100"),
        ("No. 12/2099", "No. 01/2100"),
        ("14-2001", "14-2002"),
    ],
)
def test_the_running_number_goes_on_in_the_carriers_own_form(office, increase, own, following):
    services.save_details(increase, by=office.preparer, title="First", issued=day(0), transmittal=own)
    office.approve(increase)
    assert office.approve(office.draft("9", "$24.50", "$26.00")).transmittal == following


def test_a_letter_is_printed_as_typed_and_reaches_only_its_fields(office, increase):
    typed = "<b>A & B</b> {{ carrier }} {% debug %} {carrier.address} {filing} {0}"
    services.save_details(increase, by=office.preparer, title="{issuer} <i>", issued=day(0))
    office.approve(increase)
    services.save_stationery(office.tariff, by=office.preparer, letter=f"{typed} {{title}}", customer_notice="")
    increase.refresh_from_db()
    [letter] = pages(files(increase)["transmittal-letter.pdf"])
    assert f"{typed} {{issuer}} <i>" in letter
    assert "3rd Revised Page 10" in letter
    assert increase.state == "draft"


def rules(count):
    """New paragraphs, to go in before Section 2.8."""
    sentence = "Rule {} is stated here, at a length that takes up a printed line of the sheet. "
    return "".join(f"2.7.{n} {sentence.format(n) * 3}\n\n" for n in range(3, 3 + count)) + "2.8 Allowance"


@pytest.mark.parametrize(("count", "inserted"), [(9, ["8.1"]), (22, ["8.1", "8.2"])])
def test_what_overflows_is_an_error_until_it_is_flowed(office, count, inserted):
    filing = office.draft("8", "2.8 Allowance", rules(count))
    assert ("sheet-overflow", "8", "error") in office.found(filing, introduced=True)
    assert list(map(str, services.flow_overflow(filing, "8", by=office.preparer))) == inserted
    sheets = drafted(filing)
    last = sheets[inserted[-1]]
    assert "(Cont'd.)" in last.body.texts[0]
    assert "M" in set(last.symbols) & set(sheets["8"].symbols)
    assert (f"Page {last.number}." in sheets["8"].text, "Page 8." in last.text) == (True, True)
    assert office.found(filing, introduced=True) == []
    with pytest.raises(Refused, match="fits its page already"):
        services.flow_overflow(filing, "8", by=office.preparer)


def test_the_editor_tells_of_overflow_and_of_a_missing_character(office, signed_in):
    filing = office.open()
    start = services.working_text(filing, "8")
    form = {"text": start.replace("2.8 Allowance", rules(9).replace("Rule 3", "电")), "started_from": start}
    url = address("filings_filing_edit", filing.pk, "8")
    shown = words(signed_in.post(url, form))
    assert "This does not fit on one page" in shown
    assert "The font has no “电”" in shown
    assert "is now on Page 8.1" in words(signed_in.post(url, form | {"flow": ""}, follow=True))
    assert "character-missing" in [rule for rule, *_ in office.found(filing)]
