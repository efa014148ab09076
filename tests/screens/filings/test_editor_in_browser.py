"""The editor's text view in Chromium."""

import pytest

from tests.builders import sample
from tests.support.browser import expect

WORD = """<html xmlns:o="urn:schemas-microsoft-com:office:office"><head><style><!-- p.MsoNormal {margin:0} --></style>
</head><body><!--StartFragment-->
<p class=MsoNormal><b>3.5<span style='mso-tab-count:1'>&nbsp;&nbsp; </span>Late</b><b> Payment<o:p></o:p></b></p>
<p class=MsoNormal><o:p>&nbsp;</o:p></p>
<p class=MsoListParagraph style='mso-list:l0 level1 lfo1'><![if !supportLists]><span style='mso-list:Ignore'>A.<span
style='font:7.0pt "Times New Roman"'>&nbsp;&nbsp; </span></span><![endif]>A bill is <b>past due </b>after
<span class=msoDel><del>20</del></span>30 days.<span style='mso-tab-count:2'> </span>(T)<o:p></o:p></p>
<ol start=2 type=a><li class=MsoNormal>By mail</li><li class=MsoNormal>In person</li></ol>
<table class=MsoTableGrid><tr><td rowspan=2><p>Late</p><p>fee</p></td><td><p>Home</p></td><td><p>$5.00</p></td></tr>
<tr><td><p>Office</p></td><td><p>$9.00<sup>1</sup></p></td></tr></table><!--EndFragment--></body></html>"""
FROM_WORD = (
    "**3.5 Late Payment**\n\nA. A bill is **past due** after 30 days.\n\nb. By mail\n\nc. In person\n\n"
    "Late fee\tHome\t$5.00\n\tOffice\t$9.00¹"
)
EXCEL = """<html><head><style><!-- td {font-weight:400;} .xl65 {font-weight:700;} .xl66 {color:red;} --></style></head>
<body><table><!--StartFragment--><col width=64 span=3>
<tr><td></td><td class=xl65>Day</td><td class=xl65>Night</td></tr>
<tr><td>0 -<br>10</td><td class=xl66><span style='mso-spacerun:yes'>&nbsp;</span>$<span
style='mso-spacerun:yes'>&nbsp;&nbsp; </span>0.10 </td><td>$0.05</td></tr>
<tr style='display:none'><td>Hidden</td><td>1</td><td>2</td></tr>
<tr><td colspan=2>Over 10 &lt;b&gt;</td><td>$0.07</td></tr><!--EndFragment--></table></body></html>"""
FROM_EXCEL = "\t**Day**\t**Night**\n0 - 10\t$0.10\t$0.05\nOver 10 <b>\t\t$0.07"

PASTE = """(area, html) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/html", html);
    area.focus();
    area.select();
    area.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
}"""


def sign_in(page, site):
    page.locator("[name=username]").fill(site.admin[0])
    page.locator("[name=password]").fill(site.admin[1])
    page.locator("[type=submit]").click()
    expect(page.locator("#logout-form")).to_be_visible()


def text_of(page):
    return page.get_by_label("Sheet text")


def change(page, old, new):
    text_of(page).fill(text_of(page).input_value().replace(old, new))


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


@pytest.fixture
def editor(site, page):
    """A tab with Page 10 of the Rhode Island sample open. Other tabs of its context share its sign-in."""
    key = site.shell(
        "from pathlib import Path; from apps.filings import services; from apps.intake.services import import_file\n"
        f"by = User.objects.get(username={site.admin[0]!r})\n"
        f"tariff = import_file(Path({str(sample('ri'))!r}).read_bytes(), 'ri.txt', by=by).tariff\n"
        "print(services.open_filing(tariff, by=by, title='Returned check charge').pk)"
    )
    page.goto(f"{site.url}/admin/filings/filing/{key}/sheets/10/edit/")
    sign_in(page, site)
    page.get_by_label("Text view").check()
    return page


def test_the_preview_follows_typing_and_pasting(editor):
    change(editor, "$20.00", "$25.00")
    expect(editor.locator(".as-sheet .line", has_text="$25.00")).to_contain_text("(I)")
    editor.get_by_label("Redline").check()
    expect(editor.locator(".as-redline del")).to_contain_text("20.00")
    expect(editor.locator(".as-sheet")).to_be_hidden()

    editor.get_by_text("Choose another symbol").click()
    editor.get_by_label("(T)").check()
    press(editor, "Use these symbols")
    expect(editor.locator(".change .letters")).to_contain_text("(T)")
    assert "[[" in text_of(editor).input_value()

    for html, text in ((WORD, FROM_WORD), (EXCEL, FROM_EXCEL)):
        text_of(editor).evaluate(PASTE, html)
        assert text_of(editor).input_value() == text
    expect(editor.locator(".as-sheet td", has_text="$0.07")).to_have_count(1)

    text_of(editor).fill("")
    for key in ("a", "Tab", "b", "Escape", "Tab"):
        editor.keyboard.press(key)
    expect(text_of(editor)).to_have_value("a\tb")
    expect(text_of(editor)).not_to_be_focused()


def test_the_editor_of_a_large_tariff_opens_before_the_preview(start_site, page):
    site = start_site()
    key = site.shell(
        "from apps.filings import services; from apps.tariffs.services import record_edition\n"
        "from apps.tariffs.cache import LARGE; from benchmarks import generated\n"
        f"by = User.objects.get(username={site.admin[0]!r})\n"
        "whose = dict(commission=Commission.objects.get(code='RI'), carrier=Carrier.objects.create(name='Large'))\n"
        "tariff = record_edition(generated.edition(LARGE), by=by, **whose)\n"
        "print(services.open_filing(tariff, by=by, title='A change').pk)"
    )
    page.goto(url := f"{site.url}/admin/filings/filing/{key}/sheets/100/edit/")
    sign_in(page, site)
    assert "Working out the preview" in page.request.get(url).text()
    expect(page.locator("#editor-header")).to_contain_text("1st Revised")
    expect(page.get_by_role("textbox", name="The sheet")).to_be_editable()
    expect(page.get_by_text("Working out")).to_have_count(0)
    expect(page.locator("#editor-status")).to_be_empty()


def test_work_outlasts_a_closed_tab_and_an_expired_sign_in(editor, site):
    context, url = editor.context, editor.url
    change(editor, "$20.00", "$25.00")
    mine = text_of(editor).input_value()
    editor.close()
    editor = context.new_page()
    editor.goto(url)
    press(editor, "Restore it")
    expect(text_of(editor)).to_have_value(mine)

    context.clear_cookies()
    press(editor, "Save")
    with context.expect_page() as opened:
        editor.get_by_role("link", name="Sign in again").click()
    sign_in(opened.value, site)  # which makes the first tab's CSRF token stale
    press(editor, "Save")
    expect(editor.get_by_text("Saved as")).to_be_visible()
    expect(text_of(editor)).to_have_value(mine)
    editor.wait_for_function("() => !Object.keys(localStorage).some((key) => key.endsWith(location.pathname))")


def test_a_save_over_a_newer_one_is_refused_until_it_is_meant(editor):
    other = editor.context.new_page()
    other.goto(editor.url)
    change(other, "$20.00", "$22.00")
    press(other, "Save")
    expect(other.get_by_text("Saved as")).to_be_visible()

    change(editor, "$20.00", "$25.00")
    press(editor, "Save")
    expect(editor.locator("#editor-overwritten mark")).to_have_text(["$22.00", "$25.00"])
    press(editor, "Save mine over theirs")
    expect(editor.get_by_text("Saved as")).to_be_visible()
    assert "$25.00" in text_of(editor).input_value()


def test_control_s_saves(editor):
    change(editor, "$20.00", "$25.00")
    text_of(editor).press("Control+s")
    expect(editor.get_by_text("Saved as")).to_be_visible()
