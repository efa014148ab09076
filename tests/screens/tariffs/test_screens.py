from datetime import date

import pytest

from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import CheckSheetEntry, NumberSource
from apps.tariffs.models import SheetRevision
from tests.builders import make_sheet
from tests.support.screens import address, link, words

LISTED = (("Title", 0), ("1", 0), ("2", 0), ("2.9", 2))


@pytest.fixture
def tariff(record):
    entries = tuple(CheckSheetEntry(SheetNumber.parse(number), revision) for number, revision in LISTED)
    return record(
        make_sheet("1", "CHECK SHEET", entries=entries),
        make_sheet("2", "SECTION 1 - RATES\n1.1 Deposits\nInterest is paid under Section 1.2 of this tariff."),
        make_sheet("2.9", "1.2 Interest\nIt is six percent. [[I]]", revision=3, effective=date(2010, 5, 1)),
        make_sheet("2.10", "1.3 Refunds", effective=date(2012, 1, 1), number_source=NumberSource.INFERRED),
        legend={"I": "Increase"},
    )


@pytest.fixture
def show(signed_in, tariff):
    return lambda screen, *args, **query: signed_in.get(address(f"tariffs_tariff_{screen}", tariff.pk, *args, **query))


def test_an_empty_site_says_what_to_do(signed_in):
    assert link(signed_in.get("/", follow=True), "Upload a tariff") == address("intake_upload_add")


def test_the_list_finds_by_carrier_and_archives_the_samples(signed_in, record):
    record(carrier="Harbor Telephone")
    record(carrier="Invented Lines", is_sample=True)
    found = words(signed_in.get(address("tariffs_tariff_changelist", q="harbor")))
    assert ("Harbor Telephone" in found, "Invented Lines" in found) == (True, False)
    after = signed_in.post(address("tariffs_tariff_archive_samples"), follow=True)
    assert "Invented Lines" not in words(after)
    assert "Invented Lines" in words(signed_in.get(link(after, "1 archived tariff")))


def test_sheets_are_listed_in_binding_order(show):
    page = words(show("page"))
    assert page.index("2.9 3rd Revised 1.2 Interest") < page.index("2.10 inferred Original 1.3 Refunds")


def test_an_earlier_date_says_not_on_record_and_shows_no_later_text(show, signed_in):
    response = show("page", as_of="2005-01-01")
    assert "2.9 Not on record" in words(response)
    assert "Refunds" not in words(response)
    sheet = words(signed_in.get(link(response, "2.9")))
    assert "Not on record for January 1, 2005" in sheet
    assert "six percent" not in sheet
    assert "Not yet in effect" in words(show("sheet", "2.10", as_of="2005-01-01"))
    assert "six percent" in words(show("sheet", "2.9", as_of="2010-05-01"))


def test_a_reference_into_text_not_on_record_is_not_called_broken(show):
    assert 'data-fault="not on record"' in show("sheet", "2", as_of="2005-01-01").text


def test_a_revision_shown_outside_its_time_says_so(show, signed_in):
    later = signed_in.get(link(show("sheet", "2.9", as_of="2005-01-01"), "3rd Revised"))
    assert "This is not the revision on record as in effect on January 1, 2005" in words(later)


@pytest.mark.parametrize("typed", ["2005-02-30", "soon"])
def test_a_bad_date_is_named(show, typed):
    assert "That is not a date" in words(show("page", as_of=typed))


def test_a_sheet_has_its_header_symbols_and_neighbors(show, tariff):
    response = show("sheet", "2.9", as_of="2020-01-01")
    for part in ("3rd Revised Page 2.9", "Cancels 2nd Revised Page 2.9", "(I)Increase", "Effective: May 1, 2010"):
        assert part in words(response)
    assert link(response, "Next") == address("tariffs_tariff_sheet", tariff.pk, "2.10", as_of="2020-01-01")
    assert link(response, "‹Previous") == address("tariffs_tariff_sheet", tariff.pk, "2", as_of="2020-01-01")


def test_a_reference_leads_to_its_paragraph(show, tariff):
    assert link(show("sheet", "2"), "Section 1.2") == address("tariffs_tariff_sheet", tariff.pk, "2.9") + "#line-0"


@pytest.mark.parametrize(("number", "query"), [("7", {}), ("what", {}), ("2", {"revision": "x"})])
def test_no_such_sheet_is_not_found(show, number, query):
    assert show("sheet", number, **query).status_code == 404


def test_the_check_sheet_stands_beside_what_it_should_say(show):
    page = words(show("check_sheet"))
    assert "2.9 2nd Revised 3rd Revised Listed at another revision" in page
    assert "Page 2.10: not listed" in page
    assert "Title Page: listed, but the tariff has no such sheet" in page


def test_check_now_queues_a_run_that_the_page_watches(signed_in, tariff, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        response = signed_in.post(address("tariffs_tariff_check", tariff.pk), follow=True)
    assert sent == [("apps.integrity.tasks.check_tariff", tariff.check_runs.get().pk)]
    assert "Waiting to start. Asked for just now." in words(response)
    assert "data-poll" in response.text


def test_a_tariff_is_archived_and_restored(signed_in, tariff):
    assert "Archived on" in words(signed_in.post(address("tariffs_tariff_archive", tariff.pk), follow=True))
    assert "Archived on" not in words(signed_in.post(address("tariffs_tariff_restore", tariff.pk), follow=True))


def test_editing_the_legend_is_recorded_and_checked(
    signed_in, show, tariff, paralegal, sent, django_capture_on_commit_callbacks
):
    context = show("change").context
    legend = context["inline_admin_formsets"][0].formset
    forms = [context["adminform"].form, legend.management_form, *legend]
    typed = {field.html_name: field.value() for form in forms for field in form if field.value() is not None}
    with django_capture_on_commit_callbacks(execute=True):
        response = signed_in.post(
            address("tariffs_tariff_change", tariff.pk), typed | {"legend-1-letter": "C", "legend-1-meaning": "Changed"}
        )
    assert response.url == address("tariffs_tariff_page", tariff.pk)
    assert tariff.legend.get(letter="C").history.get().history_user == paralegal
    assert (tariff.check_runs.get().trigger, len(sent)) == ("change", 1)


def test_a_page_left_in_is_marked_cancelled(signed_in, record):
    tariff = record(make_sheet("1", "New words.", revision=1), make_sheet("1", "Old words.", left_in=True))
    assert "Cancelled page left in?" in words(signed_in.get(address("tariffs_tariff_page", tariff.pk)))
    button = address("tariffs_tariff_mark_cancelled", tariff.pk, SheetRevision.objects.get(left_in=True).pk)
    assert "Old words" not in words(signed_in.post(button, follow=True))
