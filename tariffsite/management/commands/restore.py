"""The `restore_backup` command."""

from pathlib import Path
from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser

from apps.looseleaf.refusal import Refused
from tariffsite.backups import restore_backup


class Command(BaseCommand):
    help = "Restore a backup of this or an earlier version, into SQLite or PostgreSQL, and verify it."
    requires_system_checks = []  # some of them open the database, which may be damaged

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--overwrite", action="store_true", help="replace the record that is here, saving it first")

    def handle(self, *args: Any, file: Path, overwrite: bool, **options: Any) -> None:
        try:
            saved = restore_backup(Path(file), overwrite=overwrite)
        except Refused as refusal:
            raise CommandError(refusal, returncode=2) from refusal
        self.stdout.write(f"Restored {file}." + (f" What was here before is in {saved}." if saved else ""))
        call_command("verify_record", stdout=self.stdout)
