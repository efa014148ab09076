from playwright.sync_api import expect


def test_the_printed_address_and_password_lead_into_the_admin(site, page):
    username, password = site.admin
    failed = []
    page.on("response", lambda response: response.status >= 400 and failed.append(response.url))
    page.goto(site.url)
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(password)
    page.get_by_label("Password").press("Enter")
    expect(page).to_have_url(f"{site.url}/admin/")
    page.wait_for_load_state()
    assert [url for url in failed if "/static/" in url] == []


def test_signing_out_leads_back_to_the_sign_in_form(signed_in):
    assert signed_in.post("/admin/logout/", follow=True).redirect_chain[-1][0] == "/admin/login/?next=/admin/"
