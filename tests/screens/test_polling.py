"""poll.js in Chromium, on a small server of the test's own, whose pages end and load when it says."""

from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread

import pytest
from django.conf import settings

from tests.support.browser import expect
from tests.support.processes import PATIENCE

SCRIPT = (settings.BASE_DIR / "static/tariffsite/poll.js").read_text()


@pytest.fixture
def server():
    class Pages(BaseHTTPRequestHandler):
        def do_GET(self):
            body = f'<p id="live" data-poll>Checking</p><a href="/slow">Next</a><script>{SCRIPT}</script>'
            if self.path == "/slow":
                running.ended.set()
                running.asked_twice.wait(PATIENCE / 4)
                body = "Arrived"
            elif running.ended.is_set() and self.path == "/":
                body, running.answers = '<p id="live">Checked</p>', running.answers + 1
                if running.answers == 2:
                    running.asked_twice.set()
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(body.encode())

    with ThreadingHTTPServer(("127.0.0.1", 0), Pages) as running:
        running.ended, running.asked_twice, running.answers = Event(), Event(), 0
        Thread(target=running.serve_forever, daemon=True).start()
        yield running
        running.shutdown()


def test_the_page_reloads_when_the_job_ends(server, page):
    page.goto(f"http://127.0.0.1:{server.server_port}/")
    server.ended.set()
    expect(page.get_by_role("link")).to_have_count(0)


def test_but_not_while_a_link_is_loading(server, page):
    page.goto(f"http://127.0.0.1:{server.server_port}/")
    page.get_by_role("link").click()
    expect(page.locator("body")).to_have_text("Arrived")
    assert server.asked_twice.is_set()
