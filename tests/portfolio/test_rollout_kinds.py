"""Across states: amounts, rates by a percentage, and whole sections."""

from datetime import date

import pytest

from apps.commissions.services import find_commission
from apps.filings import services as filings
from apps.filings.models import Filing
from apps.looseleaf.refusal import Refused
from apps.portfolio.rollouts import RolloutChange, hits_in
from apps.portfolio.services.rollouts import roll_out
from apps.tariffs.models import Tariff
from tests.builders import make_sheet
from tests.support.forms import forms_in
from tests.support.screens import address, words

ONE = (
    "SECTION 2 - REGULATIONS\n\n2.1 Deposits\n\nNone is taken.\n\n2.2 Returned Checks\n\n"
    "The fee is twenty dollars ($20.00).\n\n"
    "SECTION 3 - RATES\n\n3.1 Numbers\n\nItem\tMonthly\tSetup\nBlock of 20 numbers\t$20.00\t$50.00"
)
OTHER = (
    "SECTION 4 - GENERAL REGULATIONS\n\n4.1 Returned Checks\n\nThe fee is $15.00.\n\n4.2 Notices\n\nThey are written."
)


@pytest.fixture
def tariffs(record):
    first, second = record(make_sheet("1", ONE)), record(make_sheet("1", OTHER))
    Tariff.objects.filter(pk=second.pk).update(commission=find_commission("ID"))
    return [first, second]


@pytest.fixture
def ask(signed_in, tariffs):
    def send(kind="", **answers):
        url = f"{address('portfolio_rollout_add')}?kind={kind}"
        return url, signed_in.post(url, {"title": "A change", "tariffs": [each.pk for each in tariffs], **answers})

    return send


@pytest.fixture
def draft(ask, signed_in, tariffs):
    def send(kind, **answers):
        url, page = ask(kind, **answers)
        [form] = (form for form in forms_in(signed_in, url, page) if "hit" in form.values)
        assert form.send(draft="").status_code == 302
        return ["\n\n".join(row.source for row in Filing.objects.get(tariff=each).sheets.all()) for each in tariffs]

    return send


def test_a_count_is_not_ticked_and_words_follow_figures(tariffs, paralegal):
    hits = hits_in(tariffs[0], change := RolloutChange(("20",), "25.00"))
    assert [(hit.old, hit.column, hit.likely) for hit in hits] == [
        ("twenty dollars ($20.00", "", True),
        ("20", "Item", False),
        ("$20.00", "Monthly", True),
    ]
    [filing] = roll_out(tariffs[:1], change, [hits[0].key], by=paralegal, title="Fee").filings.all()
    assert "The fee is twenty-five dollars ($25.00)." in filings.working_text(filing, "1")


def test_a_past_date_and_a_mistyped_amount_are_refused(ask, tariffs, paralegal):
    assert "is not an amount" in words(ask(old="$20", new="60,00")[1])
    assert "in the past" in words(ask(old="$20", new="$25", effective="2020-01-01")[1])
    assert "Under “Monthly”" in words(ask(old="$20", new="$25")[1])
    with pytest.raises(Refused, match="in the past"):
        roll_out(tariffs, RolloutChange(("$20",), "$25", effective=date(2020, 1, 1)), ["1"], by=paralegal, title="Fee")


def test_rates_rise_by_a_percentage(draft):
    assert draft("rates", near="returned check", size="10", unit="percent", rounding="nearest") == [
        ONE.replace("twenty dollars ($20.00)", "twenty-two dollars ($22.00)"),
        OTHER.replace("$15.00", "$16.50"),
    ]


def test_a_section_is_added_with_each_tariffs_number_and_names(draft, ask, tariffs):
    text = "{number}.1 Calls are recorded in {state} by {carrier}"
    one, other = draft("add", near="regulations", heading="Recording", text=text)
    assert f"2.3 Recording\n\n2.3.1 Calls are recorded in Rhode Island by {tariffs[0].carrier.name}\n\nSECTION 3" in one
    assert "4.3 Recording\n\n4.3.1 Calls are recorded in Idaho by" in other
    assert "{company} would be printed" in words(ask("add", near="regulations", heading="A", text="{company}")[1])


def test_a_section_is_replaced(draft):
    assert draft("replace", near="returned checks", heading="Bad Checks", text="See {state} law.") == [
        ONE.replace("Returned Checks\n\nThe fee is twenty dollars ($20.00).", "Bad Checks\n\nSee Rhode Island law."),
        OTHER.replace("Returned Checks\n\nThe fee is $15.00.", "Bad Checks\n\nSee Idaho law."),
    ]


def test_a_section_is_removed(draft):
    one, other = draft("remove", near="returned checks")
    assert "2.2 Reserved for Future Use\n\nSECTION 3" in one
    assert "4.1 Reserved for Future Use\n\n4.2 Notices" in other
