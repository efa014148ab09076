"""What a worker remembers of one check must never change the findings of the next."""

import re
from dataclasses import replace
from datetime import date
from unittest.mock import patch

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from apps.intake.reading import read_tariff
from apps.integrity.rules import check
from apps.looseleaf import memo
from apps.looseleaf.edition import Draft
from apps.looseleaf.export import edition_json
from benchmarks import generated
from tests.builders import make_edition, make_sheet

TARIFF = generated.edition(12)
LINES = (
    "SECTION 2 - RATES",
    "1.2 Reserved for Future Use",
    "1.2.3 Rates",
    "1.9 Spring Promotion\n\nThis promotion ends on March 1, 2019.",
    "D. See paragraph (C) above, Section 1.9, Section 1.3.2.D and Page 7.",
    "1. Calls within the State of Ohio are billed as in (a) below. [[X]]",
    "See Section 1.4 of Tariff No. 1.",
    "Material formerly on this page now appears on Page 6.",
    "Miles\tRate\n0 - 10\t$0.10\n15 - 20\t$0.20",
)
KINDS = ("add", "drop", "renumber", "behead", "remove", "swap", "copy", "rename")
edits = st.tuples(st.sampled_from(KINDS), st.integers(0, 11), st.integers(0, 20), st.sampled_from(LINES))


def edited(edition, kind, place, at, words):
    sheets = list(edition.sheets)
    sheet, other = sheets[place := place % len(sheets)], sheets[at % len(sheets)]
    lines = sheet.text.split("\n\n")
    texts = {
        "add": "\n\n".join([*lines[:at], words, *lines[at:]]),
        "drop": "\n\n".join(lines[: at % len(lines)] + lines[at % len(lines) + 1 :]),
        "renumber": re.sub(r"(?m)^1\.\d+", f"1.{at}", sheet.text),
        "behead": "\n\n".join(lines[at % len(lines) :]),  # it then carries on from the sheet before
        "copy": other.text,
    }
    if kind == "rename":
        return replace(edition, designation=f"Tariff No. {at % 2 + 1}", commission=("RI", "OH")[place % 2])
    if kind == "remove":
        del sheets[place]
    elif kind == "swap":
        sheets[place], sheets[at % len(sheets)] = replace(sheet, text=other.text), replace(other, text=sheet.text)
    else:
        sheets[place] = replace(sheet, text=texts[kind], drafted=True, previous=sheet)
    return replace(edition, sheets=tuple(sheets))


def loaded(edition):
    """New objects, as each check gets from the record."""
    return replace(edition, sheets=tuple(map(replace, edition.sheets)))


def outcome(before, after):
    edition = replace(loaded(after), draft=Draft(loaded(before), date(2021, 1, 4), date(2021, 3, 1)))
    report = check(edition)
    assert not report.crashed
    return report.findings, edition.outline.paragraphs, edition.references, edition_json(edition)


def assert_as_if_anew(before, after):
    again = outcome(before, after)
    with patch.object(memo, "_memo_of", lambda text: {}):
        assert again == outcome(before, after)


@pytest.mark.full
@settings(derandomize=True, database=None, deadline=None, max_examples=40)
@given(st.lists(edits, min_size=1, max_size=6))
@example([("behead", 6, 5, ""), ("renumber", 5, 9, ""), ("remove", 5, 0, "")])
@example([("add", 6, 4, LINES[6]), ("add", 7, 6, LINES[5]), ("rename", 1, 1, "")])
def test_the_findings_are_those_of_a_check_that_remembers_nothing(changes):
    edition = TARIFF
    outcome(edition, edition)
    for change in changes:
        before, edition = edition, edited(edition, *change)
        assert_as_if_anew(before, edition)


def test_a_running_heading_becomes_a_duplicate_when_the_sheet_before_is_retitled():
    following = make_sheet("2", "2.1 Deposits\n\nInterest is paid yearly.")
    for title, duplicates in (("Deposits", []), ("Liability", ["2.1"]), ("Deposits", [])):
        findings = check(make_edition(make_sheet("1", f"2.1 {title}\n\nThe rules follow."), following)).findings
        assert [found.subject for found in findings if found.rule == "numbering-duplicate"] == duplicates


def test_only_the_edited_sheet_is_read_again():
    check(loaded(TARIFF))
    sheets = list(loaded(TARIFF).sheets)
    sheets[7] = replace(sheets[7], text=sheets[7].text + "\n\nThese words are in no other test.")
    check(replace(TARIFF, sheets=tuple(sheets)))
    assert [sheet for sheet in sheets if "body" in vars(sheet)] == [sheets[7]]


def test_a_generated_tariff_is_sound_and_is_read_back_as_written():
    written = generated.edition(90, seed=3)
    read = read_tariff(generated.as_text(written), commission="RI").edition
    assert [sheet.text for sheet in read.sheets] == [sheet.text for sheet in written.sheets]
    assert (len(read.sheets), read.check_sheet, check(read).findings) == (90, written.check_sheet, ())
