"""What we print reads back as it was: our PDF, and LibreOffice's PDF of our Word file."""

import re
from dataclasses import replace
from functools import cache
from importlib.resources import files

import pytest

from apps.intake.reading import read_tariff
from apps.printing.editions import lay_out_edition
from apps.printing.pdf import write_pdf
from apps.printing.word import write_word
from tests.intake.reading.expectations import findings, lines_of
from tests.intake.reading.press import converted_to_pdf
from tests.support.shared import shared

SAMPLES = ["ri", "id", "mo", "fl"]
REAL = ["fl-us-lec", "id-bt-communications", "mo-buyers-united", "ri-business-telecom"]


@cache
def original(name):
    file = files("apps.intake") / "samples" / f"{name}.txt" if name in SAMPLES else shared(f"tariffs/real/{name}.md")
    return read_tariff(file.read_bytes()).edition


@pytest.fixture(scope="module")
def converted(tmp_path_factory):
    word_files = {name: write_word(lay_out_edition(original(name)), title=name) for name in SAMPLES + REAL}
    return converted_to_pdf(word_files, tmp_path_factory.mktemp("converted"))


def printed(edition, **options):
    return read_tariff(write_pdf(lay_out_edition(edition), title="Tariff", **options).data)


def facts(sheet):
    rates = re.findall(r"\$ ?[\d,]*\.?\d+|(?<![\w.])\.\d+|[\d.]+%", sheet.text)
    listed = [(entry.sheet, entry.revision, entry.in_filing) for entry in sheet.entries]
    standing = sheet.revision, sheet.cancels, sheet.inferred, sheet.left_in
    return (
        str(sheet.number),
        standing,
        sheet.issued,
        sheet.effective,
        sheet.symbols,
        rates,
        listed,
        sheet.issuer.split(),
    )


def assert_same(read, edition):
    assert list(map(facts, read.sheets)) == list(map(facts, edition.sheets))
    for ours, theirs in zip(read.sheets, edition.sheets, strict=True):
        assert set(ours.stamps) >= set(theirs.stamps)
    assert (read.carrier, read.dba, read.designation) == (edition.carrier, edition.dba, edition.designation)
    assert findings(read) == findings(edition)


@pytest.mark.parametrize("name", SAMPLES + REAL)
def test_our_pdf_reads_back(name):
    assert_same(printed(original(name)).edition, original(name))


@pytest.mark.full
@pytest.mark.parametrize("name", SAMPLES + REAL)
def test_our_word_file_reads_back_as_pdf(name, converted):
    assert_same(read_tariff(converted[name]).edition, original(name))


def test_a_draft_reads_back_without_its_mark():
    reading = printed(original("ri"), draft=True)
    assert [sheet.text for sheet in reading.edition.sheets] == [s.text for s in printed(original("ri")).edition.sheets]
    assert reading.edition.carrier == original("ri").carrier
    assert "12 of 12 sheets are marked DRAFT. The mark was left out." in reading.notes


def test_a_sheet_that_ran_to_several_pages_is_one_sheet():
    *others, last = original("ri").sheets
    long = replace(last, text="\n\n".join(f"Plan {index} costs ${index}.00 a month." for index in range(150)))
    read = printed(replace(original("ri"), sheets=(*others, long))).edition
    assert len(read.sheets) == len(others) + 1
    assert lines_of(read.sheets[-1].text) == lines_of(long.text)


@pytest.mark.parametrize("name", ["ri-clean", "ri-faulty"])
def test_a_pdf_has_the_words_of_its_text_twin(name):
    pdf, text = (read_tariff(shared(f"tariffs/office/{name}.{kind}").read_bytes()).edition for kind in ("pdf", "txt"))
    assert [sheet.text.split() for sheet in pdf.sheets] == [sheet.text.split() for sheet in text.sheets]
