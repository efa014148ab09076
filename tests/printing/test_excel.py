from datetime import date
from io import BytesIO

import pytest
from openpyxl import Workbook, load_workbook

from apps.looseleaf.refusal import Refused
from apps.printing.editable.excel import read_table, write_table
from apps.printing.editable.nodes import TableNode
from apps.printing.editable.opening import open_sheet
from apps.printing.editable.saving import save_sheet
from tests.builders import coded
from tests.printing.test_editable import REAL, edition_in, reopened


def workbook(*rows, number_format=None, change=lambda sheet: None):
    book, file = Workbook(), BytesIO()
    for row in rows:
        book.active.append(row)
    if number_format:
        book.active["B1"].number_format = number_format
    change(book.active)
    book.save(file)
    return file.getvalue()


def words_of(table):
    return [[cell.words.plain for cell in row.cells] for row in table.rows]


@pytest.mark.full
@pytest.mark.parametrize("name", REAL)
def test_every_real_table_keeps_its_words(name):
    edition = edition_in(f"real/{name}.md")
    tables = [node for sheet in edition.sheets for node in open_sheet(edition, sheet) if isinstance(node, TableNode)]
    assert tables
    for table in tables:
        back, _ = read_table(write_table(table), table)
        filled = [[list(filter(None, row)) for row in words_of(each) if any(row)] for each in (back, table)]
        assert filled[0] == filled[1]


def test_figures_are_numbers_and_all_else_is_text():
    text = coded(
        "{head}{box}Band\tRates\t{<}\n{row}{box}1-10\t$0.1550\t.05\n{row}{box}=1+1\t$1,200\t1.50%\n"
        "{row}{box}007\t{center}{i}ICB{/i}\t{<}\n{row}{box}A **bold** word\t{^}\t{<}"
    )
    [table] = reopened(text)
    sheet = load_workbook(BytesIO(data := write_table(table))).active
    assert [[cell.value for cell in row] for row in sheet["A2:C3"]] == [["1-10", 0.155, 0.05], ["=1+1", 1200, 0.015]]
    assert sheet["A3"].data_type == "s"
    assert save_sheet([read_table(data, table)[0]]) == text


@pytest.mark.parametrize(
    ("value", "number_format", "shown"),
    [
        (0.16275, '"$"0.0000', "$0.1628"),
        (0.1 + 0.2, "General", "0.3"),
        (1234.5, '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)', "$1,234.50"),
        (-5, '"$"#,##0.00_);[Red]\\("$"#,##0.00\\)', "($5.00)"),
        (12, "[$$-409]#,##0.00", "$12.00"),
        (0.075, "0.0%", "7.5%"),
        (2.5, "0.0##", "2.5"),
        (2840, "00000", "02840"),
    ],
)
def test_a_number_is_read_as_excel_shows_it(value, number_format, shown):
    assert words_of(read_table(workbook(["Rate", value], number_format=number_format))[0]) == [["Rate", shown]]


def test_what_was_left_out_or_may_be_wrong_is_said():
    def hide(sheet):
        sheet.row_dimensions[2].hidden = True

    table, notes = read_table(workbook([date(2026, 1, 10), 1], ["Old", 2], ["New", 3], change=hide))
    assert words_of(table) == [["January 10, 2026", "1"], ["New", "3"]]
    assert notes == ["Hidden rows and columns were left out.", "Excel took A1 for a date or a time. Check it."]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"Rate,1", "not an Excel workbook"),
        (workbook(), "is empty"),
        (workbook(["Rate", "=1+1"]), "B1 has a formula with no result"),
        (workbook(["Rate", "#DIV/0!"]), "B1 shows the error"),
        (workbook(["Rate", 0.5], number_format="# ?/?"), "B1 has a number format"),
        (workbook(["x"] * 41), "40 columns"),
        (workbook(["x"], change=lambda sheet: sheet.merged_cells.add("A1:ZZ900000")), "500 rows"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_its_cause(data, cause):
    with pytest.raises(Refused, match=cause):
        read_table(data)
