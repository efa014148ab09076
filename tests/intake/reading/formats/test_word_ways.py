"""Whole tariffs as Word files: built in each way, converted by LibreOffice, and printed by ourselves."""

from pathlib import Path

import pytest

from apps.intake import reading
from apps.intake.reading import Unreadable, read_tariff
from apps.intake.reading.assembly import assemble
from apps.intake.reading.formats.word import word_extract
from apps.printing.editions import lay_out_edition
from apps.printing.word import write_word
from tests.intake.reading import word_ways
from tests.intake.reading.expectations import assert_read_exactly, lines_of
from tests.intake.reading.specimen import pages
from tests.intake.reading.test_house_styles import every_style
from tests.intake.reading.word_files import converted, unzipped, zipped
from tests.intake.reading.word_ways import WAYS
from tests.support.processes import program
from tests.support.shared import shared

SAMPLES = Path(reading.__file__).parents[1] / "samples"
SPOILT = {  # by LibreOffice
    ("tracked", "pdf"),  # it prints the deleted words too
    ("page-boxes", "rtf"),  # it does not write what a box is fixed to
    ("row-each", "rtf"),  # it runs the sections together, and the file is refused
}
every_way = pytest.mark.parametrize("way", WAYS)
every_sample = pytest.mark.parametrize("state", ["fl", "id", "mo", "ri"])


def facts(sheet):
    return sheet.number, sheet.revision, sheet.cancels, sheet.issued, sheet.effective, sheet.issuer, sheet.stamps


def assert_same_but_for_empty_lines(edition, original):
    assert [(facts(s), lines_of(s.text)) for s in edition.sheets] == [
        (facts(s), lines_of(s.text)) for s in original.sheets
    ]


@every_way
def test_each_way_of_building_is_read_exactly_and_without_doubt(way):
    found = read_tariff(WAYS[way](pages()))
    assert_read_exactly(found.edition, pages())
    assert [(source.first, source.doubts) for source in found.sources] == [(page, ()) for page in range(1, 11)]
    assert len(found.notes) == (way == "tracked")


@every_style
@pytest.mark.parametrize(
    "build", [WAYS["row-each"], WAYS["page-fields"], WAYS["layout-table"], word_ways.typed_with_few_breaks]
)
def test_each_house_style_is_read_exactly(style, build):
    assert_read_exactly(read_tariff(build(pages(style))).edition, pages(style))


def test_strict_ooxml_is_read():
    def strict(xml):
        return xml.replace(
            "schemas.openxmlformats.org/wordprocessingml/2006", "purl.oclc.org/ooxml/wordprocessingml"
        ).replace("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument")

    files = unzipped(WAYS["page-boxes"](pages()))
    files = {name: strict(xml).replace('w:top="2400"', 'w:top="120pt"') for name, xml in files.items()}
    assert_read_exactly(read_tariff(zipped(files)).edition, pages())


def test_progress_is_told_page_by_page():
    told = []
    word_extract(WAYS["right-tab"](pages()), lambda *counts: told.append(counts))
    assert told == [(page, 10) for page in range(1, 11)]


@pytest.fixture(scope="module")
def through_libreoffice(tmp_path_factory):
    program("soffice")
    folder = tmp_path_factory.mktemp("converted")
    files = {way: build(pages()) for way, build in WAYS.items()}
    saved = {to: converted(files, to, folder) for to in ("docx", "doc", "rtf", "pdf")}
    return saved, {old: converted(saved[old], "docx", folder, old) for old in ("doc", "rtf")}


@pytest.mark.full
@pytest.mark.parametrize("form", ["docx", "doc", "rtf", "pdf"])
def test_what_libreoffice_makes_of_each_way_reads_the_same(through_libreoffice, form, subtests):
    saved, converted_back = through_libreoffice
    for way in WAYS:
        if (way, form) in SPOILT:
            continue
        with subtests.test(way):
            if form in converted_back:
                original = saved[form][way] if form == "rtf" else b""
                found = assemble(word_extract(converted_back[form][way], rich_text=original))
            else:
                found = read_tariff(saved[form][way])
            assert_read_exactly(found.edition, pages())


@pytest.mark.full
def test_an_rtf_file_keeps_the_numbers_at_which_its_sections_start(through_libreoffice):
    assert_read_exactly(read_tariff(through_libreoffice[0]["rtf"]["page-fields"]).edition, pages())


@pytest.mark.full
def test_an_rtf_file_whose_sections_are_lost_in_conversion_is_refused(through_libreoffice):
    saved, _ = through_libreoffice
    fewer = WAYS["typed-headers"](pages())  # stands for the conversion, which a later LibreOffice may get right
    with pytest.raises(Unreadable, match="has 10 sections, but LibreOffice made 1"):
        word_extract(fewer, rich_text=saved["rtf"]["right-tab"])


@pytest.mark.parametrize("name", ["ri-clean", "ri-faulty"])
def test_an_office_file_agrees_with_its_twin(name):
    word, text = (read_tariff(shared(f"tariffs/office/{name}.{end}").read_bytes()).edition for end in ("docx", "txt"))
    assert_same_but_for_empty_lines(word, text)


@every_sample
def test_our_own_file_of_a_sample_reads_back_to_the_very_same_text(state):
    original = read_tariff((SAMPLES / f"{state}.txt").read_bytes()).edition
    edition = read_tariff(write_word(lay_out_edition(original), title="Tariff")).edition
    assert [(facts(s), s.text) for s in edition.sheets] == [(facts(s), s.text) for s in original.sheets]


@every_sample
def test_each_of_our_own_sheets_reads_back_alone(state):
    original = read_tariff((SAMPLES / f"{state}.txt").read_bytes()).edition
    for sheet, page in zip(original.sheets, lay_out_edition(original), strict=True):
        found = read_tariff(write_word([page], title="Sheet", draft=True), loose=True).edition.sheets
        assert [(facts(each), each.text) for each in found] == [(facts(sheet), sheet.text)]


@pytest.mark.parametrize("name", ["fl-us-lec", "id-bt-communications", "mo-buyers-united", "ri-business-telecom"])
def test_our_own_file_of_a_real_tariff_reads_back(name):
    original = read_tariff(shared(f"tariffs/real/{name}.md").read_bytes()).edition
    edition = read_tariff(write_word(lay_out_edition(original), title="Tariff")).edition
    assert_same_but_for_empty_lines(edition, original)
    assert [s.inferred for s in edition.sheets] == [s.inferred for s in original.sheets]
