"""Each sum in the real tariffs is raised a little, one at a time."""

import re

import pytest

from apps.intake.reading import read_tariff
from apps.looseleaf.changes import strip_change_marks
from tests.support.marking import marked
from tests.support.shared import shared

SUM = re.compile(r"\$[\d,]*\.\d+")
LIMIT = re.compile(r"volume|range|commitment|requirement|value|less than|below|\bFrom\b| To\)", re.IGNORECASE)


@pytest.fixture(scope="module", params=["fl-us-lec", "id-bt-communications", "mo-buyers-united", "ri-business-telecom"])
def edition(request):
    return read_tariff(shared(f"tariffs/real/{request.param}.md").read_bytes()).edition


def test_a_sheet_filed_again_unchanged_has_no_marks(edition):
    assert [
        sheet.number for sheet in edition.sheets if marked(sheet.text, strip_change_marks(sheet.text)).changes
    ] == []


def test_a_higher_price_is_an_increase_and_only_a_limit_is_asked_about(edition):
    increases = 0
    for sheet in edition.sheets:
        old = strip_change_marks(sheet.text)
        for price in SUM.finditer(old):
            [change] = marked(old, f"{old[: price.end()]}1{old[price.end() :]}", edition.legend).changes
            assert change.symbols == ("I",) or LIMIT.search(change.question), f"{price[0]} on sheet {sheet.number}"
            increases += change.symbols == ("I",)
    assert increases > 20
