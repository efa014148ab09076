import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from apps.integrity.rules import check
from apps.looseleaf.changes import mark_filing
from apps.looseleaf.front_matter.legend import STANDARD_LEGEND
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from tests.builders import make_edition, make_sheet

OLD = "2.1 A returned check costs $20.00.\n2.2 Bills are sent by post.\n2.3 Calls are timed from answer."


def found(new, old=OLD, **details):
    sheet = make_sheet("2", new, revision=1, previous=make_sheet("2", old), **details)
    report = check(make_edition(sheet, legend=STANDARD_LEGEND), only=("symbol-",))
    assert not report.crashed
    return [(finding.rule, finding.severity) for finding in report.findings]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("$20.00.", "$25.00. [[I]]", []),
        ("$20.00.", "$25.00.", [("symbol-missing", "error")]),
        ("$20.00.", "$25.00. [[R]]", [("symbol-wrong", "error")]),
        ("$20.00.", "$25.00. [[T]]", [("symbol-wrong", "error")]),
        ("$20.00.", "$20.00. [[I]]", [("symbol-stale", "error")]),
        ("by post.", "by mail. [[C]]", []),
        ("by post.", "by mail.", [("symbol-missing", "warning")]),
        ("by post.", "by mail. [[I]]", [("symbol-wrong", "warning")]),
        ("2.2 Bills are sent by post.", "[[D]]", []),
        ("2.2 Bills are sent by post.\n", "", [("symbol-missing", "error")]),
        ("answer.", "answer.\n2.4 Deposits earn interest. [[N]]", []),
        ("answer.", "answer.\n2.4 Deposits earn interest.", [("symbol-missing", "error")]),
    ],
)
def test_symbols_against_the_revision_cancelled(old, new, expected):
    assert found(OLD.replace(old, new)) == expected


def test_a_sheet_read_from_a_file_gets_the_benefit_of_the_doubt():
    assert found(OLD.replace("$20", "$25"), furniture=("Page 2",)) == [("symbol-missing", "warning")]


LINES = [
    *OLD.split("\n"),
    "2.1 A returned check costs $25.00.",
    "2.2 Bills are sent by electronic mail.",
    "Line\t$10.00\t$4.00",
    "Line\t$12.00\t$3.00",
    "Trunk\t$30.00\t$9.00",
    "A discount of 5% applies to long terms.",
    "A discount of 9% applies to long terms.",
    "",
]
TEXTS = st.lists(st.sampled_from(LINES), unique=True, min_size=2).map(lambda lines: "\n".join(lines).strip())


@seed(3)
@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(TEXTS, TEXTS, TEXTS, TEXTS)
def test_what_is_proposed_passes(old, new, other_old, other_new):
    filing = {SheetNumber.parse("2"): (old, new), SheetNumber.parse("3"): (other_old, other_new)}
    marked = mark_filing(filing, STANDARD_LEGEND, HouseStyle())
    sheets = [
        make_sheet(str(number), marks.text, revision=1, issuance=1, previous=make_sheet(str(number), filing[number][0]))
        for number, marks in marked.items()
    ]
    report = check(make_edition(*sheets, legend=STANDARD_LEGEND), only=("symbol-",))
    asked = sum(bool(change.question) for marks in marked.values() for change in marks.changes)
    assert not report.crashed
    assert [finding.rule for finding in report.findings] == ["symbol-missing"] * asked
