"""What an administrator does to an account is confirmed and lasts, and what people do reaches their carriers' logs."""

import pytest

from apps.accounts import services
from apps.accounts.models import Carrier
from apps.accounts.services.tokens import issue_token, revoke_token
from apps.audit.access import events_for
from tests.support.forms import form_on
from tests.support.screens import address, client_for, link, words
from tests.support.signing_in import Phone, is_in

pytestmark = pytest.mark.django_db


@pytest.fixture
def carriers():
    return [Carrier.objects.create(name=name) for name in ("Eelgrass", "Sawgrass", "Bluegrass")]


def test_an_old_session_does_not_come_back_with_the_account(person, paralegal, signed_in):
    client = client_for(clerk := person("preparer"))
    assert is_in(client)
    for active in (False, True):
        services.set_active(clerk, active, by=paralegal)
    assert (is_in(client), is_in(signed_in)) == (False, True)


@pytest.mark.parametrize(("action", "field"), [("Deactivate", "is_active"), ("Reset the password", "password")])
def test_it_asks_first(person, signed_in, action, field):
    clerk = person("preparer")
    before, url = getattr(clerk, field), link(signed_in.get(address("accounts_person_change", clerk.pk)), action)
    assert f"{clerk.username}?" in words(signed_in.get(url))
    clerk.refresh_from_db()
    assert getattr(clerk, field) == before
    form_on(signed_in, url).send()
    clerk.refresh_from_db()
    assert getattr(clerk, field) != before


def test_a_carriers_log_has_its_peoples_tokens_codes_and_downloads(person, carriers):
    clerk = person("preparer", *carriers[:2])
    client = client_for(clerk)
    client.post(address("portfolio_rate_export", q="Sawgrass"), {"format": "csv"})
    client.get("/api/v1/rates/", {"format": "csv"})
    client.get("/api/v1/rates/", {"format": "csv", "carrier": "Sawgrass"})
    revoke_token(issue_token(clerk, by=clerk, name="For Sawgrass")[0], by=clerk)
    Phone(clerk)
    first, second, other = (
        events_for(person("auditor", each)).filter(by=clerk).order_by("number") for each in carriers
    )
    assert [event.summary.split()[0] for event in first] == ["Downloaded", "Downloaded", "Issued", "Revoked", "Turned"]
    assert not [event for event in first if "Sawgrass" in event.summary + event.reason]
    assert (second.count(), other.count()) == (6, 0)


def test_the_who_filter_ignores_letter_case(person, carriers):
    issue_token(clerk := person("auditor", carriers[0]), by=clerk)
    assert "Issued the token" in words(
        client_for(clerk).get(address("accounts_event_changelist", username=clerk.username.upper()))
    )
