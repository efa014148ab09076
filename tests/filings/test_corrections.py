"""Outcomes that were recorded by mistake, dates that look like slips, and a filing's state today."""

from datetime import timedelta

import pytest

from apps.accounts.models import Event
from apps.audit.verification import verify
from apps.filings import services
from apps.filings.services import Refused
from apps.filings.status import present_state, present_status
from apps.tariffs.editions import edition_on
from apps.tariffs.services import cancel_tariff
from tests.filings.office import day
from tests.support.forms import form_on
from tests.support.screens import address, client_for, words


@pytest.fixture
def filed(office):
    return office.then(office.approve(office.draft("10", "$20.00", "$25.00")), "file", on=day(0), docket="D-1")


def test_a_suspension_with_the_wrong_year_is_voided_and_both_stay_in_the_log(office, filed):
    office.then(filed, "suspend", on=day(16_000), until=day(16_100), docket="D-2")
    with pytest.raises(Refused, match="correct it first"):
        office.then(filed, "reject", on=day(9))
    with pytest.raises(Refused, match="Say what the mistake was"):
        services.correct_outcome(filed, by=office.preparer, reason=" ")
    services.correct_outcome(filed, by=office.preparer, reason="Wrong year.")
    assert (filed.state, filed.docket, office.sheet("10", 16_050).revision) == ("filed", "D-1", 3)
    office.then(filed, "suspend", on=day(9), until=day(100))
    assert [office.sheet("10", offset).revision for offset in (99, 100)] == [2, 3]
    assert list(filed.steps.values_list("action", flat=True))[-3:] == ["suspend", "correct", "suspend"]
    assert Event.objects.get(reason="Wrong year.").summary.startswith(
        "Voided the entry “Suspended on December 21, 2143"
    )
    assert verify().problems == []
    steps = client_for(office.preparer).get(f"/api/v1/filings/{filed.pk}/").json()["steps"]
    assert [step["voided"] for step in steps[-3:]] == [True, False, False]


def test_outcomes_are_voided_from_the_last_to_the_first(office, filed):
    office.then(office.then(filed, "accept", on=day(1)), "suspend", on=day(2))
    office.then(office.then(filed, "defer", on=day(3), effective=day(70)), "reject", on=day(4))
    states = [services.correct_outcome(filed, by=office.preparer, reason="No.").state for _ in range(4)]
    assert (states, office.sheet("10", 45).revision) == (["suspended", "suspended", "accepted", "filed"], 3)
    with pytest.raises(Refused, match="none to correct"):
        services.correct_outcome(filed, by=office.preparer, reason="No.")
    assert verify().problems == []


def test_a_draft_that_was_withdrawn_by_mistake_is_a_draft_again(office, person):
    filing = office.then(office.approve(office.draft("10", "8%", "9%")), "withdraw")
    with pytest.raises(Refused, match="Only a preparer"):
        services.correct_outcome(filing, by=person("reviewer", office.tariff.carrier), reason="The wrong one.")
    assert services.correct_outcome(filing, by=office.preparer, reason="The wrong one.").state == "draft"
    assert "9%" in office.file(filing).issuance.revisions.get(sheet__number="10").text


def test_a_cancellation_is_voided(office):
    cancel_tariff(office.tariff, on=day(3), docket="C-9", by=office.preparer)
    client = client_for(office.preparer)
    form_on(client, address("tariffs_tariff_void_cancellation", office.key)).send(reason="Another carrier's order.")
    assert (len(edition_on(office.tariff, day(3)).sheets), verify().problems) == (12, [])


def test_a_filing_date_years_before_the_issue_date_is_refused(office):
    filing = office.approve(office.draft("10", "8%", "9%"))
    with pytest.raises(Refused, match="over a year before its issue date"):
        office.then(filing, "file", on=office.tariff.commission.today() - timedelta(3650))


@pytest.mark.parametrize(
    ("typed", "question"),
    [({"on": day(16_000)}, "years from today"), ({"on": day(9), "until": day(16_000)}, "44 years after it was to")],
)
def test_the_form_asks_about_an_unlikely_date(office, filed, typed, question):
    form = form_on(client_for(office.preparer), address("filings_filing_step", filed.pk, "suspend"))
    asked = form.send(**typed)
    assert (question in words(asked), filed.steps.last().action) == (True, "file")
    assert form.again(asked).send(confirmed=True).status_code == 302
    assert filed.steps.last().action == "suspend"


def test_the_state_today_is_neither_an_outcome_to_come_nor_a_suspension_that_has_ended(office, filed, monkeypatch):
    office.then(office.then(filed, "suspend", on=day(5), until=day(20)), "reject", on=day(60))
    client, seen = client_for(office.preparer), {}
    for offset in (4, 5, 20, 45, 60):
        monkeypatch.setattr(type(office.tariff.commission), "today", lambda self, offset=offset: day(offset))
        monkeypatch.setattr("django.utils.timezone.localdate", lambda offset=offset: day(offset))
        listed = client.get(address("filings_filing_changelist", state=present_state(filed))).context["rows"]
        assert [(row, badge.label) for row, badge in listed] == [(filed, present_status(filed))]
        seen[offset] = present_status(filed)
    assert seen == {4: "Filed", 5: "Suspended", 20: "Filed", 45: "In effect", 60: "Rejected"}
