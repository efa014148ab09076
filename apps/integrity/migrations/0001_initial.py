import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("tariffs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="CheckRun",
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
                    "trigger",
                    models.CharField(
                        choices=[
                            ("import", "After an import"),
                            ("change", "After a change"),
                            ("button", "On request"),
                            ("nightly", "Nightly"),
                        ],
                        max_length=10,
                    ),
                ),
                ("tariff_version", models.PositiveIntegerField(blank=True, null=True)),
                ("as_of", models.DateField(blank=True, null=True)),
                ("rules", models.JSONField(blank=True, default=list, help_text="The rules that ran to the end.")),
                (
                    "crashed_rules",
                    models.JSONField(blank=True, default=dict, help_text="Each rule that did not, and its traceback."),
                ),
                ("sheet_count", models.PositiveIntegerField(blank=True, null=True, verbose_name="sheets")),
                ("reference_count", models.PositiveIntegerField(blank=True, null=True, verbose_name="references")),
                ("finding_count", models.PositiveIntegerField(blank=True, null=True, verbose_name="findings")),
                (
                    "requested_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "tariff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="check_runs", to="tariffs.tariff"
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalFinding",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("identity", models.CharField(editable=False)),
                ("rule", models.CharField(max_length=40)),
                (
                    "severity",
                    models.CharField(
                        choices=[("error", "Error"), ("warning", "Warning"), ("note", "Note")], max_length=10
                    ),
                ),
                ("subject", models.CharField(blank=True)),
                ("message", models.TextField()),
                ("sheet_number", models.CharField(blank=True, max_length=40, verbose_name="sheet")),
                ("quote", models.TextField(blank=True)),
                (
                    "offset",
                    models.PositiveIntegerField(
                        blank=True, help_text="Where the quote starts in the plain text.", null=True
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[("open", "Open"), ("waived", "Waived"), ("closed", "Closed")],
                        default="open",
                        max_length=10,
                    ),
                ),
                ("first_seen", models.DateTimeField()),
                ("waiver_reason", models.TextField(blank=True)),
                ("waived_at", models.DateTimeField(blank=True, null=True)),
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
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.sheetrevision",
                    ),
                ),
                (
                    "tariff",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.tariff",
                    ),
                ),
                (
                    "waived_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical finding",
                "verbose_name_plural": "historical findings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Finding",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("identity", models.CharField(editable=False)),
                ("rule", models.CharField(max_length=40)),
                (
                    "severity",
                    models.CharField(
                        choices=[("error", "Error"), ("warning", "Warning"), ("note", "Note")], max_length=10
                    ),
                ),
                ("subject", models.CharField(blank=True)),
                ("message", models.TextField()),
                ("sheet_number", models.CharField(blank=True, max_length=40, verbose_name="sheet")),
                ("quote", models.TextField(blank=True)),
                (
                    "offset",
                    models.PositiveIntegerField(
                        blank=True, help_text="Where the quote starts in the plain text.", null=True
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[("open", "Open"), ("waived", "Waived"), ("closed", "Closed")],
                        default="open",
                        max_length=10,
                    ),
                ),
                ("first_seen", models.DateTimeField()),
                ("last_seen", models.DateTimeField()),
                ("waiver_reason", models.TextField(blank=True)),
                ("waived_at", models.DateTimeField(blank=True, null=True)),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="findings",
                        to="tariffs.sheetrevision",
                    ),
                ),
                (
                    "tariff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="findings", to="tariffs.tariff"
                    ),
                ),
                (
                    "waived_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["tariff", "state"], name="integrity_f_tariff__5403ac_idx")],
                "constraints": [
                    models.UniqueConstraint(fields=("tariff", "identity"), name="one_finding_per_identity")
                ],
            },
        ),
    ]
