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
                (
                    "letter_name",
                    models.CharField(
                        blank=True,
                        default="Transmittal",
                        help_text='What it calls a filing, as in "Tariff Advice No. 3".',
                        verbose_name="name of the letter",
                    ),
                ),
                (
                    "suspension_limit",
                    models.TextField(blank=True, help_text="How long it may suspend a filing, and under what rule."),
                ),
                (
                    "shorter_notice",
                    models.TextField(blank=True, help_text="When it allows less notice, and under what rule."),
                ),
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
                (
                    "letter_name",
                    models.CharField(
                        blank=True,
                        default="Transmittal",
                        help_text='What it calls a filing, as in "Tariff Advice No. 3".',
                        verbose_name="name of the letter",
                    ),
                ),
                (
                    "suspension_limit",
                    models.TextField(blank=True, help_text="How long it may suspend a filing, and under what rule."),
                ),
                (
                    "shorter_notice",
                    models.TextField(blank=True, help_text="When it allows less notice, and under what rule."),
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
                "verbose_name": "historical commission",
                "verbose_name_plural": "historical commissions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalNoticeRule",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("new-tariff", "New tariff"),
                            ("increase", "Increase"),
                            ("reduction", "Reduction"),
                            ("new-service", "New service"),
                            ("text", "Text change"),
                            ("promotion", "Promotion"),
                        ],
                        verbose_name="kind of filing",
                    ),
                ),
                (
                    "days",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Calendar days. If empty, the period for a text change is used.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(365)],
                    ),
                ),
                ("citation", models.CharField(blank=True)),
                ("confirmed", models.BooleanField(default=False, help_text="The text of the rule was read.")),
                ("customer_notice", models.BooleanField(default=False, verbose_name="notice to customers")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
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
                "verbose_name": "historical notice rule",
                "verbose_name_plural": "historical notice rules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="NoticeRule",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("new-tariff", "New tariff"),
                            ("increase", "Increase"),
                            ("reduction", "Reduction"),
                            ("new-service", "New service"),
                            ("text", "Text change"),
                            ("promotion", "Promotion"),
                        ],
                        verbose_name="kind of filing",
                    ),
                ),
                (
                    "days",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Calendar days. If empty, the period for a text change is used.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(365)],
                    ),
                ),
                ("citation", models.CharField(blank=True)),
                ("confirmed", models.BooleanField(default=False, help_text="The text of the rule was read.")),
                ("customer_notice", models.BooleanField(default=False, verbose_name="notice to customers")),
                (
                    "commission",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="notice_rules",
                        to="commissions.commission",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(fields=("commission", "kind"), name="one_notice_rule_of_a_kind")
                ],
            },
        ),
    ]
