import json
from datetime import date

import pytest
from django.core.management import CommandError, call_command

from tests.builders import make_sheet

EDITION = "/api/v1/tariffs/local/edition/"


@pytest.fixture(autouse=True)
def tariff(record):
    rates = make_sheet("2", "Calls are $0.10. [[X]]", revision=3, effective=date(2010, 1, 1))
    return record(make_sheet("1"), rates, slug="local", legend={"N": "New"})


@pytest.mark.parametrize(("as_of", "text"), [("2010-01-01", "Calls are $0.10. [[X]]"), ("2009-12-31", None)])
def test_the_command_and_the_api_give_one_edition(admin_client, tmp_path, as_of, text):
    call_command("export_tariff", "local", "--as-of", as_of, "--output", tmp_path / "out.json")
    edition = admin_client.get(EDITION, {"as_of": as_of}).json()
    assert edition == json.loads((tmp_path / "out.json").read_text())
    assert edition["sheets"][1]["text"] == text
    assert ("symbol-undefined" in {finding["rule"] for finding in edition["findings"]}) == bool(text)


def test_the_date_defaults_to_today_and_may_be_any(admin_client, tariff):
    assert admin_client.get(EDITION).json()["as_of"] == tariff.commission.today().isoformat()
    for as_of, count in [("0001-01-01", 1), ("9999-12-31", 2)]:
        edition = admin_client.get(EDITION, {"as_of": as_of}).json()
        assert (len(edition["sheets"]), edition["crashed_rules"]) == (count, [])


@pytest.mark.parametrize("as_of", ["yesterday", "2024-02-30", "20240101", "2024-W01-1", "1/2/2024", "2024-01-01\0"])
def test_a_bad_date_is_a_400_that_names_it(admin_client, as_of):
    response = admin_client.get(EDITION, {"as_of": as_of})
    assert (response.status_code, list(response.json())) == (400, ["as_of"])


def test_an_unknown_tariff_is_a_404(admin_client):
    assert admin_client.get("/api/v1/tariffs/other/edition/").status_code == 404


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["other"], "on record include: local"),
        (["local", "--as-of", "June"], "written like"),
        (["local", "--output", "absent/out.json"], "cannot be written"),
    ],
)
def test_the_command_says_why_it_refuses(monkeypatch, tmp_path, args, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(CommandError, match=message):
        call_command("export_tariff", *args)


def test_a_crashed_rule_shows_in_both(admin_client, break_rule, capsys):
    break_rule("date-order")
    assert admin_client.get(EDITION).json()["crashed_rules"] == ["date-order"]
    with pytest.raises(CommandError, match="incomplete"):
        call_command("export_tariff", "local")
    assert json.loads(capsys.readouterr().out)["crashed_rules"] == ["date-order"]
