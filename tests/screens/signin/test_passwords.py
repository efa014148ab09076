"""Changing a password, and resetting one by e-mail. The real worker sends one in tests/tariffsite/test_sign_in.py."""

import re

import pytest
from django.core.cache import cache
from django.test import Client

from apps.accounts.tasks import send_reset_links
from tariffsite import celery_app
from tests.support.screens import words
from tests.support.signing_in import PASSWORD, Phone, account_events, give_password, is_in

RESET, CHANGE = "/admin/login/reset/", "/admin/password_change/"
NEW = "a fresh check sheet"
TWICE = {"new_password1": NEW, "new_password2": NEW}


@pytest.fixture(autouse=True)
def clerk(db, django_user_model, settings):
    cache.clear()
    settings.SENDS_MAIL = True
    return django_user_model.objects.create_user("clerk", "clerk@example.com", PASSWORD, is_staff=True)


@pytest.fixture
def ask(client, sent):
    def ask_and_deliver(email="clerk@example.com", **request):
        page = client.post(RESET, {"email": email}, follow=True, **request)
        while sent:
            name, *args = sent.pop()
            assert name == send_reset_links.name
            send_reset_links(*args)
        return words(page)

    return ask_and_deliver


def link_in(mail):
    return re.search(r"http\S+", mail.body)[0]


def test_a_change_is_logged_and_ends_other_sessions(client):
    for each in (client, other := Client()):
        give_password(each)
    weak = {"old_password": PASSWORD, "new_password1": "password", "new_password2": "password"}
    assert "too common" in words(client.post(CHANGE, weak))
    client.post(CHANGE, {"old_password": PASSWORD, **TWICE})
    assert (is_in(client), is_in(other), account_events()) == (True, False, ["Changed their password"])
    assert give_password(other, NEW).status_code == 302


def test_the_change_form_is_no_place_to_guess_the_password(client):
    give_password(client)
    statuses = [client.post(CHANGE, {"old_password": old, **TWICE}).status_code for old in [*"abcde", PASSWORD]]
    assert (statuses, account_events()) == ([200, 200, 200, 200, 429, 429], [])


def test_a_link_works_once_lifts_a_lockout_and_leaves_the_second_step(client, clerk, ask, mailoutbox):
    Phone(clerk)
    for _ in range(5):
        give_password(client, "wrong")
    ask("CLERK@example.com")
    (mail,) = mailoutbox
    assert mail.to == ["clerk@example.com"]
    client.post(client.get(link_in(mail)).url, TWICE)
    assert account_events()[-1] == "Set a new password from a link sent by e-mail"
    assert give_password(client, NEW).url == "/admin/login/code/"
    assert not is_in(client)
    assert "has been used" in words(client.get(link_in(mail)))


def test_a_link_fails_when_old_or_damaged_or_its_account_is_deactivated(client, clerk, ask, mailoutbox, settings):
    ask()
    link = link_in(mailoutbox[0])
    assert client.get(link).status_code == 302
    for damaged in (link[:-3] + "/", f"{RESET}x/y/", f"{RESET}{'OTk5' * 20}/y/"):
        assert "Ask for another" in words(client.get(damaged))
    settings.PASSWORD_RESET_TIMEOUT = -1
    assert "Ask for another" in words(client.get(link))
    settings.PASSWORD_RESET_TIMEOUT = 3600
    clerk.is_active = False
    clerk.save()
    assert "Ask for another" in words(client.get(link))


def test_the_replies_are_the_same_with_an_account_and_without(ask, mailoutbox, django_user_model):
    django_user_model.objects.create_user("gone", "gone@example.com", is_staff=True, is_active=False)
    known, unknown, gone = (
        [ask(f"{name}@example.com", REMOTE_ADDR=f"192.0.2.{n}") for n in range(4)] for name in ("clerk", "x", "gone")
    )
    assert known == unknown == gone
    assert ["Too many" in page for page in known] == [False, False, False, True]
    assert [mail.to for mail in mailoutbox] == [["clerk@example.com"]] * 3


def test_one_visitor_cannot_ask_for_many_mailboxes(ask):
    assert ["Too many" in ask(f"{n}@example.com") for n in range(11)] == [False] * 10 + [True]


@pytest.mark.parametrize("url", ["https://tariffs.example.com", ""])
def test_the_link_does_not_come_from_the_request(ask, mailoutbox, settings, url):
    settings.ALLOWED_HOSTS, settings.SITE_URL = ["*"], url
    ask(HTTP_HOST="other.example.com:81")
    assert link_in(mailoutbox[0]).startswith(f"{url or 'http://127.0.0.1:80'}/admin/")


def test_without_a_mail_server_the_page_says_to_ask_an_administrator(ask, mailoutbox, settings):
    settings.SENDS_MAIL = False
    assert "Ask your administrator" in ask()
    assert mailoutbox == []


def test_a_broker_that_is_down_is_not_passed_off_as_mail_sent(client, monkeypatch):
    def refuse(name, args):
        raise ConnectionError

    monkeypatch.setattr(celery_app, "send_task", refuse)
    assert "cannot be sent just now" in words(client.post(RESET, {"email": "clerk@example.com"}))
