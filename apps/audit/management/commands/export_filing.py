"""The `export_filing` command, which writes a filing's package."""

from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from apps.accounts.services import acting_user
from apps.audit.commands import ExportCommand
from apps.audit.services import log_export, refuse_unless_seen
from apps.filings.models import Filing
from apps.filings.services import package_of
from apps.looseleaf.refusal import Refused


class Command(ExportCommand):
    help = "Write out a filing's package: as frozen if it is filed, and marked DRAFT until it is approved."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("id", type=int, help="the number in the address of the filing's page")
        parser.add_argument("--output", type=Path, metavar="FILE.zip", required=True)
        parser.add_argument("--user", help="the username to record as the exporter")

    def handle(self, *args: Any, **options: Any) -> None:
        filing = Filing.objects.filter(pk=options["id"]).first()
        if filing is None:
            raise Refused(f"There is no filing {options['id']}.")
        refuse_unless_seen(filing, by := acting_user(options["user"]))
        self.deliver(built := package_of(filing), options["output"])
        log_export(built, filing, by=by)
