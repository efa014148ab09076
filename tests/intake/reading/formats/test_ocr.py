"""Our own printed pages, scanned badly, and read by the real engine."""

import shlex
import sys
from dataclasses import replace
from io import BytesIO
from pathlib import Path

import pypdfium2
import pytest
from PIL import Image, ImageDraw, ImageFilter

from apps.intake.reading import Unreadable, read_tariff
from apps.intake.reading.formats.pdf import ocr
from apps.intake.reading.formats.pdf.page import Word
from tests.builders import make_edition, make_sheet
from tests.intake.reading.other_files import as_pdf, photocopy, saved, specimen

pytestmark = pytest.mark.full

RATES = """3.1 Monthly Rates
Service\tCharge
Line, first\t$1,034.50 [[I]]
Line, each added\t$.0725 [[R]]
3.2 A deposit is returned after a year. [[N]]
3.3 Bills fall due in thirty days. [[|]]
3.4 Late payment bears interest. [[N]]"""
SHEET = make_sheet("7", RATES, revision=1)
PDF = as_pdf(make_edition(SHEET))
PAGE = photocopy(PDF, 0)


def facts(sheet):
    lines = [line for line in sheet.text.replace("**", "").split("\n") if line]
    return sheet.number, sheet.revision, sheet.issued, sheet.effective, lines


def crooked(page, degrees):
    return page.rotate(degrees, Image.Resampling.BICUBIC, expand=degrees % 90 == 0, fillcolor=255)


def read_picture(page):
    return read_tariff(saved(page, "PNG", dpi=(200, 200)))


def test_scanned_pages_within_a_text_pdf_read_as_the_text_did():
    pdf = as_pdf(specimen())
    mixed = pypdfium2.PdfDocument(pdf)
    for index, degrees in ((6, 1.5), (8, 90)):
        scan = crooked(photocopy(pdf, index), degrees).point(lambda shade: 255 * (shade > 150)).convert("1")
        mixed.del_page(index)
        mixed.import_pages(pypdfium2.PdfDocument(saved(scan, "PDF", resolution=200)), index=index)
    mixed.save(file := BytesIO())
    reading = read_tariff(file.getvalue())
    assert list(map(facts, reading.edition.sheets)) == list(map(facts, read_tariff(pdf).edition.sheets))
    assert [source.first for source in reading.sources if source.scanned] == [7, 9]
    assert reading.notes[0].startswith("Read by OCR: the file's pages 7, 9.")


def test_a_dim_photograph_taken_upside_down():
    dim = crooked(crooked(PAGE, 180), -3).filter(ImageFilter.GaussianBlur(0.8)).point(lambda shade: 60 + shade // 2)
    reading = read_tariff(saved(dim.resize((2125, 2750)), "JPEG", quality=60))
    assert list(map(facts, reading.edition.sheets)) == [facts(SHEET)]


def test_a_tiff_is_read_page_by_page_and_a_blank_page_is_no_sheet():
    steps = []
    blank = Image.new("L", PAGE.size, 255)
    tiff = saved(blank, "TIFF", save_all=True, append_images=[crooked(PAGE, 270)], dpi=(200, 200))
    reading = read_tariff(tiff, progress=lambda *step: steps.append(step))
    assert (list(map(facts, reading.edition.sheets)), steps) == ([facts(SHEET)], [(1, 2), (2, 2)])


def test_ink_in_the_margin_that_cannot_be_read_is_a_doubt_and_no_symbol():
    text = pypdfium2.PdfDocument(PDF)[0].get_textpage()
    left, bottom, _, top = (side * 200 / 72 for side in text.get_charbox(text.search("(R)").get_next()[0]))
    box = (left - 2, PAGE.height - top - 2, left + 42, PAGE.height - bottom + 2)
    ImageDraw.Draw(blotted := PAGE.copy()).ellipse(box, fill=0)
    reading = read_picture(blotted)
    assert "Line, each added\t$.0725" in reading.edition.sheets[0].text.split("\n")
    assert "Compare with the source: “(?)”." in reading.sources[0].doubts


def test_a_slanted_stamp_is_kept_out_of_the_text():
    stamp = Image.new("L", (700, 90), 255)
    ImageDraw.Draw(stamp).text((10, 10), "RECEIVED JUN 12 2019", font_size=56)
    (stamped := PAGE.copy()).paste(stamp.rotate(20, Image.Resampling.BICUBIC, expand=True, fillcolor=255), (700, 1200))
    (sheet,) = read_picture(stamped).edition.sheets
    assert (facts(sheet), sheet.stamps) == (facts(SHEET), ("RECEIVED JUN 12 2019",))


def test_a_leader_neither_takes_a_decimal_point_nor_gives_one():
    rows = "Day rate .................... .15\nNight rate .................... 25"
    ImageDraw.Draw(page := Image.new("L", (1700, 600), 255)).text((200, 200), rows, font_size=30, spacing=20)
    words = ocr.read_scanned(page, 1, 612, 216).words
    assert sorted(word.text for word in words) == [".15", "25", "Day", "Night", "rate", "rate"]


@pytest.mark.parametrize(
    ("read", "meant", "sure"),
    [
        ("$1O.5l", "$10.51", False),
        ("$10.50", "$10.50", True),
        ("2lst", "21st", True),
        ("I.1", "I.1", True),
        ("Original.Page", "Original Page", False),
    ],
)
def test_the_usual_slips_are_repaired(read, meant, sure):
    from apps.intake.reading.formats.pdf.ocr.marks import corrected_word  # `make test` cannot import it

    word = Word(read, 0, 0, 30, 12)
    assert corrected_word(word) == replace(word, text=meant, sure=sure)


def test_a_picture_of_nothing_is_refused():
    with pytest.raises(Unreadable, match="no words could be read"):
        read_picture(Image.new("L", (850, 1100), 255))


def test_without_the_extra_the_message_gives_the_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "rapidocr", None)
    with pytest.raises(Unreadable, match="Page 3 is a scan, and OCR is not installed") as refusal:
        ocr.read_scanned(PAGE, 3, 612, 792)
    *command, pins = shlex.split(str(refusal.value).partition("again: ")[2])
    assert command == [sys.executable, "-m", "pip", "install", "--requirement"]
    assert "\nrapidocr==" in Path(pins).read_text()
