"""What is filed is what was approved, whatever has changed since and however it was changed."""

import pytest
from django.db import connection
from django.urls import reverse

from apps.accounts.models import Carrier
from apps.audit.verification import verify
from apps.commissions.models import Commission
from apps.filings import services
from apps.filings.models import Filing, Stationery
from apps.filings.services import Refused
from apps.tariffs.models import Tariff
from tests.filings.office import day
from tests.support.screens import client_for, words


def steps(filing):
    return list(filing.steps.values_list("action", flat=True))


def alter_the_draft(filing):
    row = filing.sheets.get(number="10")
    filing.sheets.filter(pk=row.pk).update(source=row.source.replace("$25.00", "$95.00"))


CHANGES = {
    "draft row": (alter_the_draft, r"Page 10 read “.*\$25\.00.*”, and now reads “.*\$95\.00"),
    "officer": (
        lambda _: Carrier.objects.update(officer_title="Treasurer", address="1 Main Street"),
        "The footer read .*, and now reads “Treasurer",
    ),
    "name": (lambda _: Carrier.objects.update(dba="Beacon"), "The header read .*d/b/a Beacon"),
    "label": (lambda _: Tariff.objects.update(cancels_word="Replaces"), "The label of Page 10 read .*Replaces"),
    "addressee": (lambda _: Commission.objects.update(recipient="Mail Room"), "The transmittal letter .*Mail Room"),
    "purpose": (lambda _: Filing.objects.update(purpose="To lower a charge."), "letter .*To lower a charge"),
    "wording": (lambda filing: Stationery.objects.create(tariff=filing.tariff, letter="Hello"), "letter .*Hello"),
    "earlier date": (lambda _: Filing.objects.update(effective=day(40)), "The effective date was April 15, 2100"),
}


@pytest.mark.parametrize("name", CHANGES)
def test_a_change_after_approval_files_nothing_and_is_shown(office, name):
    change, difference = CHANGES[name]
    filing = office.approve(office.draft("10", "$20.00", "$25.00"))
    change(filing)
    assert services.package_of(Filing.objects.get()).name.endswith("-draft.zip")
    with pytest.raises(Refused, match=difference) as refusal:
        office.then(Filing.objects.get(), "file", on=day(0))
    filing = Filing.objects.get()
    assert (filing.state, filing.issuance, steps(filing)) == ("draft", None, ["submit", "approve", "return"])
    assert str(refusal.value).endswith(filing.steps.last().reason)
    assert "$20.00" in office.sheet("10", 60).text
    assert office.file(filing).state == "filed"
    assert verify().problems == []


def test_a_later_date_cannot_bring_in_a_suspended_filings_text(office):
    suspended = office.file(office.draft("10", "8%", "19%"))
    office.then(suspended, "suspend", on=day(10), until=day(60))
    filing = office.approve(office.draft("10", "$20.00", "$25.00", effective=50))
    with pytest.raises(Refused, match=r"Page 10 read “.*8%.*”, and now reads “.*19%"):
        office.then(filing, "file", on=day(0), effective=day(61))
    filing.refresh_from_db()
    assert (filing.state, filing.effective, steps(filing)) == ("draft", day(61), ["submit", "approve", "return"])
    assert "charge is $20.00" in office.sheet("10", 61).text


def test_later_dates_and_another_filings_check_sheet_are_no_difference(office):
    filing = office.approve(office.draft("10", "$20.00", "$25.00"))
    office.file(office.draft("9", "$24.50", "$26.00", effective=40))
    assert not services.package_of(filing).name.endswith("-draft.zip")
    assert office.then(filing, "file", on=day(20), effective=day(70)).state == "filed"
    assert (office.sheet("10", 70).issued, steps(filing)) == (day(20), ["submit", "approve", "file"])


def test_verifying_names_a_draft_or_an_approval_that_was_altered(office):
    filing = office.approve(office.draft("10", "$20.00", "$25.00"))
    assert verify().problems == []
    alter_the_draft(filing)
    [problem] = verify().problems
    assert problem.endswith(f"filing {filing.pk}: the draft of sheet 10 was altered after its approval.")
    with connection.cursor() as cursor:
        cursor.execute("UPDATE filings_approval SET effective = '2100-01-01'")
    assert any(f"“Approved text of filing {filing.pk}” was altered" in problem for problem in verify().problems)


@pytest.mark.parametrize("altered", [False, True])
def test_an_approval_by_the_first_release_is_compared_by_its_seals(office, altered):
    filing = office.approve(office.draft("10", "$20.00", "$25.00"))
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM filings_approval")
    if altered:
        alter_the_draft(filing)
        with pytest.raises(Refused, match="The text of Page 10 has changed"):
            office.then(filing, "file", on=day(0))
    else:
        assert office.then(filing, "file", on=day(0)).state == "filed"


def test_the_filings_page_shows_the_difference(office):
    filing = office.approve(office.draft("10", "$20.00", "$25.00"))
    Carrier.objects.update(officer_title="<b>Treasurer</b>")
    client, address = client_for(office.preparer), reverse("admin:filings_filing_step", args=[filing.pk, "file"])
    page = client.post(address, {"on": day(0)}, follow=True)
    assert page.redirect_chain[-1][0] == reverse("admin:filings_filing_page", args=[filing.pk])
    assert "Returned to draft: It is no longer what was approved." in words(page)
    assert b"<b>Treasurer" not in page.content


def test_new_wording_of_the_letters_warns_first_and_gives_its_reason(office):
    approved, other = office.approve(office.draft("10", "$20.00", "$25.00")), office.open()
    client, address = client_for(office.preparer), reverse("admin:filings_filing_stationery", args=[other.pk])
    assert "sends these filings back to draft, to be reviewed again: “A change”" in words(client.get(address))
    client.post(address, {"letter": "Enclosed are {sheets}"})
    assert approved.steps.last().reason == "The wording of the tariff's letters was changed."
    assert "back to draft" not in words(client.get(address))
