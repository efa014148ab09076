import json
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser

from apps.accounts.commands import RecordCommand
from apps.audit.dates import as_of_date
from apps.integrity import rules
from apps.integrity.export import EXIT_INCOMPLETE, checked_json, crash_warning
from apps.looseleaf.refusal import Refused
from apps.tariffs.editions import edition_on
from apps.tariffs.models import Tariff


class Command(RecordCommand):
    help = "Write out a tariff as in effect on a date, past or future, with what the checks find in it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("slug", help="the tariff's short name")
        parser.add_argument("--as-of", metavar="YYYY-MM-DD", help="by default, today at the commission")
        parser.add_argument("--format", choices=["json"], default="json")
        parser.add_argument("--output", type=Path, metavar="FILE", help="by default, standard output")

    def handle(self, *args: Any, **options: Any) -> None:
        tariff = _find_tariff(options["slug"])
        edition = edition_on(tariff, as_of_date(options["as_of"], tariff))
        report = rules.check(edition)
        self._write(json.dumps(checked_json(edition, report), indent=2) + "\n", options["output"])
        if report.crashed:
            self.stderr.write("\n".join(report.crashed.values()))
            raise CommandError(crash_warning(report), returncode=EXIT_INCOMPLETE)

    def _write(self, document: str, output: Path | None) -> None:
        if output is None:
            self.stdout.write(document)
            return
        try:
            Path(output).write_text(document, encoding="utf-8")
        except OSError as error:
            raise Refused(f"{output} cannot be written: {error.strerror}.") from error


def _find_tariff(slug: str) -> Tariff:
    tariff = Tariff.objects.filter(slug=slug).first()
    if tariff is None:
        known = ", ".join(Tariff.objects.order_by("slug").values_list("slug", flat=True)[:20])
        hint = f"Those on record include: {known}." if known else "None has been imported yet."
        raise Refused(f'No tariff has the short name "{slug}". {hint}')
    return tariff
