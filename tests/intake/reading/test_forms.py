"""Each form of header, check sheet, date, margin and stamp, read as part of a whole tariff."""

from dataclasses import replace
from datetime import date
from functools import partial

import pytest

from apps.intake.reading import read_tariff
from apps.looseleaf.numbering.numerals import ordinal, ordinal_words
from tests.intake.reading import specimen
from tests.intake.reading.expectations import assert_read_exactly, assert_same_sheets, lines_of, read, sheet_of
from tests.intake.reading.specimen import AMENDED, CARRIER, DESIGNATION, Style, pages
from tests.intake.reading.writers import as_markdown, as_text


@pytest.fixture(params=[as_text, partial(as_text, form_feeds=False), as_markdown], ids=["fed", "unfed", "markdown"])
def write(request):
    return request.param


def changed(number, **changes):
    return [replace(page, **changes) if page.number == number else page for page in pages()]


@pytest.mark.parametrize(
    ("header", "number", "revision", "cancels"),
    [
        ("304th Revised Page 8 Cancels 303rd Revised Page 8", "8", 304, 303),
        ("66th REVISED PAGE NO.8", "8", 66, None),
        ("4 th Revised Page 8", "8", 4, None),
        ("Twenty-First Revised Sheet No. 30", "30", 21, None),
        ("One Hundred Fourth Revised Leaf 30", "30", 104, None),
        ("6th Revised Sheet Number 8", "8", 6, None),
        ("Second Revision Page 8", "8", 2, None),
        ("PAGE 8 RELEASE: 0", "8", 0, None),
        ("1st Revised Title Sheet", "Title", 1, None),
        ("Original Title Page 2", "Title 2", 0, None),
        ("Original Page 2-13.1", "2-13.1", 0, None),
        ("Original Page 8.10", "8.10", 0, None),
        ("Sheet No. 8\n3rd Revised", "8", 3, None),
        ("3rd Revised\nSheet No. 8", "8", 3, None),
        ("(Original) Sheet No. 8", "8", 0, None),
        ("2nd Rev. Page 8\nCancels 1st Rev. Page 8", "8", 2, 1),
        ("1st Revised Page 8\nCanceling Original Page 8", "8", 1, 0),
        ("1st Revised Page 8\nCancelling\nOriginal Page 8", "8", 1, 0),
        ("1st Revised Page 8 Cancels\nOriginal Page 8", "8", 1, 0),
        ("2nd Revised Page 8\nReplacing 1st Revised Page 8", "8", 2, 1),
        ("2nd Revised Page 8\nIn Lieu of 1st Revised Page 8", "8", 2, 1),
        ("2nd Revised Page 8\n(Cancels 1st Revised Page 8)", "8", 2, 1),
        ("2nd Revised Page 8\nCancels and Supersedes 1st Revised Page 8", "8", 2, 1),
        ("2nd Revised Sheet No. 8\nCancelling P.S.C. Mo. No. 1 1st Revised Sheet No. 8", "8", 2, 1),
        ("6th Revised Sheet 8\nCanceling 5th & 4th Revised Sheet 8", "8", 6, 5),
        ("6th Revised Sheet 8\nReplacing all Previous Sheets", "8", 6, None),
        ("First revised sheet 8 canceling original sheet 8", "8", 1, 0),
    ],
)
def test_headers(write, header, number, revision, cancels):
    rows = ((CARRIER, DESIGNATION), *(("", line) for line in header.split("\n")))
    edition = read(write(changed("8", header=rows)))
    sheet = sheet_of(edition, number)
    assert (sheet.revision, sheet.cancels, sheet.inferred) == (revision, cancels, False)
    assert lines_of(sheet.text) == lines_of(specimen.OPERATOR)
    assert len(edition.sheets) == len(pages())


def or_original(spell):
    return lambda revision: spell(revision) if revision else "Original"


CHECK_SHEETS = {
    "two pairs": Style(check_pairs=2),
    "three pairs": Style(check_pairs=3),
    "one word": Style(check_heading="CHECKSHEET"),
    "sheet version": Style(check_columns=("Sheet", "Sheet Version")),
    "release": Style(check_columns=("Page", "Release"), check_revision=str, check_pairs=2),
    "words": Style(check_revision=or_original(ordinal_words), check_pairs=2),
    "rev.": Style(check_revision=or_original(lambda n: f"{ordinal(n)} Rev."), check_pairs=3),
    "spaced": Style(
        check_revision=or_original(lambda n: f"{n} {ordinal(n)[-2:]} Revised"),
        check_entry="{number}\t{revision} {star}",
    ),
    "revision n": Style(check_revision=or_original("Revision {}".format), check_pairs=2),
    "bare": Style(check_revision=or_original(str), check_pairs=3),
    "star first": Style(check_entry="{star}{number}\t{revision}", check_pairs=2),
    "star on number": Style(check_entry="{number}{star}\t{revision}", check_pairs=2),
    "dated": Style(check_columns=("Page", "Revision", "Date"), check_entry="{number}\t{revision}{star}\t{day}"),
    "dated in figures": Style(
        check_columns=("Page", "Revision", "Effective Date"),
        check_entry="{number}\t{revision}{star}\t{day}",
        day="{:%m/%d/%y}",
        check_pairs=2,
    ),
}


@pytest.mark.parametrize("style", CHECK_SHEETS.values(), ids=CHECK_SHEETS)
def test_check_sheets(write, style):
    entries = sheet_of(read(write(pages(style))), "1").entries
    assert [(str(entry.sheet), entry.revision, entry.in_filing) for entry in entries] == [
        (page.number, page.revision, page.dates == AMENDED) for page in pages(style)
    ]


@pytest.mark.parametrize("at_top", [False, True])
@pytest.mark.parametrize(
    ("issued", "effective", "day"),
    [
        ("Issued Date:", "Effective Date:", "{0:%B} {0.day}, {0.year}"),
        ("ISSUE DATE:", "EFFECTIVE DATE:", "{0.month}/{0.day}/{0.year}"),
        ("DATE OF ISSUE:", "DATE EFFECTIVE:", "{:%m/%d/%y}"),
        ("DATED:", "EFFECTIVE:", "{:%b. %d, %Y}"),
        ("Issued", "Effective", "{:%d %B %Y}"),
        ("Date Filed:", "Effective:", "{:%Y-%m-%d}"),
        ("Issued:      ", "Effective:      ", "{:%B %d, %Y}"),
        ("Issued:", "Effective:", "___{:%B %d, %Y}___"),
    ],
)
def test_dates(write, issued, effective, day, at_top):
    printed = pages(Style(date_words=(issued, effective), day=day, dates_at_top=at_top))
    assert_read_exactly(read(write(printed)), printed)


def test_a_day_that_never_was_is_left_blank_with_a_note(write):
    reading = read_tariff(write(changed("8", footer=(("Issued: February 30, 2015", "Effective: 3/12/15"),))).encode())
    sheet = sheet_of(reading.edition, "8")
    assert (sheet.issued, sheet.effective) == (None, date(2015, 3, 12))
    assert any('"February 30, 2015", is no real day' in note for note in reading.notes)


@pytest.mark.parametrize(
    ("printed", "text"),
    [
        ("Calls are timed.          (N)", "Calls are timed. [[N]]"),
        ("Calls are timed. (N)", "Calls are timed. [[N]]"),
        ("Calls are timed.          T", "Calls are timed. [[T]]"),
        ("Calls are timed.          (M,T)", "Calls are timed. [[M,T]]"),
        ("Calls are timed.          (M)(T)", "Calls are timed. [[M,T]]"),
        ("Calls are timed.          (Q)", "Calls are timed. [[Q]]"),
        (
            "Day   $1.00   (N)\nEve   $2.00    |\nNight   $3.00   (N)",
            "Day\t$1.00 [[N]]\nEve\t$2.00 [[|]]\nNight\t$3.00 [[N]]",
        ),
        ("Day     $1.00 (I)     $2.00", "Day\t$1.00 [[I]]\t$2.00"),
        ("Day     $1.00     (I)     $2.00", "Day\t$1.00 [[I]]\t$2.00"),
        ("Day $0.10 (R) Night $0.05", "Day $0.10 Night $0.05 [[R]]"),
        ("(B) Setup is $5.00 (C) Moves are free.", "(B) Setup is $5.00 (C) Moves are free."),
        ("Calls are timed.          (x)", "Calls are timed.\t(x)"),
        ("Calls are timed.          (T)(x)", "Calls are timed.\t(x) [[T]]"),
        ("Calls are timed.          (x)(T)", "Calls are timed.\t(x) [[T]]"),
        ("Calls are timed as in paragraph (C)", "Calls are timed as in paragraph (C)"),
        ("Calls are timed as in 2.2(D)", "Calls are timed as in 2.2(D)"),
    ],
)
def test_margins(write, printed, text):
    tariff = write(changed("8", text="3.3 Timing\n@@\nNothing follows.")).replace("@@", printed)
    assert lines_of(sheet_of(read(tariff), "8").text)[1:-1] == lines_of(text)


@pytest.mark.parametrize("place", ["header", "footer"])
@pytest.mark.parametrize(
    "stamp",
    [
        ("Idaho Public Utilities Commission", "Office of the Secretary", "ACCEPTED FOR FILING", "MAR 12 2015"),
        ("ACCEPTED FOR FILING March 12, 2015",),
        ("APPROVED EFFECTIVE", "APR 1 2015"),
        ("CANCELLED", "June 4, 2021", "Missouri Public", "Service Commission", "XD-2021-0417"),
        ("CANCELLED by Docket No. 20210417-TX",),
    ],
)
def test_a_stamp_is_kept_apart_from_text_and_dates(write, stamp, place):
    rows = getattr(pages()[6], place) + tuple(("", line) for line in stamp)
    printed = changed("6", **{place: rows})
    edition = read(write(printed))
    assert_read_exactly(edition, printed)
    assert {str(sheet.number): sheet.stamps for sheet in edition.sheets if sheet.stamps} == {"6": stamp}


@pytest.mark.parametrize(
    "sentence",
    [
        "For example, 4th Revised Page 14 cancels 3rd Revised Page 14.",
        "Effective July 1, 2021",
        "Effective July 1, 2021, this service is closed to new customers.",
        "Certain material now on this page appeared on Original Page 7.",
        "Cards issued by the Company remain its property.",
        "Cancellation",
        "Approved",
        "Received",
    ],
)
def test_text_that_looks_like_furniture_stays_text(write, sentence):
    printed = changed("8", text=f"3.3 Timing\nCalls are timed.\n{sentence}\nNothing follows.")
    assert_same_sheets(read(write(printed)), printed)
