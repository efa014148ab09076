from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.utils import timezone

NEW_YEAR = ["New Year's Day: January 1", "Martin Luther King Jr. Day: third Monday of January"]
WASHINGTON = "Washington's Birthday: third Monday of February"
MEMORIAL = "Memorial Day: last Monday of May"
JUNETEENTH = "Juneteenth: June 19"
INDEPENDENCE = "Independence Day: July 4"
LABOR = "Labor Day: first Monday of September"
COLUMBUS = "Columbus Day: second Monday of October"
NOVEMBER = ["Veterans Day: November 11", "Thanksgiving Day: fourth Thursday of November"]
CHRISTMAS = "Christmas Day: December 25"

# R.I. Gen. Laws 25-1-1, RSMo 9.010 and Fla. Stat. 110.117. Idaho's are the federal holidays.
CLOSED_DAYS = {
    "RI": [
        *(*NEW_YEAR, WASHINGTON, "Rhode Island Independence Day (a legal holiday; closing not confirmed): May 4"),
        *(MEMORIAL, JUNETEENTH, INDEPENDENCE, "Victory Day: second Monday of August", LABOR, COLUMBUS),
        *("Election Day: Tuesday after first Monday of November in even years", *NOVEMBER, CHRISTMAS),
    ],
    "ID": [*NEW_YEAR, WASHINGTON, MEMORIAL, JUNETEENTH, INDEPENDENCE, LABOR, COLUMBUS, *NOVEMBER, CHRISTMAS],
    "MO": [
        *(*NEW_YEAR, "Lincoln's Birthday: February 12", WASHINGTON, "Truman Day: May 8", MEMORIAL, JUNETEENTH),
        *(INDEPENDENCE, LABOR, COLUMBUS, *NOVEMBER, CHRISTMAS),
    ],
    "FL": [
        *(*NEW_YEAR, MEMORIAL, INDEPENDENCE, LABOR, *NOVEMBER),
        *("Day after Thanksgiving: Friday after fourth Thursday of November", CHRISTMAS),
    ],
}
IDAHO_AS_RELEASED = {"days": 10, "citation": "Idaho Code 62-606(1)", "confirmed": True, "customer_notice": False}


def bring_up_to_date(apps: Apps, schema_editor: BaseDatabaseSchemaEditor | None) -> None:
    def change(row: object, history: str, **values: object) -> None:
        vars(row).update(values)
        fields = {name: value for name, value in vars(row).items() if not name.startswith("_")}
        apps.get_model("commissions", history.removeprefix("Historical")).objects.filter(pk=fields["id"]).update(
            **values
        )
        apps.get_model("commissions", history).objects.create(history_date=timezone.now(), history_type="~", **fields)

    for commission in apps.get_model("commissions", "Commission").objects.filter(code__in=CLOSED_DAYS, closed_days=""):
        days, weekend = "\n".join(CLOSED_DAYS[commission.code]), "monday" if commission.code == "RI" else "nearest"
        change(commission, "HistoricalCommission", closed_days=days, weekend_rule=weekend)

    edited = apps.get_model("commissions", "HistoricalNoticeRule").objects.filter(history_type="~").values("id")
    idaho = apps.get_model("commissions", "NoticeRule").objects.filter(commission__code="ID", **IDAHO_AS_RELEASED)
    for rule in idaho.filter(kind__in=["text", "new-service"]).exclude(pk__in=edited):
        change(rule, "HistoricalNoticeRule", customer_notice=True)


class Migration(migrations.Migration):
    dependencies = [("commissions", "0005_closed_days")]

    operations = [migrations.RunPython(bring_up_to_date, migrations.RunPython.noop)]
