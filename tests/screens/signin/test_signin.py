"""The throttle and the second step."""

import re
from base64 import b32decode
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib import admin
from django.core.management import CommandError, call_command
from django.db.models import F
from django.test import Client
from django_otp.oath import totp

from apps.accounts.services.two_step import authenticator_of, forget_devices
from apps.screens.signin import login
from tests.support.screens import words
from tests.support.signing_in import PASSWORD, Phone, account_events, give_code, give_password, is_in

ENROL, OFF, CODES = "/admin/account/two-step/", "/admin/account/two-step/off/", "/admin/account/recovery-codes/"
REFUSED = (401, 403)


@pytest.fixture(autouse=True)
def clerk(db, django_user_model):
    return django_user_model.objects.create_superuser("clerk", password=PASSWORD)


@pytest.fixture
def phone(clerk):
    return Phone(clerk)


@pytest.fixture
def no_pause(settings):
    settings.OTP_TOTP_THROTTLE_FACTOR = settings.OTP_STATIC_THROTTLE_FACTOR = 0


def age_attempts(minutes):
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=minutes))


def enrol(client):
    key = re.search(r'class="secret">([A-Z2-7 ]+)<', client.get(ENROL).text)[1]
    return give_code(client, f"{totp(b32decode(key.replace(' ', ''))):06}", ENROL, follow=True)


def codes_on(response):
    return re.findall(r"<li>(\w{5}-\w{5})</li>", response.text)


def test_five_wrong_passwords_lock_out_for_the_time_that_the_page_states(client):
    assert [give_password(client, "wrong").status_code for _ in range(5)] == [200, 200, 200, 200, 429]
    age_attempts(11)
    page = give_password(client)
    assert (page.status_code, is_in(client)) == (429, False)
    assert "4 minutes" in page.text
    age_attempts(4)
    give_password(client)
    assert is_in(client)


@pytest.mark.parametrize(
    ("first", "second", "locked"),
    [
        ("192.0.2.1", "192.0.2.2", False),
        ("2001:db8::1", "2001:db8::2", True),
        ("2001:db8::1", "2001:db8:1::1", False),
        ("unknown", "unknown", True),
    ],
)
def test_a_lockout_is_of_one_username_at_one_address(client, first, second, locked):
    for n in range(5):
        give_password(client, "wrong", REMOTE_ADDR=first, HTTP_X_FORWARDED_FOR=f"198.51.100.{n}")
    assert give_password(client, username="another", REMOTE_ADDR=first).status_code == 200
    assert give_password(client, REMOTE_ADDR=second).status_code == (429 if locked else 302)


@pytest.mark.parametrize("flag", ["is_staff", "is_active"])
def test_an_account_that_may_not_enter_is_told_what_a_stranger_is(client, clerk, flag):
    setattr(clerk, flag, False)
    clerk.save()
    assert words(give_password(client)) == words(give_password(client, username="nobody"))


def test_the_test_clients_own_login_works(client):
    assert client.login(username="clerk", password=PASSWORD)
    assert is_in(client)


def test_the_libraries_have_no_screens():
    assert [model for model in admin.site._registry if model.__module__.startswith(("axes", "django_otp"))] == []


def test_a_password_alone_reaches_nothing(client, phone):
    assert give_password(client, to="/admin/login/?next=/admin/account/").url == "/admin/login/code/"
    for path in ("/admin/", "/admin/password_change/", ENROL, OFF, CODES):
        assert client.get(path).url.startswith("/admin/login/")
    assert client.get("/api/v1/tariffs/").status_code in REFUSED
    assert give_code(client, f"{phone.code[:3]} {phone.code[3:]}").url == "/admin/account/"
    assert client.get("/api/v1/tariffs/").status_code == 200


def test_a_code_alone_reaches_nothing(client, phone):
    assert give_code(client, phone.code).url == "/admin/login/"
    assert not is_in(client)


def test_sign_in_leads_to_no_other_site(client, phone):
    give_password(client, to="/admin/login/?next=https://example.com/")
    assert give_code(client, phone.code).url == "/admin/"


def test_each_code_works_once(phone):
    for code in (phone.code, phone.recovery_codes[0].upper()):
        for works in (True, False):
            give_password(client := Client())
            give_code(client, code)
            assert is_in(client) == works
    assert account_events() == ["Turned on two-step sign-in", "Used a recovery code"]


def test_wrong_codes_count_and_the_right_password_does_not_forgive_them(client, phone, no_pause):
    for _ in range(4):
        give_password(client)
        assert "That code is wrong" in words(give_code(client, phone.wrong))
    assert give_code(client, "not a code").status_code == 429
    assert give_code(client, phone.code).status_code == 429
    assert not is_in(client)
    assert phone.wrong not in AccessAttempt.objects.get().post_data


def test_a_wrong_code_makes_every_address_wait(client, phone, settings):
    settings.OTP_TOTP_THROTTLE_FACTOR = 600
    give_password(client)
    give_code(client, phone.wrong)
    assert "Wait 10 minutes" in words(give_code(client, phone.code, REMOTE_ADDR="192.0.2.2"))
    give_code(client, phone.recovery_codes[0])
    assert is_in(client)


@pytest.mark.parametrize("change", [{"is_active": False}, {"password": "another"}, None])
def test_a_half_made_sign_in_lapses(client, phone, django_user_model, monkeypatch, change):
    if not change:
        monkeypatch.setattr(login, "SECONDS_FOR_THE_CODE", -1)
    give_password(client)
    if change:
        django_user_model.objects.update(**change)
    assert "has expired" in words(give_code(client, phone.code, follow=True))


def test_enrollment_needs_a_code_shows_recovery_codes_once_and_ends_other_sessions(client, clerk):
    for each in (client, other := Client()):
        give_password(each)
    assert "not the code" in words(give_code(client, "nonsense", ENROL))
    assert (authenticator_of(clerk), account_events()) == (None, [])
    assert len(set(codes_on(enrol(client)))) == 10
    assert codes_on(client.get(CODES)) == []
    assert client.get(ENROL).url == "/admin/account/"
    assert other.get("/api/v1/tariffs/").status_code in REFUSED
    assert (is_in(client), is_in(other)) == (True, False)


def test_a_session_ends_when_its_app_is_taken_away(client, clerk, phone):
    give_password(client)
    give_code(client, phone.code)
    forget_devices(clerk)
    assert not is_in(client)


def test_new_recovery_codes_and_turning_off_each_need_a_code(client, clerk, phone, no_pause):
    give_password(client)
    give_code(client, phone.code)
    assert "That code is wrong" in words(give_code(client, phone.wrong, CODES))
    fresh = codes_on(give_code(client, phone.recovery_codes[0], CODES, follow=True))
    assert "That code is wrong" in words(give_code(client, phone.recovery_codes[1], OFF))
    give_code(client, fresh[0], OFF)
    assert (authenticator_of(clerk), is_in(client)) == (None, True)
    assert account_events()[2::2] == ["Made new recovery codes", "Turned off two-step sign-in"]


def test_when_compulsory_everything_leads_to_enrollment(client, settings):
    settings.REQUIRE_TWO_STEP = True
    give_password(client)
    for path in ("/admin/", "/admin/account/", "/admin/password_change/", "/admin/tariffs/tariff/"):
        assert client.get(path).url == client.post(path).url == ENROL
    assert client.get("/api/v1/tariffs/").status_code in REFUSED
    codes = codes_on(enrol(client))
    assert client.get("/api/v1/tariffs/").status_code == 200
    assert give_code(client, codes[0], OFF, follow=True).redirect_chain[-1][0] == ENROL


def test_the_command_lets_a_locked_out_superuser_back_in(client, phone, person):
    for _ in range(5):
        give_password(client, "wrong")
    with pytest.raises(CommandError, match="whole site"):
        call_command("unlock_account", "clerk", user=person("auditor").username)
    with pytest.raises(CommandError, match="no active user"):
        call_command("unlock_account", "nobody")
    call_command("unlock_account", "clerk")
    assert give_password(client).url == "/admin/login/code/"
    call_command("unlock_account", "clerk", "--clear-two-step")
    give_password(client)
    assert is_in(client)
    assert account_events()[-1] == "Unlocked the account of clerk, and turned off their two-step sign-in"
