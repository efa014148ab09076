import pytest

from apps.looseleaf.changes import MergeConflict, merge
from tests.support.marking import DEPOSITS, NOTICE, OUTAGES, TAXES, text


def rows(short):
    """A table of plan A at $1 and plan B at $2, from "a1 b2"."""
    return "\n".join(f"{row[0].upper() * 4}\t${row[1:]}" for row in short.split())


@pytest.mark.parametrize(
    ("ours", "theirs", "merged"),
    [
        ("a5 b2 c3", "a1 b6 c3", "a5 b6 c3"),
        ("a5 b2 c3", "a5 b2 c3", "a5 b2 c3"),
        ("a5 b2 c3", "a5 b6 c3", "a5 b6 c3"),
        ("a1 c3", "a1 c3", "a1 c3"),
        ("a1 c3", "a1 b2 c7", "a1 c7"),
        ("a1 x9 b2 c3", "a1 b6 c3", "a1 x9 b6 c3"),
        ("a1 b2 c3 x9", "a1 b2 c3 x9", "a1 b2 c3 x9"),
        ("x9 a1 b2 c3", "a1 b2 c3 y8", "x9 a1 b2 c3 y8"),
        ("a1 b2 c3 x9 y8", "a1 b2 c3 x9", "a1 b2 c3 x9 y8"),
        ("a1 x9 c3", "a1 b2 c7", "a1 x9 c7"),
        ("b2 c3 a1", "a1 b6 c3", "b6 c3 a1"),
    ],
)
def test_edits_that_are_apart_merge_either_way_round(ours, theirs, merged):
    for one, other in [(ours, theirs), (theirs, ours)]:
        result = merge(rows("a1 b2 c3"), rows(one), rows(other))
        assert (result.text, result.conflicts) == (rows(merged), ())


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("a5 b2 c3", "a6 b2 c3"),
        ("a1 c3", "a1 b6 c3"),
        ("a1 b2 c3 x9", "a1 b2 c3 x8"),
        ("a1 b2 c3 x9", "x8 a1 b2 c3"),
        ("a1 b2 c3 x9", "x9 a1 b2 c3"),
        ("b2 c3 a1", "a5 b2 c3"),
        ("b2 c3 a1", "b2 c3"),
    ],
)
def test_edits_that_clash_are_shown_and_ours_stand(ours, theirs):
    for one, other in [(ours, theirs), (theirs, ours)]:
        result = merge(rows("a1 b2 c3"), rows(one), rows(other))
        assert result.conflicts
        assert result.text == rows(one)


def test_a_conflict_shows_all_three_and_the_rest_is_merged():
    result = merge(rows("a1 b2"), rows("a5 b2"), rows("a6 b7"))
    assert (result.text, result.conflicts) == (rows("a5 b7"), (MergeConflict(rows("a1"), rows("a5"), rows("a6")),))


def test_a_row_added_amid_rows_that_the_other_deleted_is_a_conflict():
    base, added = rows("a1 b2 c3"), rows("a1 b2 x9 c3")
    assert merge(base, added, rows("a1")).conflicts == (MergeConflict(rows("b2 c3"), rows("x9"), ""),)
    assert merge(base, rows("a1"), added).conflicts == (MergeConflict(rows("b2 c3"), "", rows("x9")),)


def test_our_marks_are_kept_and_theirs_dropped():
    ours = text(f"{DEPOSITS} [[C]]", "[[D]]", TAXES)
    theirs = text(DEPOSITS, NOTICE, TAXES, f"{OUTAGES} [[M]]", "Material on this page was moved from Page 3.")
    result = merge(text(f"{DEPOSITS} [[N]]", NOTICE, TAXES), ours, theirs)
    assert (result.text, result.conflicts) == (text(ours, OUTAGES), ())
