"""Single sign-on, against an OpenID Connect provider on loopback."""

from threading import Thread

import pytest
from django.contrib.auth import get_user
from django.contrib.auth.models import User
from django.core.exceptions import ImproperlyConfigured
from django.test import Client

from apps.accounts import services
from apps.accounts.models import Grant, Identity
from apps.accounts.services.signin import mail_reset_links
from tariffsite.settings import single_sign_on
from tariffsite.settings.single_sign_on import Provider
from tests.support.identity_provider import CLIENT, SECRET, IdentityProvider, new_key
from tests.support.processes import free_port
from tests.support.screens import address, link, words
from tests.support.signing_in import PASSWORD, Phone, account_events, give_code, give_password, is_in

pytestmark = pytest.mark.django_db

START, FIRST_TIME, LOGIN = "/admin/login/sso/", "/admin/login/sso/first-time/", "/admin/login/"


@pytest.fixture(scope="module")
def provider():
    with IdentityProvider() as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def reply_for(provider, settings):
    """Where the provider sends a browser back to."""
    settings.OIDC_PROVIDER = Provider(provider.issuer, CLIENT, SECRET)

    def reply(client, subject, start=START, key=None, **claims):
        return provider.authorize(client.get(start)["Location"], {"sub": subject, **claims}, key)

    return reply


@pytest.fixture
def clerk():
    return User.objects.create_user("clerk", "clerk@example.com", PASSWORD, is_staff=True)


@pytest.fixture
def arrive(reply_for):
    return lambda client, subject, **claims: client.get(reply_for(client, subject, **claims), follow=True)


@pytest.fixture
def connected(arrive):
    """The browser of someone who has tried to connect the clerk's account."""

    def connect(subject):
        arrive(client := Client(), subject)
        give_password(client, to=FIRST_TIME)
        return client

    return connect


def test_with_nothing_set_there_is_no_such_way_in(client):
    assert "organization" not in words(client.get(LOGIN))
    assert {client.get(path).status_code for path in (START, FIRST_TIME, f"{START}callback/")} == {404}


def test_a_newcomer_gets_an_account_with_no_role_and_no_password(client, clerk, mailoutbox, arrive):
    claims = {
        "email": "new@example.com",
        "preferred_username": "Clerk",
        "given_name": "<b>Tariff",
        "is_superuser": True,
    }
    assert "as new@example.com" in words(arrive(client, "s1", **claims))
    assert not is_in(client)
    assert "Your username is Clerk-2" in words(client.post(FIRST_TIME, {"new": "1"}, follow=True))
    user = get_user(client)
    assert (user.is_superuser, user.has_usable_password(), Grant.objects.count()) == (False, False, 0)
    assert "keeps your password" in words(client.get("/admin/password_change/", follow=True))
    mail_reset_links("new@example.com", "")
    assert not mailoutbox
    arrive(again := Client(), "s1", email="renamed@example.com")
    assert get_user(again) == user


def test_a_matching_address_takes_over_nothing(client, clerk, arrive):
    arrive(client, "s2", email="CLERK@example.com", email_verified=True, preferred_username="clerk")
    assert "already has your e-mail address" in words(client.post(FIRST_TIME, {"new": "1"}))
    assert "password is wrong" in words(give_password(client, "a guess", to=FIRST_TIME))
    assert not is_in(client)
    assert not Identity.objects.exists()
    give_password(client, to=FIRST_TIME)
    assert get_user(client) == clerk
    assert account_events() == ["Connected their account to single sign-on"]


def test_a_second_identity_cannot_claim_an_account_until_it_is_disconnected(clerk, signed_in, connected):
    first = connected("s3")
    assert not is_in(connected("s4"))
    url = address("accounts_person_disconnect", clerk.pk)
    assert "Disconnect the single sign-on of clerk?" in words(signed_in.get(url))
    signed_in.post(url)
    assert (is_in(first), is_in(connected("s4"))) == (False, True)


def test_the_code_is_still_asked_for_and_nothing_is_connected_without_it(clerk, arrive, connected):
    phone = Phone(clerk)
    client = connected("s5")
    assert (is_in(client), Identity.objects.count()) == (False, 0)
    give_code(client, phone.code)
    assert (is_in(client), Identity.objects.count()) == (True, 1)
    client.logout()
    assert "Enter your code" in words(arrive(client, "s5"))
    assert not is_in(client)


def test_a_deactivated_account_stays_out(client, clerk, paralegal, arrive, connected):
    connected("s6")
    services.set_active(clerk, False, by=paralegal)
    assert "deactivated" in words(arrive(client, "s6"))
    assert not is_in(client)
    services.disconnect_sign_on(clerk, by=paralegal)
    assert not is_in(connected("s6"))


@pytest.mark.parametrize(("then", "lands"), [("/admin/account/", "/admin/account/"), ("//example.com/", "/admin/")])
def test_it_returns_to_the_page_that_was_asked_for_if_that_is_ours(client, clerk, then, lands, connected, reply_for):
    connected("s7")
    start = f"{START}?next={then}"
    assert client.get(reply_for(client, "s7", start))["Location"] == lands
    assert (
        link(Client().get(f"{LOGIN}?next=/admin/account/"), "Sign in through") == f"{START}?next=%2Fadmin%2Faccount%2F"
    )


def test_a_reply_works_once_and_only_in_the_browser_that_asked(client, clerk, connected, reply_for):
    connected("s8")
    back = reply_for(client, "s8")
    assert "has expired" in words((other := Client()).get(back, follow=True))
    client.get(back)
    assert (is_in(client), is_in(other)) == (True, False)
    client.logout()
    assert "has expired" in words(client.get(back, follow=True))


@pytest.mark.parametrize(
    ("changed", "signed_by_provider", "admitted"),
    [
        ({}, True, True),
        ({}, False, False),
        ({"aud": "another site"}, True, False),
        ({"iss": "https://example.com"}, True, False),
        ({"nonce": "another"}, True, False),
        ({"exp": 1000}, True, False),
    ],
)
def test_a_token_is_checked(client, clerk, changed, signed_by_provider, admitted, arrive, connected):
    connected("s9")
    shown = words(arrive(client, "s9", key=None if signed_by_provider else new_key(), **changed))
    assert ("did not sign you in" not in shown) == is_in(client) == admitted


def test_a_provider_that_refuses_or_is_away_is_explained(client, provider, settings, arrive):
    settings.OIDC_PROVIDER = Provider(provider.issuer, CLIENT, "a wrong secret")
    assert "did not sign you in" in words(arrive(client, "s11"))
    assert "did not sign you in" in words(client.get(f"{START}callback/?error=access_denied", follow=True))
    settings.OIDC_PROVIDER = Provider(f"http://127.0.0.1:{free_port()}", "tariffsite", "secret")
    assert "is not answering" in words(client.get(START, follow=True))


def test_passwords_are_off_for_all_but_the_emergency_superuser(client, clerk, settings, mailoutbox, connected):
    for name in ("emergency", "other"):
        User.objects.create_superuser(name, password=PASSWORD)
    give_password(client)
    assert is_in(client)
    settings.PASSWORDS_ONLY_FOR = "emergency"
    assert not is_in(client)
    for name, admitted in (("clerk", False), ("other", False), ("emergency", True)):
        reply = give_password(visitor := Client(), username=name)
        assert is_in(visitor) == admitted
        assert admitted or "Use single sign-on" in words(reply)
    mail_reset_links(clerk.email, "")
    assert not mailoutbox
    assert is_in(connected("s10"))


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        (["https://login.example.com", "", "s"], "also needs TARIFFSITE_OIDC_CLIENT_ID"),
        (["http://login.example.com", "c", "s"], "must be an https address"),
        (["", "", ""], "would shut everyone else out"),
    ],
)
def test_half_a_set_up_stops_the_start(monkeypatch, values, cause):
    for name, value in zip((*single_sign_on.NAMES, single_sign_on.PASSWORDS_ONLY_FOR), (*values, "admin"), strict=True):
        monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=cause):
        assert single_sign_on.provider() or single_sign_on.passwords_only_for()
