import django.db.models.deletion
import django.db.models.functions.text
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Carrier",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(help_text="The legal name, as it heads each sheet.")),
                (
                    "dba",
                    models.CharField(
                        blank=True, help_text="The name that it does business as, if another.", verbose_name="d/b/a"
                    ),
                ),
                ("officer_name", models.CharField(blank=True, verbose_name="issuing officer")),
                ("officer_title", models.CharField(blank=True, verbose_name="officer's title")),
                ("address", models.TextField(blank=True)),
                (
                    "second_person",
                    models.BooleanField(
                        default=True,
                        help_text="Turn this off only in a one-person office. Each filing then records who approved their own work.",
                        verbose_name="a second person approves filings",
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("name"),
                        name="one_carrier_per_name",
                        violation_error_message="Another carrier has this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCarrier",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("name", models.CharField(help_text="The legal name, as it heads each sheet.")),
                (
                    "dba",
                    models.CharField(
                        blank=True, help_text="The name that it does business as, if another.", verbose_name="d/b/a"
                    ),
                ),
                ("officer_name", models.CharField(blank=True, verbose_name="issuing officer")),
                ("officer_title", models.CharField(blank=True, verbose_name="officer's title")),
                ("address", models.TextField(blank=True)),
                (
                    "second_person",
                    models.BooleanField(
                        default=True,
                        help_text="Turn this off only in a one-person office. Each filing then records who approved their own work.",
                        verbose_name="a second person approves filings",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical carrier",
                "verbose_name_plural": "historical carriers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
    ]
