import re
from datetime import date

import pypdfium2
import pytest

from apps.intake.reading import read_tariff
from apps.looseleaf.effect.outcomes import TariffEnding
from apps.printing.website import write_website
from tests.builders import make_edition, make_sheet, sample
from tests.support.shared import shared


def site_of(*sheets, **details):
    return write_website(make_edition(*sheets, **details)).decode()


@pytest.mark.parametrize("state", ["ri", "id", "mo", "fl"])
def test_anchors_are_unique_and_every_link_leads_to_one(state):
    html = write_website(read_tariff(sample(state).read_bytes()).edition).decode()
    anchors, links = re.findall(r' id="(.*?)"', html), re.findall(r'<a [^>]*href="(.*?)"', html)
    assert len(anchors) == len(set(anchors))
    assert len(set(links)) > 10
    assert set(links) <= {f"#{anchor}" for anchor in anchors}
    assert not re.search(r"<script| src=|url\(|@import", html)


def test_sheets_alike_in_every_way_have_their_own_anchors():
    assert re.findall(r'<section [^>]*id="(.*?)"', site_of(make_sheet("4"), make_sheet("4"))) == [
        "sheet-4",
        "sheet-4_2",
    ]


def test_only_a_reference_that_resolves_is_a_link():
    html = site_of(
        make_sheet("1", "SECTION 1 - RULES\n1.1 Deposits"), make_sheet("2", "See Section 1.1 or Section 1.9.")
    )
    assert '<a href="#sheet-1-line-1" title="Page 1">Section 1.1</a> or Section 1.9.' in html
    assert '<a href="#sheet-1-line-1"><span>1.1</span> <span>Deposits</span>' in html


@pytest.mark.parametrize(
    ("details", "said"),
    [
        ({"as_of": date(2020, 3, 4)}, "in effect on March 4, 2020"),
        ({}, "revisions effective through January 1, 2001"),
        ({"ending": TariffEnding("cancelled", date(2005, 1, 2), "XD-1")}, "cancelled on January 2, 2005 (docket XD-1)"),
    ],
)
def test_the_heading_says_when_it_is_in_effect(details, said):
    assert said in site_of(**details)


def test_a_sheet_that_is_not_on_record_says_so():
    html = site_of(make_sheet("4", "", on_record=False), as_of=date(2020, 3, 4))
    assert re.search(r'<p class="notice">[^<]*not on record', html)


def test_text_stays_text():
    typed = "</title><u>{{ 7|add:1 }}"
    html = site_of(make_sheet("1", f"SECTION 1 - RULES\n1.1 {typed}"), carrier=typed, dba=typed, designation=typed)
    assert "<u>" not in html
    assert "&lt;/title&gt;&lt;u&gt;{{ 7|add:1 }}" in html


@pytest.mark.parametrize("name", ["ri-business-telecom", "id-bt-communications", "mo-buyers-united", "fl-us-lec"])
def test_it_fits_a_phone_and_prints_a_page_for_each_sheet(page, tmp_path, name):
    edition = read_tariff(shared(f"tariffs/real/{name}.md").read_bytes()).edition
    file, fetched = tmp_path / "tariff.html", []
    file.write_bytes(write_website(edition))
    page.on("request", lambda request: fetched.append(request.url))
    page.set_viewport_size({"width": 375, "height": 700})
    page.goto(file.as_uri())
    assert fetched == [file.as_uri()]
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    texts = [
        each.get_textpage().get_text_range() for each in pypdfium2.PdfDocument(page.pdf(prefer_css_page_size=True))
    ]
    for sheet, text in zip(edition.sheets, texts[-len(edition.sheets) :], strict=True):
        assert edition.label(sheet) in text
        assert "Effective:" in text
