from datetime import time

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.utils import timezone

COMMISSIONS: list[dict[str, object]] = [
    {
        "code": "RI",
        "name": "Rhode Island Public Utilities Commission",
        "state": "Rhode Island",
        "time_zone": "America/New_York",
        "filing_cutoff": time(15, 45),
        "recipient": "Clerk",
        "letter_name": "Tariff Advice",
        "address": "89 Jefferson Boulevard\nWarwick, RI 02888",
        "how_to_file": "Deliver a tariff advice to the Clerk on a weekday, from 8:45 (810-RICR-00-00-1.3 and 1.10(C)).",
        "suspension_limit": "Up to 8 months: R.I. Gen. Laws 39-3-11(a) (confirmed).",
        "shorter_notice": "For good cause: R.I. Gen. Laws 39-3-12 (confirmed).",
    },
    {
        "code": "ID",
        "name": "Idaho Public Utilities Commission",
        "state": "Idaho",
        "time_zone": "America/Boise",
        "recipient": "Commission Secretary",
        "letter_name": "Advice",
        "how_to_file": "E-mail the letter and the new pages as a searchable PDF (IDAPA 31.01.01.132).",
        "suspension_limit": "Idaho Code 62-606 provides for none.",
    },
    {
        "code": "MO",
        "name": "Missouri Public Service Commission",
        "state": "Missouri",
        "time_zone": "America/Chicago",
        "how_to_file": "Submit it through EFIS, the commission's electronic filing system.",
        "suspension_limit": "120 days, then 6 months more: RSMo 392.230.3 (unconfirmed).",
        "shorter_notice": "On a motion for expedited treatment.",
    },
    {
        "code": "FL",
        "name": "Florida Public Service Commission",
        "state": "Florida",
        "time_zone": "America/New_York",
        "filing_cutoff": time(17, 0),
        "recipient": "Office of Telecommunications",
        "address": "2540 Shumard Oak Boulevard\nTallahassee, FL 32399-0850",
        "how_to_file": "Send it on paper or by e-mail. A late filing dates from the next business day (Rule 25-4.034).",
        "suspension_limit": "No provision was found.",
    },
]

PRACTICE = "Practice seen in filed tariffs"
RHODE_ISLAND = "R.I. Gen. Laws 39-3-11(a)"
IDAHO = "Idaho Code 62-606(1)"
MISSOURI = "RSMo 392.500"
EXPEDITED = "20 CSR 4240-2.065 treats less as expedited"

RULE_FIELDS = ("kind", "days", "citation", "confirmed", "customer_notice")
RULES: dict[str, list[tuple[str, int | None, str, bool, bool]]] = {
    "RI": [
        ("new-tariff", 30, "The commission's entry requirements", False, False),
        ("increase", 30, RHODE_ISLAND, True, False),
        ("reduction", 30, RHODE_ISLAND, True, False),
        ("new-service", 30, PRACTICE, False, False),
        ("text", 30, PRACTICE, False, False),
        ("promotion", None, "", False, False),
    ],
    "ID": [
        ("new-tariff", 10, PRACTICE, False, False),
        ("increase", 10, IDAHO, True, True),
        ("reduction", 0, IDAHO, True, False),
        ("new-service", 10, IDAHO, True, False),
        ("text", 10, IDAHO, True, False),
        ("promotion", None, "", False, False),
    ],
    "MO": [
        ("new-tariff", 45, PRACTICE, False, False),
        ("increase", 10, MISSOURI, False, True),
        ("reduction", 1, MISSOURI, False, False),
        ("new-service", 30, EXPEDITED, False, False),
        ("text", 30, EXPEDITED, False, False),
        ("promotion", None, "Needs approval under RSMo 392.200.2", False, False),
    ],
    "FL": [
        ("new-tariff", 1, PRACTICE, False, False),
        ("increase", 1, PRACTICE, False, False),
        ("reduction", 1, PRACTICE, False, False),
        ("new-service", 1, PRACTICE, False, False),
        ("text", 1, PRACTICE, False, False),
        ("promotion", None, "", False, False),
    ],
}


def add_commissions(apps: Apps, schema_editor: BaseDatabaseSchemaEditor | None) -> None:
    commissions = apps.get_model("commissions", "Commission").objects
    history = apps.get_model("commissions", "HistoricalCommission").objects
    for details in COMMISSIONS:
        commission, added = commissions.get_or_create(code=details["code"], defaults=details)
        if added:
            history.create(id=commission.pk, history_date=timezone.now(), history_type="+", **details)
            add_rules(apps, commission.pk, commission.code)


def add_rules(apps: Apps, commission: int, code: str) -> None:
    rules = apps.get_model("commissions", "NoticeRule").objects
    history = apps.get_model("commissions", "HistoricalNoticeRule").objects
    for values in RULES[code]:
        details = dict(zip(RULE_FIELDS, values, strict=True), commission_id=commission)
        history.create(id=rules.create(**details).pk, history_date=timezone.now(), history_type="+", **details)


class Migration(migrations.Migration):
    dependencies = [("commissions", "0001_initial")]

    operations = [migrations.RunPython(add_commissions, migrations.RunPython.noop)]
