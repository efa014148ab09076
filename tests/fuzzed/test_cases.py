"""What fuzzing and the long-line benchmark found, each cut down to its least."""

from decimal import Decimal

import pypdfium2
import pytest

from apps.intake.reading import Unreadable, read_tariff
from apps.intake.reading.formats.pdf.layout import lay_out_lines
from apps.intake.reading.formats.pdf.page import PrintedPage, Word
from apps.intake.reading.formats.pdf.pdf_page import read_page
from apps.looseleaf.changes import merge
from apps.looseleaf.changes.amounts import SheetAmounts
from apps.looseleaf.rates.subjects import subject
from apps.looseleaf.text.body import Body
from fuzz.files import pdf_of


def test_a_figure_of_5000_digits_does_not_hang_a_merge():
    base = f"The fee is ${'9' * 5000}, or {'9' * 5000} a year.\nIt is due in May."
    assert merge(base, base, base.replace("May", "June")).text == base.replace("May", "June")


def test_a_row_of_no_height_is_read():
    words = [
        Word("Meadow", 72, 300, 112, 300),
        Word("$4.95", 300, 300, 330, 300),
        Word("Orchard", 72, 320, 112, 331),
        Word("$6.95", 300, 320, 330, 331),
    ]
    lines = lay_out_lines([PrintedPage(1, 612, 792, words)]).lines
    assert " ".join(line.text for line in lines).split() == ["Meadow", "$4.95", "Orchard", "$6.95"]


def test_a_symbol_alone_just_above_the_footer_is_kept():
    words = [
        Word("Calls are timed to the second.", 72, 300, 220, 311),
        Word("(N)", 560, 728, 575, 739),
        Word("Issued: May 2, 2016", 72, 741, 170, 752),
    ]
    lines = lay_out_lines([PrintedPage(1, 612, 792, words)]).lines
    assert [line.margin for line in lines if line.margin] == [("N",)]


def test_a_pdf_with_type_at_an_infinite_place_is_refused():
    stream = f"BT 1 0 0 1 60 700 Tm (Original Page 1) Tj ET BT 1 0 0 1 60 {'9' * 40}.2 Tm (Nampa, Idaho) Tj ET"
    with pytest.raises(Unreadable, match="damaged"):
        read_tariff(pdf_of(stream.encode()), loose=True)


@pytest.mark.parametrize(("ordinal", "revision"), [("Fİve Hundredth", 500), ("Fırst", 1), ("Thırty-Sıxth", 36)])
def test_an_ordinal_with_a_turkish_i_keeps_its_value(ordinal, revision):
    page = f"{ordinal} Revised Page 3\n\n2.1 Service is offered at all hours.\n\nIssued: May 2, 2016\n"
    assert [sheet.revision for sheet in read_tariff(page.encode(), loose=True).edition.sheets] == [revision]


@pytest.mark.parametrize("gap", ["\t", " "], ids=["in a row", "in a sentence"])
def test_every_amount_of_a_very_long_line_is_found(gap):
    amounts = SheetAmounts(Body.parse(gap.join(["Monthly charge", *["$1.25"] * 1000]))).on(0)
    assert [amount.value for amount in amounts] == [Decimal("1.25")] * 1000


def test_a_run_of_words_like_units_does_not_hang_the_reading_of_a_rate():
    assert subject("Calls are ", "", f"{'a ' * 200}day, or so").startswith("a a a")
    assert subject("Calls are ", "", "per line per month") == "Calls"


def test_a_table_has_no_fewer_columns_than_its_fullest_row():
    rows = {
        118.4: [("The", 60), ("listed", 119.4), ("below", 157.2), ("effect", 227.4), ("each", 373.2)],
        140: [("Page", 65), ("Revision", 245.1)],
        **{150.8 + 10.8 * place: [(number, 65)] for place, number in enumerate(["5", "6", "6A", "7", "8"])},
        215.6: [("in", 119.4), ("filing.", 162.6)],
    }
    words = [Word(text, at, top, at + 5.4 * len(text), top + 9) for top, row in rows.items() for text, at in row]
    lines = lay_out_lines([PrintedPage(1, 612, 792, words)]).lines
    assert sorted(" ".join(line.text for line in lines).split()) == sorted(word.text for word in words)


def test_a_page_whose_sideways_body_is_invisible_is_read_without_it():
    stream = b"""BT 1 0 0 1 434 742 Tm (Page 2 RELEASE: 0) Tj ET 3 Tr 0 1 -1 0 600 0 cm
        BT 1 0 0 1 65 676 Tm (Section 1 - Definitions) Tj ET BT 1 0 0 1 501 676 Tm (4) Tj ET"""
    with pypdfium2.PdfDocument(pdf_of(stream)) as document:
        page, _ = read_page(document[0], 1)
    assert ([word.text for word in page.words], page.left_out) == (["Page", "2", "RELEASE:", "0"], ["invisible text"])
