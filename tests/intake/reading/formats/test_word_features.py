"""Word: page breaks within tables, the marks of notes, fallbacks, check boxes and symbols beside blank lines."""

import pytest

from apps.intake.reading import read_tariff
from tests.intake.reading.expectations import lines_of
from tests.intake.reading.word_files import MEASURE, RECORDED_BREAK, Document, cell, field, para, row, run, table, tabs

HEADER = para("Original Page ", field("PAGE", "1"))
FOOTER = para("Issued: May 1, 2020\tEffective: June 1, 2020")
WIDTHS = (200, 120, 60)


def sheets(*bodies, setting="", **parts):
    document = Document(**parts)
    for body in bodies:
        document.section(body, setting, header=HEADER, footer=FOOTER)
    return {str(sheet.number): lines_of(sheet.text) for sheet in read_tariff(document.save()).edition.sheets}


@pytest.mark.parametrize("broken", [(0,), (1,), (2,), (0, 1, 2)], ids=str)
def test_a_page_break_is_seen_in_any_cell_of_a_row(broken):
    def rate(*texts):
        return row(*(para(RECORDED_BREAK * (at in broken), text) for at, text in enumerate(texts)))

    rows = row("Home line", "$18.50", ""), rate("Shop line", "$31.25", "(I)"), rate("Trunk", "$44.00", "")
    assert sheets(table(WIDTHS, *rows)) == {
        "1": ["Home line\t$18.50"],
        "2": ["Shop line\t$31.25 [[I]]"],
        "3": ["Trunk\t$44.00"],
    }


def test_a_row_that_spans_two_pages_is_read_a_page_at_a_time():
    names = para("Home line") + para(RECORDED_BREAK, "Shop line")
    rates = para("$18.50") + para(RECORDED_BREAK, "$31.25")
    assert sheets(table(WIDTHS[:2], row(cell(names), cell(rates)))) == {
        "1": ["Home line\t$18.50"],
        "2": ["Shop line\t$31.25"],
    }


@pytest.mark.parametrize(
    ("setting", "marks"),
    [
        ("", ["¹", "²"]),
        ('<w:numFmt w:val="chicago"/>', ["*", "†"]),
        ('<w:numFmt w:val="lowerLetter"/>', ["(a)", "(b)"]),
        ('<w:numRestart w:val="eachSect"/>', ["¹", "¹"]),
        ('<w:numRestart w:val="eachPage"/>', ["¹", "¹"]),
        ('<w:numStart w:val="4"/>', ["⁴", "⁵"]),
    ],
)
def test_footnotes_are_marked_as_word_marks_them(setting, marks):
    notes = "".join(f'<w:footnote w:id="{key}">{para("Taxes are extra.")}</w:footnote>' for key in "12")
    bodies = (para("The rate is $5.00", f'<w:r><w:footnoteReference w:id="{key}"/></w:r>') for key in "12")
    read = sheets(*bodies, setting=f"<w:footnotePr>{setting}</w:footnotePr>", footnotes=notes)
    assert list(read.values()) == [[f"The rate is $5.00{mark}", f"{mark} Taxes are extra."] for mark in marks]


def test_the_fallback_is_read_for_what_we_do_not_understand():
    both = f'<mc:Choice Requires="w16se"><w:r><w:symEx/></w:r></mc:Choice><mc:Fallback>{run("☎")}</mc:Fallback>'
    assert sheets(para("Call ", f"<mc:AlternateContent>{both}</mc:AlternateContent>")) == {"1": ["Call ☎"]}


@pytest.mark.parametrize(
    ("state", "box"),
    [("<w:checked/>", "☒"), ('<w:default w:val="1"/>', "☒"), ('<w:default w:val="1"/><w:checked w:val="0"/>', "☐")],
)
def test_a_check_box_shows_whether_it_is_checked(state, box):
    begin = (
        f'<w:r><w:fldChar w:fldCharType="begin"><w:ffData><w:checkBox>{state}</w:checkBox></w:ffData></w:fldChar></w:r>'
    )
    assert sheets(para(begin, '<w:r><w:fldChar w:fldCharType="end"/></w:r>', " Residence")) == {
        "1": [f"{box} Residence"]
    }


def test_a_bare_symbol_beside_a_blank_line_is_a_symbol():
    blank = para("\tM", setting=tabs(("left", MEASURE + 10)))
    assert sheets(para("Bills are due in twenty days.") + para() + blank) == {
        "1": ["Bills are due in twenty days.", "[[M]]"]
    }
