"""Bringing in a tariff's past filings."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.audit.verification import verify
from apps.filings import services as filings
from apps.filings.models import Filing
from apps.intake.models import Upload
from apps.intake.reading import read_tariff
from apps.intake.review.past_filings import read_details
from apps.intake.services import run_upload
from apps.looseleaf.refusal import Refused
from apps.tariffs.editions import edition_on
from tests.audit.api import Reader
from tests.support.forms import form_on
from tests.support.screens import address, client_for, words

LETTER = """Saltmarsh Light Telephone, LLC

{issued}

Re: Tariff Advice No. {advice}, Docket No. {docket}

Dear Clerk:

Enclosed is this page:

{label}

Sincerely,

Manager, Regulatory Affairs

"""
SHEET = """Saltmarsh Light Telephone, LLC          R.I. P.U.C. Tariff No. 1
                                        {label}

SECTION 3 - SERVICES AND RATES (Cont'd.)

3.4.2 The returned check charge is {rate} for each check or draft refused.

Issued: {issued}          Effective: {effective}
"""
OLDER = {"label": "Original Page 10", "rate": "$10.00", "issued": "May 1, 2001", "effective": "June 1, 2001"}
NEWER = {"label": "1st Revised Page 10", "rate": "$15.00", "issued": "May 2, 2005", "effective": "June 2, 2005"}


def past_filing(facts, advice, between="\f"):
    return (LETTER.format(advice=advice, docket=f"D-{advice}", **facts) + between + SHEET.format(**facts)).encode()


@pytest.fixture
def review(office):
    """`review(data, ...)`: the form of the one review of these files."""

    def upload(*files):
        client = client_for(office.preparer)
        sent = [SimpleUploadedFile(f"filing-{index}.txt", data) for index, data in enumerate(files)]
        page = client.post(address("intake_upload_past", office.key), {"file": sent}).url
        for each in Upload.objects.filter(purpose="history"):
            run_upload(each)
        return form_on(client, page)

    return upload


@pytest.mark.parametrize("between", ["\f", "\n", "Enclosures\n\n"])
def test_a_cover_letter_in_a_text_file_is_no_sheet(between):
    reading = read_tariff(past_filing(OLDER, "01-1", between))
    [sheet] = reading.edition.sheets
    assert (str(sheet.number), "Dear" in sheet.text, reading.edition.carrier) == (
        "10",
        False,
        "Saltmarsh Light Telephone, LLC",
    )
    assert "Dear Clerk:" in reading.letter
    assert "Regulatory Affairs" in reading.letter


def test_a_letter_printed_on_a_sheet_stays():
    text = SHEET.format(**OLDER).replace("3.4.2", "Dear Customer:\n\nSincerely,\n\n3.4.2")
    assert "Dear Customer:" in read_tariff(text.encode()).edition.sheets[0].text


@pytest.mark.parametrize(
    ("letter", "docket", "advice"),
    [
        ("Re: Advice No. 2017-01\nCase No. GNR-T-17-03.", "GNR-T-17-03", "2017-01"),
        ("Transmittal #7, Tracking Number: JX-2019-0101", "JX-2019-0101", "7"),
        ("In this case the transmittal is sent on the advice of counsel.", "", ""),
    ],
)
def test_the_numbers_in_a_letter(letter, docket, advice):
    details = read_details(letter, [])
    assert (details.docket, details.transmittal) == (docket, advice)


def test_many_files_become_past_filings_in_one_review(office, review, client_of):
    form = review(past_filing(NEWER, "05-1"), past_filing(OLDER, "01-1"), b"Nothing of a tariff.")
    assert "filing-2.txt: The file does not look like a tariff" in words(form.client.get(form.page))
    assert not Filing.objects.exists()
    form.send()
    newer, older = Filing.objects.all()
    assert (older.state, older.issued, older.effective) == ("imported", date(2001, 5, 1), date(2001, 6, 1))
    assert (newer.docket, newer.transmittal, "Dear Clerk" in newer.past.letter) == ("D-05-1", "05-1", True)
    texts = (edition_on(office.tariff, date(year, 7, 1)).sheets[-1].text for year in (2001, 2005))
    assert ["$10.00" in next(texts), "$15.00" in next(texts), verify().problems] == [True, True, []]

    auditor = client_of("auditor", office.tariff.carrier)
    page = words(auditor.get(address("filings_filing_page", newer.pk)))
    assert "neither reviewed nor approved here" in page
    assert ("1st Revised Page 10" in page, "Approved" in page) == (True, False)
    assert "Imported" in words(auditor.get(address("filings_filing_of_tariff", office.key)))
    listed = Reader(office.preparer).json(f"filings/{newer.pk}/")
    assert (listed["status"], listed["approved_by"], listed["sheets"][0]["sheet"]) == ("imported", None, "10")
    for action in ("submit", "accept", "withdraw"):
        with pytest.raises(Refused, match="is imported"):
            filings.advance(newer, action, by=office.preparer)


def test_if_one_file_is_refused_none_is_stored_until_it_is_left_out(office, review):
    form = review(past_filing(OLDER, "01-1"), past_filing(OLDER, "01-2"))
    refused = form.send()
    assert "Another file has the same sheets" in words(refused)
    assert (Filing.objects.count(), Upload.objects.filter(purpose="history", tariff=None).count()) == (0, 2)
    box = next(name for name in (field.get("name") for field in form.fields) if name.endswith("left_out"))
    form.again(refused).send(**{box: True})
    assert Filing.objects.count() == 1


def test_an_undated_sheet_takes_the_dates_that_staff_give_its_filing(office, review):
    form = review(past_filing(OLDER, "01-1").replace(b"Issued: May 1, 2001          Effective: June 1, 2001", b""))
    refused = form.send()
    assert "Give its issue date and its effective date" in words(refused)
    field = next(name for name in form.values if name.endswith("effective"))
    form.again(refused).send(**{field: "2001-06-15"})
    assert Filing.objects.get().past.revisions.get().effective == date(2001, 6, 15)
