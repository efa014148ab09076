from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import CheckSheetEntry
from tests.builders import make_sheet
from tests.support.screens import address, link, words


def test_a_difference_on_a_later_page_is_counted_and_linked(record, signed_in, monkeypatch):
    monkeypatch.setattr("apps.screens.tariffs.check_sheet_page.SHEETS_PER_PAGE", 2)
    entries = tuple(CheckSheetEntry(SheetNumber.parse(number), 0) for number in "12")
    tariff = record(make_sheet("1", "CHECK SHEET", entries=entries), make_sheet("2", "Words"), make_sheet("3", "More"))
    first = signed_in.get(url := address("tariffs_tariff_check_sheet", tariff.pk))
    query, _, anchor = link(first, "Page 3").partition("#")
    assert "1 of 3 lines differs" in words(first)
    assert f'id="{anchor}"' not in first.text
    assert f'id="{anchor}"' in signed_in.get(url + query).text
