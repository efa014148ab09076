from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.looseleaf.numbering.sheet_numbers import SheetNumber

parse = SheetNumber.parse
seeded = settings(derandomize=True, database=None, deadline=None)
numbers = st.one_of(
    st.sampled_from(["Title", "Title 1", "Title 2", "i", "iv", "ix"]),
    st.builds(
        lambda section, parts, letter: section + ".".join(map(str, parts[:4])) + letter,
        st.sampled_from(["", "", "1-", "2-", "10-", "D", "C-", "AB 1.", "44.18-", "A2-"]),
        st.lists(st.sampled_from([0, 1, 2, 9, "01", "010", 10, 14, 100, 9999]), min_size=1, max_size=5),
        st.sampled_from(["", "", "A", "AA", "B", "Z", "-T"]),
    ),
).map(parse)


def test_binding_order():
    order = ["Title", "Title 2", "ii", "1", "12", "12A", "14", "14.0.1", "14.1", "14.9", "14.10", "15", "1-1", "2-13.1"]
    assert all(parse(first) < parse(second) for first, second in pairwise(order))


@pytest.mark.parametrize(
    ("printed", "expected"), [("TITLE PAGE", "Title"), ("Title Sheet 2", "Title 2"), (" 12a ", "12A"), ("IV", "iv")]
)
def test_spellings(printed, expected):
    assert str(parse(printed)) == expected


@pytest.mark.parametrize(
    "printed",
    ["", "14.", ".5", "1,000", "$14", "12ABC", "1--3", "Page 14", "Sheet14", "no 4", "2nd", "iiii", "١٤", "123456"],
)
def test_look_alikes(printed):
    with pytest.raises(ValueError, match="is not a sheet number"):
        parse(printed)


@pytest.mark.parametrize(
    ("after", "before", "lettered", "expected"),
    [
        ("14", "15", False, "14.1"),
        ("14.9", "15", False, "14.10"),
        ("55", "55.1", False, "55.0.1"),
        ("14.1", "14.2", False, "14.1.1"),
        ("12", "13", True, "12A"),
        ("12A", "13", True, "12B"),
        ("2-13", "3-1", False, "2-13.1"),
        ("Title", "1", False, "Title 2"),
        ("6.010", "6.020", False, "6.011"),
        ("C-69.00", "C-70.00", False, "C-69.01"),
        ("D20", "D21", False, "D20.1"),
        ("4-T", "5-T", True, "4.1-T"),
        ("27Z", "28", True, "27ZZ"),
        ("27G", "27H", True, "27GG"),
    ],
)
def test_inserts(after, before, lettered, expected):
    assert str(parse(after).insert_before(parse(before), lettered=lettered)) == expected


def test_no_number_left():
    with pytest.raises(ValueError, match="No sheet number is left between 12 and 12A"):
        parse("12").insert_before(parse("12A"))


@pytest.mark.parametrize(
    ("last", "expected"),
    [("Title", "1"), ("14.2", "15"), ("12A", "13"), ("2-9", "2-10"), ("C-69.01", "C-70.00"), ("4-T", "5-T")],
)
def test_next_whole(last, expected):
    assert str(parse(last).next_whole()) == expected


@seeded
@given(numbers)
def test_a_number_survives_printing(number):
    assert parse(str(number)) == number


@seeded
@given(st.lists(numbers, min_size=2, unique=True))
def test_sort_keys_sort_as_the_numbers_do(some):
    keys = [number.sort_key for number in sorted(some)]
    assert all(first < second for first, second in pairwise(keys))
    assert all(key.isdigit() for key in keys)


@seeded
@given(st.lists(st.integers(0, 50), max_size=4), st.booleans())
def test_inserts_keep_the_binder_in_order(places, lettered):
    viewed = [parse("14"), parse("15")]
    for place in places:
        index = len(viewed) - 2 if lettered else place % (len(viewed) - 1)
        viewed.insert(index + 1, viewed[index].insert_before(viewed[index + 1], lettered=lettered))
    assert viewed == sorted({parse(str(number)) for number in viewed})


@pytest.mark.parametrize("printed", ["6.010", "C-69.00", "D20", "27AA", "4-T", "103-1D", "ABC 1", "4.18-2", "B-1-3"])
def test_a_number_is_kept_as_printed(printed):
    assert str(parse(printed)) == printed


def test_leading_zeros_make_another_number():
    assert len({parse(text).sort_key for text in ("6.1", "6.01", "6.001", "6.10", "6.010")}) == 5


def test_the_sort_keys_of_release_0_1_are_unchanged():
    assert parse("2-13.1A").sort_key == "3002000014000002" + "0" * 18 + "65"
    assert parse("Title").sort_key == "0" * 36


@pytest.mark.parametrize(("part", "printed"), [("5", "12"), ("A2", "1.1"), ("2-1", "4-T"), ("6.3", "D2")])
def test_a_number_within_a_part(part, printed):
    assert parse(printed).within(part).apart() == (part, printed)
