"""The editor on the page, in Chromium. With SCREENSHOTS naming a folder, each step leaves a picture there."""

import json
import os
from pathlib import Path

import pytest
from openpyxl import load_workbook

from apps.looseleaf.text.codes import GUARD
from tests.screens.filings.test_editor_in_browser import EXCEL, WORD, press, sign_in
from tests.support.browser import expect, replace_on_page
from tests.support.shared import shared

OPEN_FILING = """
from apps.filings import services
from apps.tariffs.services import confirm_tariff
by = User.objects.get(is_superuser=True)
Carrier.objects.update(second_person=False, officer_title="General Counsel", address="1 Harbor Street")
Tariff.objects.update(designation="R.I.P.U.C. Tariff No. 1")
confirm_tariff(tariff := Tariff.objects.get(), by=by, unknown_are_original=True)
print(services.open_filing(tariff, by=by, title="Econocall rates").pk)
"""
PASTE = """(sheet, [type, data]) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData(type, data);
    sheet.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true, bubbles: true }));
}"""


class Editor:
    def __init__(self, site, page):
        site.manage("import_tariff", shared("tariffs/real/ri-business-telecom.md"))
        self.site, self.page, self.keys = site, page, page.keyboard
        self.filing = f"{site.url}/admin/filings/filing/{site.shell(OPEN_FILING)}/"
        self.sheet = page.get_by_role("textbox", name="The sheet")
        page.set_viewport_size({"width": 1366, "height": 768})
        page.goto(self.filing)
        sign_in(page, site)

    def open(self, path):
        self.page.goto(f"{self.filing}{path}")
        expect(self.sheet).to_be_editable()

    def cell(self, words):
        return self.sheet.locator("td").get_by_text(words, exact=True).first

    def click(self, place, *keys):
        place.click()
        self.press(*keys)

    def press(self, *keys):
        self.page.wait_for_timeout(60)  # the browser reports a new selection after the event that made it
        for key in keys:
            self.keys.press(key)
            self.page.wait_for_timeout(20)

    def select(self, first, last):
        self.click(first)
        last.click(modifiers=["Shift"])

    def menu(self, name, item):
        self.page.locator(".tools summary", has_text=name).click()
        press(self.page, item)

    def settled(self):
        expect(self.page.locator("#editor-papers")).not_to_have_attribute("aria-busy", "true")

    def text(self):
        """The sheet text, with its codes showing."""
        self.settled()
        return self.page.locator("#editor-text").input_value().replace(GUARD, "")

    def paste(self, data, kind="text/html"):
        self.sheet.evaluate(PASTE, [kind, data])

    def save(self):
        press(self.page, "Save")
        expect(self.page.get_by_text("Saved as")).to_be_visible()

    def shot(self, name):
        if folder := os.environ.get("SCREENSHOTS"):
            self.settled() if self.sheet.count() else None
            self.page.screenshot(path=Path(folder, f"{name}.png"))


@pytest.fixture
def editor(site, page):
    return Editor(site, page)


def test_page_23_gets_a_row_a_column_and_five_percent_and_is_filed(editor, page):
    editor.open("sheets/23/edit/")
    editor.click(editor.cell("1. Installation Charge:"))
    page.get_by_label("Heading rows").select_option("None")

    editor.click(editor.cell("1-10"))
    press(page, "Change rates…")
    page.get_by_label("Change by").fill("5")
    editor.shot("23-1-rates")
    press(page, "Change them")
    expect(page.get_by_text("60 rates changed.")).to_be_visible()
    expect(editor.sheet.locator("[data-symbols='(I)']")).to_have_count(10)
    editor.shot("23-2-raised")
    press(page, "Undo")
    expect(editor.cell("$0.1550")).to_be_visible()
    press(page, "Redo")

    editor.click(editor.cell("1-10"))
    editor.menu("Row", "Add a row above")
    editor.click(editor.sheet.locator("tr", has_text="1-10").locator("xpath=preceding-sibling::tr[1]/td[1]"))
    editor.keys.type("0")
    for _ in range(6):
        editor.press("Tab")
        editor.keys.type("$0.0500")
    editor.shot("23-3-row")

    editor.click(editor.cell("$0.0668"))
    editor.menu("Column", "Add a column on the right")
    editor.click(editor.sheet.locator("tr", has_text="Mileage Range").locator("td").last)
    editor.keys.type("Per Call")
    editor.press("Enter")
    for _ in range(11):
        editor.press("Enter")
        editor.keys.type("$0.25")
    expect(editor.sheet.locator("[data-symbols='(I)(N)']")).to_have_count(10)
    editor.shot("23-4-column")
    page.get_by_label("Redline").check()
    expect(page.locator(".as-redline del").first).to_have_text("$0.1550")
    editor.shot("23-5-redline")
    editor.save()

    page.goto(editor.filing)
    expect(page.locator("#live")).to_contain_text("No error stops it")
    for step in ("Send for review", "Approve"):
        press(page, step)
    page.get_by_role("link", name="Record as filed").click()
    press(page, "Record as filed")
    expect(page.locator(".progress")).to_contain_text("Takes effect on")
    filed = "print(__import__('json').dumps(SheetRevision.objects.filter(sheet__number='23').latest('pk').text))"
    lines = json.loads(editor.site.shell(filed)).replace(GUARD, "").split("\n")
    assert "{row}1. Installation Charge:\tNot applicable" in lines
    assert lines[-13].endswith("Per Call [[T]]")
    assert "[[" not in lines[-12]
    assert lines[-11].endswith("0" + "\t$0.0500" * 6 + "\t$0.25 [[N]]")
    assert lines[-10].endswith("1-10\t$0.1628\t$0.1091\t$0.1181\t$0.0805\t$0.0967\t$0.0668\t$0.25 [[I,N]]")
    assert all(line.endswith("$0.25 [[I,N]]") for line in lines[-10:])


def test_the_rate_period_chart_is_drawn_with_spans_and_boxes_and_a_title_page_is_laid_out(editor, page):
    editor.open("sheets/16/edit/")
    before = editor.text()

    def place(row, column):
        return editor.sheet.locator("table").first.locator("tr").nth(row).locator("td").nth(column)

    editor.click(place(0, 0))
    press(page, "Boxes")
    for first, last in (((1, 1), (1, 5)), ((2, 1), (2, 5)), ((3, 1), (3, 7)), ((1, 2), (2, 2))):
        editor.select(place(*first), place(*last))
        press(page, "Merge cells")
    editor.shot("16-chart")
    assert editor.text().split("\n\n")[10].split("\n")[1:] == [
        "{row}{box}8:00 am to 5:00 pm\tDaytime Period\t{<}\t{<}\t{<}\t{<}",
        "{row}{box}5:00 pm to 11:00 pm\tEvening Period\t{<}\t{<}\t{<}\t{<}\t{^}\tEve.",
        "{row}{box}11:00 pm to 8:00 am\tNight/Weekend Period" + "\t{<}" * 6,
    ]
    expect(page.get_by_text("Nothing has changed yet")).to_be_visible()  # no word has, so no symbol is due

    editor.click(editor.cell("July 4"))
    editor.menu("Row", "Move it up")
    editor.menu("Column", "Move it left")
    assert "January 1\tNew Year's Day\nJuly 4\tIndependence Day\nNationally" in editor.text()
    editor.menu("Row", "Delete the row")
    expect(editor.sheet.get_by_text("Taken out")).to_be_visible()
    for _ in range(8):
        editor.press("Control+z")
    assert editor.text() == before
    expect(page.locator("#editor-status")).to_be_empty()

    editor.open("sheets/Title/edit/")
    editor.click(editor.sheet.get_by_text("Business Telecom, Inc.", exact=True), "End", "Control+b", "Shift+Enter")
    editor.keys.type("of ")
    editor.press("Control+i")
    editor.keys.type("Raleigh")
    editor.press("Control+i", "Enter")
    editor.click(editor.sheet.get_by_text("This tariff contains"))
    press(page, "Center")
    editor.click(editor.sheet.get_by_text("TITLE PAGE"), "Home", "Shift+End", "Control+u")
    editor.shot("title")
    assert editor.text().startswith("{u}TITLE PAGE{/u}\n\n")
    assert "{center}Business Telecom, Inc.\n{center}of {i}Raleigh{/i}\n\n{space}\n\n{center}This" in editor.text()


def test_numbering_references_and_the_end_of_the_page(editor, page):
    editor.open("sheets/23/insert/")
    editor.click(editor.sheet)
    editor.keys.type("4.8.1 Terms")
    editor.settled()
    for keys, words in (
        (["Enter", "Tab"], "One."),
        (["Enter"], "Three."),
        (["ArrowUp", "End", "Enter"], "Two."),
        (["Control+End", "Enter", "Shift+Tab"], "Other Terms"),
        (["Enter", "Enter"], "See Section 9.9 and "),
    ):
        editor.press(*keys)
        editor.keys.type(words)
    press(page, "Reference…")
    page.get_by_label("Number or words").fill("timing calls")
    editor.shot("reference")
    editor.press("Enter")
    first, second, third = (paragraph.split()[0] for paragraph in editor.text().split("\n\n")[1:4])
    assert ord(first.strip("().")) + 2 == ord(second.strip("().")) + 1 == ord(third.strip("()."))
    assert editor.text().endswith("Three.\n\n4.8.2 Other Terms\n\nSee Section 9.9 and Section 3.2")
    expect(editor.sheet.locator(".broken")).to_have_text(["Section 9.9"])
    editor.shot("numbering")
    editor.press("Escape", "Tab")
    expect(editor.sheet).not_to_be_focused()

    editor.click(editor.sheet, "Control+End", "Enter")
    editor.paste("\t".join(["$1,000.0000"] * 20) + "\n" + "\t".join(["$2,000.0000"] * 20), "text/plain")
    expect(page.locator(".notice.error", has_text="too wide for the page")).to_be_visible()
    editor.shot("too-wide")
    editor.press("Control+z")
    editor.paste("A paragraph of rules.\n" * 30, "text/plain")
    expect(editor.sheet.get_by_text("The page ends here")).to_be_visible()
    editor.shot("page-end")


def test_pasting_excel_and_unsaved_work(editor, page, tmp_path):
    editor.open("sheets/23/insert/")
    editor.click(editor.sheet)
    editor.paste(WORD + '<p align=center><i>Note</i> <img src=x onerror="alert(1)">&lt;b&gt; **1** [[N]]</p>')
    assert editor.text() == (
        "**3.5 Late Payment**\n\nA. A bill is **past due** after 30 days.\n\nb. By mail\n\nc. In person\n\n"
        "{row}Late fee\tHome\t$5.00\n{row}{^}\tOffice\t$9.00¹\n\n{center}{i}Note{/i} <b> *{}*1*{}* [{}[N]]"
    )
    editor.press("Control+a")
    editor.paste(EXCEL)
    assert "0 - 10\t$0.10\t$0.05\n{row}Over 10 <b>\t{<}\t$0.07" in editor.text()
    editor.click(editor.cell("$0.05"))
    editor.paste("$0.06\r\n$0.08\r\n", "text/plain")
    assert "$0.10\t$0.06\n{row}Over 10 <b>\t{<}\t$0.08" in editor.text()

    editor.open("sheets/23/edit/")
    before = editor.text()
    editor.click(editor.cell("1-10"))
    with page.expect_download() as download:
        editor.menu("Table", "Download it for Excel")
    download.value.save_as(file := tmp_path / "table.xlsx")
    book = load_workbook(file)
    book.active["B3"] = book.active["B3"].value * 2
    book.save(file)
    with page.expect_file_chooser() as chooser:
        editor.menu("Table", "Bring it in from Excel…")
    chooser.value.set_files(file)
    expect(editor.cell("$0.3100")).to_be_visible()
    assert editor.text() == before.replace("$0.1550", "$0.3100")

    page.context.set_offline(True)
    replace_on_page(page, "whole minutes", "six seconds")
    expect(page.get_by_text("The preview could not be updated")).to_be_visible()
    page.context.set_offline(False)
    page.reload()
    expect(editor.sheet).not_to_be_editable()
    press(page, "Restore it")
    editor.save()
    assert editor.text() == before.replace("$0.1550", "$0.3100").replace("whole minutes", "six seconds")

    page.get_by_label("Text view").check()
    page.get_by_label("Sheet text").fill(editor.text().replace("Econocall Service**", "Thrift Service**"))
    page.get_by_label("Text view").uncheck()
    expect(editor.sheet.locator("strong")).to_have_text("Thrift Service")
