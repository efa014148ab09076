from datetime import timedelta
from hashlib import sha256

import pytest
from django.core.cache import cache
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from rest_framework.throttling import UserRateThrottle

from apps.accounts.models import Event, Token
from apps.accounts.services.tokens import issue_token, revoke_token
from apps.audit.api.base.parameters import USUAL_PAGE
from apps.looseleaf.refusal import Refused
from apps.tariffs.services.recording import add_tariff
from tests.audit.api import API, LISTS, Reader, reword
from tests.builders import make_edition, make_sheet

TOKENS = "admin:accounts_token_changelist"


@pytest.fixture
def tariff(record):
    return record(slug="local")


@pytest.fixture
def auditor(person, tariff):
    return Reader(person("auditor", tariff.carrier))


def test_a_stranger_gets_nothing_and_nobody_writes(client, auditor):
    for route in ["", *LISTS, "events/head/", "tariffs/local/", "tariffs/local/edition/"]:
        refused = client.get(API + route, {"format": "csv"})
        assert (refused.status_code, refused["WWW-Authenticate"].split()[0]) == (401, "Bearer")
        assert "detail" in refused.json()
        statuses = [auditor.client.generic(method, API + route).status_code for method in ("GET", "HEAD", "OPTIONS")]
        assert statuses == [200] * 3
        assert {auditor.client.generic(m, API + route).status_code for m in ("POST", "PUT", "PATCH", "DELETE")} == {405}


@pytest.mark.parametrize("header", ["Bearer", "Bearer wrong", "Basic abc", "Bearer a b", "Bearer é\0"])
def test_a_wrong_header_is_a_401(signed_in, header):
    assert signed_in.get(API + "tariffs/").status_code == 200
    assert signed_in.get(API + "tariffs/", headers={"Authorization": header}).status_code == 401


@pytest.mark.parametrize("why", ["expired", "revoked", "deactivated"])
def test_a_token_stops_working(auditor, django_user_model, why):
    assert auditor.rows("tariffs/")
    if why == "expired":
        Token.objects.update(expires_at=timezone.now())
    elif why == "revoked":
        revoke_token(auditor.token, by=auditor.user)
    else:
        django_user_model.objects.filter(pk=auditor.user.pk).update(is_active=False)
    response = auditor.get("tariffs/")
    assert response.status_code == 401
    assert why in response.json()["detail"]


def test_without_a_role_a_token_reads_nothing(auditor):
    auditor.user.grants.all().delete()
    assert {auditor.get(route).status_code for route in [*LISTS, "events/head/"]} == {403}


def test_the_command_prints_a_token_and_stores_only_its_hash(person, tariff, capsys):
    user = person("auditor", tariff.carrier)
    call_command("issue_token", user.username)
    secret, token = capsys.readouterr().out.splitlines()[-1], Token.objects.get()
    assert Client().get(API + "tariffs/", headers={"Authorization": f"Bearer {secret}"}).status_code == 200
    assert (token.sha256, token.expires_at - token.issued_at) == (sha256(secret.encode()).hexdigest(), timedelta(90))
    assert secret not in str([*Token.objects.values(), *Event.objects.values()])
    assert Event.objects.last().summary.startswith(f"Issued the token {token} to {user}")
    for args, message in [(["nobody"], "no active user"), ([user.username, "--days", "0"], "from 1 to")]:
        with pytest.raises(CommandError, match=message):
            call_command("issue_token", *args)
    with pytest.raises(CommandError, match="no role"):
        call_command("issue_token", person("auditor").username)


def test_tokens_are_ones_own(client, person, tariff, auditor, paralegal):
    client.force_login(other := person("administrator", tariff.carrier))
    shown = client.post(reverse("admin:accounts_token_issue"), {"name": "<b>Audit</b>", "days": 7})
    secret, own = shown.context["secret"], other.tokens.get()
    assert secret in shown.text
    assert "no-store" in shown["Cache-Control"]
    listed = client.get(reverse(TOKENS)).text
    assert [text in listed for text in (own.prefix, auditor.token.prefix, secret, "<b>")] == [True, False, False, False]
    assert client.post(reverse("admin:accounts_token_revoke", args=[auditor.token.pk])).status_code == 404
    with pytest.raises(Refused, match="another person's"):
        issue_token(auditor.user, by=other)
    assert client.post(reverse("admin:accounts_token_revoke", args=[own.pk])).status_code == 302
    client.force_login(paralegal)
    client.post(reverse("admin:accounts_token_revoke", args=[auditor.token.pk]))
    assert not Token.objects.filter(revoked_at=None).exists()
    assert Event.objects.filter(kind="account", summary__startswith="Revoked").count() == 2


def test_an_auditor_sees_no_draft_and_no_other_carrier(office, record, person, paralegal):
    ours = office.tariff
    record(make_sheet("1", "Hidden words. [[X]]"), slug="hidden", carrier="Hidden Telephone")
    add_tariff(make_edition(), by=paralegal, commission=ours.commission, carrier=ours.carrier, slug="hidden-draft")
    draft = reword(office)
    auditor, preparer = (Reader(person(role, ours.carrier)) for role in ("auditor", "preparer"))
    for route in LISTS:
        for text in (str(auditor.rows(route)), auditor.file(route, format="csv").decode()):
            assert "hidden" not in text.lower()
            assert draft.title not in text
    assert [row["id"] for row in preparer.rows("filings/")] == [draft.pk]
    assert preparer.get(f"filings/{draft.pk}/package/").status_code == 404
    assert auditor.get(f"filings/{draft.pk}/").json() == auditor.get("filings/999/").json()
    for slug in ("hidden", "hidden-draft", "absent"):
        for part in ("", "edition/", "check-sheet/", "changes/", "evidence/"):
            response = auditor.get(f"tariffs/{slug}/{part}")
            assert (response.status_code, response.json()) == (404, {"detail": "No tariff of yours has this slug."})
    for name, hidden in [("carrier", "Hidden Telephone"), ("tariff", "hidden"), ("tariff", "hidden-draft")]:
        assert auditor.get("events/", **{name: hidden}).json() == auditor.get("events/", **{name: "absent"}).json()
    assert auditor.rows("events/", filing=draft.pk) == []


def test_the_rate_limit_allows_a_full_pull_and_says_when_to_come_back(auditor, paralegal, monkeypatch):
    assert UserRateThrottle().num_requests > 250_000 / USUAL_PAGE
    cache.clear()
    monkeypatch.setitem(UserRateThrottle.THROTTLE_RATES, "user", "2/hour")
    responses = [auditor.get("tariffs/") for _ in range(3)]
    assert [response.status_code for response in responses] == [200, 200, 429]
    assert 0 < int(responses[-1]["Retry-After"]) <= 3600
    assert Reader(paralegal).rows("tariffs/")
