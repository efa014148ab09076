from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("tariffs", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="historicalsheet",
            name="sort_key",
            field=models.CharField(editable=False, max_length=160),
        ),
        migrations.AlterField(
            model_name="sheet",
            name="sort_key",
            field=models.CharField(editable=False, max_length=160),
        ),
    ]
