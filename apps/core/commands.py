"""The base class of management commands that use the database."""

from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from apps.looseleaf.refusal import Refused


class RecordCommand(BaseCommand):
    """A command that uses the database. A refusal is printed as its sentence, and exits 2."""

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            _prepare_database()
            return super().execute(*args, **options)
        except Refused as refusal:
            raise CommandError(refusal, returncode=2) from refusal


def _prepare_database() -> None:
    """An empty database is set up. Upgrading one that holds a record is the operator's decision."""
    executor = MigrationExecutor(connection)
    if not executor.loader.applied_migrations:
        call_command("migrate", verbosity=0)
    elif executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise Refused('The database is from an earlier version. Run the "migrate" command first.')
