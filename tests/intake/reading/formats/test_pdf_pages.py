"""Particular things on a page of a PDF, and PDFs that cannot be read."""

import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import pypdfium2
import pytest
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfmetrics import stringWidth

from apps.intake.reading import Unreadable, read_tariff
from apps.intake.reading.formats import limits
from apps.intake.reading.formats.pdf.pdf import pdf_extract
from apps.printing.pdf.fonts import font_name
from tests.intake.reading.expectations import lines_of
from tests.intake.reading.press import Press, Sheet, as_pdf, stamp
from tests.intake.reading.specimen import Style, page, pages

FULL_LINE = "The Company carries calls between points in the state at all hours, so far as its own lines"


def read_body(*pieces, draw=None, font="Times-Roman"):
    """A piece is its left edge, its line, its text, and perhaps its font and size."""

    def extra(canvas):
        for x, line, text, *setting in pieces:
            canvas.setFont(*(setting or (font, 11)))
            canvas.drawString(x, depth(line), text)
        if draw:
            draw(canvas)

    reading = read_tariff(as_pdf([page(Style(), "7", 1, "")], Press(extra=extra)))
    (sheet,) = reading.edition.sheets
    return lines_of(sheet.text)


def depth(line):
    return 660 - 13 * line


def after(x, text):
    return x + stringWidth(text, "Times-Roman", 11)


def grid(*rows, columns=(72, 250, 350, 440)):
    return [(x, line, cell) for line, row in rows for x, cell in zip(columns, row, strict=False) if cell]


def test_an_empty_cell_keeps_its_place():
    rows = [("", "Day", "Evening", "Night"), ("Local", "", "$0.05", "$0.04"), ("Toll", "$0.20", "", "$0.10")]
    assert read_body(*grid(*enumerate(rows))) == ["\t".join(row) for row in rows]


def test_columns_are_found_though_no_row_is_full():
    rows = [("Install", "$25.00", ""), ("Line", "", "$9.00"), ("Move", "$15.00", "")]
    assert read_body(*grid(*enumerate(rows))) == ["Install\t$25.00", "Line\t\t$9.00", "Move\t$15.00"]


def test_a_gutter_may_be_little_wider_than_a_space():
    rows = [("Plan", "Per Call Charge", "Units Used"), ("Card", "$0.20", "One"), ("Prepaid", "$0.25", "Two")]
    columns = (72, 200, after(200, "Per Call Charge") + 6)
    assert read_body(*grid(*enumerate(rows), columns=columns)) == ["\t".join(row) for row in rows]


def test_rows_of_words_are_not_taken_for_wrapped_cells():
    rows = [("Service", "Monthly", "Unit"), ("Basic", "ICB", "per line"), ("Trunk", "ICB", "per trunk")]
    rows += [("Features", "", ""), ("Hunting", "$2.00", "each"), ("per extra line", "$1.00", "each")]
    assert read_body(*grid(*enumerate(rows))) == ["\t".join(row).rstrip() for row in rows]


def test_wrapped_cells_are_rejoined():
    rows = [
        ("Service", "Monthly", "One-Time"),
        ("", "Rate", "Charge"),
        ("Business line with hunting and", "$30.00", "$50.00"),
        ("Caller Name", "", ""),
        ("Digital trunk, on a term of three", "", ""),
        ("years", "$400.00", "$900.00"),
    ]
    assert read_body(*grid(*enumerate(rows))) == [
        "Service\tMonthly Rate\tOne-Time Charge",
        "Business line with hunting and Caller Name\t$30.00\t$50.00",
        "Digital trunk, on a term of three years\t$400.00\t$900.00",
    ]


def test_what_lies_between_two_rules_is_one_row():
    def rules(canvas):
        for line in (-0.9, 0.5, 2.9, 4.3):
            canvas.line(66, depth(line), 420, depth(line))

    rows = [
        (0, ("Plan", "Rate")),
        (1.4, ("Harbor",)),
        (1.9, ("", "$4.00")),
        (2.4, ("Premium",)),
        (3.8, ("Basic", "$2")),
    ]
    assert read_body(*grid(*rows), draw=rules) == ["Plan\tRate", "Harbor Premium\t$4.00", "Basic\t$2"]


def test_a_symbol_between_columns_belongs_to_its_rate():
    rows = grid((0, ("Line", "$9.00", "$20.00")), (1, ("Trunk", "$19.00", "$40.00")))
    body = read_body(*rows, (300, 0, "(I)"), (540, 1, "(R)"))
    assert body == ["Line\t$9.00 [[I]]\t$20.00", "Trunk\t$19.00\t$40.00 [[R]]"]


def test_a_letter_in_a_column_is_no_symbol():
    rows = [("Exchange", "Miles", "Zone", "Rate Band"), ("Nampa", "12", "1", "C"), ("Kuna", "20", "2", "D")]
    assert read_body(*grid(*enumerate(rows)), (545, 2, "T")) == [
        "Exchange\tMiles\tZone\tRate Band",
        "Nampa\t12\t1\tC",
        "Kuna\t20\t2\tD [[T]]",
    ]


def test_a_raised_mark_is_no_digit_of_a_rate():
    small = ("Times-Roman", 7)
    assert read_body(
        (72, 0, "The 1"),
        (after(72, "The 1"), -0.3, "st", *small),
        (after(72, "The 1") + 7.5, 0, "line costs $5.00"),
        (after(after(72, "The 1") + 7.5, "line costs $5.00"), -0.3, "1", *small),
        (72, 3.7, "1", *small),
        (78, 4, "Waived for schools."),
    ) == ["The 1st line costs $5.00¹", "¹ Waived for schools."]


@pytest.mark.parametrize("typed", [True, False])
def test_a_bar_joins_two_symbols(typed):
    text = [(72, 2 * index, f"Rule {index} applies.") for index in range(5)]
    bars = [(546, line, "|") for line in range(1, 6) if typed]
    draw = None if typed else lambda canvas: canvas.line(547, depth(0.4), 547, depth(5.2))
    assert read_body(*text, (540, 0, "(N)"), (540, 6, "(N)(T)"), *bars, draw=draw) == [
        "Rule 0 applies. [[N]]",
        "Rule 1 applies. [[|]]",
        "Rule 2 applies. [[|]]",
        "Rule 3 applies. [[N,T]]",
        "Rule 4 applies.",
    ]


def test_a_symbol_goes_to_the_paragraph_that_it_is_level_with():
    text = [(72, 0, FULL_LINE), (72, 1, "allow, as in (C)"), (72, 3, "It may refuse an order.")]
    assert read_body((540, 1.4, "(T)"), (540, 6, "(D)"), *text) == [
        f"{FULL_LINE} allow, as in (C) [[T]]",
        "It may refuse an order.",
        "[[D]]",
    ]


def test_a_number_that_opens_a_wrapped_line_starts_no_paragraph():
    body = read_body((72, 0, "2.1"), (100, 0, f"{FULL_LINE[:-14]} Section"), (100, 1, "2.4 Deposits allows."))
    assert body == [f"2.1 {FULL_LINE[:-14]} Section 2.4 Deposits allows."]


def test_a_broken_word_loses_its_hyphen_only_if_the_file_spells_it_so():
    lines = [f"{FULL_LINE} ser-", f"vice and {FULL_LINE[9:]} one-", "time service."]
    assert read_body(*((72, index, text) for index, text in enumerate(lines))) == [
        f"{FULL_LINE} service and {FULL_LINE[9:]} one-time service."
    ]


def test_bold_words_and_ligatures():
    pieces = [(72, 0, "Premises", "Times-Bold", 11), (118, 0, "- The \ufb01rst \ufb02oor.", font_name(bold=False), 11)]
    assert read_body(*pieces) == ["**Premises** - The first floor."]


def test_a_table_set_sideways_under_an_upright_header():
    rows = [(f"Band {band} of the plan", f"${band}.10", f"${band}.20") for band in range(1, 9)]

    def sideways(canvas):
        canvas.rotate(90)
        for x, line, cell in grid(*enumerate(rows)):
            canvas.drawString(x + 100, -200 - 14 * line, cell)

    assert read_body(draw=sideways) == ["\t".join(row) for row in rows]


def test_a_rate_that_is_struck_out_is_not_read():
    def strike(canvas):
        canvas.line(after(72, "A line costs "), depth(0) + 3, after(72, "A line costs $4.00"), depth(0) + 3)
        canvas.line(72, depth(0) - 1.5, after(72, "A line"), depth(0) - 1.5)

    assert read_body((72, 0, "A line costs $4.00 $5.00 a month."), draw=strike) == ["A line costs $5.00 a month."]


def test_progress_is_told_page_by_page():
    told = []
    pdf_extract(as_pdf(pages()[:3]), lambda *step: told.append(step))
    assert told == [(1, 3), (2, 3), (3, 3)]


def test_several_threads_may_read_at_once():
    data = as_pdf(pages())
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(pdf_extract, [data] * 8)) == [pdf_extract(data)] * 8


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: as_pdf(pages(), encrypt="secret"), "password"),
        (lambda: as_pdf(pages())[:-2000], "cut off"),
        (lambda: b"%PDF-1.4\n" + b"nonsense " * 99 + b"\n%%EOF\n", "damaged"),
        (lambda: as_pdf([[], []]), "blank"),
    ],
)
def test_a_refusal_names_its_cause(make, cause):
    with pytest.raises(Unreadable, match=cause):
        pdf_extract(make())


def test_too_many_pages_are_refused_before_any_is_read(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SHEETS", 3)
    told = []
    with pytest.raises(Unreadable, match="limit of 3 sheets"):
        pdf_extract(as_pdf(pages()), lambda *step: told.append(step))
    assert not told


def test_invisible_text_is_left_out_and_mentioned():
    def hide(canvas):
        canvas.drawString(72, 400, "The rate is $99.00.", mode=3)

    reading = read_tariff(as_pdf(pages()[3:4], replace(Press(), extra=hide)))
    assert "$99.00" not in reading.edition.sheets[0].text
    assert reading.notes == ("Left out of the file's page 1: invisible text.",)


def picture_of(printed):
    with closing(pypdfium2.PdfDocument(as_pdf([printed]))) as document:
        picture = ImageReader(document[0].render(scale=3).to_pil().convert("L"))
    return lambda canvas: canvas.drawImage(picture, 0, 0, 612, 792)


@pytest.mark.full
def test_a_scanned_page_among_the_others_goes_to_ocr_despite_a_typed_stamp():
    first, second, third = pages()[4:7]

    def stamped_scan(canvas):
        picture_of(second)(canvas)
        stamp(480, 200)(canvas)

    reading = read_tariff(as_pdf([first, stamped_scan, third]))
    assert [str(sheet.number) for sheet in reading.edition.sheets] == ["4", "5", "6"]
    assert [source.scanned for source in reading.sources] == [False, True, False]
    assert "carries calls between points" in reading.edition.sheets[1].text


def test_a_scan_with_hidden_text_is_read_from_that_text_and_counts_as_scanned():
    printed = pages()[5]

    def searchable_scan(canvas):
        picture_of(pages()[4])(canvas)
        canvas.addLiteral("3 Tr")
        Sheet(canvas, Press()).draw(printed)

    reading = read_tariff(as_pdf([searchable_scan]))
    assert lines_of(reading.edition.sheets[0].text) == lines_of(printed.text)
    assert reading.sources[0].scanned


@pytest.mark.full
def test_a_page_whose_glyphs_spell_nothing_goes_to_ocr():
    def scrambled(canvas):
        canvas.setFont(font_name(bold=False), 12)
        for line, text in enumerate(["Original Page 4", "", "", *[FULL_LINE[:70]] * 3]):
            canvas.drawString(72, 740 - 16 * line, text)

    data = as_pdf([scrambled], pageCompression=0)
    spoilt = re.sub(rb"(<[0-9A-F]{2}> <)00(?=(?!20)[0-9A-F]{2}>)", rb"\1E0", data)
    reading = read_tariff(spoilt)
    assert reading.sources[0].scanned
    assert "carries calls between points" in reading.edition.sheets[0].text
