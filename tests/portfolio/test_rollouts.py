from datetime import date, timedelta

import pytest

from apps.commissions.services import find_commission
from apps.filings import services as filings
from apps.filings.models import Filing
from apps.looseleaf.effect.notice_periods import FilingKind, NoticePeriod
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import NumberSource
from apps.portfolio.rollouts import RolloutChange, hits_in
from apps.portfolio.services.rollouts import roll_out
from tests.builders import make_sheet
from tests.filings.office import drafted
from tests.support.browser import expect
from tests.support.screens import address, words

DRAFTS = """
from apps.filings.services import blocking, check_now
for filing in Filing.objects.order_by("tariff__commission__code"):
    check_now(filing, by=filing.opened_by)
    [sheet] = filing.sheets.filter(automatic=False)
    [changed] = [line for line in sheet.text.splitlines() if "[[" in line]
    facts = "$25.00" in changed, "check" in changed, changed[-5:], filing.sheets.filter(automatic=True).exists()
    print(filing.tariff.commission.code, *facts, filing.effective, blocking(filing))
"""


def test_the_returned_check_charge_changes_in_four_states_in_one_pass(start_site, page):
    site, effective = start_site("--samples"), date.today() + timedelta(120)  # noqa: DTZ011
    page.goto(site.url)
    page.get_by_label("Username").fill(site.admin[0])
    page.get_by_label("Password").fill(site.admin[1])
    page.get_by_label("Password").press("Enter")
    page.get_by_role("link", name="Across states").click()
    page.get_by_role("link", name="Make a change").click()
    page.get_by_label("Title").fill("Raise the returned check charge")
    for box in page.get_by_role("checkbox").all():
        box.check()
    page.get_by_label("Old wording or amount").fill("$20")
    page.get_by_label("New wording or amount").fill("$25.00")
    page.get_by_label("Only where it is about").fill("returned check")
    page.get_by_label("Common effective date").fill(str(effective))
    page.get_by_role("button", name="Find every place").click()
    expect(page.get_by_role("checkbox", checked=True)).to_have_count(4)
    page.get_by_role("button", name="Draft the filings").click()
    expect(page.get_by_text("No new errors")).to_have_count(4)
    expect(page.get_by_role("row", name="Rhode Island")).to_contain_text("30 days' notice")
    listed = {"FL": True, "ID": True, "MO": False, "RI": True}  # the Missouri sample has no check sheet
    assert site.shell(DRAFTS).splitlines() == [
        f"{code} True True [[I]] {has} {effective} []" for code, has in listed.items()
    ]
    page.get_by_role("button", name="Send all for review").click()
    expect(page.get_by_text("In review")).to_have_count(4)


def test_only_what_is_selected_changes_and_a_stale_selection_drafts_nothing(record, paralegal):
    text = "1.1 Returned Checks\nThe fee is $20.00.\n1.2 Restoral\nThe fee is $20.00. [[I]]"
    first, second = record(make_sheet("1", text)), record(make_sheet("1", text, number_source=NumberSource.INFERRED))
    change = RolloutChange(("$20",), "$15.00", near="check")
    hits = hits_in(first, change)
    assert [(hit.section, hit.likely) for hit in hits] == [("1.1 Returned Checks", True), ("1.2 Restoral", False)]
    guessed = hits_in(second, change)[0]
    assert not guessed.likely
    for checked, cause in (
        ([hits[0].key, guessed.key], "was inferred"),
        ([hits[0].key, "1-2-3"], "has changed"),
        ([], "Select"),
    ):
        with pytest.raises(Refused, match=cause):
            roll_out([first, second], change, checked, by=paralegal, title="Fee")
    assert not Filing.objects.exists()
    filing = roll_out([first, second], change, [hits[0].key], by=paralegal, title="Fee").filings.get()
    assert (
        drafted(filing)["1"].text == "1.1 Returned Checks\nThe fee is $15.00. [[R]]\n1.2 Restoral\nThe fee is $20.00."
    )


def test_a_new_officer_reissues_the_title_sheet(office, signed_in):
    change = RolloutChange(issuer="General Counsel\n2 Harbor Way")
    checked = [hit.key for hit in hits_in(office.tariff, change) if hit.likely]
    rollout = roll_out([office.tariff], change, checked, by=office.preparer, title="New officer")
    filing = rollout.filings.get()
    assert {number: sheet.issuer for number, sheet in drafted(filing).items()} == dict.fromkeys(
        ["Title", "1"], change.issuer
    )
    assert office.approve(filing).state == "approved"
    assert "do not give this officer" in words(signed_in.get(address("portfolio_rollout_change", rollout.pk)))


def test_each_person_follows_only_their_own_carriers(record, paralegal, client_of):
    tariffs = [record(carrier=name) for name in ("Ours", "Theirs")]
    change = RolloutChange(("all hours",), "most hours", effective=tariffs[0].commission.today())
    keys = [hit.key for tariff in tariffs for hit in hits_in(tariff, change)]
    rollout = roll_out(tariffs, change, keys, by=paralegal, title="Hours")
    shown = words(client_of("reviewer", tariffs[0].carrier).get(address("portfolio_rollout_change", rollout.pk)))
    assert ("Ours" in shown, "Theirs" in shown, "Too late" in shown) == (True, False, True)
    assert "most hours" in filings.working_text(rollout.filings.first(), "1")


@pytest.mark.django_db
def test_the_last_day_to_file_is_one_on_which_the_commission_is_open():
    commission, notice = find_commission("RI"), NoticePeriod(FilingKind.TEXT, 30)
    assert commission.last_filing_day(date(2027, 1, 27), notice) == date(2026, 12, 28)
    assert commission.last_filing_day(date(2027, 1, 25), notice) == date(2026, 12, 24)


def test_a_tariff_that_gets_no_filing_is_named(record, signed_in):
    changed = record(make_sheet("1", "The fee is $20.00."), designation="Tariff No. 1")
    passed_over = record(make_sheet("1", "There is no fee."), designation="Tariff No. 2")
    asked = {"title": "Fee", "tariffs": [changed.pk, passed_over.pk], "old": "$20", "new": "$25.00", "draft": ""}
    [hit] = hits_in(changed, RolloutChange(("$20",), "$25.00"))
    shown = words(signed_in.post(address("portfolio_rollout_add"), asked | {"hit": hit.key}, follow=True))
    assert f"no filing was drafted, for: {passed_over}." in shown
