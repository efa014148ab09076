from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.intake.reading import read_tariff
from apps.integrity.rules import check
from apps.looseleaf import drafting
from apps.looseleaf.front_matter.check_sheet_text import read_entries
from apps.looseleaf.front_matter.legend import STANDARD_LEGEND, read_legend
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.numbering.sheet_numbers import TITLE, SheetNumber
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body
from tests.builders import make_edition, make_sheet, sample
from tests.support.shared import shared

N = SheetNumber.parse


def drafted(edition, texts):
    sheets = dict(edition.by_number)
    for number, text in texts.items():
        revision = (sheets[number].revision or 0) + 1 if number in sheets else 0
        sheets[number] = Sheet(number, revision, text, drafted=True, entries=read_entries(Body.parse(text)))
    return replace(edition, sheets=tuple(sheet for _, sheet in sorted(sheets.items())))


def filed(edition, **options):
    sheets = dict(edition.by_number)
    issuance = 1 + max(sheet.issuance or 0 for sheet in edition.sheets)

    def next_revision(number):
        return sheets[number].revision + 1 if number in sheets else 0

    pages = drafting.regenerate_check_sheet(edition, next_revision=next_revision, taken=set, **options)
    for number, (text, entries) in pages.items():
        assert read_entries(Body.parse(text)) == entries
        revision = sheets[number].revision if number in sheets and sheets[number].drafted else next_revision(number)
        sheets[number] = Sheet(number, revision, text, entries=entries, drafted=True)
    sheets = [replace(s, drafted=False, issuance=issuance) if s.drafted else s for _, s in sorted(sheets.items())]
    return replace(edition, sheets=tuple(sheets))


def faults(edition, prefix=""):
    return {finding.rule for finding in check(edition).findings if finding.rule.startswith(prefix)}


def new_tariff():
    texts = drafting.new_tariff_sheets("Acme Co", "", "No. 1", "Rhode Island", "PUC", HouseStyle(), STANDARD_LEGEND)
    edition = make_edition(carrier="Acme Co", designation="No. 1", legend=STANDARD_LEGEND)
    return filed(drafted(replace(edition, sheets=()), texts))


def test_a_new_tariff_is_clean():
    edition = new_tariff()
    assert {row.letter: row.meaning for row in read_legend(edition.by_number[N("3")].body)} == STANDARD_LEGEND
    assert (len(edition.check_sheet), faults(edition)) == (5, set())
    assert filed(edition, fix=True) == edition


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.lists(st.tuples(st.integers(5, 150), st.integers(1, 70)), min_size=1, max_size=4))
def test_the_check_sheet_stays_right_as_the_tariff_grows(filings):
    edition = new_tariff()
    for first, count in filings:
        edition = filed(drafted(edition, {N(str(first + n)): "Words." for n in range(count)}))
        assert not faults(edition, "check-sheet")
        assert all(len(page.entries) <= 56 for page in edition.check_sheets)


@pytest.mark.parametrize("name", ["ri", "id", "fl", "fl-us-lec", "id-bt-communications", "ri-business-telecom"])
def test_the_check_sheet_of_an_imported_tariff(name):
    path = sample(name) if len(name) == 2 else shared(f"tariffs/real/{name}.md")
    read = read_tariff(path.read_bytes()).edition
    confirmed = [replace(s, number_source="confirmed", revision=s.revision or 0) for s in read.by_number.values()]
    edition = drafted(replace(read, sheets=tuple(confirmed)), {confirmed[-1].number: "Words."})
    absent = {entry.sheet for entry in read.check_sheet} - edition.by_number.keys()
    assert absent <= {entry.sheet for entry in filed(edition).check_sheet}
    assert not faults(filed(edition, struck=absent), "check-sheet")


def test_the_contents_follow_the_headings():
    before = new_tariff()
    after = drafted(before, {N("4"): "SECTION 1 - APPLICATION OF TARIFF\n\n1.1 Reach", N("5"): "1.2 Deposits"})
    assert drafting.update_contents(before, after)[N("2")].endswith("Tariff\t4\n1.1 Reach\t4\n1.2 Deposits\t5")
    assert drafting.update_contents(before, before, fix=True) == {}


def test_a_move_repeats_the_headings_and_a_reserved_sheet_keeps_its_numbers():
    sheet = make_sheet("9", "SECTION 2 - RATES\n2.1 Calls\nPlan\tRate\nDay\t$1\nNight\t$2")
    edition = make_edition(sheet)
    assert drafting.texts_after_move(edition, sheet, [4], None) == (
        "SECTION 2 - RATES\n2.1 Calls\nPlan\tRate\nDay\t$1",
        "SECTION 2 - RATES (Cont'd.)\n\n2.1 Calls (Cont'd.)\n\nPlan\tRate\nNight\t$2",
    )
    with pytest.raises(Refused, match="another paragraph number"):
        drafting.texts_after_move(edition, sheet, [1], None)
    assert drafting.reserved_text(edition, sheet).endswith("2.1 Reserved for Future Use")


def test_a_replacement_takes_the_new_name():
    texts = drafting.replacement_sheets(new_tariff(), carrier="Zed Co", dba="", designation="No. 2", style=HouseStyle())
    assert texts[TITLE].endswith("replaces No. 1 of Acme Co in its entirety.")
    assert "that Zed Co furnishes" in texts[N("4")]
    assert texts[N("1")] == drafting.blank_check_sheet(HouseStyle())
