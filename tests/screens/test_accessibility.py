"""axe finds nothing serious on any screen that the resolver knows. A new screen is covered with no change here.

Of the API's reference page, only our frame is judged: Swagger UI is given no schema to draw.
"""

import re
from importlib import import_module
from urllib.parse import urlsplit

import pytest
from django.contrib.staticfiles import finders
from django.test import Client, RequestFactory
from django.views.i18n import JavaScriptCatalog

from tests.support.browser import expect
from tests.support.routes import routes
from tests.support.screens import client_for
from tests.support.world import SECRET

pytestmark = pytest.mark.django_db

ORIGIN = "http://localhost"  # never reached: `serve` answers the browser's every request
SHARES = 3  # so that several test processes can divide the screens
SERIOUS_FAULTS = """async () => (await axe.run({resultTypes: ["violations"], preload: false})).violations.flatMap(
    ({id, nodes}) => nodes
        .filter(node => ["serious", "critical"].includes(node.impact))
        .map(node => `${id}: ${node.html.slice(0, 200)}`)
)"""


@pytest.fixture(scope="module")
def screens(world):
    """Responses by address. Of those with the very same markup around different words, one is kept."""
    superuser = client_for(world.people["superuser"])
    addresses = [address for route in routes() for address, _ in route.addresses(world)]
    addresses.append(f"/admin/portfolio/passage/?q={SECRET}")
    found = {}
    for client, address in [(Client(), "/admin/login/"), *((superuser, address) for address in addresses)]:
        response = client.get(address)
        if response.status_code in (200, 403, 404) and _is_screen(response):
            found.setdefault(_markup(response), (address, response))
    return dict(found.values())


def _is_screen(response):
    return response["Content-Type"].startswith("text/html") and not response.streaming and "<html" in response.text


def _markup(response):
    return frozenset(re.findall(r"<\w[^>]*>", re.sub(r' (href|action|value)="[^"]*"|\d', "", response.text)))


def serve(page, screens):
    """With the product's own headers, so that its content security policy holds. axe comes in by the debugger."""
    catalog = JavaScriptCatalog.as_view()(RequestFactory().get("/")).content

    def answer(route):
        address = route.request.url.removeprefix(ORIGIN)
        if address in screens:
            route.fulfill(body=screens[address].content, headers=dict(screens[address].headers))
        elif address.startswith("/static/"):
            route.fulfill(path=finders.find(urlsplit(address).path.removeprefix("/static/")))
        elif address == "/admin/jsi18n/":
            route.fulfill(body=catalog, content_type="text/javascript")
        else:
            route.fulfill(status=204)

    page.route("**/*", answer)
    page.add_init_script(path=import_module("axe_playwright_python.base").AXE_FILE_PATH)  # `make test` lacks it


@pytest.mark.parametrize("share", range(SHARES))
def test_no_screen_has_a_serious_fault(screens, page, share):
    assert len(screens) > 70
    serve(page, screens)
    found = []
    for address in list(screens)[share::SHARES]:
        page.goto(ORIGIN + address)
        found += [f"{address} {fault}" for fault in page.evaluate(SERIOUS_FAULTS)]
    assert not found, "\n".join(found)


def test_a_box_that_has_lost_its_label_is_found(screens, page):
    serve(page, screens)
    page.goto(f"{ORIGIN}/admin/login/")
    page.locator("label[for=id_username]").evaluate("label => label.remove()")
    assert [fault.partition(":")[0] for fault in page.evaluate(SERIOUS_FAULTS)] == ["label"]


def test_the_keyboard_skips_the_sections_and_leaves_a_menu(screens, page):
    serve(page, screens)
    page.goto(f"{ORIGIN}/admin/")
    for key in ("Tab", "Enter", "Tab"):
        page.keyboard.press(key)
    expect(page.locator("#content :focus")).to_have_count(1)

    more, people = page.locator("summary", has_text="More"), page.get_by_role("link", name="People")
    for way_out in ("Shift+Tab", "Escape"):
        more.press("Enter")
        expect(people).to_be_visible()
        page.keyboard.press(way_out)
        expect(people).to_be_hidden()
    expect(more).to_be_focused()
