import re

import pytest

from apps.looseleaf.house_style import HouseStyle, RevisionStyle
from apps.looseleaf.numbering.numerals import (
    ORDINAL_WORDS,
    from_ordinal_words,
    from_roman,
    ordinal,
    ordinal_words,
    to_roman,
)
from apps.looseleaf.numbering.sheet_numbers import SheetNumber

IN_WORDS = HouseStyle("Sheet", "No.", RevisionStyle.WORDS, "Replacing")


@pytest.mark.parametrize(
    ("value", "figures", "words"),
    [
        (1, "1st", "First"),
        (12, "12th", "Twelfth"),
        (22, "22nd", "Twenty-Second"),
        (40, "40th", "Fortieth"),
        (100, "100th", "One Hundredth"),
        (111, "111th", "One Hundred Eleventh"),
        (303, "303rd", "Three Hundred Third"),
        (1001, "1001st", "1001st"),
    ],
)
def test_ordinals(value, figures, words):
    assert (ordinal(value), ordinal_words(value)) == (figures, words)


def test_every_ordinal_in_words_is_read_back():
    for value in range(1, 1000):
        assert re.fullmatch(ORDINAL_WORDS, ordinal_words(value), re.IGNORECASE | re.VERBOSE)
        assert from_ordinal_words(ordinal_words(value)) == value


@pytest.mark.parametrize(
    ("words", "value"), [("TWENTY FIRST", 21), ("Twentyfirst", 21), ("One Hundred and Fourth", 104)]
)
def test_other_spellings(words, value):
    assert from_ordinal_words(words) == value


def test_roman_numerals():
    assert [to_roman(value) for value in (4, 9, 14, 39)] == ["IV", "IX", "XIV", "XXXIX"]
    assert [from_roman(text) for text in ("xiv", "IIII", "VX", "C", "")] == [14, None, None, None, None]


@pytest.mark.parametrize(
    ("style", "number", "revision", "label"),
    [
        (HouseStyle(), "14.1", 0, "Original Page 14.1"),
        (HouseStyle(), "1", 304, "304th Revised Page 1"),
        (HouseStyle(), "1", None, "Page 1"),
        (HouseStyle(), "Title 2", 0, "Original Title Page 2"),
        (IN_WORDS, "30", 21, "Twenty-First Revised Sheet No. 30"),
        (IN_WORDS, "Title", 1, "First Revised Title Sheet"),
        (HouseStyle(revision_style=RevisionStyle.RELEASE), "1", 0, "Page 1 Release 0"),
    ],
)
def test_labels(style, number, revision, label):
    assert style.label(SheetNumber.parse(number), revision) == label


@pytest.mark.parametrize(("cancels", "line"), [(0, "Replacing Original Sheet No. 3"), (None, "")])
def test_cancels_line(cancels, line):
    assert IN_WORDS.cancels_line(SheetNumber.parse("3"), cancels) == line
