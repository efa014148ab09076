from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.looseleaf.effect.revisions import RevisionDates, sheet_in_effect

ABSENT, UNKNOWN = "absent", "not on record"


def held(revision, year, *, key=None, **details):
    details.setdefault("cancels", revision - 1 if revision else None)
    effective = year and date(year, 1, 1)
    return RevisionDates(key or revision or 0, revision, date(2020, 1, 1), effective=effective, **details)


def stands(revisions, on):
    standing = sheet_in_effect(revisions, on if isinstance(on, date) else date(on, 1, 1))
    if standing and standing.last_known:
        return f"last known: {standing.current.revision}"
    return ABSENT if standing is None else standing.current.revision if standing.current else UNKNOWN


@pytest.mark.parametrize(
    ("revisions", "on", "expected"),
    [
        ([held(0, 2005)], date(2004, 12, 31), ABSENT),
        ([held(0, 2005)], 2005, 0),
        ([held(3, 2005)], date(2004, 12, 31), UNKNOWN),
        ([held(3, 2005)], 2005, 3),
        ([held(3, 2030)], 2021, UNKNOWN),
        ([held(None, 2005)], 2004, UNKNOWN),
        ([held(None, 2005)], 2005, None),
        ([held(0, None)], date(2019, 12, 31), UNKNOWN),
        ([held(0, None)], 2020, 0),
        ([held(0, 2005), held(1, 2010)], 2009, 0),
        ([held(0, 2005), held(1, 2010)], 2010, 1),
        ([held(0, 2005), held(1, None)], 2004, ABSENT),
        ([held(0, 2005), held(1, None)], 2010, "last known: 0"),
        ([held(0, 2005), held(2, 2010)], 2007, "last known: 0"),
        ([held(0, 2005), held(2, 2010, cancels=None)], 2007, "last known: 0"),
        ([held(0, 2005), held(1, 2010, cancels=None)], 2007, 0),
        ([held(0, 2005), held(2, 2010, cancels=0)], 2007, 0),  # the 1st was rejected
        ([held(0, 2005), held(1, 2012), held(2, 2010)], 2013, 2),  # the highest, not the latest
        ([held(0, 2005, left_in=True), held(1, 2010)], 2007, 0),
        ([held(0, 2005, left_in=True, cancelled_on=date(2020, 1, 1)), held(1, 2010)], 2007, 0),
        ([held(0, 2005, left_in=True), held(2, 2010)], 2007, "last known: 0"),
        ([held(1, 2005), held(4, 2010)], 2005, 1),
        ([held(1, 2005), held(4, 2010)], date(2005, 1, 2), "last known: 1"),
        ([held(1, 2005, left_in=True, cancelled_on=date(2009, 1, 1))], 2004, UNKNOWN),
        ([held(1, 2005, left_in=True, cancelled_on=date(2009, 1, 1))], 2005, 1),
        ([held(1, 2005, left_in=True, cancelled_on=date(2009, 1, 1))], 2008, "last known: 1"),
        ([held(1, 2005, left_in=True, cancelled_on=date(2009, 1, 1))], 2009, ABSENT),
        ([held(2, 2005, left_in=True), held(1, 2004)], 2007, 1),
    ],
)
def test_what_stands(revisions, on, expected):
    assert stands(revisions, on) == expected


def test_a_page_left_in_stays_beside_its_successor_until_marked_cancelled():
    old, new = held(0, 2005, left_in=True, cancelled_on=date(2022, 1, 1)), held(1, 2010)
    assert sheet_in_effect([old, new], date(2021, 12, 31)).left_in == (old,)
    assert sheet_in_effect([old, new], date(2022, 1, 1)).left_in == ()
    assert sheet_in_effect([old, new], date(2007, 1, 1)).left_in == ()  # it stood itself then


def test_a_second_copy_of_one_revision_never_displaces_the_first():
    first, second = held(1, 2005, key=2), held(1, 2005, key=1, left_in=True)
    standing = sheet_in_effect([second, first], date(2021, 1, 1))
    assert (standing.current, standing.left_in) == (first, (second,))


@pytest.mark.parametrize(
    ("earlier", "is_previous"), [(held(1, 2005), True), (held(0, 2005), False), (held(1, 2005, left_in=True), False)]
)
def test_previous_is_only_the_revision_that_was_replaced(earlier, is_previous):
    assert sheet_in_effect([earlier, held(2, 2010)], date(2021, 1, 1)).previous == (earlier if is_previous else None)


@settings(derandomize=True, max_examples=500)
@given(
    st.data(),
    st.lists(st.integers(2000, 2019), min_size=1, max_size=6, unique=True).map(sorted),
    st.integers(1999, 2021),
)
def test_a_partial_record_gives_the_truth_or_says_that_it_does_not_know(data, years, on):
    truth = max((revision for revision, year in enumerate(years) if year <= on), default=ABSENT)
    last = len(years) - 1
    kept = data.draw(st.sets(st.integers(0, last))) | {last}
    undated = data.draw(st.sets(st.integers(0, last)))
    revisions = [held(revision, None if revision in undated else years[revision]) for revision in kept]
    whole = len(kept) == len(years) and not undated
    older = {f"last known: {revision}" for revision in kept if years[revision] <= on}
    assert stands(revisions, on) in ({truth} if whole or on >= 2020 else {truth, UNKNOWN, *older})
