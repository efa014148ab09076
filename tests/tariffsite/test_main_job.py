from pathlib import Path

import pytest

from tests.support.browser import expect

TARIFF = Path(__file__).parents[3] / "shared/tariffs/real/id-bt-communications.md"


@pytest.mark.skipif(not TARIFF.exists(), reason="The real tariffs are not in ../shared")
def test_from_upload_to_the_marked_sentence(site, page):
    username, password = site.admin
    page.goto(site.url)
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(password)
    page.get_by_label("Password").press("Enter")

    page.get_by_role("link", name="Upload a tariff").click()
    page.get_by_label("Tariff file").set_input_files(TARIFF)
    page.get_by_role("button", name="Upload").click()
    page.get_by_role("link", name="Start with the most doubtful").click()
    expect(page.get_by_role("region", name="The source")).to_contain_text("from line")
    page.get_by_role("button", name="This agrees with the source").click()
    page.get_by_role("link", name="All pages").click()
    page.get_by_role("button", name="Put it on record").click()
    expect(page.locator("#live")).to_contain_text("Checked 29 sheets")  # the page follows the worker by itself

    page.get_by_role("link", name="Section 5 does not exist").click()
    sentence = page.locator(".paper mark")
    expect(sentence).to_have_text(
        "Usage Charges are assessed per second or minute of use or multiple thereof, "
        "as specified in Sections 3.3 and 5 of this Tariff."
    )
    expect(sentence).to_be_in_viewport()
    expect(sentence.locator(".broken")).to_have_text("5")
    expect(page.get_by_role("link", name="Back to the tariff")).to_be_in_viewport()
    assert site.shell("print(*CheckRun.objects.values_list('trigger', 'state'))") == "('import', 'done')"
