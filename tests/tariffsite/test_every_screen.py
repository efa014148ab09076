"""What must hold on every screen, over a record in which each field that a user can fill holds markup."""

import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.filings import services as filings
from apps.intake.models import Upload
from apps.integrity.services import check_now, waive
from apps.looseleaf.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import CheckSheetEntry
from apps.tariffs.models import SheetRevision
from tests.builders import make_sheet
from tests.support.screens import address, words

MARKUP = '"><blink>x</blink>'
TEXT = f"SECTION 1 - RATES\n1.1 Deposits {MARKUP}\nSee {MARKUP} Section 1.1 and Section 1.7. [[T]]\n{MARKUP}\t$1.00"

# Each screen, and the row that its address names.
SCREENS = {
    "index": None,
    "tariffs_tariff_changelist": None,
    "tariffs_tariff_page": "tariff",
    "tariffs_tariff_sheet": "sheet",
    "tariffs_tariff_check_sheet": "tariff",
    "tariffs_tariff_change": "tariff",
    "tariffs_tariff_history": "tariff",
    "tariffs_tariff_simple_history": "tariff version",
    "tariffs_sheetrevision_history": "revision",
    "tariffs_sheetrevision_simple_history": "revision version",
    "tariffs_tariff_confirm": "tariff",
    "tariffs_tariff_cancel": "tariff",
    "filings_filing_changelist": None,
    "filings_filing_new_tariff": None,
    "filings_filing_of_tariff": "tariff",
    "filings_filing_start": "tariff",
    "filings_filing_replace": "tariff",
    "filings_filing_withdraw_tariff": "tariff",
    "filings_filing_page": "filing",
    "filings_filing_details": "filing",
    "filings_filing_step": "filing and action",
    "filings_filing_pick": "filing",
    "filings_filing_append": "filing",
    "filings_filing_edit": "filing and sheet",
    "filings_filing_insert": "filing and sheet",
    "filings_filing_move": "filing and sheet",
    "filings_filing_history": "filing",
    "filings_filing_stationery": "filing",
    "audit_export_of_tariff": "tariff",
    "integrity_finding_changelist": None,
    "integrity_finding_change": "finding",
    "integrity_finding_history": "finding",
    "integrity_checkrun_changelist": None,
    "integrity_checkrun_change": "run",
    "intake_upload_changelist": None,
    "intake_upload_add": None,
    "intake_upload_change": "upload",
    "accounts_carrier_changelist": None,
    "accounts_carrier_add": None,
    "accounts_carrier_change": "carrier",
    "accounts_carrier_history": "carrier",
    "commissions_commission_changelist": None,
    "commissions_commission_change": "commission",
}
BUTTONS = {
    "tariffs_tariff_archive_samples": None,
    "tariffs_tariff_check": "tariff",
    "tariffs_tariff_archive": "tariff",
    "tariffs_tariff_restore": "tariff",
    "tariffs_tariff_mark_cancelled": "tariff and revision",
    "tariffs_tariff_confirm_sheet": "tariff and revision",
    "filings_filing_correct": "tariff",
    "filings_filing_revise": "sheet",
    "filings_filing_check": "filing",
    "filings_filing_waive": "filing",
    "filings_filing_unwaive": "filing",
    "filings_filing_comment": "filing",
    "filings_filing_reserve": "filing and sheet",
    "filings_filing_drop": "filing and sheet",
    "filings_filing_strike": "filing",
    "filings_filing_add_check_sheet": "filing",
    "audit_export_of_filing": "filing",
    "integrity_finding_waive": "finding",
    "integrity_finding_reopen": "finding",
}
WITHOUT_USERS_TEXT = ("_add", "commission_changelist", "commission_change")


@pytest.fixture
def urls(record, paralegal):
    tariff = record(
        make_sheet("1", "CHECK SHEET", entries=(CheckSheetEntry(SheetNumber.parse("1"), 0),)),
        make_sheet("2", TEXT, issuer=MARKUP, stamps=(MARKUP,), furniture=(MARKUP,)),
        carrier=f"Carrier {MARKUP}",
        dba=MARKUP,
        designation=MARKUP,
        legend={"T": MARKUP},
    )
    run = check_now(tariff, by=paralegal)
    finding = tariff.findings.get(rule="reference-missing")
    waive(tariff.findings.get(rule="check-sheet-unlisted"), MARKUP, by=paralegal)
    upload = Upload.objects.create(name=MARKUP, requested_by=paralegal, tariff=tariff, state="done", notes=[MARKUP])
    revision = SheetRevision.objects.get(sheet__number="2")
    filing = filings.open_filing(tariff, by=paralegal, title=MARKUP)
    filings.revise_sheet(filing, "2", TEXT.replace("$1.00", f"$2.00 {MARKUP}"), by=paralegal)
    filings.comment(filing, MARKUP, by=paralegal)
    filings.check_now(filing, by=paralegal)
    keys = {
        "filing": [filing.pk],
        "filing and sheet": [filing.pk, "2"],
        "filing and action": [filing.pk, "withdraw"],
        None: [],
        "tariff": [tariff.pk],
        "tariff version": [tariff.pk, tariff.history.first().pk],
        "tariff and revision": [tariff.pk, revision.pk],
        "sheet": [tariff.pk, "2"],
        "revision": [revision.pk],
        "revision version": [revision.pk, revision.history.first().pk],
        "finding": [finding.pk],
        "run": [run.pk],
        "upload": [upload.pk],
        "carrier": [tariff.carrier_id],
        "commission": [tariff.commission_id],
    }
    return {name: address(name, *keys[row]) for name, row in (SCREENS | BUTTONS).items()}


@pytest.mark.parametrize("name", SCREENS)
def test_users_text_stays_text(signed_in, urls, name):
    response = signed_in.get(urls[name])
    assert response.status_code == 200
    assert "<blink" not in response.text
    assert not re.search(r"<style|\sstyle=|<script(?![^>]*\ssrc=)", response.text)
    if not name.endswith((*WITHOUT_USERS_TEXT, "finding_history", "sheetrevision_history")):
        assert "&lt;blink&gt;" in response.text


def test_a_stranger_is_sent_to_sign_in(client, urls):
    for url in urls.values():
        for response in (client.get(url), client.post(url)):
            assert response.url.startswith("/admin/login/")


def test_staff_without_permissions_see_and_do_nothing(staff, urls):
    clerk = staff()
    assert "Your account cannot see anything yet" in words(clerk.get(urls.pop("index")))
    statuses = {name: (clerk.post if name in BUTTONS else clerk.get)(url).status_code for name, url in urls.items()}
    assert {name: status for name, status in statuses.items() if status not in (403, 404)} == {}


def test_a_reader_can_press_no_button(staff, urls):
    reader = staff("view_tariff", "view_finding", "view_checkrun")
    assert {reader.post(urls[name], {"reason": "Because"}).status_code for name in BUTTONS} <= {403, 404}
    assert reader.post(urls["tariffs_tariff_change"]).status_code == 403
    for name in ("index", "tariffs_tariff_page", "tariffs_tariff_sheet", "integrity_finding_change"):
        assert not re.search("Check now|Archive|Waive…|Waive this|Upload a", words(reader.get(urls[name])))


def test_findings_need_their_own_permission(staff, urls):
    reader = staff("view_tariff")
    for name in ("tariffs_tariff_page", "tariffs_tariff_sheet"):
        assert "does not exist" not in words(reader.get(urls[name]))
    assert reader.get(urls["integrity_finding_changelist"]).status_code == 403


def test_a_button_is_not_a_link(signed_in, urls):
    assert {signed_in.get(urls[name]).status_code for name in BUTTONS} == {405}


def test_the_past_cannot_be_written_back(signed_in, urls):
    for name in ("tariffs_tariff_simple_history", "tariffs_sheetrevision_simple_history"):
        assert signed_in.post(urls[name]).status_code == 405


@pytest.mark.parametrize(
    "name", ["index", "tariffs_tariff_page", "integrity_finding_changelist", "integrity_checkrun_changelist"]
)
def test_queries_do_not_grow_with_the_record(signed_in, record, paralegal, name):
    def queries_after_adding(sheets):
        pages = [make_sheet(str(n), f"Charges are in Section 9.{n} of this tariff.") for n in range(1, sheets + 1)]
        tariff = record(*pages, carrier=f"Carrier of {sheets}")
        check_now(tariff, by=paralegal)
        with CaptureQueriesContext(connection) as queries:
            words(signed_in.get(address(name, *[tariff.pk] if SCREENS[name] else [])))
        return len(queries)

    assert queries_after_adding(1) == queries_after_adding(12)
