import json
from contextlib import suppress

from django.core.management import call_command

from apps.audit.api.rates import RateSerializer
from apps.looseleaf.rates import rates_json, unread_rows
from tests.builders import make_edition, make_sheet, sample


def test_each_rate_is_listed_with_its_sheet():
    edition = make_edition(make_sheet("1"), make_sheet("2", "4.1 Toll\nPeriod\tPer Minute\nDay\t$0.120"))
    [rate] = rates_json(edition)
    assert rate.items() >= {"sheet": "2", "section": "4.1", "row": "Day", "column": "Per Minute"}.items()
    assert rate.items() >= {"printed": "$0.120", "amount": "0.120", "kind": "money", "unit": "per minute"}.items()
    assert rate.keys() <= RateSerializer().fields.keys()


def test_a_cancelled_page_left_in_gives_no_rates():
    edition = make_edition(make_sheet("2", "Fee: $2.00", revision=1), make_sheet("2", "Fee: $1.00", left_in=True))
    assert [rate["amount"] for rate in rates_json(edition)] == ["2.00"]


def test_a_row_is_listed_as_unread_once():
    sheet = make_sheet("2", "Period\tFirst\tNext\nDay\t$0.10\t$0.08\nNight\t$O.l5\t$O.l2")
    assert [row[:2] for row in unread_rows(make_edition(sheet))] == [(sheet, "Night\t$O.l5\t$O.l2")]


def test_the_command_gives_the_rates(capsys):
    with suppress(SystemExit):
        call_command("check_tariff", str(sample("ri")), format="json")
    report = json.loads(capsys.readouterr().out)
    texts = {sheet["number"]: sheet["text"] for sheet in report["sheets"]}
    assert report["rates"]
    assert all(rate["printed"] in texts[rate["sheet"]] for rate in report["rates"])
