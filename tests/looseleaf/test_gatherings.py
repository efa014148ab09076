"""An edition that shares sheets with another must say just what it would if it were read whole, and alone."""

import gc
import pickle
import weakref
from dataclasses import replace
from functools import cache
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.intake.reading import read_tariff
from apps.looseleaf import gatherings, outlining
from apps.looseleaf.drafting import follow_contents, regenerate_check_sheet
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.tree import Outline
from apps.looseleaf.promotions import promotions_in
from apps.looseleaf.references.cited_by import cited_by
from apps.looseleaf.refusal import Refused
from tests.builders import make_edition, make_sheet, sample
from tests.support.shared import shared

# Few enough that numbers recur, under other titles and in other cases.
LINES = [
    *("SECTION 2 - RULES", "SECTION 3 - RATES", "2.1 Deposits", "2.1 Refunds", "2.1.1 Interest", "2.2 Promotions"),
    *("3.1 Calls", "A. One is due.", "a. It is held.", "B. None is due.", "1. It is returned.", "It is charged."),
    *("See Section 2.1(a).", "See Section 3.1.", "See (A) above.", "See Page 4.", "2.2.1 Spring Promotion"),
    "This promotion ends on June 30, 2020.",
]


def edited(edition, how, at, text):
    sheets = list(edition.sheets)
    sheet = sheets[at := at % len(sheets)]
    sheets[at : at + 1] = {
        "rewrite": [replace(sheet, text=text, drafted=True)],
        "add to": [replace(sheet, text=f"{sheet.text}\n{text}", drafted=True)],
        "remove": [] if len(sheets) > 1 else [sheet],
        "leave in": [sheet, replace(sheet, text=text, left_in=True)],
        "insert": [sheet, make_sheet(str(sheet.number.insert_before(None)), text, drafted=True)],
    }[how]
    return replace(edition, sheets=tuple(sorted(sheets, key=lambda sheet: (sheet.number, sheet.left_in))))


def alone(edition):
    """In one gathering, of sheets that nothing has seen, and with a plain outline."""
    edition = replace(edition, sheets=tuple(map(replace, edition.sheets)))
    vars(edition)["gatherings"] = (gatherings.Gathering(edition.sheets),)
    vars(edition)["outline"] = Outline(edition.outline.paragraphs, edition.outline.entering)
    return edition


def all_it_says(edition, before):
    outline = edition.outline
    numbers = [*outline.starts, *before.outline.starts]
    numbers += [ParagraphNumber.parse(str(number).swapcase()) for number in numbers]
    try:
        check_sheet = regenerate_check_sheet(edition, next_revision=lambda number: 9, taken=set)
    except Refused as refusal:
        check_sheet = str(refusal)
    return {
        "standing": list(edition.by_number.items()),
        "paragraphs": [(outline.at(sheet, -1), outline.on(sheet)) for sheet in edition.sheets],
        "starts": list(outline.starts.items()),
        "found": list(map(outline.find, numbers)),
        "new": outline.numbers_not_in(before.outline),
        "sections": outline.sections,
        "references": edition.references,
        "promotions": promotions_in(edition),
        "contents": (edition.contents, follow_contents(before, edition)),
        "check sheet": check_sheet,
    }


def follow(edition, edits):
    for edit in edits:
        before, edition = edition, edited(edition, *edit)
        before.outline  # noqa: B018 - so that there is something to share
        assert all_it_says(edition, before) == all_it_says(alone(edition), alone(before))
    for sheet in edition.by_number.values():
        leading_here = [found for found in edition.references if found.cited_sheet is sheet and found.paragraph]
        listed = [found for its in cited_by(edition, sheet).values() for found in its]
        assert set(listed) == {found for found in leading_here if not found.sheet.left_in}


texts = st.lists(st.sampled_from(LINES), max_size=5).map("\n".join)
hows = st.sampled_from(["rewrite", "add to", "remove", "leave in", "insert"])
edits = st.lists(st.tuples(hows, st.integers(0, 200), texts), min_size=1, max_size=3)


@settings(derandomize=True, database=None, deadline=None, max_examples=300)
@given(st.lists(texts, min_size=2, max_size=7), edits, st.integers(1, 3))
def test_any_edits_to_a_jumble_of_paragraphs(texts, edits, span):
    with patch.object(gatherings, "SPAN", span):
        follow(make_edition(*(make_sheet(str(number), text) for number, text in enumerate(texts, 1))), edits)


@cache
def read(path):
    return read_tariff(path.read_bytes()).edition


@pytest.mark.parametrize("name", [None, "fl-us-lec", "id-bt-communications", "mo-buyers-united", "ri-business-telecom"])
@settings(derandomize=True, database=None, deadline=None, max_examples=6)
@given(edits=edits)
def test_any_edits_to_a_tariff(name, edits):
    with patch.object(gatherings, "SPAN", 4):
        follow(read(shared(f"tariffs/real/{name}.md") if name else sample("ri")), edits)


def test_a_heading_that_is_retitled_far_above_is_no_longer_repeated_below():
    first, middle, last = make_sheet("1", "2.1 Deposits"), make_sheet("40", "Due."), make_sheet("80", "2.1 Deposits")
    before = make_edition(first, middle, last)
    assert before.outline.on(last)[0].continued
    assert not before.with_sheets([make_sheet("1", "2.1 Late Payment")]).outline.on(last)[0].continued


def test_an_edit_is_worked_out_for_its_own_gathering_alone():
    before = make_edition(*(make_sheet(str(n), f"{n // 20 + 1}.{n % 20 + 1} Rule") for n in range(1, 200)))
    before.outline  # noqa: B018
    after = before.with_sheets([make_sheet("70", "4.11 Rule\nIt is longer."), make_sheet("70.1", "It goes on.")])
    with patch.object(outlining, "walk_down", wraps=outlining.walk_down) as walk:
        assert str(after.outline.at(after.sheets[70], 0)) == "4.11"
    assert walk.call_count == gatherings.SPAN + 1


def test_sheets_out_of_order_still_have_one_place_each():
    first, twin = make_sheet("1", "One."), make_sheet("1", "Its twin.")
    edition = make_edition(make_sheet("90"), first, make_sheet("40"), twin)
    assert list(map(str, edition.by_number)) == ["1", "40", "90"]
    assert edition.by_number[first.number] is first


def test_a_gathering_goes_with_the_last_edition_that_has_it_and_is_never_pickled():
    edition = make_edition(make_sheet("1", "2.1 Deposits"), make_sheet("40", "See Section 2.1."))
    gathering, references = weakref.ref(edition.gatherings[0]), edition.references
    assert pickle.loads(pickle.dumps(edition)).references == references
    gc.disable()  # a web server freezes what it has read, so a cycle would stay
    try:
        del edition
        assert gathering() is None
    finally:
        gc.enable()
