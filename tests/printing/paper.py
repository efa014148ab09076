"""What the tests of printed pages share."""

import re
from ctypes import c_double

from pypdfium2.raw import FPDFText_GetCharOrigin

from apps.printing.blocks import lay_out
from tests.builders import make_edition, make_sheet, sample
from tests.support.shared import shared

REAL = ["ri-business-telecom", "id-bt-communications", "mo-buyers-united", "fl-us-lec"]
TARIFFS = [*REAL, "ri", "id", "mo", "fl"]
RATE = re.compile(r"\$\d*\.\d+|\$\d+")
MARKUP = re.compile(r"\[\[|\]\]|\\[a-z]+\{|\*\*\w[^*\n]*\w\*\*|</?[a-z]+>")


def tariff_file(name):
    return shared(f"tariffs/real/{name}.md") if name in REAL else sample(name)


def page_of(text):
    sheet = make_sheet("4", text)
    return lay_out(make_edition(sheet), sheet)


def place(page, words):
    """The first character's start on its baseline, in points from the bottom left. Its box would vary by font."""
    index, _ = page.search(words, match_case=True).get_next()
    x, y = c_double(), c_double()
    assert FPDFText_GetCharOrigin(page, index, x, y)
    return x.value, y.value
