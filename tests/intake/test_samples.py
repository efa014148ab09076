"""The samples read as they were written, and show the planted defects and no others."""

from importlib.resources import files

import pytest

from apps.intake.reading import read_tariff
from apps.integrity.rules import check

SAMPLES = files("apps.intake") / "samples"

# Each sheet as number:revision.
SHEETS = {
    "ri": "Title:0 1:3 2:1 3:0 4:0 5:0 6:0 7:1 7.1:0 8:0 9:1 10:2",
    "id": "Title:0 1:2 2:0 3:0 4:0 5:0 6:1 7:0 8:1 9:2",
    "mo": "Title:0 1:1 2:0 3:0 4:0 5:0 6:1 7:0 8:1 9:2",
    "fl": "Title:0 1:3 2:1 3:0 4:0 5:0 6:1 6A:0 7:0 8:0 9:2 10:1",
}
PLANTED = {
    "ri": [],
    "id": [("check-sheet-revision", "8"), ("foreign-jurisdiction", "MT"), ("reference-missing", "2.9")],
    "mo": [("check-sheet-none", ""), ("date-order", "8"), ("rate-tier", "3.3"), ("reference-reserved", "2.4")],
    "fl": [("check-sheet-unlisted", "6A"), ("contents-sheet", "4.3"), ("symbol-undefined", "C")],
}
LEGENDS = {"ri": "CDIMNRT", "id": "DIMNRT", "mo": "CDIMNRTZ", "fl": "DIMNRT"}
# What each tariff's own header calls its last sheet.
LAST_LABELS = {
    "ri": "2nd Revised Page 10",
    "id": "Second Revised Sheet No. 9",
    "mo": "Second Revised Sheet 9",
    "fl": "1st Revised Page No. 10",
}


@pytest.fixture(params=SHEETS)
def state(request):
    return request.param


@pytest.fixture
def edition(state):
    return read_tariff((SAMPLES / f"{state}.txt").read_bytes()).edition


def test_findings_are_exactly_those_planted(state, edition):
    assert sorted((finding.rule, finding.subject) for finding in check(edition).findings) == PLANTED[state]


def test_sheets_are_read_from_their_headers(state, edition):
    assert [f"{sheet.number}:{sheet.revision}" for sheet in edition.sheets] == SHEETS[state].split()
    for sheet in edition.sheets:
        assert sheet.number_source == "printed"
        assert sheet.cancels == (sheet.revision - 1 if sheet.revision else None)
        assert sheet.issued is not None
        assert sheet.effective is not None


def test_commission_legend_and_house_style(state, edition):
    assert edition.commission == state.upper()
    assert "".join(sorted(edition.legend)) == LEGENDS[state]
    assert edition.label(edition.sheets[-1]) == LAST_LABELS[state]


def test_each_states_a_returned_check_charge(edition):
    lines = [line.plain.casefold() for sheet in edition.sheets for line in sheet.body.lines]
    assert len([line for line in lines if "returned check charge" in line and "$20.00" in line]) == 1


def test_a_reference_that_wraps_after_a_short_sentence_is_rejoined():
    sheets = read_tariff((SAMPLES / "id.txt").read_bytes()).edition.sheets
    assert any("charge listed in Section 3.4." in sheet.text for sheet in sheets)
