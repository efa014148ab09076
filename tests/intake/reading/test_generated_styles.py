"""One tariff, in any house style that the generator draws, reads to the same Edition."""

import pytest

from apps.intake.reading import read_tariff
from apps.printing.editions import lay_out_edition
from apps.printing.pdf import write_pdf
from tests.intake.reading.expectations import assert_read_exactly
from tests.intake.reading.house_styles import house_style
from tests.intake.reading.specimen import pages


@pytest.mark.parametrize("seed", range(300))
def test_the_specimen_is_read_exactly(seed):
    case = house_style(seed)
    edition = read_tariff(case.data).edition
    assert_read_exactly(edition, pages(case.style))
    assert [sheet.cancels for sheet in edition.sheets] == [
        page.revision - 1 if page.revision and case.style.cancels else None for page in pages(case.style)
    ]


@pytest.mark.parametrize("seed", range(40))
def test_what_we_print_in_a_style_is_read_back_in_that_style(seed):
    edition = read_tariff(house_style(seed).data).edition
    again = read_tariff(write_pdf(lay_out_edition(edition), title="Tariff").data).edition
    assert [(sheet.number, sheet.revision, sheet.cancels) for sheet in again.sheets] == [
        (sheet.number, sheet.revision, sheet.cancels) for sheet in edition.sheets
    ]
    assert again.style == edition.style
