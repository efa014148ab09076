from datetime import timedelta
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.accounts.models import Event
from apps.filings import services
from apps.filings.models import Filing
from apps.integrity.services import check_now
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import CheckSheetEntry, NumberSource
from apps.tariffs.services import unconfirmed_revisions
from tests.builders import make_sheet
from tests.filings.office import Office, day
from tests.support.screens import address, link, marked, words


@pytest.fixture
def filing(office):
    return office.draft("10", "$20.00", "$25.00")


@pytest.fixture
def see(signed_in):
    return lambda name, *keys, **query: words(signed_in.get(address(name, *keys, **query)))


@pytest.fixture
def send(signed_in):
    return lambda name, *keys, **data: words(signed_in.post(address(name, *keys), data, follow=True))


@pytest.fixture
def small(record, paralegal, reviewer):
    return lambda *sheets: Office(record(*sheets), paralegal, reviewer)


def test_the_page_shows_the_redline_the_bookkeeping_and_the_dates(filing, see):
    page = see("filings_filing_page", filing.pk)
    for expected in (
        "2 sheets",
        "Automatic",
        "20.00",
        "25.00",
        "(I)",
        "30 days' notice from March 1",
        "Send for review",
    ):
        assert expected in page
    assert "20.00" not in see("filings_filing_page", filing.pk, view="clean")


def test_lists_are_filtered_by_stage_and_tariff(filing, see):
    assert "A change" in see("filings_filing_changelist", state="open", tariff=filing.tariff_id)
    assert "A change" in see("filings_filing_of_tariff", filing.tariff_id)
    for query in ({"state": "filed"}, {"tariff": "x"}):
        assert "No filing matches" in see("filings_filing_changelist", **query)


def test_a_sheet_is_revised_in_a_new_filing_or_an_open_one(office, signed_in):
    editor = signed_in.post(address("filings_filing_revise", office.key, "10")).url
    stored = signed_in.get(editor).context["text"]
    typed = {"started_from": stored, "text": stored.replace("$20.00", "$25.00")}
    assert "(I)" in signed_in.post(editor, typed | {"live": "1"}).json()["parts"]["changes"]
    assert "was not saved" in words(signed_in.post(editor, typed | {"save": "", "started_from": "Older words."}))
    assert not Filing.objects.exists()
    first = signed_in.post(editor, typed | {"save": ""})
    filing = Filing.objects.get(title="Revision of Page 10")
    assert "$25.00" in services.working_text(filing, "10")
    assert first.url == address("filings_filing_edit", filing.pk, "10")
    second = signed_in.post(address("filings_filing_revise", office.key, "9"), {"filing": filing.pk})
    assert second.url == address("filings_filing_edit", filing.pk, "9")
    assert signed_in.post(address("filings_filing_revise", office.key, "99")).status_code == 404


@pytest.mark.parametrize(
    ("then", "shown"), [("insert", "after Page 9"), ("move", "Move paragraphs from"), ("reserve", "is reserved for")]
)
def test_the_editors_menu_opens_the_filing_that_it_needs(office, send, then, shown):
    assert shown in send("filings_filing_revise", office.key, "9", then=then)
    assert Filing.objects.get().title == "Revision of Page 9"


def test_a_first_save_can_flow_onto_a_new_sheet(office, signed_in):
    editor = address("filings_filing_first_edit", office.key, "9")
    stored = signed_in.get(editor).context["text"]
    longer = stored + "".join(f"\n\nFeature {count} is offered where facilities allow." for count in range(40))
    saved = signed_in.post(editor, {"started_from": stored, "text": longer, "flow": ""}, follow=True)
    assert "What did not fit is now on Page 9.1" in words(saved)


def test_a_reviewer_must_say_why_a_filing_is_returned(office, filing, client_of, send):
    office.then(filing, "submit")
    refused = client_of("reviewer", filing.tariff.carrier).post(address("filings_filing_step", filing.pk, "return"))
    assert "Reason or note This field is required" in words(refused)
    send("filings_filing_step", filing.pk, "return")
    assert Filing.objects.get().state == "draft"


def test_a_form_marks_what_is_optional_and_a_filter_does_not(filing, see):
    assert "Title Purpose (optional)" in see("filings_filing_details", filing.pk)
    assert "(optional)" not in see("filings_filing_changelist")


def test_a_filing_is_opened_on_the_commissions_day_like_its_other_steps(filing, see, settings):
    settings.TIME_ZONE = "UTC"
    Filing.objects.update(opened_at="2026-03-03T02:00Z")
    assert "Opened March 2, 2026" in see("filings_filing_page", filing.pk)


def test_the_screens_of_a_tariff_or_a_filing_mark_their_section(filing, signed_in, stored_files, sent):
    for url, section in (
        (address("portfolio_passage_compare", filing.tariff_id), "Tariffs"),
        (address("audit_export_of_tariff", filing.tariff_id), "Tariffs"),
        (signed_in.post(address("audit_export_of_filing", filing.pk)).url, "Filings"),
    ):
        assert f'aria-current="true">{section}<' in signed_in.get(url).text


def test_an_empty_filing_says_what_to_do(office, send):
    page = send("filings_filing_start", office.key, title="Late fees")
    assert "Choose a sheet" in page
    assert "Send for review" not in page


def test_an_editor_is_told_why_they_cannot_approve(filing, send):
    assert "someone else must approve it" in send("filings_filing_step", filing.pk, "submit")
    send("filings_filing_step", filing.pk, "approve")
    assert Filing.objects.get().state == "in-review"


def test_a_reviewer_approves_only_what_they_saw(office, filing, client_of):
    office.then(filing, "submit")
    reviewer = client_of("reviewer", filing.tariff.carrier)
    approve = address("filings_filing_step", filing.pk, "approve")
    assert "has changed since" in words(reviewer.post(approve, {"version": filing.version - 1}, follow=True))
    assert "Approved" in words(reviewer.post(approve, {"version": filing.version}, follow=True))
    assert Filing.objects.get().state == "approved"


def test_an_error_leads_to_its_place_and_can_be_waived(office, signed_in, send, see):
    filing = office.draft("10", "$20.00", "$20.00, as in Section 8.8 of this tariff")
    services.check_now(filing, by=office.preparer)
    error = filing.findings.get(rule="reference-missing")
    page = signed_in.get(address("filings_filing_page", filing.pk))
    assert "Section 8.8" in " ".join(marked(signed_in.get(link(page, error.message))))
    assert "This filing introduces an error" in send("filings_filing_step", filing.pk, "submit")
    assert "paralegal: To follow" in send("filings_filing_waive", filing.pk, finding=error.identity, reason="To follow")
    assert "To follow" not in send("filings_filing_unwaive", filing.pk, finding=error.identity)
    assert "Checks are delayed" in send("filings_filing_check", filing.pk)
    filing.checks.update(sent_at=timezone.now())
    assert "Checking…" in send("filings_filing_check", filing.pk)


def test_details_are_saved_and_a_refusal_keeps_what_was_typed(filing, send):
    dates = {"issued": day(0), "effective": day(3)}
    assert "No reason given" in send("filings_filing_details", filing.pk, title="Sooner", **dates)
    refused = send("filings_filing_details", filing.pk, title="Sooner", purpose="Typed", issued="1800-01-01")
    assert "from 1900 to 2200" in refused
    assert "Typed" in refused


def test_a_comment_names_its_sheet(filing, send):
    assert "on Page 10, just now Why $25?" in send("filings_filing_comment", filing.pk, text="Why $25?", sheet="10")


def test_filing_keeps_its_papers_which_only_download(office, filing, signed_in, send):
    papers = [SimpleUploadedFile("stamped.html", b"<p>Received</p>"), SimpleUploadedFile("letter.pdf", b"%PDF")]
    page = send("filings_filing_step", office.approve(filing).pk, "file", on=day(0), docket="D-7", attachments=papers)
    assert "Takes effect on April 15, 2100" in page
    assert "Docket D-7" in page
    send("filings_filing_attach", filing.pk, filing.steps.last().pk, attachments=SimpleUploadedFile("order", b"So"))
    assert filing.steps.last().attachments.count() == 3
    paper = signed_in.get(link(signed_in.get(address("filings_filing_page", filing.pk)), "stamped.html"))
    assert (paper["Content-Disposition"][:10], paper["Content-Type"]) == ("attachment", "application/octet-stream")
    assert b"".join(paper.streaming_content) == b"<p>Received</p>"
    Path(filing.steps.last().attachments.get(name="stamped.html").file.path).write_bytes(b"<p>Refused</p>")
    assert "stamped.html has been altered" in words(signed_in.get(paper.request["PATH_INFO"], follow=True))


def test_a_download_of_the_frozen_package_is_logged(office, filing, signed_in):
    signed_in.get(address("filings_filing_package", office.file(filing).pk))
    assert Event.objects.filter(kind="export", filing_id=filing.pk).count() == 1


def test_a_tariff_opens_at_today_while_its_only_filing_is_suspended_without_end(office, filing, signed_in):
    def opens_at():
        return signed_in.get(address("tariffs_tariff_page", office.tariff.pk)).context["viewed"].edition.as_of

    office.file(filing)
    assert opens_at() == filing.effective
    office.then(filing, "suspend", on=day(1))
    assert opens_at() == office.tariff.commission.today()


def test_a_late_filing_is_offered_the_new_earliest_date(office, signed_in):
    today = office.tariff.commission.filing_day()
    filing = services.open_filing(office.tariff, by=office.preparer, title="Late", issued=today - timedelta(5))
    office.approve(office.change(filing, "10", "$20.00", "$25.00"))
    form = signed_in.get(address("filings_filing_step", filing.pk, "file"))
    assert "the earliest on full notice" in words(form)
    assert form.context["form"]["effective"].initial == today + timedelta(30)


@pytest.mark.parametrize(
    ("steps", "says"),
    [
        ([("accept", {})], "Takes effect on April 15, 2100"),
        ([("suspend", {})], "Suspended until the commission releases it"),
        ([("suspend", {"until": day(61)})], "Takes effect on May 1, 2100"),
        ([("suspend", {}), ("release", {})], "Takes effect on April 15, 2100"),
        ([("defer", {"effective": day(61)})], "Takes effect on May 1, 2100"),
        ([("reject", {})], "Rejected as of March 2, 2100"),
        ([("withdraw", {})], "Withdrawn as of March 2, 2100"),
    ],
)
def test_each_outcome_says_when_the_filing_takes_effect(office, filing, send, see, steps, says):
    office.file(filing)
    for action, details in steps:
        assert "Docket or tracking number" in see("filings_filing_step", filing.pk, action)
        page = send("filings_filing_step", filing.pk, action, on=day(1), **details)
    assert says in page


def test_a_sheet_lists_each_revision_with_its_filing(office, filing, see):
    office.file(filing)
    assert "Not yet in effect A change" in see("tariffs_tariff_sheet", office.key, "10")
    office.then(filing, "reject", on=day(1))
    assert "Rejected A change" in see("tariffs_tariff_sheet", office.key, "10")


def test_inferred_sheets_are_confirmed_singly_or_all_at_once(small, see, send):
    office = small(*(make_sheet(n, "Text.", number_source=NumberSource.INFERRED) for n in "123"))
    assert "Revise this sheet" not in see("tariffs_tariff_sheet", office.key, "3")
    confirm = "tariffs_tariff_confirm_sheet", office.key, unconfirmed_revisions(office.tariff).last().pk
    assert "revision as a number" in send(*confirm, number="3", revision="x")
    page = send(*confirm, number="2.1", revision=2, from_sheet="")
    assert "2nd Revised Page 2.1 is confirmed" in page
    assert "Revise this sheet" in page
    assert "2 sheets to confirm" in see("tariffs_tariff_confirm", office.key)
    first = unconfirmed_revisions(office.tariff).first().pk
    assert "1 sheet to confirm" in send("tariffs_tariff_confirm_sheet", office.key, first, number="1")
    assert "Confirmed 1 sheet" in send("tariffs_tariff_confirm", office.key)


def test_a_correction_offers_to_strike_a_sheet_that_we_do_not_hold(small, see, send):
    entries = tuple(CheckSheetEntry(SheetNumber.parse(number), 0) for number in "123")
    text = "CHECK SHEET\nPage\tRevision\n1\tOriginal\n2\tOriginal\n3\tOriginal"
    office = small(make_sheet("1", text, entries=entries), make_sheet("2", "Text."))
    check_now(office.tariff, by=office.preparer)
    assert "Draft a corrective filing" in see("tariffs_tariff_page", office.key)
    assert "Page 3 Take off the check sheet" in send("filings_filing_correct", office.key)
    key = Filing.objects.get().pk
    assert "Page 3 Taken off" in send("filings_filing_strike", key, sheet="3")
    assert "Taken off" not in send("filings_filing_strike", key, sheet="3", keep="")


def test_a_tariff_with_no_check_sheet_is_offered_one(small, see, send):
    filing = small(make_sheet("1", "Text."), make_sheet("2", "More.")).open()
    assert "Add a check sheet" in see("filings_filing_page", filing.pk)
    assert "Original Page 1.1" in send("filings_filing_add_check_sheet", filing.pk)


def test_a_new_tariff_leads_to_its_draft(office, see, send):
    names = {"carrier": office.tariff.carrier_id, "commission": office.tariff.commission_id, "designation": "No. 9"}
    assert "Original Sheet 1" in send("filings_filing_new_tariff", word="Sheet", **names)
    assert "Open the draft: New tariff" in see("tariffs_tariff_page", Filing.objects.get().tariff_id)


def test_a_whole_tariff_is_replaced_or_withdrawn_by_a_filing(office, send):
    names = {"carrier": office.tariff.carrier_id, "designation": "No. 9"}
    assert "is replaced in its entirety" in send("filings_filing_replace", office.key, **names)
    page = send("filings_filing_withdraw_tariff", office.key)
    assert "is withdrawn in its entirety" in page
    assert "Send for review" in page


def test_a_cancelled_tariff_says_so(office, send, see):
    page = send("tariffs_tariff_cancel", office.key, on=office.tariff.commission.today(), docket="C-4")
    assert "This tariff was cancelled as of" in page
    assert "under docket C-4" in page
    assert "Start a filing" not in page
    assert "Cancelled" in see("tariffs_tariff_changelist")


def test_an_administrator_is_offered_nothing(filing, client_of):
    reader = client_of("administrator", filing.tariff.carrier)
    content = reader.get(address("filings_filing_page", filing.pk)).text.partition('id="content"')[2]
    assert content.count("<button") == content.count("Print the package") == 1
    assert reader.post(address("filings_filing_step", filing.pk, "submit")).status_code == 403


def test_many_defects_on_file_are_listed_when_asked_for(small, see, monkeypatch):
    monkeypatch.setattr("apps.screens.filings.filing_page.ON_FILE_LISTED", 2)
    office = small(make_sheet("1"), *(make_sheet(str(n), f"2.{n} Rule\nSee Section 9.{n}.") for n in range(2, 6)))
    filing = office.draft("1", "all hours", "any hour")
    office.found(filing)
    on_file = list(filing.findings.filter(introduced=False))

    def listed(**query):
        page = see("filings_filing_page", filing.pk, **query)
        assert f"{len(on_file)} already on file" in page
        return [finding for finding in on_file if finding.message in page], f"Show all {len(on_file)}" in page

    assert listed() == (on_file[:2], True)
    assert listed(on_file="all") == listed(finding=on_file[-1].identity) == (on_file, False)
