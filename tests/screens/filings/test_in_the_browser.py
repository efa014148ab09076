from tests.builders import sample
from tests.support.browser import expect, replace_on_page
from tests.support.shared import shared

ADD_REVIEWER = """
user = User.objects.create_user("reviewer", password="second pair of eyes", is_staff=True)
for carrier in Carrier.objects.all():
    Grant.objects.create(user=user, carrier=carrier, role="reviewer")
"""
FIND_SHEET = "print(SheetRevision.objects.filter(text__contains='0.0347371').first().sheet.number)"


def sign_in(page, url, username, password):
    page.context.clear_cookies()
    page.goto(url)
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(password)
    page.get_by_label("Password").press("Enter")


def press(page, name):
    page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).first.click()


def test_two_people_take_a_rate_change_from_draft_to_in_effect(site, page):
    site.manage("import_tariff", shared("tariffs/real/fl-us-lec.md"))
    number = site.shell(ADD_REVIEWER + "Tariff.objects.update(designation='Price List No. 1')\n" + FIND_SHEET)
    sign_in(page, site.url, *site.admin)
    page.get_by_role("link", name="Tariffs", exact=True).click()
    press(page, "US LEC")
    tariff_url = page.url
    press(page, "Confirm sheet numbers")
    for box in page.get_by_role("checkbox").all():
        box.check()
    press(page, "Confirm all as read")

    page.get_by_role("link", name=number, exact=True).click()
    press(page, "Revise this sheet")
    replace_on_page(page, "0.0347371", "0.0400000")
    press(page, "Save")
    page.get_by_role("link", name="Filings").first.click()
    press(page, "Revision of")
    filing_url = page.url
    press(page, "Change the details and dates")
    page.get_by_label("Issue date").fill("2026-01-05")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#live")).to_contain_text("No error stops it")  # the page follows the worker by itself
    press(page, "Send for review")
    expect(page.get_by_text("someone else must approve it")).to_be_visible()

    laptop = page.viewport_size
    page.set_viewport_size({"width": 375, "height": 700})  # the reviewer is on a phone
    sign_in(page, filing_url, "reviewer", "second pair of eyes")
    expect(page.locator(".paper del").first).to_contain_text("0.0347371")
    for url in (site.url, tariff_url, filing_url):
        page.goto(url)
        assert page.evaluate("document.documentElement.scrollWidth") == 375, url
    press(page, "Approve")
    expect(page.locator("h1")).to_contain_text("Approved")
    page.set_viewport_size(laptop)

    sign_in(page, filing_url, *site.admin)
    press(page, "Record as filed")
    page.get_by_label("Filed on").fill("2026-01-05")
    page.get_by_label("Effective date").fill("2026-02-05")
    page.get_by_label("Docket or tracking number").fill("T-260001")
    page.get_by_role("button", name="Record as filed").click()
    expect(page.locator(".progress")).to_contain_text("Took effect on February 5, 2026")

    page.goto(tariff_url)
    page.get_by_role("link", name=number, exact=True).click()
    expect(page.locator(".paper :is(.line, tr)", has_text="0.0400000")).to_contain_text("(I)")
    expect(page.locator(".paper footer")).to_contain_text("Effective: February 5, 2026")


def test_a_filing_goes_from_draft_through_a_substitute_sheet_to_in_effect(site, page):
    def edit(old, new):
        replace_on_page(page, old, new)
        press(page, "Save")
        expect(page.get_by_text("Saved as 3rd Revised Page 10")).to_be_visible()

    def review(url):
        press(page, "Send for review")
        expect(page.locator("h1")).to_contain_text("In review")
        sign_in(page, url, "reviewer", "second pair of eyes")
        press(page, "Approve")
        expect(page.locator("h1")).to_contain_text("Approved")
        sign_in(page, url, *site.admin)
        press(page, "Record as filed")

    def send(button):
        page.get_by_role("button", name=button).click()
        expect(page.locator("#steps")).to_be_visible()

    site.manage("import_tariff", sample("ri"))
    site.shell(ADD_REVIEWER)
    first, second = (f"{site.url.rstrip('/')}/admin/filings/filing/{key}/" for key in (1, 2))
    sign_in(page, site.url, *site.admin)
    page.get_by_role("link", name="Tariffs", exact=True).click()
    press(page, "Saltmarsh")
    page.get_by_role("link", name="10", exact=True).click()
    sheet_url = page.url
    press(page, "Revise this sheet")
    edit("$20.00", "$32.00")
    page.goto(f"{first}details/")
    page.get_by_label("Issue date").fill("2026-01-05")
    send("Save")
    review(first)
    page.get_by_label("Filed on").fill("2026-01-05")
    page.get_by_label("Docket or tracking number").fill("4711")
    send("Record as filed")
    page.get_by_text("Record another outcome").click()
    press(page, "Record a suspension")
    page.get_by_label("Suspended from").fill("2026-01-20")
    send("Record a suspension")

    press(page, "Log a request")
    page.get_by_label("Request").fill("The charge may not exceed $25.00.")
    send("Save")
    press(page, "Draft substitute sheets")
    press(page, "Correct 3rd Revised Page 10")
    edit("$32.00", "$25.00")
    page.goto(second)
    expect(page.locator(".paper del")).to_have_text("$32.00")
    review(second)
    send("Record as filed")

    page.goto(first)
    press(page, "Record the reply")
    page.get_by_label("Reply (optional)").fill("A substitute page is filed.")
    send("Save")
    press(page, "Record the release")
    send("Record the release")
    expect(page.locator("h1")).to_contain_text("Released")
    page.goto(sheet_url)
    expect(page.locator(".paper")).to_contain_text("$25.00 for each check")
    expect(page.get_by_text("Displaced by a substitute")).to_be_visible()
