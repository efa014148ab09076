"""Alignment, emphasis and stated tables print in each format, and are read back from our own files."""

from dataclasses import replace

import pytest

from apps.intake.reading import read_tariff
from apps.printing.blocks import lay_out
from apps.printing.html import sheet_html
from apps.printing.pdf import fit, write_pdf
from apps.printing.redline import lay_out_redline
from apps.printing.word import write_word
from tests.builders import coded, make_edition, make_sheet

TITLE = coded(
    "{space}\n\n{center}**{u}LONG DISTANCE TARIFF{/u}**\n\n{space}\n\n{center}Eelgrass Networks, Inc.\n"
    "{center}{i}1 Harbor Street{/i}\n\n{right}Filed under {i}Title 39{/i}\n\n{left}NOT CENTERED"
)
RULES = coded(
    "SECTION 3 - SERVICE\n\n3.1 {i}Rate{/i} Periods\n\nCalls are {u}timed{/u} by sub{b}second{/b} clocks. [[T]]\n\n"
    "{head}{box}Times\tMon\tFri\tSat\tSun\n"
    "{row}{box}8 am to 5 pm\tDay\t{<}\tWeekend, at the lowest rate of all\t{<}\n"
    "{row}{box}5 pm to 11 pm\t{center}**Evening**\t{<}\t{^}\t{<} [[N]]\n"
    "{row}{box}11 pm to 8 am\tNight\t{<}\t{<}\t{<}\n\n"
    "{row}1. Installation:\tNone\n{row}2. Monthly:\t{i}$5.00{/i} [[I]]\t$6.00\n{row}Other charges"
)
EDITION = make_edition(make_sheet("Title", TITLE), make_sheet("1", RULES), designation="Tariff No. 1")
PAGES = [lay_out(EDITION, sheet) for sheet in EDITION.sheets]


@pytest.mark.parametrize(
    "write", [write_word, lambda *parts, title: write_pdf(*parts, title=title).data], ids=["word", "pdf"]
)
def test_our_own_files_are_read_back_whole(write):
    assert [sheet.text for sheet in read_tariff(write(PAGES, title="Tariff")).edition.sheets] == [TITLE, RULES]


@pytest.mark.parametrize(
    "hidden", [RULES.replace("$5.00", "$9.00"), RULES.replace("Mon\tFri", "Fri\tMon"), RULES[:-20]]
)
def test_text_kept_in_a_pdf_is_not_believed_against_the_page(hidden):
    pdf = write_pdf([PAGES[0], replace(PAGES[1], coded_text=hidden)], title="Tariff").data
    text = read_tariff(pdf).edition.sheets[1].text
    assert "\u2060" not in text
    assert all(words in text for words in ("$5.00", "Mon\tFri", "Other charges"))


def test_the_web_page_has_it_all():
    title, rules = map(sheet_html, PAGES)
    assert '<p class="align-center"><b><u>LONG DISTANCE TARIFF</u></b></p>' in title
    assert '<td colspan="2" rowspan="2">Weekend' in rules
    assert rules.count("<th") - rules.count("<thead") == 5
    assert "boxed" in rules
    assert "{" not in title + rules


def test_a_redline_strikes_the_words_of_a_cell_that_was_merged_away():
    sheet = make_sheet("1", coded("{row}Day\t$1.00\t{<}\n{row}Night\t$3.00\t$4.00"))
    page = lay_out_redline(make_edition(sheet), sheet, make_sheet("1", "Day\t$1.00\t$2.00\nNight\t$3.00\t$4.00"))
    assert "<del>$2.00</del>" in sheet_html(page)


def test_a_table_too_wide_for_columns_is_reported():
    sheet = make_sheet("1", "Rates\n\n" + "\t".join(["$1,000.0000"] * 20))
    assert fit(lay_out(make_edition(sheet), sheet)).too_wide == (2,)
