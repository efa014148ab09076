from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from apps.accounts.commands import RecordCommand
from apps.accounts.jobs import JobState
from apps.accounts.services import acting_user
from apps.intake.files import read_file
from apps.intake.report import counted, tally, wrap
from apps.intake.services import import_file
from apps.integrity.models import FindingState
from apps.tariffs.models import Tariff


class Command(RecordCommand):
    help = "Store a tariff and check it. Exits 0 once it is stored, whatever the checks find, and 2 if it is refused."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--commission", help="the state's code, like RI, if the file does not say")
        parser.add_argument("--carrier", help="the carrier's name, if the file does not say")
        parser.add_argument("--slug", help="the tariff's short name; by default, its state and carrier")
        parser.add_argument("--user", help="the username to record as the importer")

    def handle(self, *args: Any, **options: Any) -> None:
        upload = import_file(
            read_file(options["file"]),
            options["file"].name,
            by=acting_user(options["user"]),
            commission=options["commission"],
            carrier=options["carrier"],
            slug=options["slug"],
        )
        tariff = Tariff.objects.get(uploads=upload)
        if not upload.duplicate:
            self.stdout.write(wrap(f"Stored {counted(tariff.sheets.count(), 'sheet')} as {tariff}."))
        for note in upload.notes:
            self.stdout.write(wrap(note))
        if not upload.duplicate:
            self.stdout.write(wrap(_outcome(tariff)))
        self.stdout.write(f"Short name: {tariff.slug}")


def _outcome(tariff: Tariff) -> str:
    run = tariff.check_runs.filter(state__in=[JobState.DONE, JobState.CRASHED]).latest("pk")
    return run.error or tally(tariff.findings.filter(state=FindingState.OPEN).values_list("severity", flat=True))
