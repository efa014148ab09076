from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode
from urllib.request import Request, urlopen

from tests.builders import sample
from tests.screens.filings.test_in_the_browser import press, sign_in
from tests.support.browser import expect


def test_a_double_click_back_and_two_requests_at_once_each_open_one_filing(site, page):
    def filings():
        return int(site.shell("print(Filing.objects.count())"))

    site.manage("import_tariff", sample("ri"))
    sign_in(page, site.url, *site.admin)
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()
    start = f"{site.url.rstrip('/')}/admin/filings/filing/tariff/1/start/"
    page.goto(start)
    page.get_by_label("Title").fill("Returned checks")
    page.get_by_role("button", name="Start a filing").dblclick()
    expect(page.get_by_text("This filing changes no sheet yet")).to_be_visible()
    first = page.url
    page.go_back()
    page.get_by_label("Title").fill("Returned checks")
    press(page, "Start a filing")
    expect(page).to_have_url(first)
    assert filings() == 1

    page.goto(start)
    fields = page.evaluate("Object.fromEntries(new FormData(document.querySelector('form.asking')))")
    cookies = "; ".join(f"{cookie['name']}={cookie['value']}" for cookie in page.context.cookies())

    def send(_):
        with urlopen(Request(start, urlencode(fields | {"title": "At once"}).encode(), {"Cookie": cookies})) as reply:
            return reply.url

    with ThreadPoolExecutor(3) as pool:
        assert len(set(pool.map(send, range(3)))) == 1
    assert filings() == 2


def test_what_is_typed_in_one_form_outlives_the_button_of_another(site, page):
    site.manage("import_tariff", sample("ri"))
    sign_in(page, site.url, *site.admin)
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()
    page.goto(f"{site.url.rstrip('/')}/admin/tariffs/tariff/1/")
    press(page, "Review beside the source")
    page.get_by_label("Why").fill("Against the stamped copy")
    page.get_by_text("Set dates for a range of pages").click()
    page.get_by_label("Effective").fill("1999-01-01")
    press(page, "Set the dates")
    expect(page.get_by_text("have their dates already")).to_be_visible()
    expect(page.get_by_label("Effective")).to_have_value("1999-01-01")
    page.get_by_label("Replace the dates that were read").check()
    press(page, "Set the dates")
    expect(page.get_by_text("now takes effect before it was issued")).to_be_visible()
    expect(page.get_by_label("Why")).to_have_value("Against the stamped copy")
