"""A tariff in a style of its own is stored and revised; staff show a layout; a source is read again."""

from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.audit.verification import verify
from apps.filings import services as filings
from apps.filings.composing import composition_of
from apps.intake import services
from apps.intake.models import Proofreading, Upload
from apps.intake.review.layouts import edge_lines
from apps.intake.services import uploads
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import NumberSource
from apps.printing.blocks import lay_out
from apps.tariffs.editions import latest_edition
from tests.filings.office import Office
from tests.intake.reading.house_styles import house_style, numbered
from tests.intake.reading.specimen import DESIGNATION, NUMBERS, Style, pages
from tests.intake.reading.writers import as_text
from tests.intake.test_reviews import Reviewer
from tests.support.screens import address, words

pytestmark = pytest.mark.usefixtures("stored_files", "sent")
FOLIOS = Style(
    word="Folio",
    revision=lambda count: f"Printing {count}",
    label="{name} / {revision}",
    cancels="",
    check_revision=Style().revision,
)


@pytest.fixture
def staff(signed_in):
    return Reviewer(signed_in)


@pytest.fixture
def stored(paralegal, reviewer):
    return lambda data: Office(
        services.import_file(data, "tariff", by=paralegal, commission="ID", carrier="Larkspur").tariff,
        paralegal,
        reviewer,
    )


def labels(edition):
    return [(str(sheet.number), sheet.revision, sheet.inferred) for sheet in edition.sheets]


@pytest.mark.full
@pytest.mark.parametrize("seed", range(16))
def test_a_tariff_in_any_style_is_stored_in_order_and_revised_without_a_fault(stored, seed):
    case = house_style(seed)
    office, rates = stored(case.data), NUMBERS[case.style.numbering][5]
    assert labels(latest_edition(office.tariff)) == [(page.number, page.revision, False) for page in pages(case.style)]
    office.file(office.draft(rates, "$20.00", "$25.00"))
    assert (office.sheet(rates, 45).revision, office.faults(45)) == (22, set())


def test_a_new_sheet_prints_its_label_as_the_tariff_does(stored):
    style = Style(
        word="Sheet",
        revision=numbered("Revision"),
        numbering="by section",
        caption="Part {}",
        cancels="Superseding {revision}",
    )
    office = stored(as_text(pages(style)).encode())
    filing = office.draft("3-1", "$20.00", "$25.00")
    filings.insert_sheet(filing, "2-2.1", "2.4 Refunds\nA refund is made by check.", by=office.preparer)
    edition = composition_of(filing).edition
    captions = {str(sheet.number): lay_out(edition, sheet).caption for sheet in edition.sheets if sheet.drafted}
    assert captions["3-1"] == (DESIGNATION, "Part 3", "Revision 22 Sheet 1", "Superseding Revision 21")
    assert captions["2-3"] == (DESIGNATION, "Part 2", "Revision 0 Sheet 3")


def test_a_tariff_that_renumbers_its_sheets_is_stored_but_not_revised(stored):
    sheet = (
        "Revised Cal. P.U.C. Sheet No. 900-T\nCancelling Revised Cal. P.U.C. Sheet No. 410-T\n\nThe rate is $5.00.\n"
    )
    with pytest.raises(Refused, match="new sheet number"):
        stored(sheet.encode()).draft("900-T", "$5.00", "$6.00")


def show(staff, page, **values):
    lines = [line.text for line in edge_lines(staff.review.review_pages[page - 1].sheet)]
    line = next(index for index, text in enumerate(lines) if "Folio" in text)
    return staff.send("layout", page, **values, **{f"{name}_line": line for name in values})


def test_a_layout_shown_on_one_page_is_applied_to_all_and_kept_for_later_uploads(staff, paralegal):
    printed = [page for page in pages(FOLIOS) if page.number not in ("Title", "1", "2")]
    services.run_upload(services.submit_upload(SimpleUploadedFile("a", as_text(printed).encode()), by=paralegal))
    assert all(review_page.sheet.inferred for review_page in staff.review.review_pages)
    assert "does not have “9”" in show(staff, 3, number="9")
    assert "cannot be read as the issued date" in show(staff, 3, issued="Folio")
    assert "corrected 7 of the pages" in show(staff, 3, number="5", revision="1")
    tariff = services.confirm_review(staff.review, by=paralegal)
    assert labels(latest_edition(tariff)) == [(page.number, page.revision, False) for page in printed]
    assert not any("Folio" in sheet.text for sheet in latest_edition(tariff).sheets)

    later = as_text(printed[-2:]).replace("Printing 0", "Printing 4")
    staff.upload("revisions", tariff.pk, later.encode())
    assert [
        (str(review_page.sheet.number), review_page.sheet.revision, review_page.sheet.inferred)
        for review_page in staff.review.review_pages
    ] == [
        ("7", 21, False),
        ("8", 4, False),
    ]


def test_reading_again_corrects_the_sheets_that_no_filing_is_built_on(staff, stored, monkeypatch):
    def as_an_older_reader_did(*args, **options):
        reading = read(*args, **options)
        sheets = [replace(sheet, text=f"{sheet.text}\n\nAdvice 4") for sheet in reading.edition.sheets]
        sheets[-1] = replace(sheets[-1], number=sheets[-1].number.next_whole(), number_source=NumberSource.INFERRED)
        return replace(reading, edition=replace(reading.edition, sheets=tuple(sheets)))

    read = uploads.read_tariff
    with monkeypatch.context() as patch:
        patch.setattr(uploads, "read_tariff", as_an_older_reader_did)
        office = stored(as_text(pages()).encode())
    office.draft("7", "$20.00", "$25.00")
    before = latest_edition(office.tariff)

    progress = staff.client.post(address("intake_proofreading_again", office.key)).url
    services.run_upload(Upload.objects.latest("pk"))
    review = words(staff.client.get(progress, follow=True))
    assert "Read again: it is on record as Original Page 9, by inference; its text differs" in review
    assert latest_edition(office.tariff).sheets == before.sheets

    staff.send("change")
    after = latest_edition(office.tariff)
    assert labels(after) == [(page.number, page.revision, False) for page in pages()]
    assert [str(sheet.number) for sheet in after.sheets if "Advice 4" in sheet.text] == ["1", "7"]
    assert (Upload.objects.count(), Proofreading.objects.count(), verify().problems) == (1, 0, [])


def test_reading_again_needs_the_file(staff, stored):
    office = stored(as_text(pages()).encode())
    Upload.objects.get().drop_files()
    assert "is not stored" in words(staff.client.post(address("intake_proofreading_again", office.key), follow=True))
