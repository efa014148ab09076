"""A day's work with no mouse. Each control is reached by Tab, and must show that it has the focus."""

import pytest

from tests.support.browser import expect

MOST_TABS = 150
SHOWS_FOCUS = "it => (style => style.outlineStyle != 'none' || style.boxShadow != 'none')(getComputedStyle(it))"
A_FILING = """
from datetime import date
from apps.filings.services import advance, open_filing, revise_sheet, working_text

by, reviewer = User.objects.get(username="admin"), User.objects.create_superuser("reviewer")
filing = open_filing(Tariff.objects.get(commission__code="RI"), by=by, title="Higher charge", issued=date(2090, 3, 1))
revise_sheet(filing, "10", working_text(filing, "10").replace("$20.00", "$25.00"), by=by)
advance(advance(advance(filing, "submit", by=by), "approve", by=reviewer), "file", by=by, on=filing.issued)
"""


class Keys:
    def __init__(self, page):
        self.page = page

    def reach(self, control):
        expect(control).to_be_visible()
        for _ in range(MOST_TABS):
            if control.evaluate("it => it == document.activeElement"):
                assert control.evaluate(SHOWS_FOCUS), f"{control} does not show that it has the focus."
                expect(control).to_be_in_viewport()
                return
            self.page.keyboard.press("Tab")
        pytest.fail(f"Tab does not reach {control}.")

    def follow(self, name, role="link"):
        self.reach(self.page.get_by_role(role, name=name).first)
        with self.page.expect_navigation():
            self.page.keyboard.press("Enter")

    def type(self, label, text):
        self.reach(self.page.get_by_label(label))
        self.page.keyboard.type(text)

    def open_menu(self, name):
        self.reach(self.page.locator("#content summary", has_text=name))
        self.page.keyboard.press("Enter")


@pytest.fixture
def site(start_site):
    return start_site("--samples")


@pytest.fixture
def keys(site, page):
    keys = Keys(page)
    page.goto(site.url)
    for label, text in zip(("Username", "Password"), site.admin, strict=True):
        keys.type(label, text)
    keys.follow("Sign in", "button")
    return keys


def test_a_finding_a_word_and_a_rate_are_followed_to_their_sheets(keys, page):
    keys.follow("Findings")
    keys.follow("Section 2.9 does not exist")
    expect(page.locator(".paper mark .broken")).to_have_text("Section 2.9")

    keys.follow("Search")
    keys.type("Words", '"returned check" $20')
    keys.follow("Search", "button")
    keys.follow("Compare with another state")
    keys.reach(page.get_by_label("Compare with"))
    page.keyboard.press("End")
    keys.follow("Compare", "button")
    expect(page.get_by_role("navigation", name="Which sections to show")).to_be_visible()

    keys.follow("Rates")
    keys.type("Words", "returned check")
    keys.follow("Look up", "button")
    keys.follow("Side by side")
    keys.follow("$20.00")
    expect(page.locator(".rate-chart")).to_contain_text("$20.00")


def test_a_filing_is_deferred_and_accepted(site, keys, page):
    site.shell(A_FILING)
    keys.follow("Filings")
    keys.follow("Higher charge")
    keys.open_menu("Record another outcome")
    keys.follow("Record a deferral")
    keys.type("New effective date", "06012090")
    keys.follow("Record a deferral", "button")
    expect(page.locator("#steps")).to_contain_text("Effective June 1, 2090")

    keys.follow("Record acceptance")
    keys.type("Docket", "4321")
    keys.follow("Record acceptance", "button")
    expect(page.locator("#steps")).to_contain_text("Accepted")
    expect(page.locator("#steps")).to_contain_text("Docket 4321")
