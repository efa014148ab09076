"""Showing a layout and reading a tariff again, in Chromium, with a real worker."""

from tests.intake.reading.press import as_pdf
from tests.intake.reading.specimen import pages
from tests.intake.test_layouts_and_rereading import FOLIOS
from tests.screens.filings.test_editor_in_browser import sign_in
from tests.support.browser import expect
from tests.support.screens import address


def test_a_layout_is_shown_on_one_page_and_serves_when_the_file_is_read_again(site, page):
    page.goto(site.url + address("intake_upload_add"))
    sign_in(page, site)
    file = {"name": "folios.pdf", "mimeType": "application/pdf", "buffer": as_pdf(pages(FOLIOS)[3:])}
    page.locator("[type=file]").set_input_files(file)
    page.locator("#content form button").first.click()
    expect(page.get_by_role("button", name="Put it on record")).to_be_visible()

    page.goto(f"{page.url.removesuffix('change/')}page/3/")
    page.get_by_role("link", name="Show where the label and dates are").click()
    for name, typed in (("sheet number", "5"), ("revision", "1")):
        page.get_by_label(f"Line with the {name}").select_option(label="Folio 5 / Printing 1")
        page.get_by_role("textbox", name=name).fill(typed)
    page.get_by_role("button", name="Read the pages this way").click()
    expect(page.get_by_text("corrected 7 of the pages").first).to_be_visible()
    expect(page.get_by_role("link", name="21st Revised Page 7")).to_be_visible()

    page.get_by_role("button", name="Put it on record").click()
    page.get_by_role("link", name="Open the tariff").click()
    page.get_by_role("button", name="Read again").click()
    expect(page.get_by_text("The new reading differs from the record on none of the pages")).to_be_visible()
