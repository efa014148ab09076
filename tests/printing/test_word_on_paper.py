"""Word files as LibreOffice prints them."""

import subprocess
from collections import Counter

import pypdfium2
import pytest

from apps.intake.reading import read_tariff
from apps.printing.blocks import lay_out
from apps.printing.prose import Prose, ProseParagraph, ProseStyle, ProseTable
from apps.printing.word import write_word
from tests.printing.paper import MARKUP, RATE, TARIFFS, page_of, place, tariff_file
from tests.support.processes import program

pytestmark = pytest.mark.full


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    """`printed(parts)`: the text of each page."""
    soffice, folder = program("soffice"), tmp_path_factory.mktemp("word")

    def convert(parts, **options):
        (folder / "out.docx").write_bytes(write_word(parts, title="Tariff", **options))
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = [soffice, profile, "--headless", "--convert-to", "pdf", "out.docx"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=300)
        pdf = (folder / "out.pdf").read_bytes()
        (folder / "out.pdf").unlink()
        return [page.get_textpage() for page in pypdfium2.PdfDocument(pdf)]

    return convert


@pytest.mark.parametrize("name", TARIFFS)
def test_one_page_for_each_sheet_with_every_rate_and_symbol(printed, name):
    edition = read_tariff(tariff_file(name).read_bytes()).edition
    pages = printed(lay_out(edition, sheet) for sheet in edition.sheets)
    assert len(pages) == len(edition.sheets)
    for sheet, page in zip(edition.sheets, pages, strict=True):
        text = page.get_text_range()
        assert edition.label(sheet) in text
        assert not Counter(RATE.findall(sheet.body.plain)) - Counter(RATE.findall(text))
        assert all(f"({symbol})" in text for symbol in sheet.symbols)
        assert not MARKUP.search(text)


def test_symbols_figures_and_notes_stand_in_their_places(printed):
    text = (
        f"Opening words.\nChanged {'words run on ' * 20}[[T]]\nCall\tRate\nDay\t$1.5 [[I]]\nNight\t$0.0125\n* Footnote."
    )
    (page,) = printed([page_of(text)])
    for symbol, words in ("(T)", "Changed"), ("(I)", "Day"):
        assert place(page, symbol)[0] > 7.3 * 72
        assert place(page, symbol)[1] == pytest.approx(place(page, words)[1], abs=0.5)
    assert place(page, ".5")[0] == pytest.approx(place(page, ".0125")[0], abs=1)
    assert 0 < place(page, "Footnote")[1] - place(page, "Issued:")[1] < 30
    assert place(page, "Issued:")[1] > 69


def test_a_sheet_too_long_for_any_type_runs_on_and_loses_nothing(printed):
    rates = [f"${number}.00" for number in range(200)]
    pages = printed([page_of("\n".join(f"The charge is {rate} a month." for rate in rates))])
    assert len(pages) > 1
    assert [rate for page in pages for rate in RATE.findall(page.get_text_range())] == rates


def test_a_draft_says_so_on_every_page_and_a_long_table_repeats_its_head(printed):
    grid = ProseTable(("Service", "New rate"), tuple((f"Line {n}", f"${n}.00") for n in range(70)), frozenset({1}))
    letter = Prose("Transmittal", (ProseParagraph("Carrier\n1 Main Street", ProseStyle.LETTERHEAD), grid))
    first, second, sheet = (page.get_text_range() for page in printed([letter, page_of("Words.")], draft=True))
    assert all("DRAFT" in text for text in (first, second, sheet))
    assert "Transmittal" not in first + sheet
    assert "Transmittal Page 2" in " ".join(second.split())
    assert "New rate" in second
