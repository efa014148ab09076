import re
from base64 import b32decode
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlencode

import pytest
from django.core.exceptions import ImproperlyConfigured
from django_otp.oath import totp

from tariffsite.settings import environment
from tariffsite.settings.public import PublicAddress
from tests.support.browser import expect
from tests.support.processes import PATIENCE
from tests.support.sites import Site

PUBLIC = "https://tariffs.example.com"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def give_password(page, username, password):
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(password)
    press(page, "Sign in")


def ask(site, path, headers, form=None):
    """The reply of `serve` to a request on loopback, as a proxy makes it."""
    with closing(HTTPConnection(site.address, timeout=PATIENCE)) as connection:
        kind = {"Content-Type": "application/x-www-form-urlencoded"} if form else {}
        connection.request("POST" if form else "GET", path, form and urlencode(form), headers | kind)
        return connection.getresponse()


def test_the_printed_address_and_password_lead_into_the_admin(site, page):
    username, password = site.admin
    failed = []
    page.on("response", lambda response: response.status >= 400 and failed.append(response.url))
    page.goto(site.url)
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(password)
    page.get_by_label("Password").press("Enter")
    expect(page).to_have_url(f"{site.url}/admin/")
    page.wait_for_load_state()
    assert [url for url in failed if "/static/" in url] == []


def test_signing_out_leads_back_to_the_sign_in_form(signed_in):
    assert signed_in.post("/admin/logout/", follow=True).redirect_chain[-1][0] == "/admin/login/?next=/admin/"


def test_enrol_sign_out_reset_the_password_and_sign_in_with_a_code(start_site, page, tmp_path):
    site = start_site(TARIFFSITE_REQUIRE_TWO_STEP="1", EMAIL_URL=f"filemail:///{tmp_path}")
    site.shell("User.objects.filter(username='admin').update(email='office@example.com')")
    page.goto(site.url)
    give_password(page, *site.admin)
    expect(page.get_by_role("img", name="QR picture").locator("svg")).to_be_visible()
    key = b32decode(page.locator(".secret").inner_text().replace(" ", ""))
    page.get_by_label("Code").fill(f"{totp(key):06}")
    press(page, "Turn on")
    expect(page.locator(".secret li")).to_have_count(10)
    press(page, "Sign out")

    page.get_by_role("link", name="Forgot your password?").click()
    page.get_by_label("E-mail address").fill("office@example.com")
    press(page, "Send me a link")
    link = site.process.wait_for(
        lambda: re.search(r"(http\S+)\n", "".join(mail.read_text() for mail in tmp_path.glob("*.log"))), "mail was sent"
    )[1]
    assert link.startswith(f"{site.url}/")
    page.goto(link)
    for field in page.get_by_label("New password").all():
        field.fill("loose leaves bound")
    press(page, "Set a new password")

    give_password(page, "admin", "loose leaves bound")
    page.get_by_label("Code").fill(f"{totp(key, drift=1):06}")
    press(page, "Sign in")
    page.get_by_role("link", name="Account", exact=True).click()
    expect(page.get_by_role("heading", name="Two-step sign-in On")).to_be_visible()
    assert "/reset/" not in site.process.output


@pytest.mark.parametrize("path", ["/admin/login/", "/api/v1/tariffs/", "/static/tariffsite/icon.svg", "/nothing"])
def test_the_content_security_policy_is_on_everywhere(client, db, path):
    assert set(client.get(path)["Content-Security-Policy"].split("; ")) == {
        "default-src 'self'",
        "form-action 'self'",
        "base-uri 'none'",
        "frame-ancestors 'none'",
        "object-src 'none'",
    }


@pytest.mark.full
def test_the_production_set_up_passes_the_deployment_checks(tmp_path):
    check = ("check", "--deploy", "--fail-level", "WARNING")
    assert "no issues (0 silenced)" in Site(tmp_path, {"TARIFFSITE_URL": PUBLIC}).manage(*check).stdout
    assert "security.W008" in Site(tmp_path, {}).manage(*check, check=False).stderr


def test_behind_a_proxy(start_site):
    site = start_site(TARIFFSITE_URL=PUBLIC)
    assert site.health()[0] == 200
    assert ask(site, "/admin/", {}).headers["Location"] == f"{PUBLIC}/admin/"
    proxied = {"Host": "tariffs.example.com", "X-Forwarded-Proto": "https", "Origin": PUBLIC}
    assert ask(site, "/admin/login/", proxied | {"Host": "other.example.com"}).status == 400
    door = ask(site, "/admin/login/", proxied)
    assert door.headers["Strict-Transport-Security"].startswith("max-age=31536000")
    assert "Secure" in door.headers["Set-Cookie"]
    token = re.search(r"csrftoken=(\w+)", door.headers["Set-Cookie"])[1]

    def sign_in(password, forwarded):
        headers = proxied | {"Cookie": f"csrftoken={token}", "X-Forwarded-For": forwarded}
        form = {"username": "admin", "password": password, "csrfmiddlewaretoken": token}
        return ask(site, "/admin/login/", headers, form)

    # Only the last address is the proxy's word. The visitor may have written the rest.
    assert [sign_in("wrong", f"198.51.100.{n}, 192.0.2.1").status for n in range(5)] == [200, 200, 200, 200, 429]
    elsewhere = sign_in(site.admin[1], "192.0.2.2")
    assert elsewhere.status == 302
    assert all("Secure" in cookie for cookie in elsewhere.headers.get_all("Set-Cookie"))


@pytest.mark.parametrize(
    ("value", "url", "proxies"),
    [
        ("", "", 0),
        ("http://localhost:8000/", "http://localhost:8000", 0),
        ("http://tariffs", "http://tariffs", 1),
        ("HTTPS://Tariffs.Example.com:443/", PUBLIC, 1),
    ],
)
def test_the_public_address(monkeypatch, value, url, proxies):
    monkeypatch.setenv("TARIFFSITE_URL", value)
    address = PublicAddress.from_environment()
    assert (address.url, address.proxies(), bool(address.https_settings())) == (url, proxies, url == PUBLIC)


@pytest.mark.parametrize("value", ["example.com", "https://", f"{PUBLIC}/tariffs", f"{PUBLIC}:99999", "https://a@b"])
def test_a_wrong_public_address_is_refused(monkeypatch, value):
    monkeypatch.setenv("TARIFFSITE_URL", value)
    with pytest.raises(ImproperlyConfigured, match="TARIFFSITE_URL"):
        PublicAddress.from_environment()


def test_whom_mail_is_from(monkeypatch):
    monkeypatch.delenv("TARIFFSITE_FROM_EMAIL", raising=False)
    assert environment.sender("example.com") == "Tariffsite <tariffsite@example.com>"
    monkeypatch.setenv("TARIFFSITE_FROM_EMAIL", "Tariffs <tariffs@example.com>")
    assert environment.sender("example.com") == "Tariffs <tariffs@example.com>"


@pytest.mark.parametrize(
    "name",
    ["TARIFFSITE_URL", "TARIFFSITE_PROXIES", "TARIFFSITE_REQUIRE_TWO_STEP", "TARIFFSITE_FROM_EMAIL", "EMAIL_URL"],
)
def test_a_wrong_setting_is_named(tmp_path, name):
    done = Site(tmp_path, {name: "perhaps"}).manage("check", check=False)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert done.stderr.startswith(name)
