import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import apps.filings.models.packages
import apps.filings.models.steps


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("tariffs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Filing",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("title", models.CharField(max_length=200)),
                (
                    "purpose",
                    models.TextField(blank=True, help_text="Why the change is made, as the commission will be told."),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("in-review", "In review"),
                            ("approved", "Approved"),
                            ("filed", "Filed"),
                            ("accepted", "Accepted"),
                            ("suspended", "Suspended"),
                            ("released", "Released"),
                            ("deferred", "Deferred"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        db_index=True,
                        default="draft",
                        max_length=10,
                    ),
                ),
                ("transmittal", models.CharField(blank=True, max_length=40, verbose_name="transmittal number")),
                ("docket", models.CharField(blank=True, verbose_name="docket or tracking number")),
                ("issued", models.DateField()),
                ("issued_chosen", models.BooleanField(default=False)),
                ("effective", models.DateField()),
                ("effective_chosen", models.BooleanField(default=False)),
                ("suggested_kinds", models.JSONField(blank=True, default=list)),
                ("chosen_kinds", models.JSONField(blank=True, default=list)),
                ("short_notice_reason", models.TextField(blank=True, verbose_name="reason for less notice")),
                ("customer_notice_on", models.DateField(blank=True, null=True, verbose_name="customers notified on")),
                ("whole_tariff", models.BooleanField(default=False, help_text="A new or replacement tariff.")),
                (
                    "ending",
                    models.CharField(
                        blank=True,
                        choices=[("replaced", "Replaced"), ("withdrawn", "Withdrawn"), ("cancelled", "Cancelled")],
                        max_length=10,
                    ),
                ),
                (
                    "mends",
                    models.BooleanField(
                        default=False, help_text="Also correct what was wrong in the check sheet and contents."
                    ),
                ),
                (
                    "struck",
                    models.JSONField(blank=True, default=list, help_text="Listed sheets to take off the check sheet."),
                ),
                ("opened_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("version", models.PositiveIntegerField(default=0, editable=False)),
                ("tariff_version", models.PositiveIntegerField(default=0, editable=False)),
                ("editors", models.ManyToManyField(blank=True, related_name="+", to=settings.AUTH_USER_MODEL)),
                (
                    "ends",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.tariff",
                    ),
                ),
                (
                    "issuance",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="filing",
                        to="tariffs.issuance",
                    ),
                ),
                (
                    "opened_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "tariff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="filings", to="tariffs.tariff"
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
                "permissions": [("review_filing", "Can approve a filing")],
            },
        ),
        migrations.CreateModel(
            name="DraftFinding",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("identity", models.CharField()),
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
                ("offset", models.PositiveIntegerField(blank=True, null=True)),
                ("introduced", models.BooleanField(help_text="False if the defect was on file already.")),
                (
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="findings", to="filings.filing"
                    ),
                ),
            ],
            options={
                "ordering": ["-introduced", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Comment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sheet_number", models.CharField(blank=True, max_length=40)),
                ("text", models.TextField()),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="comments", to="filings.filing"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "abstract": False,
                "base_manager_name": "objects",
            },
        ),
        migrations.CreateModel(
            name="FilingCheck",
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
                ("looked_at", models.CharField(blank=True, help_text="The versions and notice rules that it saw.")),
                (
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="checks", to="filings.filing"
                    ),
                ),
                (
                    "requested_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalDraftSheet",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("number", models.CharField(max_length=40)),
                ("sort_key", models.CharField(editable=False, max_length=40)),
                (
                    "inserted",
                    models.BooleanField(
                        default=False, help_text="Its number gives way if another filing takes it first."
                    ),
                ),
                (
                    "automatic",
                    models.BooleanField(default=False, help_text="Check sheet or contents, revised by no one's hand."),
                ),
                (
                    "source",
                    models.TextField(blank=True, help_text="As the drafter wrote it: any symbol here is an override."),
                ),
                ("conflicts", models.JSONField(blank=True, default=list, help_text="Each as base, ours and theirs.")),
                ("revision", models.PositiveIntegerField(default=0)),
                ("cancels", models.PositiveIntegerField(blank=True, null=True)),
                ("text", models.TextField(blank=True, help_text="As it will be printed.")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "base",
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
                    "filing",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.filing",
                    ),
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
                "verbose_name": "historical draft sheet",
                "verbose_name_plural": "historical draft sheets",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFiling",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("title", models.CharField(max_length=200)),
                (
                    "purpose",
                    models.TextField(blank=True, help_text="Why the change is made, as the commission will be told."),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("in-review", "In review"),
                            ("approved", "Approved"),
                            ("filed", "Filed"),
                            ("accepted", "Accepted"),
                            ("suspended", "Suspended"),
                            ("released", "Released"),
                            ("deferred", "Deferred"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        db_index=True,
                        default="draft",
                        max_length=10,
                    ),
                ),
                ("transmittal", models.CharField(blank=True, max_length=40, verbose_name="transmittal number")),
                ("docket", models.CharField(blank=True, verbose_name="docket or tracking number")),
                ("issued", models.DateField()),
                ("issued_chosen", models.BooleanField(default=False)),
                ("effective", models.DateField()),
                ("effective_chosen", models.BooleanField(default=False)),
                ("suggested_kinds", models.JSONField(blank=True, default=list)),
                ("chosen_kinds", models.JSONField(blank=True, default=list)),
                ("short_notice_reason", models.TextField(blank=True, verbose_name="reason for less notice")),
                ("customer_notice_on", models.DateField(blank=True, null=True, verbose_name="customers notified on")),
                ("whole_tariff", models.BooleanField(default=False, help_text="A new or replacement tariff.")),
                (
                    "ending",
                    models.CharField(
                        blank=True,
                        choices=[("replaced", "Replaced"), ("withdrawn", "Withdrawn"), ("cancelled", "Cancelled")],
                        max_length=10,
                    ),
                ),
                (
                    "mends",
                    models.BooleanField(
                        default=False, help_text="Also correct what was wrong in the check sheet and contents."
                    ),
                ),
                (
                    "struck",
                    models.JSONField(blank=True, default=list, help_text="Listed sheets to take off the check sheet."),
                ),
                ("opened_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "ends",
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
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "issuance",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.issuance",
                    ),
                ),
                (
                    "opened_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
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
            ],
            options={
                "verbose_name": "historical filing",
                "verbose_name_plural": "historical filings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalStationery",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("letter", models.TextField(blank=True, verbose_name="transmittal letter")),
                ("customer_notice", models.TextField(blank=True)),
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
            ],
            options={
                "verbose_name": "historical stationery",
                "verbose_name_plural": "historical stationery",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalWaiver",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("identity", models.CharField()),
                ("message", models.TextField()),
                ("reason", models.TextField()),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "filing",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="filings.filing",
                    ),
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
                "verbose_name": "historical waiver",
                "verbose_name_plural": "historical waivers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Package",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("file", models.FileField(upload_to=apps.filings.models.packages.stored_name)),
                ("name", models.CharField()),
                ("sha256", models.CharField(max_length=64, verbose_name="SHA-256")),
                ("problems", models.JSONField(blank=True, default=list, help_text="What did not print as it should.")),
                (
                    "filing",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="package", to="filings.filing"
                    ),
                ),
            ],
            options={
                "abstract": False,
                "base_manager_name": "objects",
            },
        ),
        migrations.CreateModel(
            name="Stationery",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("letter", models.TextField(blank=True, verbose_name="transmittal letter")),
                ("customer_notice", models.TextField(blank=True)),
                (
                    "tariff",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="stationery", to="tariffs.tariff"
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "stationery",
            },
        ),
        migrations.CreateModel(
            name="Step",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("submit", "Sent for review"),
                            ("approve", "Approved"),
                            ("return", "Returned to draft"),
                            ("file", "Filed"),
                            ("accept", "Accepted"),
                            ("suspend", "Suspended"),
                            ("release", "Released"),
                            ("defer", "Deferred"),
                            ("reject", "Rejected"),
                            ("withdraw", "Withdrawn"),
                        ],
                        max_length=10,
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("on", models.DateField(help_text="The day that it applies from.")),
                (
                    "until",
                    models.DateField(
                        blank=True, help_text="When a suspension ends, or a new effective date.", null=True
                    ),
                ),
                ("docket", models.CharField(blank=True)),
                ("reason", models.TextField(blank=True)),
                (
                    "own_work",
                    models.BooleanField(
                        default=False, help_text="Approved by its editor, with second-person review off."
                    ),
                ),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="steps", to="filings.filing"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "abstract": False,
                "base_manager_name": "objects",
            },
        ),
        migrations.CreateModel(
            name="Attachment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("file", models.FileField(upload_to=apps.filings.models.steps.stored_name)),
                ("name", models.CharField()),
                ("sha256", models.CharField(max_length=64, verbose_name="SHA-256")),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "step",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="attachments", to="filings.step"
                    ),
                ),
            ],
            options={
                "abstract": False,
                "base_manager_name": "objects",
            },
        ),
        migrations.CreateModel(
            name="Waiver",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("identity", models.CharField()),
                ("message", models.TextField()),
                ("reason", models.TextField()),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="waivers", to="filings.filing"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="DraftSheet",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=40)),
                ("sort_key", models.CharField(editable=False, max_length=40)),
                (
                    "inserted",
                    models.BooleanField(
                        default=False, help_text="Its number gives way if another filing takes it first."
                    ),
                ),
                (
                    "automatic",
                    models.BooleanField(default=False, help_text="Check sheet or contents, revised by no one's hand."),
                ),
                (
                    "source",
                    models.TextField(blank=True, help_text="As the drafter wrote it: any symbol here is an override."),
                ),
                ("conflicts", models.JSONField(blank=True, default=list, help_text="Each as base, ours and theirs.")),
                ("revision", models.PositiveIntegerField(default=0)),
                ("cancels", models.PositiveIntegerField(blank=True, null=True)),
                ("text", models.TextField(blank=True, help_text="As it will be printed.")),
                (
                    "base",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.sheetrevision",
                    ),
                ),
                (
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="sheets", to="filings.filing"
                    ),
                ),
            ],
            options={
                "ordering": ["filing_id", "sort_key"],
                "indexes": [models.Index(fields=["filing", "sort_key"], name="filings_dra_filing__233bff_idx")],
            },
        ),
    ]
