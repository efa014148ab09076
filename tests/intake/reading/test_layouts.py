"""Headers, footers and paragraphs as typists lay them out."""

from dataclasses import replace
from functools import partial

import pytest

from tests.intake.reading.expectations import assert_same_sheets, findings, lines_of, read, sheet_of
from tests.intake.reading.specimen import CARRIER, Style, pages
from tests.intake.reading.writers import as_markdown, as_text

HEADER = f"{CARRIER}|Tariff No. 4\n|{{label}}"
FOOTER = "Issued: {issued}|Effective: {effective}"
RULE = "_" * 80
LAYOUTS = {
    "ruled": (f"{HEADER}\n{RULE}", f"{RULE}\n{FOOTER}"),
    "no suffix": ("Larkspur Telecom|Idaho Price List\n|{label}", FOOTER),
    "label first": (f"|{{label}}\n{CARRIER}|Tariff No. 4", FOOTER),
    "d/b/a": (f"{CARRIER}|P.S.C. Mo. No. 1\nd/b/a Larkspur Long Distance|{{label}}", FOOTER),
    "running title": (f"{HEADER}\n{RULE}\nINTEREXCHANGE SERVICES TARIFF\n{RULE}", FOOTER),
    "officer in header": (f"{CARRIER}|Tariff No. 4\nDirector of Tariffs|{{label}}\n210 Canal Street\n{FOOTER}", ""),
    "officer unannounced": (HEADER, f"{FOOTER}\nVice President\n210 Canal Street\nNampa, ID 83651"),
    "officer above dates": (HEADER, f"Issued by: Vice President\n210 Canal Street\nNampa, ID 83651\n{FOOTER}"),
    "by alone": (HEADER, f"{FOOTER}\nBy:\nTariff Manager\n{CARRIER}\nP.O. Box 12\nNampa, ID 83651|IDa1901"),
    "telephone": (HEADER, f"{FOOTER}\nIssued by: President\nNampa, ID 83651\n(208) 555-0142\ntariffs@example.com"),
    "dates below their names": (HEADER, "Issued:|Effective:\n{issued}|{effective}"),
    "form with captions": (HEADER, f"{FOOTER}\nmonth day year|month day year\nISSUED BY President\nname of officer"),
    "order cited": (HEADER, f"{FOOTER}\nIssued under authority of Order No. 30417"),
    "label beside dates": (f"{CARRIER}|{{label}}\n{FOOTER}", ""),
}


def laid_out(layout):
    def rows(template, page):
        issued, effective = (f"{day:%B %d, %Y}" for day in page.dates)
        text = template.format(label=Style().name(page.number, page.revision), issued=issued, effective=effective)
        return tuple(line.partition("|")[::2] for line in text.splitlines())

    return [replace(page, header=rows(layout[0], page), footer=rows(layout[1], page)) for page in pages()]


@pytest.mark.parametrize(
    "write", [as_text, partial(as_text, form_feeds=False), as_markdown], ids=["fed", "unfed", "md"]
)
@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_furniture_stays_out_of_the_text(layout, write):
    printed = laid_out(layout)
    edition = read(write(printed))
    assert_same_sheets(edition, printed)
    assert [(sheet.issued, sheet.effective) for sheet in edition.sheets] == [page.dates for page in printed]
    assert findings(edition) == []


@pytest.mark.parametrize("form_feeds", [True, False])
def test_sections_that_start_again_at_page_one(form_feeds):
    printed = pages(Style(numbering="by section"))
    for index, page in enumerate(printed):
        section, _, number = page.number.rpartition("-")
        if section:
            header = ((CARRIER, f"Section {section}"), ("", Style().name(number, page.revision)))
            printed[index] = replace(page, header=header)
    assert_same_sheets(read(as_text(printed, form_feeds=form_feeds)), printed)


LONG = "The Company bills each call in whole minutes from the moment at which it is answered,"


@pytest.mark.parametrize(
    ("printed", "text"),
    [
        (f"3.3.1   {LONG}\n        Sundays included.", f"3.3.1 {LONG} Sundays included."),
        (f"{LONG} see Section\n2.1.1 of this tariff.", f"{LONG} see Section 2.1.1 of this tariff."),
        (f"{LONG} non-\nrecurring charges apart.", f"{LONG} non-recurring charges apart."),
        (f"{LONG}     (T)\nand rounds up.                  |", f"{LONG} and rounds up. [[T]]"),
        (
            f"{LONG}\nand the rates of this page are\neffective July 1, 2021.",
            f"{LONG} and the rates of this page are effective July 1, 2021.",
        ),
        (f"{LONG} until it is\ncancelled", f"{LONG} until it is cancelled"),
        ("Installation ............ $   25.00", "Installation\t$25.00"),
        ("Two spaces.  Then more.", "Two spaces. Then more."),
    ],
)
def test_laid_out_paragraphs(printed, text):
    tariff = as_text([*pages()[:-1], replace(pages()[-1], text="3.3 Timing\n@@")]).replace("@@", printed)
    assert lines_of(sheet_of(read(tariff), "8").text)[1:] == lines_of(text)
