"""The `export_tariff` command, which writes a tariff as in effect on a date."""

from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser

from apps.accounts.services import acting_user
from apps.audit.commands import ExportCommand, as_of_date, find_tariff
from apps.audit.exports.documents import tariff_document
from apps.audit.models import ExportFormat
from apps.audit.services import log_export, refuse_unless_seen
from apps.integrity.export import EXIT_INCOMPLETE


class Command(ExportCommand):
    help = "Write out a tariff as in effect on a date, past or future, or a redline between two dates."

    def add_arguments(self, parser: CommandParser) -> None:
        formats = [form for form in ExportFormat.values if form not in (ExportFormat.PACKAGE, ExportFormat.EVIDENCE)]
        parser.add_argument("slug", help="the tariff's short name")
        parser.add_argument("--as-of", metavar="YYYY-MM-DD", help="by default, today at the commission")
        parser.add_argument("--since", metavar="YYYY-MM-DD", help="the earlier date of a redline")
        parser.add_argument("--format", choices=formats, default=ExportFormat.JSON.value)
        parser.add_argument("--output", type=Path, metavar="FILE", help="by default, standard output")
        parser.add_argument("--user", help="the username to record as the exporter")

    def handle(self, *args: Any, **options: Any) -> None:
        tariff = find_tariff(options["slug"])
        refuse_unless_seen(tariff, by := acting_user(options["user"]))
        since = as_of_date(options["since"], tariff) if options["since"] else None
        built = tariff_document(tariff, options["format"], as_of_date(options["as_of"], tariff), since=since)
        self.deliver(built, options["output"])
        log_export(built, tariff, by=by)
        if built.problems and options["format"] == ExportFormat.JSON:
            raise CommandError(built.problems[0], returncode=EXIT_INCOMPLETE)
