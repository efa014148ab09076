import re
from html import unescape

import pytest
from django.utils.html import strip_tags

from apps.intake.reading import read_tariff
from apps.looseleaf.text.body import Span
from apps.printing.blocks import lay_out
from apps.printing.html import Link, sheet_html
from tests.builders import make_edition, make_sheet, sample


def html_of(text, links=(), marked=None, **details):
    sheet = make_sheet("4", text, **details)
    return sheet_html(lay_out(make_edition(sheet), sheet), links, marked)


@pytest.mark.parametrize("state", ["ri", "id", "mo", "fl"])
def test_every_character_is_printed_once_and_in_order(state):
    edition = read_tariff(sample(state).read_bytes()).edition
    for sheet in edition.sheets:
        body = re.search(r'</header>(.*?)(<div class="stamps">|<footer>)', sheet_html(lay_out(edition, sheet)), re.S)[1]
        printed = unescape(strip_tags(re.sub(r'<span class="symbol">.*?</span>', "", body)))
        assert "".join(printed.split()) == "".join(sheet.body.plain.split())


def test_a_link_and_a_mark_fall_on_their_words_whatever_the_emphasis():
    html = html_of("Now **see** Section 9 here.", [Link(Span(8, 17), "Gone", "/x", "not found")], Span(4, 17))
    assert (
        'Now <mark id="marked"><b>see</b> '
        '<a href="/x" title="Gone" class="broken" data-fault="not found">Section 9</a></mark> here.'
    ) in html


def test_a_mark_over_several_cells_has_one_anchor():
    html = html_of("Set-up\t$5.00", marked=Span(0, 12))
    assert re.findall(r"<mark.*?</mark>", html) == ['<mark id="marked">Set-up</mark>', "<mark>$5.00</mark>"]


def test_symbols_stand_in_the_margin():
    assert '<div class="margin"><span class="symbol">(M)(T)</span></div>' in html_of("Moved words. [[M,T]]")


def test_markup_is_printed_as_typed():
    html = html_of("<u>a</u>\n<u>\t**<u>**", [Link(Span(0, 3), '"><u>')], issuer="<u>", stamps=("<u>",))
    assert "<u>" not in html
    assert html.count("&lt;u&gt;") == 6


def test_a_missing_date_is_not_invented():
    assert "Effective: <i>not on record</i>" in html_of("Words.", effective=None)
