"""The structure of a Word file, as python-docx reads it."""

from datetime import date
from io import BytesIO
from zipfile import ZipFile

import docx
from docx.shared import Inches

from apps.looseleaf.sheets import NumberSource
from apps.printing.blocks import lay_out
from apps.printing.prose import Prose, ProseParagraph, ProseStyle, ProseTable
from apps.printing.redline import lay_out_redline
from apps.printing.word import write_word
from tests.builders import make_edition, make_sheet


def pages(*sheets, **details):
    edition = make_edition(*sheets, **details)
    return [lay_out(edition, sheet) for sheet in sheets]


def opened(parts, title="Tariff", **options):
    return docx.Document(BytesIO(write_word(parts, title=title, **options)))


def lines(part):
    cells = [cell for table in part.tables for row in table.rows for cell in row.cells]
    return [paragraph.text for each in (*cells, part) for paragraph in each.paragraphs if paragraph.text]


def test_each_sheet_is_a_letter_page_with_its_own_header_and_footer():
    revised = make_sheet("14", revision=3, issued=date(2003, 2, 11), effective=None, issuer="Counsel\n1 Main Street")
    first, second = opened(pages(make_sheet("13", issuer="By: Counsel"), revised)).sections
    assert lines(first.header) == ["Example Telephone Company", "Tariff No. 1", "Original Page 13"]
    assert lines(first.footer)[1:] == ["By: Counsel"]
    assert lines(second.header)[2:] == ["3rd Revised Page 14", "Cancels 2nd Revised Page 14"]
    assert lines(second.footer) == [
        "Issued: February 11, 2003\tEffective: not on record",
        "Issued by: Counsel",
        "1 Main Street",
    ]
    assert (second.page_width, second.page_height) == (Inches(8.5), Inches(11))
    assert second.left_margin >= Inches(0.75)


def test_every_paragraph_says_by_its_style_what_it_is():
    text = "SECTION 2 - RULES\n2.1 Deposits\nA. One is asked of some customers. [[N]]\nIt earns interest.\n* Yearly."
    paragraphs = opened(pages(make_sheet("4", text))).paragraphs
    assert [(each.style.name, each.text) for each in paragraphs] == [
        ("Heading 1", "SECTION 2 - RULES"),
        ("Titled 1", "2.1\tDeposits"),
        ("Margin Symbol", "(N)"),
        ("Numbered 2", "A.\tOne is asked of some customers."),
        ("Text 2", "It earns interest."),
        ("Note At Foot", "* Yearly."),
        ("Sheet End", ""),
    ]
    assert paragraphs[3].style.paragraph_format.first_line_indent < 0


def test_a_table_is_a_table_with_its_symbols_in_the_last_column():
    (table,) = opened(pages(make_sheet("4", "Service\tRate\nLine\t$5.00 [[I]]\nTrunk\t$12.00"))).tables
    cells = [[cell.text for cell in row.cells] for row in table.rows]
    assert cells == [["Service", "Rate", ""], ["Line", "$5.00", "(I)"], ["Trunk", "$12.00", ""]]


def test_a_table_too_wide_for_word_keeps_every_figure():
    figures = [f"${number}.00" for number in range(70)]
    (table,) = opened(pages(make_sheet("4", "\t".join(figures)))).tables
    assert [cell.text for cell in table.rows[0].cells] == [" · ".join(figures), ""]


def test_a_redline_strikes_and_underlines():
    old, new = make_sheet("4", "The charge is $5.00 a month."), make_sheet("4", "The charge is $6.00 a month.")
    runs = opened([lay_out_redline(make_edition(new), new, old)]).paragraphs[0].runs
    assert [run.text for run in runs if run.style and run.style.font.strike] == ["$5.00"]
    assert [run.text for run in runs if run.style and run.style.font.underline] == ["$6.00"]


def test_text_stays_text():
    typed, shown = "<w:b/> & {{ x }} \x01\ud800\uffff", "<w:b/> & {{ x }} ■■■"
    letter = Prose(typed, (ProseParagraph(typed, ProseStyle.LETTERHEAD), ProseTable((typed,), ((typed,),))))
    document = opened([letter, *pages(make_sheet("4", "a <w:b/> & \x01", issuer=typed), carrier=typed)], title=typed)
    assert lines(document) == [shown, shown, shown, "a <w:b/> & ■"]
    assert lines(document.sections[1].header)[0] == document.core_properties.title == shown
    assert lines(document.sections[1].footer)[1] == f"Issued by: {shown}"


def test_a_notice_heads_its_sheet():
    (page,) = pages(make_sheet("4", number_source=NumberSource.INFERRED))
    assert lines(opened([page]).sections[0].header)[-1] == f"[{page.notices[0]}]"


def test_the_file_bears_no_trace_of_when_it_was_written():
    written = write_word(pages(make_sheet()), title="Tariff")
    assert written == write_word(pages(make_sheet()), title="Tariff")
    assert {entry.date_time for entry in ZipFile(BytesIO(written)).infolist()} == {(1980, 1, 1, 0, 0, 0)}


def test_progress_counts_the_parts():
    told = []
    write_word(iter(pages(make_sheet("1"), make_sheet("2"))), title="Tariff", progress=told.append)
    assert told == [1, 2]
