from decimal import Decimal

import pytest

from apps.filings import services
from apps.looseleaf.changes import mark_filing
from apps.looseleaf.drafting.amount_words import with_its_words
from apps.looseleaf.drafting.repricing import Adjustment
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.refusal import Refused
from tests.builders import make_sheet
from tests.filings.office import drafted
from tests.support.forms import form_on
from tests.support.screens import address, words

RATES = (
    "4.1 Private Line\n\nThe setup fee is twenty dollars ($20.00), as Section 2.10 says. It is waived if usage is over "
    "$500. A credit of $10.00 is given for a late start. Late bills bear 1.5% a month.\n\n"
    "Volume\tSpeed\tSection\tMonthly\tPer Minute\n$0 - $99.99\t1.544 Mbps\t2.10\t$1,000\t.0950\n"
    "$100.00 +\t56 Kbps\t2.11\t**$975**\t0.1010\n\n4.2 Calling Card\n\nEach call costs $0.50."
)


@pytest.fixture
def filing(record, paralegal):
    return services.open_filing(record(make_sheet("1", RATES)), by=paralegal, title="Increase")


def test_only_the_rates_of_the_section_change(filing, paralegal):
    said = services.scale_rates(filing, "4.1", "5", by=paralegal)
    expected = RATES
    for old, new in (
        ("twenty dollars ($20.00)", "twenty-one dollars ($21.00)"),
        ("$1,000\t.0950", "$1,050\t.0998"),
        ("**$975**\t0.1010", "**$1,024**\t0.1061"),
    ):
        expected = expected.replace(old, new)
    assert services.working_text(filing, "1") == expected
    assert said == "5 rates changed. Left as it is, since it is a credit or a discount: $10.00."
    assert drafted(filing)["1"].symbols == ("I",)


@pytest.mark.parametrize(
    ("section", "percent", "cause"),
    [
        ("9.9", "5", "no section 9.9"),
        ("", "5", "no section"),
        ("4.1", "5,5", "not a percentage"),
        ("4.1", "NaN", "not a percentage"),
        ("4.1", "0", "zero"),
        ("4.1", "-101", "below zero"),
        ("4.2", "0.1", "rounds to the same"),
    ],
)
def test_a_refusal_changes_nothing(filing, paralegal, section, percent, cause):
    with pytest.raises(Refused, match=cause):
        services.scale_rates(filing, section, percent, by=paralegal)
    assert not filing.sheets.exists()


def test_all_sixty_rates_of_a_real_table(real):
    office = real("ri-business-telecom")
    before = services.working_text(filing := office.open(), "23").split("\n")
    assert services.scale_rates(filing, "4.8", "5", by=office.preparer).startswith("60 rates changed. Left")
    after = services.working_text(filing, "23").split("\n")
    assert after[:-10] == before[:-10]
    assert after[-1] == "293-over\t$0.3098\t$0.2754\t$0.2284\t$0.2053\t$0.1893\t$0.1716"


def test_the_screen_lists_each_rate_first(filing, signed_in):
    url = address("filings_filing_reprice", filing.pk) + "?section=4.2&size=-0.05&unit=dollars&rounding=up"
    assert "$0.50 $0.45" in words(signed_in.get(url))
    assert not filing.sheets.exists()
    form_on(signed_in, url).send()
    assert "Each call costs $0.45." in services.working_text(filing, "1")


@pytest.mark.parametrize(
    ("figure", "size", "in_percent", "rounding", "new"),
    [
        ("0.1550", "5", True, "nearest", "0.1628"),
        ("0.1550", "5", True, "down", "0.1627"),
        ("0.10", "1", True, "up", "0.11"),
        (".95", "0.10", False, "nearest", "1.05"),
        ("1000", "-10", True, "nearest", "900"),
        ("2500.00", "10", True, "nearest", "2750.00"),
    ],
)
def test_a_figure_keeps_its_digits(figure, size, in_percent, rounding, new):
    assert Adjustment(Decimal(size), in_percent, rounding).of(figure) == new


@pytest.mark.parametrize(
    ("text", "old", "new", "expected"),
    [
        ("of Twenty Dollars ($20.00) each", "$20.00", "$25.50", "of Twenty-Five Dollars and Fifty Cents ($25.50) each"),
        ("one hundred ($100.00) dollars", "$100.00", "$1,250.00", "one thousand two hundred fifty ($1,250.00) dollars"),
        ("$20.00 (twenty dollars)", "$20.00", "$1.00", "$1.00 (one dollar)"),
        ("fifty cents ($.50)", "$.50", "$.75", "seventy-five cents ($.75)"),
        ("ONE PERCENT (1%)", "1%", "1.5%", "ONE AND ONE-HALF PERCENT (1.5%)"),
        ("within thirty (30) days", "30", "45", "within forty-five (45) days"),
        ("for line one ($20.00 each)", "$20.00", "$25.00", "for line one ($25.00 each)"),
        ("for line one ($20.00)", "$20.00", "$25.00", "for line one ($25.00)"),
    ],
)
def test_words_follow_their_figures(text, old, new, expected):
    start, end, written = with_its_words(text, text.index(old), text.index(old) + len(old), new)
    assert text[:start] + written + text[end:] == expected


@pytest.mark.parametrize(
    ("row", "symbols"),
    [
        ("Restoration charge\t$30.00", [("I", "T")]),
        ("Restoration charge\t$20.00", [("R", "T")]),
        ("Other\tICB", [("D",), ("N",)]),
    ],
)
def test_a_row_that_is_relabeled_and_repriced_is_the_same_row(row, symbols):
    old, number = "Item\tCharge\nReconnection fee\t$25.00\nLate fee\t$5.00", SheetNumber.parse("1")
    marked = mark_filing({number: (old, old.replace("Reconnection fee\t$25.00", row))}, {}, HouseStyle())[number]
    assert [change.symbols for change in marked.changes] == symbols
