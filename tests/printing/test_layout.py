from dataclasses import replace

import pytest

from apps.looseleaf.sheets import Masthead
from apps.looseleaf.text.body import Body
from apps.printing.blocks import HeadingBlock, TableBlock, TextBlock, lay_out
from apps.printing.margins import Margin, margins_of
from tests.builders import make_edition, make_sheet


def page_of(text, **details):
    sheet = make_sheet("4", text, **details)
    return lay_out(make_edition(sheet, dba="Exa"), sheet)


def cells(rows):
    return [[cell.words.text for cell in row.cells] for row in rows]


def test_the_header_names_carrier_revision_and_what_it_cancels():
    page = page_of("Words.", revision=2)
    assert page.carrier == ("Example Telephone Company", "d/b/a Exa")
    assert page.caption == ("Tariff No. 1", "2nd Revised Page 4", "Cancels 1st Revised Page 4")


def test_a_sheet_keeps_the_names_that_it_was_filed_under():
    sheet = make_sheet()
    page = lay_out(make_edition(sheet), replace(sheet, masthead=Masthead("Former Name, Inc.", "", "")))
    assert (page.carrier, page.caption) == (("Former Name, Inc.",), ("Original Page 1",))


def test_the_outline_gives_the_indentation():
    heading, *rest = page_of("SECTION 2 - RULES\n2.1 Deposits\n2.1.1 Amount\nA. Two months.\nOr less.").blocks
    assert isinstance(heading, HeadingBlock)
    assert [(text.marker.text, text.words.text, text.indent) for text in rest] == [
        ("2.1", "Deposits", 0),
        ("2.1.1", "Amount", 1),
        ("A.", "Two months.", 2),
        ("", "Or less.", 3),
    ]


def test_a_footnote_goes_to_the_foot():
    page = page_of("Calls are free.*\n* Except on Sundays.")
    assert [note.words.text for note in page.notes] == ["* Except on Sundays."]
    assert len(page.blocks) == 1


def test_a_rate_table_has_a_head_and_figures_flush_right():
    (table,) = page_of("Miles\tDay\tNight\n0-10\t$0.10 [[I]]\t$0.05\nOver 10\t$0.20").blocks
    assert cells(table.head) == [["Miles", "Day", "Night"]]
    assert cells(table.rows) == [["0-10", "$0.10", "$0.05"], ["Over 10", "$0.20", ""]]
    assert [(cell.right, cell.words.symbols) for cell in table.rows[0].cells] == [
        (False, ()),
        (True, ("I",)),
        (True, ()),
    ]


def test_an_upper_heading_spans_its_columns():
    (table,) = page_of("\tDay\t\nMiles\tFirst\tNext\nAll\t$0.10\t$0.05").blocks
    assert [cell.columns for cell in table.head[0].cells] == [1, 2]
    assert len(table.head) == 2


@pytest.mark.parametrize(("text", "kind"), [("2.1\tDeposits", TextBlock), ("Set-up\t$5.00", TableBlock)])
def test_a_tab_after_a_paragraph_number_makes_no_table(text, kind):
    assert isinstance(page_of(f"SECTION 2 - RULES\n{text}").blocks[1], kind)


def test_a_bar_joins_the_symbols_at_its_ends():
    assert margins_of(Body.parse("One [[N]]\nTwo [[|]]\nThree [[N]]\nFour [[T]]")) == [
        Margin(("N",), bar_below=True),
        Margin(bar_above=True, bar_below=True),
        Margin(("N",), bar_above=True),
        Margin(("T",)),
    ]
