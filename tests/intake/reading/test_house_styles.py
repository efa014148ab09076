from dataclasses import replace
from functools import partial

import pytest

from tests.intake.reading import specimen
from tests.intake.reading.expectations import assert_read_exactly, assert_same_sheets, findings, read, sheet_of
from tests.intake.reading.specimen import Style, in_words, pages
from tests.intake.reading.writers import as_markdown, as_text

STYLES = {
    "figures": Style(),
    "words": Style(word="Sheet", revision=in_words, number_word="No. ", cancels="Canceling {label}"),
    "release": Style(word="PAGE", revision=str, label="{name} RELEASE: {revision}", cancels=""),
    "revision last": Style(label="{name}, {revision}"),
    "dates at top": Style(dates_at_top=True),
    "label at foot": Style(label_at_foot=True),
    "dates at top, label at foot": Style(dates_at_top=True, label_at_foot=True),
    "label by carrier": Style(label_by_carrier=True),
    "by section": Style(numbering="by section"),
    "lettered": Style(numbering="lettered"),
    "two check sheets": Style(check_sheets=2, check_pairs=2),
}
WRITERS = {
    "form feeds": as_text,
    "no form feeds": partial(as_text, form_feeds=False),
    "unwrapped": partial(as_text, form_feeds=False, wrapped=False),
    "markdown": as_markdown,
    "pipe tables": partial(as_markdown, pipes=True),
}
every_style = pytest.mark.parametrize("style", STYLES.values(), ids=STYLES)
every_writer = pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)


@every_style
@every_writer
def test_a_whole_tariff_is_read_exactly(style, write):
    edition = read(write(pages(style)))
    assert_read_exactly(edition, pages(style))
    assert [sheet.cancels for sheet in edition.sheets] == [
        page.revision - 1 if page.revision and style.cancels else None for page in pages(style)
    ]


@every_writer
@pytest.mark.parametrize("name", ["figures", "words", "by section", "lettered", "two check sheets"])
@pytest.mark.parametrize("kept", [(), (2, 5, 8), (0, 1, 3, 4, 7, 9)], ids=["none", "few", "most"])
def test_lost_headers_are_inferred_and_marked_so(name, kept, write):
    printed = [page if index in kept else replace(page, header=()) for index, page in enumerate(pages(STYLES[name]))]
    edition = read(write(printed))
    assert_same_sheets(edition, printed)
    assert [sheet.inferred for sheet in edition.sheets] == [not page.header for page in printed]
    assert [(sheet.issued, sheet.effective) for sheet in edition.sheets] == [page.dates for page in printed]
    assert findings(edition) == []


@every_writer
def test_without_headers_or_footers_no_date_is_invented(write):
    printed = [replace(page, header=(), footer=()) for page in pages()]
    edition = read(write(printed))
    assert_same_sheets(edition, printed)
    assert {(sheet.issued, sheet.effective) for sheet in edition.sheets} == {(None, None)}


@every_writer
@pytest.mark.parametrize("headers", [True, False])
def test_an_absent_page_shifts_no_other(write, headers):
    printed = [page if headers else replace(page, header=()) for page in pages() if page.number != "6.1"]
    edition = read(write(printed))
    assert_same_sheets(edition, printed)
    assert findings(edition) == [("check-sheet-absent", "6.1")]


@every_writer
@pytest.mark.parametrize("headers", [True, False])
@pytest.mark.parametrize("position", [5, 6], ids=["before", "after"])
def test_a_cancelled_page_left_in_is_kept_and_flagged(write, headers, position):
    printed = pages()
    printed.insert(position, specimen.page(Style(), "5", 0, specimen.RULES.replace(" [[T]]", "")))
    edition = read(write([page if headers else replace(page, header=()) for page in printed]))
    assert [(str(sheet.number), sheet.revision) for sheet in edition.sheets if sheet.left_in] == [("5", 0)]
    assert (sheet_of(edition, "5").revision, sheet_of(edition, "5").symbols) == (1, ("T",))
    assert ("sheet-duplicate", "5") in findings(edition)
