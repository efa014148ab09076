"""This module and its imports load no models: the command runs without settings or a database."""

import json
import sys
import traceback
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from apps.intake.files import read_file
from apps.intake.reading import read_tariff
from apps.intake.report import report_text
from apps.integrity import rules
from apps.integrity.export import EXIT_INCOMPLETE, checked_json, crash_warning
from apps.looseleaf.refusal import Refused

EXIT_ERRORS, EXIT_UNREADABLE = 1, 2


class Command(BaseCommand):
    help = (
        "Read a tariff and say what is wrong with it, storing nothing. "
        "Exits 0 with no errors, 1 with errors, 2 if the file is unreadable, and 3 if the check could not be completed."
    )
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--commission", type=str.upper, help="the state's code, like RI, if the file does not say")
        parser.add_argument("--format", choices=["text", "json"], default="text")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            reading = read_tariff(read_file(options["file"]), commission=options["commission"])
            report = rules.check(reading.edition)
            if options["format"] == "json":
                output = json.dumps(checked_json(reading.edition, report), indent=2)
            else:
                output = report_text(reading, report)
        except Refused as refusal:
            raise CommandError(refusal, returncode=EXIT_UNREADABLE) from refusal
        except Exception as error:  # left alone, Python would exit 1, which here means that the tariff has errors
            self.stderr.write(traceback.format_exc())
            raise CommandError("A fault in the program stopped the check.", returncode=EXIT_INCOMPLETE) from error
        self.stdout.write(output)
        if report.crashed:
            self.stderr.write("\n".join(report.crashed.values()))
            raise CommandError(crash_warning(report), returncode=EXIT_INCOMPLETE)
        if any(finding.severity is rules.Severity.ERROR for finding in report.findings):
            sys.exit(EXIT_ERRORS)
