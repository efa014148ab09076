"""PDF files, as a viewer reads them."""

import re
from collections import Counter

import pypdfium2
import pytest

from apps.intake.reading import read_tariff
from apps.looseleaf.drafting.check_sheet_pages import ROWS
from apps.printing.editions import lay_out_edition
from apps.printing.pdf import FULL_SIZE, SMALLEST_SIZE, fit, write_pdf
from apps.printing.prose import Prose, ProseParagraph, ProseTable
from tests.printing.paper import MARKUP, RATE, TARIFFS, page_of, place, tariff_file


def printed(parts, **options):
    return [page.get_textpage() for page in pypdfium2.PdfDocument(write_pdf(parts, title="Tariff", **options).data)]


@pytest.mark.parametrize("name", TARIFFS)
def test_one_letter_page_for_each_sheet_with_every_rate_and_symbol(name):
    edition = read_tariff(tariff_file(name).read_bytes()).edition
    document = pypdfium2.PdfDocument(write_pdf(lay_out_edition(edition), title="Tariff").data)
    assert [page.get_size() for page in document] == [(612, 792)] * len(edition.sheets)
    bookmarks = {mark.get_title() for mark in document.get_toc()}
    for sheet, page in zip(edition.sheets, document, strict=True):
        text = page.get_textpage().get_text_range()
        assert edition.label(sheet) in text
        assert edition.label(sheet) in bookmarks
        assert not Counter(RATE.findall(sheet.body.plain)) - Counter(RATE.findall(text))
        assert all(f"({symbol})" in text for symbol in sheet.symbols)
        assert not MARKUP.search(text)


def test_symbols_figures_and_notes_stand_in_their_places():
    (page,) = printed([page_of("Changed words. [[T]]\nCall\tRate\nDay\t$1.5 [[I]]\nNight\t$0.0125\n* Footnote. [[N]]")])
    for symbol, words in ("(T)", "Changed"), ("(I)", "Day"), ("(N)", "Footnote"):
        assert place(page, symbol)[0] > 7 * 72
        assert place(page, symbol)[1] == pytest.approx(place(page, words)[1], abs=1.5)
    assert place(page, ".5")[0] == pytest.approx(place(page, ".0125")[0], abs=1)
    assert 0 < place(page, "Footnote")[1] - place(page, "Issued:")[1] < 40
    assert place(page, "Issued:")[1] > 69


def test_every_font_is_embedded_and_the_same_sheets_give_the_same_bytes():
    first, second = (write_pdf([page_of("**Łódź** is served.")], title="Tariff").data for _ in range(2))
    assert first == second
    assert first.count(b"/FontFile2") == len(re.findall(rb"/Type /Font\b", first)) > 0


def test_a_full_sheet_shrinks_and_one_too_long_for_any_type_loses_nothing():
    def rates(count):
        return page_of("\n".join(f"The charge is ${number}.00 a month." for number in range(count)))

    assert (fit(rates(10)).size, fit(rates(10)).overflow) == (FULL_SIZE, None)
    assert SMALLEST_SIZE <= fit(rates(45)).size < FULL_SIZE
    assert fit(rates(fit(rates(45)).overflow)).overflow is None
    assert "does not fit one page" in write_pdf([rates(200)], title="Tariff").problems[0]
    found = [rate for page in printed([rates(200)]) for rate in RATE.findall(page.get_text_range())]
    assert found == [f"${number}.00" for number in range(200)]


def test_a_full_page_of_the_check_sheet_fits():
    rows = "\n".join(f"{n}\t12th Revised\t*\t{n + 100}\t12th Revised\t*" for n in range(ROWS))
    head = f"CHECK SHEET\n{'The sheets listed are in effect. ' * 8}\nPage\tRevision\t\tPage\tRevision\t"
    assert fit(page_of(f"{head}\n{rows}\n* Included in this filing.")).overflow is None


def test_a_character_that_the_font_lacks_is_placed_and_marked():
    page = page_of("First.\nCall 電 now.")
    assert write_pdf([page], title="Tariff").problems[0].startswith("Original Page 4, line 2: the typeface lacks “電”")
    assert "Call ■ now." in printed([page])[0].get_text_range()


def test_text_stays_text_and_a_draft_says_so_on_every_page():
    typed = "<b>A & B</b> {{ name }} {% load x %} &amp;"
    grid = ProseTable(("Service",), tuple((typed,) for _ in range(70)))
    texts = [
        page.get_text_range()
        for page in printed([Prose("Letter", (ProseParagraph(typed), grid)), page_of(typed)], draft=True)
    ]
    assert len(texts) > 2
    assert all(typed in text and "DRAFT" in text for text in texts)
