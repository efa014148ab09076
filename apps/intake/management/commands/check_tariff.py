"""The `check_tariff` command. It and its imports load no models, so it runs without settings or a database."""

import json
import sys
import traceback
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from apps.intake.reading import Reading, read_tariff
from apps.intake.reading.formats.kinds import is_text
from apps.intake.report import file_heading, report_text
from apps.intake.terminal import each_file, page_progress, read_file
from apps.integrity import rules
from apps.integrity.export import EXIT_INCOMPLETE, checked_json, crash_warning
from apps.looseleaf.rates import rates_json
from apps.looseleaf.refusal import Refused

EXIT_ERRORS, EXIT_UNREADABLE = 1, 2


class Command(BaseCommand):
    help = (
        "Read a tariff and say what is wrong with it, storing nothing. "
        "Exits 0 with no errors, 1 with errors, 2 if the file is unreadable, and 3 if the check could not be completed."
        " Of several files, the highest status wins."
    )
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", type=Path, nargs="+", metavar="file")
        parser.add_argument("--commission", type=str.upper, help="the state's code, like RI, if the file does not say")
        parser.add_argument("--format", choices=["text", "json"], default="text")

    def handle(self, *args: Any, **options: Any) -> None:
        self.commission, self.as_json = options["commission"], options["format"] == "json"
        self.several = len(options["files"]) > 1
        if status := each_file(options["files"], self._check, self.stderr):
            sys.exit(status)

    def _check(self, path: Path) -> int:
        if self.several and not self.as_json:
            self.stdout.write(file_heading(path))
        try:
            reading = self._read(path)
            report = rules.check(reading.edition)
            output = (
                self._json(path, checked_json(reading.edition, report) | {"rates": rates_json(reading.edition)})
                if self.as_json
                else report_text(reading, report)
            )
        except Refused as refusal:
            raise self._failure(path, str(refusal), EXIT_UNREADABLE) from refusal
        except Exception as error:  # left alone, Python would exit 1, which here means that the tariff has errors
            self.stderr.write(traceback.format_exc())
            raise self._failure(path, "A software error stopped the check.", EXIT_INCOMPLETE) from error
        self.stdout.write(output)
        if report.crashed:
            self.stderr.write("\n".join(report.crashed.values()))
            raise CommandError(crash_warning(report), returncode=EXIT_INCOMPLETE)
        return EXIT_ERRORS if any(finding.severity is rules.Severity.ERROR for finding in report.findings) else 0

    def _read(self, path: Path) -> Reading:
        data = read_file(path)
        if is_text(data):
            return read_tariff(data, commission=self.commission)
        from apps.intake.isolation import read_in_subprocess  # a text file is spared the import

        with page_progress(path, self.stderr) as progress:
            return read_in_subprocess(data, commission=self.commission, progress=progress)

    def _json(self, path: Path, content: Mapping[str, object]) -> str:
        return json.dumps({"file": str(path), **content}) if self.several else json.dumps(content, indent=2)

    def _failure(self, path: Path, cause: str, status: int) -> CommandError:
        """Among several, a file that failed has its place in the output too, so that none seems to have passed."""
        if self.several:
            self.stdout.write(self._json(path, {"error": cause}) if self.as_json else "Not checked.")
        return CommandError(cause, returncode=status)
