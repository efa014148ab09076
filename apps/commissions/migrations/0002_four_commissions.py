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
        "address": "89 Jefferson Boulevard\nWarwick, RI 02888",
        "how_to_file": "Deliver a tariff advice to the Clerk on a weekday, from 8:45 (810-RICR-00-00-1.3 and 1.10(C)).",
    },
    {
        "code": "ID",
        "name": "Idaho Public Utilities Commission",
        "state": "Idaho",
        "time_zone": "America/Boise",
        "recipient": "Commission Secretary",
        "how_to_file": "E-mail the letter and the new pages as a searchable PDF (IDAPA 31.01.01.132).",
    },
    {
        "code": "MO",
        "name": "Missouri Public Service Commission",
        "state": "Missouri",
        "time_zone": "America/Chicago",
        "how_to_file": "Submit it through EFIS, the commission's electronic filing system.",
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
    },
]


def add_commissions(apps: Apps, schema_editor: BaseDatabaseSchemaEditor | None) -> None:
    commissions = apps.get_model("commissions", "Commission").objects
    history = apps.get_model("commissions", "HistoricalCommission").objects
    for details in COMMISSIONS:
        commission, added = commissions.get_or_create(code=details["code"], defaults=details)
        if added:
            history.create(id=commission.pk, history_date=timezone.now(), history_type="+", **details)


class Migration(migrations.Migration):
    dependencies = [("commissions", "0001_initial")]

    operations = [migrations.RunPython(add_commissions, migrations.RunPython.noop)]
