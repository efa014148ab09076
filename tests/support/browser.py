import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.processes import PATIENCE, program


@pytest.fixture
def page():
    """A page in the system's Chromium, at laptop size. An uncaught error in a script fails the test.

    Django refuses queries while Playwright's event loop runs, so the loop lasts for one test only,
    and that test reaches the record through `site`.
    """
    chromium = program("chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 1366, "height": 900})
        page.set_default_timeout(PATIENCE * 1000 / 2)
        expect.set_options(timeout=PATIENCE * 1000 / 2)
        errors = []
        page.on("pageerror", lambda error: errors.append(error))
        yield page
        browser.close()
    assert not errors
