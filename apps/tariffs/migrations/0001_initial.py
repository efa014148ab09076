import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("commissions", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Issuance",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("filed_on", models.DateField()),
                ("effective", models.DateField()),
                ("docket", models.CharField(blank=True)),
                (
                    "ending",
                    models.CharField(
                        blank=True,
                        choices=[("replaced", "Replaced"), ("withdrawn", "Withdrawn"), ("cancelled", "Cancelled")],
                        max_length=10,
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
            name="Sheet",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=40)),
                ("sort_key", models.CharField(editable=False, max_length=40)),
            ],
            options={
                "ordering": ["tariff_id", "sort_key"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalTariff",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "slug",
                    models.SlugField(
                        help_text="Used in addresses and commands.", max_length=80, verbose_name="short name"
                    ),
                ),
                ("designation", models.CharField(blank=True, help_text="As in the header, like PSC Mo. No. 2.")),
                ("sheet_word", models.CharField(default="Page", help_text="Page or Sheet.")),
                (
                    "number_word",
                    models.CharField(blank=True, help_text='The "No." of "Original Sheet No. 3", if it is printed.'),
                ),
                (
                    "revision_style",
                    models.CharField(
                        choices=[
                            ("figures", "3rd Revised Page 14"),
                            ("words", "Third Revised Page 14"),
                            ("release", "Page 14 Release 3"),
                        ],
                        default="figures",
                        max_length=10,
                    ),
                ),
                ("cancels_word", models.CharField(default="Cancels", help_text="Cancels, Canceling or Replacing.")),
                (
                    "lettered_inserts",
                    models.BooleanField(default=False, help_text="A sheet inserted after 14 is 14A, not 14.1."),
                ),
                ("is_sample", models.BooleanField(default=False, verbose_name="sample")),
                ("archived_on", models.DateField(blank=True, null=True)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "carrier",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="accounts.carrier",
                    ),
                ),
                (
                    "commission",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="commissions.commission",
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
                "verbose_name": "historical tariff",
                "verbose_name_plural": "historical tariffs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Outcome",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("suspended", "Suspended"),
                            ("released", "Released"),
                            ("deferred", "Deferred"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        max_length=10,
                    ),
                ),
                ("on", models.DateField()),
                (
                    "until",
                    models.DateField(
                        blank=True, help_text="When a suspension ends, or the deferred effective date.", null=True
                    ),
                ),
                (
                    "issuance",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="outcomes", to="tariffs.issuance"
                    ),
                ),
            ],
            options={
                "ordering": ["on", "pk"],
                "abstract": False,
                "base_manager_name": "objects",
            },
        ),
        migrations.CreateModel(
            name="HistoricalSheetRevision",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "revision",
                    models.PositiveIntegerField(
                        blank=True, help_text="0 is the Original; empty is unknown.", null=True
                    ),
                ),
                ("cancels", models.PositiveIntegerField(blank=True, null=True)),
                (
                    "number_source",
                    models.CharField(
                        choices=[("printed", "Printed"), ("inferred", "Inferred"), ("confirmed", "Confirmed")],
                        default="printed",
                        max_length=10,
                    ),
                ),
                ("issued", models.DateField(blank=True, null=True)),
                ("effective", models.DateField(blank=True, null=True)),
                (
                    "recorded_on",
                    models.DateField(help_text="With no effective date printed, it counts as in effect from this day."),
                ),
                ("origin", models.CharField(choices=[("imported", "Imported"), ("filed", "Filed")], max_length=10)),
                ("carrier_name", models.CharField(blank=True)),
                ("carrier_dba", models.CharField(blank=True, verbose_name="carrier's d/b/a")),
                ("designation", models.CharField(blank=True)),
                ("issuer", models.TextField(blank=True)),
                ("text", models.TextField(blank=True)),
                ("symbols", models.JSONField(blank=True, default=list)),
                ("stamps", models.JSONField(blank=True, default=list)),
                (
                    "furniture",
                    models.JSONField(
                        blank=True, default=list, help_text="Header and footer as the source file had them."
                    ),
                ),
                (
                    "left_in",
                    models.BooleanField(
                        default=False, help_text="Seemingly a cancelled page, left beside its successor."
                    ),
                ),
                (
                    "cancelled_on",
                    models.DateField(blank=True, help_text="When staff marked that page cancelled.", null=True),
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
                    "sheet",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.sheet",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical sheet revision",
                "verbose_name_plural": "historical sheet revisions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="SheetRevision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.PositiveIntegerField(
                        blank=True, help_text="0 is the Original; empty is unknown.", null=True
                    ),
                ),
                ("cancels", models.PositiveIntegerField(blank=True, null=True)),
                (
                    "number_source",
                    models.CharField(
                        choices=[("printed", "Printed"), ("inferred", "Inferred"), ("confirmed", "Confirmed")],
                        default="printed",
                        max_length=10,
                    ),
                ),
                ("issued", models.DateField(blank=True, null=True)),
                ("effective", models.DateField(blank=True, null=True)),
                (
                    "recorded_on",
                    models.DateField(help_text="With no effective date printed, it counts as in effect from this day."),
                ),
                ("origin", models.CharField(choices=[("imported", "Imported"), ("filed", "Filed")], max_length=10)),
                ("carrier_name", models.CharField(blank=True)),
                ("carrier_dba", models.CharField(blank=True, verbose_name="carrier's d/b/a")),
                ("designation", models.CharField(blank=True)),
                ("issuer", models.TextField(blank=True)),
                ("text", models.TextField(blank=True)),
                ("symbols", models.JSONField(blank=True, default=list)),
                ("stamps", models.JSONField(blank=True, default=list)),
                (
                    "furniture",
                    models.JSONField(
                        blank=True, default=list, help_text="Header and footer as the source file had them."
                    ),
                ),
                (
                    "left_in",
                    models.BooleanField(
                        default=False, help_text="Seemingly a cancelled page, left beside its successor."
                    ),
                ),
                (
                    "cancelled_on",
                    models.DateField(blank=True, help_text="When staff marked that page cancelled.", null=True),
                ),
                (
                    "issuance",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="revisions",
                        to="tariffs.issuance",
                    ),
                ),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="revisions", to="tariffs.sheet"
                    ),
                ),
            ],
            options={
                "base_manager_name": "objects",
            },
        ),
        migrations.CreateModel(
            name="HistoricalCheckSheetEntry",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("position", models.PositiveIntegerField()),
                ("sheet_number", models.CharField(max_length=40)),
                ("listed_revision", models.PositiveIntegerField(blank=True, null=True)),
                ("in_filing", models.BooleanField(default=False, verbose_name="asterisk")),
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
            ],
            options={
                "verbose_name": "historical check sheet entry",
                "verbose_name_plural": "historical check sheet entries",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="CheckSheetEntry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("position", models.PositiveIntegerField()),
                ("sheet_number", models.CharField(max_length=40)),
                ("listed_revision", models.PositiveIntegerField(blank=True, null=True)),
                ("in_filing", models.BooleanField(default=False, verbose_name="asterisk")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="entries", to="tariffs.sheetrevision"
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "check sheet entries",
                "ordering": ["revision_id", "position"],
                "abstract": False,
                "base_manager_name": "objects",
            },
        ),
        migrations.CreateModel(
            name="Tariff",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "slug",
                    models.SlugField(
                        help_text="Used in addresses and commands.",
                        max_length=80,
                        unique=True,
                        verbose_name="short name",
                    ),
                ),
                ("designation", models.CharField(blank=True, help_text="As in the header, like PSC Mo. No. 2.")),
                ("sheet_word", models.CharField(default="Page", help_text="Page or Sheet.")),
                (
                    "number_word",
                    models.CharField(blank=True, help_text='The "No." of "Original Sheet No. 3", if it is printed.'),
                ),
                (
                    "revision_style",
                    models.CharField(
                        choices=[
                            ("figures", "3rd Revised Page 14"),
                            ("words", "Third Revised Page 14"),
                            ("release", "Page 14 Release 3"),
                        ],
                        default="figures",
                        max_length=10,
                    ),
                ),
                ("cancels_word", models.CharField(default="Cancels", help_text="Cancels, Canceling or Replacing.")),
                (
                    "lettered_inserts",
                    models.BooleanField(default=False, help_text="A sheet inserted after 14 is 14A, not 14.1."),
                ),
                ("is_sample", models.BooleanField(default=False, verbose_name="sample")),
                ("archived_on", models.DateField(blank=True, null=True)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "carrier",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="tariffs", to="accounts.carrier"
                    ),
                ),
                (
                    "commission",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="tariffs", to="commissions.commission"
                    ),
                ),
            ],
            options={
                "ordering": ["carrier__name", "commission__code", "slug"],
            },
        ),
        migrations.AddField(
            model_name="sheet",
            name="tariff",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="sheets", to="tariffs.tariff"
            ),
        ),
        migrations.AddField(
            model_name="issuance",
            name="ends",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="endings",
                to="tariffs.tariff",
            ),
        ),
        migrations.AddField(
            model_name="issuance",
            name="tariff",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="issuances", to="tariffs.tariff"
            ),
        ),
        migrations.CreateModel(
            name="HistoricalSheet",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("number", models.CharField(max_length=40)),
                ("sort_key", models.CharField(editable=False, max_length=40)),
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
                "verbose_name": "historical sheet",
                "verbose_name_plural": "historical sheets",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalChangeSymbol",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "letter",
                    models.CharField(
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Z]{1,2}\\Z", "A change symbol is one or two capital letters."
                            )
                        ],
                    ),
                ),
                ("meaning", models.CharField(blank=True)),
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
                "verbose_name": "historical change symbol",
                "verbose_name_plural": "historical change symbols",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ChangeSymbol",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "letter",
                    models.CharField(
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Z]{1,2}\\Z", "A change symbol is one or two capital letters."
                            )
                        ],
                    ),
                ),
                ("meaning", models.CharField(blank=True)),
                (
                    "tariff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="legend", to="tariffs.tariff"
                    ),
                ),
            ],
            options={
                "ordering": ["letter"],
            },
        ),
        migrations.AddConstraint(
            model_name="sheetrevision",
            constraint=models.UniqueConstraint(
                condition=models.Q(("left_in", False)), fields=("sheet", "revision"), name="one_text_per_revision"
            ),
        ),
        migrations.AddConstraint(
            model_name="sheetrevision",
            constraint=models.CheckConstraint(
                condition=models.Q(("left_in", True), ("cancelled_on", None), _connector="OR"),
                name="only_left_in_marked_cancelled",
            ),
        ),
        migrations.AddConstraint(
            model_name="checksheetentry",
            constraint=models.UniqueConstraint(fields=("revision", "position"), name="one_entry_per_position"),
        ),
        migrations.AddConstraint(
            model_name="sheet",
            constraint=models.UniqueConstraint(fields=("tariff", "sort_key"), name="one_sheet_per_number"),
        ),
        migrations.AddConstraint(
            model_name="changesymbol",
            constraint=models.UniqueConstraint(fields=("tariff", "letter"), name="one_meaning_per_symbol"),
        ),
    ]
