from tests.support.browser import expect
from tests.support.shared import ROOT


def test_from_a_proposed_plan_to_the_report_of_an_overcharge(start_site, page):
    site = start_site("--samples")
    key = site.shell("print(Tariff.objects.get(commission__code='MO').pk)")
    page.goto(f"{site.url}/admin/tariffs/tariff/{key}/")
    page.get_by_label("Username").fill(site.admin[0])
    page.get_by_label("Password").fill(site.admin[1])
    page.get_by_label("Password").press("Enter")

    page.get_by_role("link", name="Prices").click()
    page.get_by_role("link", name="3.2 Direct Dial Service").click()
    page.get_by_role("link", name="$0.1500").first.click()
    expect(page.locator(".paper :target")).to_contain_text("23 - 55")
    page.get_by_role("button", name="Confirm this plan").click()
    page.get_by_role("link", name="Price a call").click()
    page.get_by_label("Date").fill("2025-03-04")
    page.get_by_label("Length").fill("3:20")
    page.get_by_label("Miles").fill("30")
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator("#answer h2")).to_have_text("$0.60 Confirmed")

    page.get_by_role("link", name="Audit calls").click()
    expect(page.get_by_role("link", name="A sample file")).to_be_visible()
    page.get_by_label("File of calls").set_input_files(ROOT / "static/tariffsite/sample-calls.csv")
    page.get_by_role("button", name="Audit the calls").click()
    expect(page.get_by_role("status")).to_contain_text("60 calls.")  # the page follows the worker by itself
    expect(page.get_by_role("row", name="Billed at the day rate").first).to_be_visible()
    expect(page.get_by_role("row", name="Give the miles").first).to_contain_text("42")
    page.get_by_text("Download", exact=True).click()
    with page.expect_download() as saved:
        page.get_by_role("button", name="Each call, as CSV").click()
    assert len(saved.value.path().read_text().splitlines()) == 61
    assert "555-01" not in site.process.output
