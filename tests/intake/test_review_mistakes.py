"""Corrections in a review that once did too much or too little, and copies whose numbers are in doubt."""

from dataclasses import replace
from datetime import date

import pytest

from apps.intake.models import Proofreading
from apps.intake.review.comparing import CopyVerdict, compare_copy, differences_between
from apps.intake.review.corrections import Corrector
from apps.intake.review.doubts import doubts_of, least_certain
from apps.intake.review.pages import ReviewPage
from apps.intake.services import review_tariff
from apps.integrity.services import check_now, reopen, waive
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import CheckSheetEntry, NumberSource
from apps.tariffs.editions import edition_on, latest_edition
from apps.tariffs.models import SheetRevision
from apps.tariffs.services import confirm_sheet
from tests.builders import make_edition, make_sheet, sample
from tests.intake.test_reviews import Reviewer, as_pdf
from tests.support.forms import form_on
from tests.support.screens import address, words

pytestmark = pytest.mark.usefixtures("stored_files", "sent")

TOPICS = ("deposits", "late payment", "returned checks", "directory listings", "operator calls", "repairs")


def guessed(count=4, **details):
    return [
        make_sheet(
            str(n),
            f"The rule on {topic} is that a charge for {topic} of ${n}.00 applies to each account with {topic}.",
            number_source=NumberSource.INFERRED,
            **details,
        )
        for n, topic in enumerate(TOPICS[:count], 1)
    ]


@pytest.fixture
def page_form(signed_in, record, paralegal):
    """`page_form(n)`: the form of that page, in a review of four sheets whose numbers are inferred."""
    review = review_tariff(record(*guessed(revision=2)), by=paralegal)
    return lambda n: form_on(signed_in, address("intake_proofreading_page", review.pk, n))


def pages():
    return Proofreading.objects.get().review_pages


def test_the_cancelled_revision_is_corrected(page_form):
    page_form(1).send(cancels=0)
    assert (pages()[0].sheet.cancels, pages()[0].checked) == (0, True)
    assert "to cancel Original Page 1" in Proofreading.objects.get().corrections[0]


def test_a_new_number_says_what_else_it_changes_and_does_not_confirm_a_guessed_revision(page_form):
    form = page_form(3)
    asked = form.send(number="7")
    assert "2nd Revised Page 4 becomes" in words(asked)
    assert [str(page.sheet.number) for page in pages()] == ["1", "2", "3", "4"]
    assert form.again(asked).send(confirmed=True).url == form.action
    assert [str(page.sheet.number) for page in pages()[2:]] == ["7", "8"]
    assert (pages()[2].sheet.revision, pages()[2].checked) == (None, False)
    page_form(3).send(revision=2)
    assert (pages()[2].sheet.is_guess, pages()[2].checked) == (False, True)


def test_nor_does_a_new_number_on_the_sheets_own_page(signed_in, record):
    tariff, row = record(*guessed(1)), SheetRevision.objects.get()
    page, action = (
        address("tariffs_tariff_sheet", tariff.pk, "1"),
        address("tariffs_tariff_confirm_sheet", tariff.pk, row.pk),
    )
    form_on(signed_in, page, action).send(number="5")
    [sheet] = latest_edition(tariff).sheets
    assert (str(sheet.number), sheet.number_source, sheet.revision) == ("5", "confirmed", None)


def test_what_was_typed_is_kept_when_the_page_is_joined_or_split(page_form):
    form = page_form(3)
    form.again(form.send(text="One.\nTwo.", effective="2010-01-01", reshape="join")).send(
        confirmed=True, reshape="join"
    )
    assert (pages()[2].sheet.text[:14], pages()[2].sheet.effective) == ("One.\nTwo.\n\nThe", date(2010, 1, 1))
    form = page_form(3)
    sent = form.send(text=f"Zero.\n{form.values['text'][0]}", line=1, reshape="split")
    if sent.status_code == 200:
        form.again(sent).send(confirmed=True, reshape="split")
    assert [(page.sheet.text[:10], page.checked) for page in pages()[2:]] == [
        ("Zero.\nOne.", False),
        ("Two.\n\nThe ", False),
    ]


def test_a_stale_review_form_can_be_sent_again(signed_in, page_form):
    confirming = form_on(signed_in, address("intake_proofreading_change", Proofreading.objects.get().pk))
    page_form(1).send()
    refused = confirming.send(reason="Stamped copy")
    assert "The last correction: Confirmed 2nd Revised Page 1" in words(refused)
    again = confirming.again(refused)
    assert again.send().url == again.send().url
    assert not Proofreading.objects.exists()


def test_two_pages_with_one_number_are_a_doubt_even_when_checked():
    twins = [ReviewPage(make_sheet("4", revision=n), checked=True) for n in (1, 2)]
    assert [[doubt.text for doubt in own] for own in doubts_of(twins)] == [["Another page has this number."]] * 2
    assert doubts_of([page.changed(key=n) for n, page in enumerate(twins, 1)]) == [[], []]


def test_setting_dates_logs_only_what_it_set():
    dated = [ReviewPage(make_sheet("1")), ReviewPage(make_sheet("2")), ReviewPage(make_sheet("3", effective=None))]
    days = {"issued": date(2005, 1, 1), "effective": date(2005, 2, 1)}
    result = Corrector(dated, HouseStyle()).set_dates(0, 2, **days)
    assert result.summary == (
        "Dated 3 of the pages from Original Page 1 to Original Page 3: issued January 1, 2005. "
        "Dated 1 of the pages from Original Page 3 to Original Page 3: effective February 1, 2005"
    )
    assert doubts_of(result.review_pages)[0][0].text == "It takes effect before it was issued."


def test_the_least_certain_numbers_are_shown_before_all_are_confirmed(signed_in, record):
    listed = tuple(CheckSheetEntry(SheetNumber.parse(number), 0) for number in "12356")
    sheets = [make_sheet("1", "CHECK SHEET", entries=listed), *guessed(6)[1:]]
    assert [index for index, _ in least_certain(sheets)] == [3, 5, 4, 2, 1]
    page = words(signed_in.get(address("tariffs_tariff_confirm", record(*sheets).pk)))
    assert page.index("Page 4: The check sheet does not list this number") < page.index("Confirm all as read")


def test_a_waiver_follows_its_sheet_to_a_corrected_number(signed_in, record, paralegal):
    tariff = record(*(replace(sheet, text=f"{sheet.text} [[X]]") for sheet in guessed(2)), legend={"N": "New"})
    check_now(tariff, by=paralegal)
    waive(finding := tariff.findings.get(rule="symbol-undefined", sheet_number="2"), "Known.", by=paralegal)
    for old, new in (("2", "3"), ("1", "2")):
        confirm_sheet(SheetRevision.objects.get(sheet__number=old), by=paralegal, number=new)
    check_now(tariff, by=paralegal)
    found = tariff.findings.filter(rule="symbol-undefined").values_list("sheet_number", "state")
    assert sorted(found) == [("2", "open"), ("3", "waived")]

    reopen(finding, by=paralegal)
    history = words(signed_in.get(address("integrity_finding_history", finding.pk)))
    assert "Waived by: paralegal → (empty)" in history
    assert not any(raw in history for raw in ("Deleted user", "pk=", "+00:00"))


def test_a_copy_is_paired_by_its_words_where_numbers_are_inferred():
    theirs = guessed()
    ours = [
        replace(sheet, number=SheetNumber.parse(str(n)), number_source="confirmed") for n, sheet in enumerate(theirs, 2)
    ]
    theirs[2] = replace(theirs[2], text=theirs[2].text.replace("$3.00", "$9.00"))
    rows = compare_copy(make_edition(*ours), [ReviewPage(sheet) for sheet in theirs], lambda *held: None)
    assert [(str(row.number), row.verdict) for row in rows][:2] == [("4", CopyVerdict.DIFFERS), ("2", CopyVerdict.SAME)]
    assert (len(rows), "paired by its words with our Page 4" in rows[0].remarks[-1]) == (4, True)


@pytest.mark.parametrize(
    ("theirs", "differs"),
    [("A rate\nof $1. [[I]]\nAnother of $2.", False), ("A rate of $1.\nAnother of $2. [[I]]", True)],
)
def test_a_symbol_that_moved_is_a_difference(theirs, differs):
    ours = make_sheet("1", "A rate of $1. [[I]]\nAnother of $2.")
    found = list(differences_between(ours, make_sheet("1", theirs)))
    assert found == ["(I) stands beside other words in the file."] * differs


def test_another_carriers_copy_is_warned_of(signed_in, office):
    assert "Is it the right file?" in Reviewer(signed_in).upload("comparison", office.key, sample("fl").read_bytes())


@pytest.mark.parametrize("stands", ["yes", "no"])
def test_an_older_page_that_is_not_listed_joins_the_tariff_only_if_staff_say_so(signed_in, office, stands):
    staff, number = Reviewer(signed_in), SheetNumber.parse("8.1")
    old = make_sheet("8.1", "Calls are free on Sundays.", issued=date(1999, 1, 1), effective=date(1999, 2, 1))
    shown = staff.upload("revisions", office.key, as_pdf(latest_edition(office.tariff), old))
    assert "The current check sheet does not list it" in shown
    assert "Say whether these pages are still part of the tariff" in staff.send("change")
    staff.send("change", unlisted_stand=stands)
    assert (number in latest_edition(office.tariff).by_number) == (stands == "yes")
    then = edition_on(office.tariff, date(2000, 1, 1)).by_number[number]
    assert (then.text, then.last_known) == (old.text, stands == "no")
