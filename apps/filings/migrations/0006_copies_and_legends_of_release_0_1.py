"""Derives, from the edit history, two things that release 0.1 did not keep."""

from typing import Any

from django.db import migrations


def note_copied_sheets(apps: Any, schema_editor: Any) -> None:
    """What each replacement in entirety copied from the old tariff."""
    copied, versions = apps.get_model("tariffs", "CopiedSheet"), apps.get_model("filings", "HistoricalDraftSheet")
    for filing in apps.get_model("filings", "Filing").objects.filter(ending="replaced"):
        first = versions.objects.filter(filing_id=filing.pk, history_type="+", automatic=False, inserted=False)
        texts = dict(first.order_by("-history_id").values_list("number", "source"))
        rows = (copied(tariff_id=filing.tariff_id, number=number, text=text) for number, text in texts.items())
        copied.objects.bulk_create(rows, 500)


def restore_legends(apps: Any, schema_editor: Any) -> None:
    """Take out of the stored legend what filings wrote there. An edition now reads that from the filed sheet."""
    symbols, versions = apps.get_model("tariffs", "ChangeSymbol"), apps.get_model("tariffs", "HistoricalChangeSymbol")
    events, steps = apps.get_model("accounts", "Event"), apps.get_model("filings", "Step")
    by_filing: dict[int, tuple[int, str]] = {}
    for step in steps.objects.filter(action="file", filing__whole_tariff=False).select_related("filing"):
        if logged := events.objects.filter(kind="filing", filing_id=step.filing_id).first():
            during = versions.objects.filter(tariff_id=step.filing.tariff_id, history_date__range=(step.at, logged.at))
            by_filing |= {row.history_id: (row.tariff_id, row.letter) for row in during}
    for tariff, letter in set(by_filing.values()):
        others = versions.objects.filter(tariff_id=tariff, letter=letter).exclude(history_id__in=by_filing)
        last = others.order_by("history_id").last()
        if last and last.history_type != "-":
            symbols.objects.update_or_create(tariff_id=tariff, letter=letter, defaults={"meaning": last.meaning})
        else:
            symbols.objects.filter(tariff_id=tariff, letter=letter).delete()


class Migration(migrations.Migration):
    dependencies = [
        ("filings", "0005_citations_and_corrections"),
        ("tariffs", "0003_copies_attestations_and_voids"),
    ]

    operations = [
        migrations.RunPython(note_copied_sheets, migrations.RunPython.noop),
        migrations.RunPython(restore_legends, migrations.RunPython.noop),
    ]
