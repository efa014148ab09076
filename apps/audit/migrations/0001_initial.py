import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import apps.audit.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("filings", "0001_initial"),
        ("tariffs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Export",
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
                (
                    "format",
                    models.CharField(
                        choices=[
                            ("pdf", "PDF"),
                            ("docx", "Word"),
                            ("html", "Web page"),
                            ("json", "JSON"),
                            ("redline", "Redline"),
                            ("package", "Filing package"),
                        ],
                        max_length=10,
                    ),
                ),
                ("as_of", models.DateField(blank=True, null=True)),
                ("since", models.DateField(blank=True, help_text="The earlier of two dates.", null=True)),
                ("filing_version", models.PositiveIntegerField(blank=True, null=True)),
                ("file", models.FileField(blank=True, upload_to=apps.audit.models.stored_name)),
                ("name", models.CharField(blank=True)),
                ("problems", models.JSONField(blank=True, default=list, help_text="What did not print as it should.")),
                (
                    "filing",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="exports",
                        to="filings.filing",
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
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="tariffs.tariff"
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
    ]
