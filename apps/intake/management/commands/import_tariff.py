"""The `import_tariff` command, which stores files as tariffs with no review."""

import sys
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser

from apps.accounts.services import acting_user
from apps.core.commands import RecordCommand
from apps.core.jobs import JobState
from apps.intake.isolation import ReaderError
from apps.intake.models import Upload
from apps.intake.report import counted, file_heading, hanging_paragraph, tally
from apps.intake.services import import_file
from apps.intake.terminal import each_file, page_progress, read_file
from apps.integrity.export import EXIT_INCOMPLETE
from apps.integrity.models import FindingState
from apps.looseleaf.refusal import Refused
from apps.tariffs.models import Tariff

EXIT_REFUSED = 2


class Command(RecordCommand):
    help = "Store a tariff and check it. Exits 0 once it is stored, whatever the checks find, and 2 if it is refused."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", type=Path, nargs="+", metavar="file")
        parser.add_argument("--commission", help="the state's code, like RI, if the file does not say")
        parser.add_argument("--carrier", help="the carrier's name, if the file does not say")
        parser.add_argument("--slug", help="the tariff's short name; by default, its state and carrier")
        parser.add_argument("--user", help="the username to record as the importer")

    def handle(self, *args: Any, **options: Any) -> None:
        several = len(options["files"]) > 1
        if several and options["slug"]:
            raise Refused("--slug names one tariff, so it takes one file.")
        given = {name: options[name] for name in ("commission", "carrier", "slug")}
        by = acting_user(options["user"])

        def bring_in(path: Path) -> int:
            if several:
                self.stdout.write(file_heading(path))
            try:
                with page_progress(path, self.stderr) as progress:
                    upload = import_file(read_file(path), path.name, by=by, progress=progress, **given)
            except Refused as refusal:
                raise CommandError(refusal, returncode=EXIT_REFUSED) from refusal
            except ReaderError as error:
                self.stderr.write(str(error))
                raise CommandError("A software error stopped the import.", returncode=EXIT_INCOMPLETE) from error
            self._describe(upload)
            return 0

        if status := each_file(options["files"], bring_in, self.stderr):
            sys.exit(status)

    def _describe(self, upload: Upload) -> None:
        tariff = Tariff.objects.get(uploads=upload)
        if not upload.duplicate:
            self.stdout.write(hanging_paragraph(f"Stored {counted(tariff.sheets.count(), 'sheet')} as {tariff}."))
        for note in upload.notes:
            self.stdout.write(hanging_paragraph(note))
        if not upload.duplicate:
            self.stdout.write(_outcome(tariff))
        self.stdout.write(f"Short name: {tariff.slug}")


def _outcome(tariff: Tariff) -> str:
    run = tariff.check_runs.filter(state__in=[JobState.DONE, JobState.CRASHED]).latest("pk")
    not_checked = run.coverage.get("not_checked", [])
    severities = tariff.findings.filter(state=FindingState.OPEN).values_list("severity", flat=True)
    lines = [
        hanging_paragraph(run.error or tally(severities, not_checked)),
        *(hanging_paragraph(sentence, "  - ") for sentence in not_checked),
    ]
    return "\n".join(lines)
