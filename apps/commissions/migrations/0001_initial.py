import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import apps.commissions.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Commission",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "code",
                    models.CharField(
                        max_length=2,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Z]{2}\\Z", "Give the state's two capital letters, like RI."
                            )
                        ],
                    ),
                ),
                ("name", models.CharField()),
                ("state", models.CharField()),
                (
                    "time_zone",
                    models.CharField(
                        help_text="Its days begin and end in this zone.",
                        validators=[apps.commissions.models.validate_time_zone],
                    ),
                ),
                (
                    "filing_cutoff",
                    models.TimeField(
                        blank=True,
                        help_text="The latest time of day at which it receives filings.",
                        null=True,
                        verbose_name="filing cut-off",
                    ),
                ),
                ("recipient", models.CharField(blank=True, help_text="The office that receives filings.")),
                ("address", models.TextField(blank=True)),
                ("how_to_file", models.TextField(blank=True, verbose_name="how filings are sent")),
            ],
            options={
                "ordering": ["state"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCommission",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "code",
                    models.CharField(
                        db_index=True,
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Z]{2}\\Z", "Give the state's two capital letters, like RI."
                            )
                        ],
                    ),
                ),
                ("name", models.CharField()),
                ("state", models.CharField()),
                (
                    "time_zone",
                    models.CharField(
                        help_text="Its days begin and end in this zone.",
                        validators=[apps.commissions.models.validate_time_zone],
                    ),
                ),
                (
                    "filing_cutoff",
                    models.TimeField(
                        blank=True,
                        help_text="The latest time of day at which it receives filings.",
                        null=True,
                        verbose_name="filing cut-off",
                    ),
                ),
                ("recipient", models.CharField(blank=True, help_text="The office that receives filings.")),
                ("address", models.TextField(blank=True)),
                ("how_to_file", models.TextField(blank=True, verbose_name="how filings are sent")),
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
                "verbose_name": "historical commission",
                "verbose_name_plural": "historical commissions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
    ]
