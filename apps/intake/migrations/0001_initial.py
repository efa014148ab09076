import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import apps.intake.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("commissions", "0001_initial"),
        ("tariffs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Upload",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Queued"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("refused", "Refused"),
                            ("crashed", "Crashed"),
                        ],
                        db_index=True,
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("stage", models.CharField(blank=True, help_text="What the job is doing now.")),
                ("error", models.TextField(blank=True, help_text="Why it was refused or crashed.")),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("requested_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("sent_at", models.DateTimeField(blank=True, help_text="When the broker last took it.", null=True)),
                ("started_at", models.DateTimeField(blank=True, null=True)),
                (
                    "heard_at",
                    models.DateTimeField(default=django.utils.timezone.now, help_text="When it last moved on."),
                ),
                ("finished_at", models.DateTimeField(blank=True, null=True)),
                ("file", models.FileField(blank=True, upload_to=apps.intake.models.stored_name)),
                ("name", models.CharField(verbose_name="file name")),
                ("sha256", models.CharField(db_index=True, max_length=64, verbose_name="SHA-256")),
                (
                    "carrier_name",
                    models.CharField(blank=True, help_text="Overrides what the file says.", verbose_name="carrier"),
                ),
                ("notes", models.JSONField(blank=True, default=list, help_text="What was inferred, in sentences.")),
                ("duplicate", models.BooleanField(default=False, help_text="The tariff was on record already.")),
                (
                    "digest",
                    models.CharField(blank=True, help_text="Of the sheets read, whatever the encoding.", max_length=64),
                ),
                (
                    "commission",
                    models.ForeignKey(
                        blank=True,
                        help_text="Overrides what the file says.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="commissions.commission",
                    ),
                ),
                (
                    "requested_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "tariff",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="uploads",
                        to="tariffs.tariff",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("duplicate", False), ("state", "done")),
                        fields=("digest",),
                        name="one_tariff_per_text",
                    )
                ],
            },
        ),
    ]
