from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("portfolio", "0002_full_text"),
    ]

    operations = [
        migrations.AddField(
            model_name="indexstate",
            name="first_day",
            field=models.DateField(blank=True, help_text="Before it, no revision on record is in effect.", null=True),
        ),
    ]
