import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("intake", "0001_initial"),
        ("tariffs", "0002_sheet_numbers_and_labels_as_printed"),
    ]

    operations = [
        migrations.AddField(
            model_name="proofreading",
            name="layouts",
            field=models.JSONField(
                blank=True, default=list, help_text="Shown in this review, and kept when it is confirmed."
            ),
        ),
        migrations.AlterField(
            model_name="upload",
            name="purpose",
            field=models.CharField(
                choices=[
                    ("tariff", "A new tariff"),
                    ("revisions", "Pages of another filing"),
                    ("draft", "Sheets for a draft"),
                    ("comparison", "A copy to compare"),
                    ("again", "The source file, read again"),
                ],
                default="tariff",
                max_length=10,
            ),
        ),
        migrations.CreateModel(
            name="PageLayout",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("spots", models.JSONField()),
                (
                    "tariff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="page_layouts", to="tariffs.tariff"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
    ]
