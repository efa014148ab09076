from typing import Any

from django.db import migrations, models


def mark_tariffs_on_record(apps: Any, schema_editor: Any) -> None:
    known, database = apps.get_model("portfolio", "KnownFaults"), schema_editor.connection.alias
    for key in apps.get_model("tariffs", "Tariff").objects.using(database).values_list("pk", flat=True):
        known.objects.using(database).update_or_create(tariff_id=key, defaults={"wording_is_new": True})


class Migration(migrations.Migration):
    dependencies = [("portfolio", "0004_gaps")]

    operations = [
        migrations.AddField(
            model_name="knownfaults",
            name="wording_is_new",
            field=models.BooleanField(default=False, help_text="It was on record before the rules on wording were."),
        ),
        migrations.RunPython(mark_tariffs_on_record, migrations.RunPython.noop),
    ]
