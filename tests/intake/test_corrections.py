"""Corrections, on pages whose headers were lost."""

from datetime import date

import pytest

from apps.intake.reading import SheetSource, read_tariff
from apps.intake.review.corrections import Corrector
from apps.intake.review.doubts import doubtful_first, doubts_of
from apps.intake.review.pages import ReviewPage, pages_for_review
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import NumberSource
from tests.builders import make_sheet
from tests.printing.paper import REAL, tariff_file

LISTING = (
    "CHECK SHEET\nPage\tRevision\n1\tOriginal\n2\tOriginal\n3\t1st Revised\n3.1\tOriginal\n4\t2nd Revised\n5\tOriginal"
)
DAY = date(2020, 5, 1)


def guess(number, text, revision=0, **details):
    return ReviewPage(make_sheet(number, text, revision=revision, number_source=NumberSource.INFERRED, **details))


@pytest.fixture
def pages():
    listing = ReviewPage.from_json(ReviewPage(make_sheet("1", LISTING)).as_json())
    pages = [guess("2", "Alpha.\nBeta.", effective=None), guess("3", "Gamma.", 1), guess("3.1", "Delta.")]
    return [listing, *pages, ReviewPage(make_sheet("5", "Omega."))]


def on(pages):
    return Corrector(pages, HouseStyle())


def labels(pages):
    return [(str(page.sheet.number), page.sheet.revision) for page in pages if not page.left_out]


def confirm(pages, index, **changes):
    sheet = pages[index].sheet
    read = {name: getattr(sheet, name) for name in ("revision", "issued", "effective", "text")}
    return on(pages).check(index, **read | {"number": str(sheet.number)} | changes)


def test_a_corrected_number_realigns_the_rest_along_the_check_sheet(pages):
    fixed, summary = confirm(pages, 2, number="3.1", revision=0)
    assert labels(fixed) == [("1", 0), ("2", 0), ("3.1", 0), ("4", 2), ("5", 0)]
    assert [page.sheet.number_source for page in fixed[1:4]] == ["inferred", "confirmed", "inferred"]
    assert summary == "Corrected 1st Revised Page 3 to Original Page 3.1, which renumbered 1 more"


def test_a_split_and_a_join_realign_and_lose_no_word(pages):
    split, _ = on(pages).split(1, 1)
    assert labels(split) == [("1", 0), ("2", 0), ("3", 1), ("3.1", 0), ("4", 2), ("5", 0)]
    assert [page.sheet.text for page in split[1:4]] == ["Alpha.", "Beta.", "Gamma."]
    joined, _ = on(split).join(2)
    assert joined[2].sheet.text.split() == ["Beta.", "Gamma."]
    assert [number for number, _ in labels(joined)][:3] == ["1", "2", "3"]


def test_of_two_pages_with_one_number_the_later_stands_until_one_is_corrected(pages):
    twins, _ = confirm(pages, 3, number="5", revision=1)
    assert [page.sheet.left_in for page in twins[3:]] == [False, True]
    assert not any(page.sheet.left_in for page in confirm(twins, 3, number="4")[0])
    assert not on(twins).leave_out(3)[0][4].sheet.left_in


def test_dates_fill_only_the_gaps_unless_told(pages):
    assert [page.sheet.effective == DAY for page in on(pages).set_dates(1, 2, issued=None, effective=DAY)[0]].count(
        True
    ) == 1
    dated, summary = on(pages).set_dates(1, 2, issued=None, effective=DAY, overwrite=True)
    assert [page.sheet.effective == DAY for page in dated] == [False, True, True, False, False]
    assert summary.endswith("effective May 1, 2020")


def test_corrected_text_changes_the_check_sheet_that_is_kept(pages):
    fixed, _ = confirm(pages, 0, text=LISTING.replace("2nd", "7th"))
    assert [entry.revision for entry in fixed[0].sheet.entries] == [0, 0, 1, 0, 7, 0]


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda pages: confirm(pages, 1, number="two"), "not a sheet number"),
        (lambda pages: confirm(pages, 1, text=" "), "leave it out"),
        (lambda pages: on(pages).split(2, 5), "on both pages"),
        (lambda pages: on(pages).join(4), "no such page"),
        (lambda pages: on(pages).set_dates(3, 1, issued=DAY, effective=None), "earlier one first"),
        (lambda pages: on(pages[:1]).leave_out(0), "only page"),
    ],
)
def test_refusals(pages, attempt, cause):
    with pytest.raises(Refused, match=cause):
        attempt(pages)


def test_the_doubtful_come_first():
    dated = {"issued": DAY, "effective": DAY}
    pages = [
        ReviewPage(make_sheet("1", **dated)),
        ReviewPage(make_sheet("2")),
        ReviewPage(make_sheet("3", "A rate. [[I]]", revision=1, **dated), SheetSource(scanned=True)),
        ReviewPage(make_sheet("4", number_source=NumberSource.INFERRED), checked=True),
    ]
    doubts = doubts_of(pages)
    assert doubtful_first(doubts) == [2, 1, 0, 3]
    assert [doubt.text for doubt in doubts[2]] == ["Its symbols were read by OCR: I."]


@pytest.mark.parametrize("name", REAL)
def test_real_pages_survive_keeping_and_a_join_undone(name):
    pages = pages_for_review(read_tariff(tariff_file(name).read_bytes()), 1)
    assert [ReviewPage.from_json(page.as_json()) for page in pages] == pages
    index = next(i for i in range(10, len(pages)) if pages[i].sheet.inferred and pages[i + 1].sheet.inferred)
    joined, _ = on(pages).join(index)
    again, _ = on(joined).split(index, pages[index].sheet.text.count("\n") + 1)
    assert [page.sheet.number for page in again] == [page.sheet.number for page in pages]


def test_a_mistyped_year_is_refused(pages):
    with pytest.raises(Refused, match="from 1900 to 2200"):
        confirm(pages, 1, effective=date(202, 5, 1))
    with pytest.raises(Refused, match="from 1900 to 2200"):
        on(pages).set_dates(1, 2, issued=date(2202, 5, 1), effective=None, overwrite=True)
