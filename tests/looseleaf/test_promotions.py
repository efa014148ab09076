from dataclasses import replace
from datetime import date

import pytest

from apps.intake.reading import read_tariff
from apps.integrity.rules import check
from apps.looseleaf.edition import Draft
from apps.looseleaf.promotions import promotions_in
from apps.screens.base.links import tariff_url
from tests.builders import make_edition, make_sheet
from tests.support.shared import shared

SPRING = "SECTION 5 - PROMOTIONS\n5.1 Spring Saver\n"


def found(text):
    return [f"{each.section} {each.starts} {each.ends}" for each in promotions_in(make_edition(make_sheet("1", text)))]


def warnings(edition):
    report = check(edition, ("promotion-",))
    assert not report.crashed
    return [(finding.rule, finding.subject) for finding in report.findings]


@pytest.mark.parametrize(
    ("words", "dates"),
    [
        ("It runs from March 1, 2024 through May 31, 2024.", "2024-03-01 2024-05-31"),
        ("It runs between December 1 and Jan. 31, 2024.", "2023-12-01 2024-01-31"),
        ("It expires on 5/31/24.", "None 2024-05-31"),
        ("It begins March 1, 2024. It ends at midnight on May 31, 2024.", "2024-03-01 2024-05-31"),
        ("It is available through May 31, 2024, and is extended until June 30, 2024.", "None 2024-06-30"),
        ("It is for orders placed by May 31st, 2024.", "None 2024-05-31"),
        ("It is for orders placed before June 1, 2024.", "None 2024-05-31"),
        ("It is not available after May 31, 2024.", "None 2024-05-31"),
        ("It is offered for ninety (90) days beginning March 1, 2024.", "2024-03-01 2024-05-29"),
        ("It is offered beginning March 1, 2024 for 3 months.", "2024-03-01 2024-05-31"),
        ("This promotion ends February 30, 2024.", "None None"),
    ],
)
def test_dates(words, dates):
    assert found(SPRING + words) == [f"5.1 {dates}"]


@pytest.mark.parametrize(
    "text",
    [
        "2.9 Promotional Offerings\nFrom time to time the Company may offer promotions for 90 days.",
        "2.9 Special Promotions\nEffective May 1, 2001, the Company may offer promotions.",
        "3.1 Basic Plan\nAbsent a promotion, charges apply. The plan is sold through May 31, 2024.",
        "SECTION 5 - PROMOTIONS\n5.1 Reserved for Future Use",
    ],
)
def test_what_is_no_promotion(text):
    assert found(text) == []


def test_the_parts_of_a_promotion_are_one():
    text = "4.1 Spring Promotion\n4.1.1 Start\nIt begins March 1, 2024.\n4.1.2 End\nIt ends May 31, 2024."
    assert found(text) == ["4.1 2024-03-01 2024-05-31"]


def test_a_real_tariff():
    edition = read_tariff(shared("tariffs/real/ri-business-telecom.md").read_bytes()).edition
    ends = {str(each.section): str(each.ends) for each in promotions_in(edition)}
    assert ends == {"4.3.1": "1996-03-01", "4.3.2": "1996-02-28", "5.1": "1996-02-28"}


def test_it_has_ended_on_the_day_after_its_last():
    edition = make_edition(make_sheet("1", SPRING + "It ends May 31, 2024."))
    ended = [("promotion-ended", "5.1")]
    assert warnings(edition) == warnings(replace(edition, as_of=date(2024, 5, 31))) == []
    assert warnings(replace(edition, as_of=date(2024, 6, 1))) == ended
    assert warnings(make_edition(*edition.sheets, make_sheet("2", effective=date(2024, 6, 1)))) == ended


@pytest.mark.parametrize("words", ["This promotion waives the fee.", "It runs from May 1, 2124 to March 1, 2124."])
def test_only_a_drafted_promotion_must_be_dated(words):
    sheet = make_sheet("1", SPRING + words)
    on_file = make_edition(sheet)
    draft = Draft(on_file, date(2024, 1, 1), date(2024, 2, 1))
    untouched = replace(sheet, drafted=True, previous=sheet)
    assert warnings(on_file) == warnings(make_edition(untouched, draft=draft)) == []
    assert warnings(make_edition(replace(sheet, drafted=True), draft=draft)) == [("promotion-undated", "5.1")]


def test_the_tariff_lists_its_promotions(record, client_of):
    tariff = record(make_sheet("1", SPRING + "It runs from March 1 through May 31, 2024."))
    client = client_of("auditor", tariff.carrier)
    page = client.get(tariff_url(tariff.pk)).text
    assert "From March 1, 2024 through May 31, 2024" in page
    assert ">Ended<" in page
    assert ">Running<" in client.get(tariff_url(tariff.pk), {"as_of": "2024-04-01"}).text
