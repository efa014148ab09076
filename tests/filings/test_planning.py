"""A filing's assignee and due date, the list of filings, and a tariff's own notice periods."""

import csv
from datetime import timedelta

import pytest

from apps.commissions.models import NoticeRule
from apps.filings import services
from apps.filings.models import FilingState
from apps.looseleaf.refusal import Refused
from apps.portfolio.models import Notice
from apps.portfolio.services.notices import dismiss, post_date_notices
from apps.tariffs.services import save_notice_periods
from tests.filings.office import day
from tests.support.forms import form_on
from tests.support.screens import address, client_for, link, words

pytestmark = pytest.mark.django_db


def test_assigning_leaves_an_approval_standing_and_reaches_the_assignee(office, person):
    filing = office.approve(office.draft("10", "$20.00", "$25.00"))
    tariff, client = office.tariff, client_for(office.preparer)
    assignee, due = person("reviewer", tariff.carrier), tariff.commission.today() + timedelta(2)
    form = form_on(client, link(client.get(address("filings_filing_page", filing.pk)), "Assign"))
    assert "Select a valid choice" in words(form.send(assignee=person("auditor", tariff.carrier).pk))
    form.send(assignee=assignee.pk, due_on=due)
    filing.refresh_from_db()
    assert (filing.state, filing.assignee, filing.due_on) == (FilingState.APPROVED, assignee, due)
    assert "Also assigned to you" in words(client_for(assignee).get("/admin/"))
    post_date_notices()
    assert [(row.user, row.subject[:10]) for row in Notice.objects.filter(kind="date")] == [(assignee, "Filing due")]
    assert office.then(filing, "file", on=filing.issued).state == FilingState.FILED


def test_only_the_carriers_staff_assign_or_are_assigned(office, person):
    filing = office.open()
    with pytest.raises(Refused, match="not a preparer or reviewer"):
        services.assign(filing, by=office.preparer, assignee=person("preparer"))
    with pytest.raises(Refused, match="Only a preparer or reviewer"):
        services.assign(filing, by=person("auditor", office.tariff.carrier), assignee=None)


def test_a_deadline_that_moves_away_and_back_is_told_of_again(office):
    filing, soon = office.open(), office.tariff.commission.today() + timedelta(3)

    def told(due_on):
        services.assign(filing, by=office.preparer, assignee=office.preparer, due_on=due_on)
        post_date_notices()
        return list(Notice.objects.filter(closed=False))

    [first] = told(soon)
    dismiss(first, by=office.preparer)
    assert told(soon) == told(soon + timedelta(60)) == []
    assert [notice.subject for notice in told(soon)] == [first.subject]


def test_the_list_is_searched_filtered_and_exported(office, signed_in):
    filed = office.approve(office.draft("10", "$20.00", "$25.00"))
    office.then(filed, "file", on=day(0), docket="D-4471")
    draft = services.open_filing(office.tariff, by=office.preparer, title="=Zeppelins", effective=day(90))
    services.assign(draft, by=office.preparer, assignee=office.reviewer, due_on=day(20))

    def listed(**query):
        page = signed_in.get(address("filings_filing_changelist", **query))
        return [filing for filing, _ in page.context["rows"]]

    assert listed(q="zeppelins") == listed(first=day(46)) == listed(dated="due", last=day(20)) == [draft]
    assert listed(q="d-4471 change") == listed(last=day(45)) == listed(dated="filed", first=day(0)) == [filed]
    assert listed(q=office.reviewer.username) == [draft]
    assert listed(q="%") == listed(first="soon") == []
    export = address("filings_filing_export", q="zeppelins")
    reply = form_on(signed_in, address("filings_filing_changelist", q="zeppelins"), export).send(format="csv")
    [row] = csv.DictReader(b"".join(reply.streaming_content).decode("utf-8-sig").splitlines())
    assert (row["title"], row["due_on"], row["filed_on"]) == ("'=Zeppelins", str(day(20)), "")


def test_a_tariffs_own_period_stands_in_for_the_commissions(office, signed_in):
    filing = office.draft("10", "$20.00", "$25.00", effective=10)
    assert "notice-period" in [rule for rule, *_ in office.found(filing)]
    form = form_on(signed_in, address("tariffs_tariff_notice_periods", office.key))
    assert "Increase: Give the days, and the rule" in words(form.send(**{"increase-days": 7}))
    form.send(
        **{"increase-days": 7, "increase-citation": "Order 12", "reduction-days": 0, "reduction-citation": "Same"}
    )
    periods = office.tariff.notices(["increase", "reduction", "text"])
    assert [(each.days, each.confirmed) for each in periods] == [(7, False), (0, False), (30, False)]
    assert office.tariff.commission.notices(["increase"])[0].days == 30
    assert "7 days' notice from March 1 Order 12" in words(signed_in.get(address("filings_filing_page", filing.pk)))
    assert office.file(filing).state == FilingState.FILED


def test_a_preparer_cannot_shorten_their_own_notice(office, person):
    with pytest.raises(Refused, match="Only an administrator"):
        save_notice_periods(
            office.tariff,
            [NoticeRule(kind="text", days=0, citation="Mine")],
            by=person("preparer", office.tariff.carrier),
        )


@pytest.mark.parametrize(
    "undo", [services.refile, lambda filing, by: services.correct_outcome(filing, by=by, reason="A slip")]
)
def test_a_new_tariff_whose_draft_is_withdrawn_is_archived_until_the_draft_returns(office, signed_in, undo):
    old = office.tariff
    filing = services.start_tariff(
        by=office.preparer, carrier=old.carrier, commission=old.commission, designation="No. 77"
    )
    office.then(filing, "withdraw")
    office.then(office.open(), "withdraw")
    listed = words(signed_in.get(address("tariffs_tariff_changelist")))
    assert (old.designation in listed, "No. 77" in listed) == (True, False)
    undo(filing, by=office.preparer)
    assert "No. 77" in words(signed_in.get(address("tariffs_tariff_changelist")))
