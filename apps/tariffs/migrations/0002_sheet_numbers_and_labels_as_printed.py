from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("tariffs", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicaltariff",
            name="binding",
            field=models.JSONField(blank=True, default=dict, editable=False),
        ),
        migrations.AddField(
            model_name="historicaltariff",
            name="label_form",
            field=models.JSONField(blank=True, default=dict, editable=False),
        ),
        migrations.AddField(
            model_name="tariff",
            name="binding",
            field=models.JSONField(blank=True, default=dict, editable=False),
        ),
        migrations.AddField(
            model_name="tariff",
            name="label_form",
            field=models.JSONField(blank=True, default=dict, editable=False),
        ),
        migrations.AlterField(
            model_name="historicalsheet",
            name="sort_key",
            field=models.CharField(editable=False, max_length=160),
        ),
        migrations.AlterField(
            model_name="sheet",
            name="sort_key",
            field=models.CharField(editable=False, max_length=160),
        ),
    ]
