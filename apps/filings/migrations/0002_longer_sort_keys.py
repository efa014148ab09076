from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("filings", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="draftsheet",
            name="sort_key",
            field=models.CharField(editable=False, max_length=160),
        ),
        migrations.AlterField(
            model_name="historicaldraftsheet",
            name="sort_key",
            field=models.CharField(editable=False, max_length=160),
        ),
    ]
