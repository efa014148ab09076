"""Whatever it is given, the reader returns or refuses, and loses no word or rate."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.intake.reading import Unreadable, read_tariff
from tests.intake.reading.expectations import read
from tests.intake.reading.specimen import Style, pages
from tests.intake.reading.writers import as_markdown, as_text

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=120)

STYLES = [Style(), Style(dates_at_top=True), Style(label_at_foot=True), Style(numbering="by section")]
WRITERS = [as_text, partial(as_text, form_feeds=False), as_markdown, partial(as_markdown, pipes=True)]
DEBRIS = [
    *["\f", "\t", "\n", "|", "**", "$$", "\\frac{", "<sup>", "[[T]]", "(T)", "(A)", "•", "- ", "# ", "²", "....", "0"],
    *["Original Page 3", "Page 0", "Title Page", "Cancels", "9999th Revised Sheet 1-1", "Issued:", "Issued by:"],
    *["CHECK SHEET", "TABLE OF CONTENTS", "SECTION 2", "2.1", "CANCELLED", "13/45/2020", "3\tOriginal", "$1.00"],
]
debris = st.lists(st.sampled_from(DEBRIS) | st.text(max_size=6), max_size=4).map(" ".join)


@st.composite
def damaged(draw, junk):
    """A tariff that has lost headers, and has had lines dropped, moved and put in."""
    printed = [draw(st.sampled_from([page, replace(page, header=())])) for page in pages(draw(st.sampled_from(STYLES)))]
    lines = draw(st.sampled_from(WRITERS))(printed).split("\n")
    place = st.integers(0, len(lines))
    for source, length, target, added in draw(st.lists(st.tuples(place, st.integers(0, 12), place, junk), max_size=8)):
        moved, lines[source : source + length] = lines[source : source + length], [added]
        lines[target:target] = moved[::2]
    return "\n".join(lines)


def words_and_rates(text):
    return Counter(re.findall(r"[A-Za-z]{3,}|\d+\.\d+", text))


def kept(edition):
    return words_and_rates(" ".join(part for s in edition.sheets for part in (s.text, *s.furniture, *s.stamps)))


@pytest.mark.full
@seeded
@given(damaged(debris) | st.lists(debris).map("\n".join) | st.text())
def test_any_text_is_read_or_refused(text):
    with suppress(Unreadable):
        assert read(text).sheets


@seeded
@given(st.binary())
def test_any_bytes_are_read_or_refused(data):
    with suppress(Unreadable):
        assert read_tariff(data).edition.sheets


@seeded
@given(damaged(st.sampled_from(["", "\f", "(T)", "Original Page 3", "CANCELLED", "Issued by:", "Night\t$7.77"])))
def test_no_word_or_rate_is_lost_or_doubled(text):
    assert kept(read(text)) == words_and_rates(text)
