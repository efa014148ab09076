"""The `backup` command."""

from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from apps.looseleaf.refusal import Refused
from tariffsite.backups import back_up


class Command(BaseCommand):
    help = "Write the database and its files to one ZIP. People can go on working meanwhile."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            missing = back_up(Path(file))
        except Refused as refusal:
            raise CommandError(refusal, returncode=2) from refusal
        for name in missing:
            self.stderr.write(f"{name} is not in the file store. Run verify_record to learn whether that matters.")
        self.stdout.write(f"Backed up to {file}.")
