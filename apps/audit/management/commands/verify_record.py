"""The `verify_record` command, which checks the record against the event log."""

import re
from typing import Any

from django.core.management.base import CommandError, CommandParser

from apps.audit.verification import verify
from apps.core.commands import RecordCommand
from apps.looseleaf.refusal import Refused


class Command(RecordCommand):
    help = (
        "Exit 0 if the event log, the sheets and the stored files are intact. Otherwise name what is not, and exit 1."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--head", metavar="HASH", help="a head hash kept earlier, which must still be in the log")

    def handle(self, *args: Any, **options: Any) -> None:
        kept = options["head"] and options["head"].strip().lower()
        if kept is not None and not re.fullmatch("[0-9a-f]{64}", kept):
            raise Refused("--head must be a hash of 64 hexadecimal digits.")
        verdict = verify(kept)
        for problem in verdict.problems:
            self.stdout.write(problem)
        if verdict.problems:
            raise CommandError("The record is not intact.")
        self.stdout.write(f"The record is intact. Its head, at event {verdict.events}, is\n{verdict.head}")
