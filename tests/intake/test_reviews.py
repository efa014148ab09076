"""Reviews through their screens: of a tariff on record, of outside work, and of a copy."""

import re
from dataclasses import replace
from datetime import date, timedelta
from html import unescape

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.accounts.models import Carrier, Event
from apps.audit.verification import verify
from apps.filings.services import working_text
from apps.intake.models import Proofreading, Upload
from apps.intake.services import import_file, run_upload
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.printing.editions import lay_out_edition
from apps.printing.pdf import write_pdf
from apps.printing.word import write_word
from apps.tariffs.editions import edition_on, latest_edition
from apps.tariffs.models import SheetRevision
from tests.builders import make_edition, make_sheet, sample
from tests.filings.office import drafted
from tests.support.screens import address, link, words
from tests.support.shared import shared

pytestmark = pytest.mark.usefixtures("stored_files", "sent")


class Reviewer:
    def __init__(self, client):
        self.client = client

    @property
    def review(self):
        return Proofreading.objects.get()

    def upload(self, screen, key, data):
        progress = self.client.post(
            address(f"intake_upload_{screen}", key), {"file": SimpleUploadedFile("a", data)}
        ).url
        run_upload(Upload.objects.latest("pk"))
        return words(self.client.get(progress, follow=True))

    def send(self, screen, *args, **data):
        url = address(f"intake_proofreading_{screen}", self.review.pk, *args)
        return words(self.client.post(url, {"version": self.review.version} | data, follow=True))

    def confirm_page(self, page, **changes):
        read = self.client.get(address("intake_proofreading_page", self.review.pk, page)).context["form"].initial
        return self.send("page", page, **{name: value for name, value in (read | changes).items() if value is not None})


@pytest.fixture
def staff(signed_in):
    return Reviewer(signed_in)


def as_pdf(edition, *sheets):
    return write_pdf(lay_out_edition(replace(edition, sheets=sheets)), title="Pages").data


def sheet_of(edition, number):
    return edition.by_number[SheetNumber.parse(number)]


def test_a_tariff_on_record_is_corrected_and_each_correction_is_logged(staff, office_for):
    tariff = office_for(shared("tariffs/real/id-bt-communications.md")).tariff
    before = latest_edition(tariff)
    staff.client.post(address("intake_proofreading_start", tariff.pk))
    assert "Split Original Page 8 in two" in staff.send("page", 9, reshape="split", line=4)
    assert "Joined" in staff.send("page", 9, reshape="join")
    staff.send("page", 2, reshape="split", line=2)
    staff.send("page", 2, reshape="join")
    staff.confirm_page(10, text="2.9 Mended words. [[T]]")
    staff.send("page", 28, reshape="join")
    staff.send("dates", first=0, last=27, effective="2005-06-21")
    assert "another window" in staff.send("numbers", version=1)
    assert latest_edition(tariff).sheets == before.sheets

    staff.send("change", reason="Against the stamped copy")
    after = latest_edition(tariff)
    assert (sheet_of(after, "9").text, sheet_of(after, "9").number_source) == ("2.9 Mended words. [[T]]", "confirmed")
    assert (len(after.sheets), after.check_sheet) == (28, before.check_sheet)
    assert after.sheets[-1].text.split() == f"{before.sheets[-2].text} {before.sheets[-1].text}".split()
    assert all(sheet.effective for sheet in after.sheets)
    assert sheet_of(after, "12").inferred
    logged = Event.objects.filter(summary__startswith="In review: ", reason="Against the stamped copy")
    assert logged.count() == 7
    assert verify().problems == []


def test_a_sheet_that_a_filing_is_built_on_is_settled(staff, office):
    staff.client.post(address("intake_proofreading_start", office.key))
    staff.confirm_page(6, text="Other words.")
    office.draft("5", "Company", "Carrier")
    assert "a filing built on it" in staff.send("change")
    staff.send("discard")
    staff.client.post(address("intake_proofreading_start", office.key))
    assert "so it cannot be changed" in staff.send("page", 6, reshape="leave-out")


@pytest.mark.full
@pytest.mark.parametrize("kind", ["pdf", "docx", "txt"])
def test_the_source_page_is_one_click_from_each_sheet(signed_in, paralegal, kind):
    tariff = import_file(shared(f"tariffs/office/ri-clean.{kind}").read_bytes(), "source", by=paralegal).tariff
    row = SheetRevision.objects.get(sheet__number="12")
    source = signed_in.get(link(signed_in.get(address("tariffs_tariff_sheet", tariff.pk, "12")), "Source page"))
    if kind == "txt":
        assert str(row) in words(source).partition("On record")[0]
    else:
        assert row.source_page.first == [sheet.key for sheet in latest_edition(tariff).sheets].index(row.pk) + 1
        picture = unescape(re.search(r'<img src="([^"]+)"', source.text)[1])
        assert signed_in.get(picture).content.startswith(b"\x89PNG")


def test_a_source_that_was_altered_in_the_store_is_not_shown_as_the_source(signed_in, paralegal, stored_files):
    tariff = import_file(sample("ri").read_bytes(), "source", by=paralegal).tariff
    [kept] = stored_files()
    kept.write_bytes(kept.read_bytes().replace(b"$20.00", b"$99.00"))
    source = words(signed_in.get(link(signed_in.get(address("tariffs_tariff_sheet", tariff.pk, "10")), "Source page")))
    assert "has been altered in the server's store" in source
    assert "$99.00" not in source
    download = signed_in.get(address("intake_upload_file", tariff.uploads.get().pk), follow=True)
    assert "has been altered in the server's store" in words(download)


def test_older_and_newer_pages_take_their_places(staff, record):
    def page(revision, year, number="1", text=None):
        day = date(year, 1, 1)
        return make_sheet(
            number, text or f"1.1 The charge is ${revision}.00.", revision=revision, issued=day, effective=day
        )

    tariff = record(page(1, 2010), page(0, 2001, "2"))
    file = as_pdf(
        make_edition(),
        page(0, 2001),
        page(2, 2020),
        page(0, 2001, "2", "1.2 Other words."),
        replace(page(0, 2020, "3"), effective=None),
    )
    shown = staff.upload("revisions", tariff.pk, file)
    for fate in (
        "An earlier revision",
        "Newer than any",
        "This revision is already on record, and that copy stays. The words differ",
    ):
        assert fate in shown
    assert "Original Page 3: Give its effective date" in staff.send("change")
    staff.confirm_page(4, effective="2020-01-01")
    assert "that copy stays" in staff.send("change")
    texts = [[sheet.text[-6:] for sheet in edition_on(tariff, date(year, 6, 1)).sheets] for year in (2005, 2015, 2025)]
    assert texts == [["$0.00.", "$0.00."], ["$1.00.", "$0.00."], ["$2.00.", "$0.00.", "$0.00."]]
    assert verify().problems == []


def test_sheets_edited_in_word_go_into_a_draft(staff, office, stored_files, django_capture_on_commit_callbacks):
    filing, edition = office.open(), latest_edition(office.tariff)
    edited = replace(sheet_of(edition, "5"), text=sheet_of(edition, "5").text + "\n\nA new sentence applies.")
    sheets = sheet_of(edition, "1"), edited, make_sheet("5.1", "New rules apply."), sheet_of(edition, "6")
    shown = staff.upload(
        "draft", filing.pk, write_word(lay_out_edition(replace(edition, sheets=sheets)), title="Sheets")
    )
    for fate in (
        "check sheet is kept up to date for you",
        "Revises this sheet",
        "A new sheet",
        "Its words are unchanged",
    ):
        assert fate in shown
    with django_capture_on_commit_callbacks(execute=True):
        staff.send("change")
    assert set(drafted(filing)) == {"1", "5", "5.1"}
    assert drafted(filing)["5"].symbols == ("N",)
    assert working_text(filing, "5").endswith("A new sentence applies.")
    assert len(stored_files()) == 1


def test_a_sheet_with_no_header_must_be_named_first(staff, office):
    filing = office.open()
    assert "Say which sheet it is" in staff.upload("draft", filing.pk, b"Service is offered at all hours.")
    staff.confirm_page(1, number="6")
    staff.send("change")
    assert working_text(filing, "6") == "Service is offered at all hours."


def test_an_auditor_compares_a_copy_and_nothing_is_stored(office, client_of, stored_files):
    edition, events = latest_edition(office.tariff), Event.objects.count()
    theirs = {str(sheet.number): sheet for sheet in edition.sheets}
    theirs["5"] = replace(theirs["5"], text=theirs["5"].text.replace("Company", "Carrier", 1))
    theirs["6"] = replace(theirs["6"], revision=9)
    theirs["7"] = make_sheet("77")
    auditor = Reviewer(client_of("auditor", office.tariff.carrier))
    shown = auditor.upload("comparison", office.key, as_pdf(edition, *theirs.values()))
    assert "Differs: 1 · Another revision: 1 · Only in the file: 1 · Only in our record: 1 · Same: 9" in shown
    auditor.send("change")
    assert (latest_edition(office.tariff).sheets, Event.objects.count()) == (edition.sheets, events)
    assert len(stored_files()) == 1
    Upload.objects.update(finished_at=timezone.now() - timedelta(days=2))
    Upload.sweep()
    assert (Upload.objects.count(), Proofreading.objects.count()) == (1, 0)


def test_sheets_for_a_draft_need_no_dates_or_revision(staff, office):
    shown = staff.upload("draft", office.open().pk, b"Original Page 5\n\n2.1 Scope\n\nService is offered at all hours.")
    assert "1 page, none in doubt" in shown
    assert "effective date" not in shown
    page = staff.client.get(address("intake_proofreading_page", staff.review.pk, 1))
    assert [field.name for field in page.context["form"].visible_fields()] == ["number", "revision", "text"]
    assert "none in doubt" in staff.confirm_page(1)


def test_a_review_is_confirmed_by_enter_and_not_discarded_at_one_click(staff, office):
    staff.upload("revisions", office.key, b"Original Page 5\n\n2.1 Scope\n\nService is offered at all hours.")
    page, overview = (
        staff.client.get(address(f"intake_proofreading_{screen}", staff.review.pk, *rest)).text
        for screen, *rest in (("page", 1), ("change",))
    )
    assert re.search(r'<input[^>]*name="number"[^>]* autofocus', page)
    assert re.search(r"Discard</summary>\s*<div[^>]*><form[^>]*/discard/", overview)


def test_a_second_tariff_of_the_same_name_is_warned_of_only_to_those_who_see_the_first(staff, office, client_of):
    newer = sample("ri").read_bytes().replace(b"$20.00", b"$21.00")

    def review_by(client):
        progress = client.post(address("intake_upload_add"), {"file": SimpleUploadedFile("a", newer)}).url
        run_upload(Upload.objects.latest("pk"))
        return words(client.get(progress, follow=True))

    assert f"{office.tariff} is on record already" in review_by(staff.client)
    outsider = review_by(client_of("preparer", Carrier.objects.create(name="Another Carrier")))
    assert ("Put it on record" in outsider, "on record already" in outsider) == (True, False)
