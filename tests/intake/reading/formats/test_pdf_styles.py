"""The specimen as PDF reads exactly, whatever the house style."""

from dataclasses import replace

import pytest
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFObjectReference, xObjectName

from apps.intake.reading import read_tariff
from tests.intake.reading.expectations import assert_read_exactly
from tests.intake.reading.press import STAMP, Press, as_pdf, converted_to_pdf, stamp
from tests.intake.reading.specimen import Style, in_words, pages
from tests.intake.reading.word_ways import WAYS

PRESSES = {
    "plain": Press(),
    "typewriter": Press(font="Courier", size=9, hang=42, leaders=". ", symbol="{}", loose_dollars=True),
    "typewriter, justified": Press(font="Courier", size=9, hang=0, justified=True, doubled=True, leaders="."),
    "boxed and ruled": Press(font="Helvetica", size=9, boxed=True, ruled=True, loose_dollars=True, leaders="."),
    "justified, first lines indented": Press(size=12, justified=True, hang=0, first_line=36, space=0.5),
    "no space between paragraphs": Press(space=0, first_line=24, footer_follows=True),
    "double-spaced": Press(leading=2, space=0.5, size=10),
    "letter by letter": Press(font="Helvetica", size=10, piecemeal=True, justified=True),
    "landscape": Press(paper=(792, 612), doubled=True),
    "cropped": Press(offset=40),
    "sideways": Press(turn=90, ruled=True),
    "upside down": Press(turn=180, boxed=True),
    "rotated": Press(turn=90, rotate=True, boxed=True),
    "rotated the other way, letter by letter": Press(turn=270, rotate=True, piecemeal=True),
}
STYLES = {
    "usual": Style(),
    "dates in the header": Style(
        word="Sheet",
        revision=in_words,
        number_word="No. ",
        dates_at_top=True,
        date_words=("ISSUE DATE:", "EFFECTIVE DATE:"),
        day="{0.month}/{0.day}/{0.year}",
        numbering="lettered",
        check_sheets=2,
    ),
    "label in the footer": Style(
        label_at_foot=True, numbering="by section", check_pairs=3, cancels="Replacing {label}"
    ),
    "release": Style(
        revision=lambda revision: f"RELEASE: {revision}",
        label="{name} {revision}",
        cancels="",
        label_by_carrier=True,
        check_revision=str,
        check_columns=("Page", "Release"),
        check_pairs=2,
    ),
}
LETTER = [
    "October 21, 2019",
    "Commission Secretary",
    "Re: Larkspur Telephone Company, Inc., Advice No. 2019-02",
    "Dear Secretary:",
    "These pages are enclosed, to take effect on November 1, 2019:",
    "22nd Revised Page 1",
    "21st Revised Page 7",
]
LETTER_GOES_ON = ["Page 2", "The rate for the Meadow plan rises to $0.089, as Section 3.1 shows."]
LETTER_ENDS = ["Page 3", "Please stamp and return the extra copy.", "Sincerely,", "Director of Regulatory Affairs"]
ORDER = ["BEFORE THE IDAHO PUBLIC UTILITIES COMMISSION", "ORDER NO. 34001", "IT IS HEREBY ORDERED that it be approved."]


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("press", PRESSES)
def test_every_style_reads_exactly(press, style):
    printed = pages(STYLES[style])
    reading = read_tariff(as_pdf(printed, PRESSES[press]))
    assert_read_exactly(reading.edition, printed)
    assert [source.first for source in reading.sources] == list(range(1, len(printed) + 1))
    cropped = f"Left out of the file's pages 1 to {len(printed)}: text beyond the edge of the page."
    assert reading.notes == ((cropped,) if press == "cropped" else ())


@pytest.mark.parametrize(
    "place",
    [(480, 160, 0), (300, 676, 0), (300, 742, 0), (400, 92, 0), (300, 650, 20), (560, 400, 90), (30, 400, 270)],
    ids=["in a corner", "over the text", "in the header", "over the footer", "aslant", "up the side", "down the side"],
)
def test_a_stamp_is_kept_apart_from_the_text(place):
    edition = read_tariff(as_pdf(pages(), Press(extra=stamp(*place)))).edition
    assert_read_exactly(edition, pages())
    assert {sheet.stamps for sheet in edition.sheets} == {STAMP}


def test_an_annotation_that_draws_no_words_is_mentioned():
    def annotate(canvas):
        canvas.freeTextAnnotation("APPROVED Docket No. 19-044", "/Helv 12 Tf 1 0 0 rg", Rect=(200, 640, 420, 690))

    reading = read_tariff(as_pdf(pages(), Press(extra=annotate)))
    assert_read_exactly(reading.edition, pages())
    assert reading.notes == (
        'Left out of the file\'s pages 1 to 10: a stamp described as "APPROVED Docket No. 19-044".',
    )


def test_an_annotation_that_draws_its_words_is_a_stamp():
    def annotate(canvas):
        if not canvas.hasForm("stamp"):
            canvas.beginForm("stamp", 0, 0, 220, 60)
            stamp(110, 45)(canvas)
            canvas.endForm()
        appearance = PDFDictionary({"N": PDFObjectReference(xObjectName("stamp"))})
        entries = {"Subtype": PDFName("Stamp"), "Rect": PDFArray([200, 630, 420, 690]), "AP": appearance}
        canvas._addAnnotation(PDFDictionary({"Type": PDFName("Annot"), **entries}))

    edition = read_tariff(as_pdf(pages(), Press(extra=annotate))).edition
    assert_read_exactly(edition, pages())
    assert {sheet.stamps for sheet in edition.sheets} == {STAMP}


@pytest.mark.parametrize("angle", [0, 45])
def test_a_watermark_is_left_out_and_mentioned(angle):
    def watermark(canvas):
        canvas.translate(150, 600)
        canvas.rotate(angle)
        canvas.setFont("Helvetica", 60)
        canvas.drawString(0, 0, "NOT VALID")

    reading = read_tariff(as_pdf(pages(), Press(extra=watermark)))
    assert_read_exactly(reading.edition, pages())
    assert reading.notes == ('Left out of the file\'s pages 1 to 10: "NOT VALID", printed across the page.',)


def test_a_letter_an_order_and_blank_pages_are_left_out():
    reading = read_tariff(as_pdf(pages(), before=[LETTER, LETTER_GOES_ON, LETTER_ENDS, []], after=[[], ORDER]))
    assert_read_exactly(reading.edition, pages())
    assert reading.notes == (
        "Left out of the file's pages 1 to 3, 16: a letter or an order, which is not part of the tariff.",
    )
    assert reading.sources[0].first == 5


def test_a_title_page_with_no_header_is_kept_after_a_letter():
    title, *rest = pages()
    bare = replace(title, header=(), footer=())
    first = read_tariff(as_pdf([bare, *rest], before=[LETTER + LETTER_ENDS[1:]])).edition.sheets[0]
    assert (str(first.number), first.inferred) == ("Title", True)
    assert [line for line in first.text.split("\n") if line] == title.text.split("\n")


@pytest.fixture(scope="module")
def word_files(tmp_path_factory):
    return converted_to_pdf({way: build(pages()) for way, build in WAYS.items()}, tmp_path_factory.mktemp("ways"))


@pytest.mark.full
@pytest.mark.parametrize("way", WAYS)
def test_word_files_built_in_each_way_read_exactly_as_pdf(way, word_files):
    assert_read_exactly(read_tariff(word_files[way]).edition, pages())
