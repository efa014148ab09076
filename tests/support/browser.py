"""Chromium, through Playwright. That is imported only when it is used, since `make test` does not install it."""

import pytest

from tests.support.processes import PATIENCE, program


def expect(subject):
    from playwright import sync_api

    return sync_api.expect(subject)


@pytest.fixture
def page():
    """A page in the system's Chromium, at laptop size. An uncaught error in a script fails the test,
    and so does anything that the content security policy blocks.

    Django refuses queries while Playwright's event loop runs, so the loop lasts for one test only,
    and that test reaches the record through `site`.
    """
    from playwright import sync_api

    chromium = program("chromium")
    with sync_api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_context(viewport={"width": 1366, "height": 900}).new_page()
        page.set_default_timeout(PATIENCE * 1000 / 2)
        sync_api.expect.set_options(timeout=PATIENCE * 1000 / 2)
        errors = []
        page.context.on("weberror", lambda error: errors.append(error.error))
        page.context.on("console", lambda line: "Content Security Policy" in line.text and errors.append(line.text))
        yield page
        browser.close()
    assert not errors


def replace_on_page(page, old, new):
    """Change the sheet that is open in the editor."""
    page.get_by_role("button", name="Find…").click()
    page.get_by_label("Find", exact=True).fill(old)
    page.get_by_label("Replace with").fill(new)
    page.get_by_role("button", name="Replace all").click()
