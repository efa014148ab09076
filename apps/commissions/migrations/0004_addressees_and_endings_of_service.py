from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.utils import timezone

# Each is set only where staff have entered nothing. Idaho's are from IDAPA 31.01.01.012 and 132.
DETAILS = {
    "ID": {
        "address": "11331 W. Chinden Boulevard, Building 8, Suite 201-A\nBoise, ID 83714",
        "filing_email": "secretary@puc.idaho.gov",
    },
    "MO": {"recipient": "Secretary of the Commission", "address": "P.O. Box 360\nJefferson City, MO 65102-0360"},
}
CHANNELS = {"ID": "email", "MO": "website", "FL": "either"}
KINDS = ("grandfathering", "discontinuance")
IDAHO = {"days": 10, "citation": "Idaho Code 62-606(1), taken as a change to the tariff", "customer_notice": True}


def add_details(apps: Apps, schema_editor: BaseDatabaseSchemaEditor | None) -> None:
    def note(model: str, row: object, kind: str) -> None:
        fields = {name: value for name, value in vars(row).items() if not name.startswith("_")}
        apps.get_model("commissions", model).objects.create(history_date=timezone.now(), history_type=kind, **fields)

    for commission in apps.get_model("commissions", "Commission").objects.filter(code__in=["RI", *CHANNELS]):
        blank = {name: text for name, text in DETAILS.get(commission.code, {}).items() if not getattr(commission, name)}
        if commission.code in CHANNELS:
            vars(commission).update(blank, channel=CHANNELS[commission.code])
            commission.save()
            note("HistoricalCommission", commission, "~")
        for kind in KINDS:
            rule, added = commission.notice_rules.get_or_create(
                kind=kind, defaults=IDAHO if commission.code == "ID" else {}
            )
            if added:
                note("HistoricalNoticeRule", rule, "+")


class Migration(migrations.Migration):
    dependencies = [("commissions", "0003_channels")]

    operations = [migrations.RunPython(add_details, migrations.RunPython.noop)]
