"""Restoring a backup. Tables are built as they were when it was made, filled, and then migrated."""

import json
import shutil
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.conf import settings
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DatabaseError, connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import Field, Model
from django.utils import timezone

from apps.core.outages import find_outage
from apps.looseleaf.refusal import Refused
from tariffsite.backups.saving import back_up
from tariffsite.backups.schema import FORMAT, MANIFEST, models_at
from tariffsite.health.heartbeat import any_worker_alive


def restore_backup(path: Path, *, overwrite: bool = False) -> Path | None:
    """Restore a backup. Returns where the record that was overwritten has been saved, if there was one."""
    try:
        archive = ZipFile(path)
    except OSError as error:
        raise Refused(f"{path} cannot be opened: {error.strerror}.") from error
    except BadZipFile as error:
        raise Refused(f"{path} is not a backup, or was cut short.") from error
    with archive:
        manifest = _checked(archive, path)
        saved = _make_way(overwrite)
        try:
            _drop_tables()
            migrations = [(app, name) for app, name in manifest["migrations"]]
            MigrationExecutor(connection).migrate(migrations)
            # The files first: rows that stand without theirs would pass for a record.
            _restore_files(archive)
            _fill(archive, models_at(migrations), manifest["rows"])
            call_command("migrate", interactive=False, verbosity=0)
        except (OSError, DatabaseError, ValueError) as error:
            kept = f" What was here before is in {saved}." if saved else ""
            raise Refused(f"The restore failed, and must be run again: {error}.{kept}") from error
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")  # or it plans for empty tables until it gets round to this by itself
    return saved


def _checked(archive: ZipFile, path: Path) -> dict[str, Any]:
    """Everything that can be found wrong before anything is touched."""
    try:
        manifest: dict[str, Any] = json.loads(archive.read(MANIFEST))
        known = MigrationLoader(None).graph.nodes
        if manifest["format"] > FORMAT or any((app, name) not in known for app, name in manifest["migrations"]):
            raise Refused(f"{path} was made by a later version of tariffsite. Upgrade this one first.")
        absent = {f"tables/{table}.jsonl" for table in manifest["rows"]} - set(archive.namelist())
        damaged = archive.testzip() or min(absent, default=None)
    except (KeyError, TypeError, ValueError) as error:
        raise Refused(f"{path} is not a backup of tariffsite.") from error
    except (BadZipFile, EOFError, zlib.error) as error:
        raise Refused(f"{path} is damaged: {error}.") from error
    if damaged:
        raise Refused(f"{path} is damaged, at {damaged}.")
    return manifest


def _make_way(overwrite: bool) -> Path | None:
    if any_worker_alive():
        raise Refused("The site is running. Stop it, and its workers, before you restore.")
    stamp = f"{timezone.now():%Y%m%d-%H%M%S}"
    try:
        if not _has_record():
            return None
        if not overwrite:
            raise Refused("There is a record here already. To replace it with the backup, give --overwrite.")
        back_up(saved := Path(settings.DATA_DIR, f"before-restore-{stamp}.zip"))
    except Refused:
        raise
    except Exception as error:  # damaged pages can fail in the driver, or in reading any value
        if connection.vendor != "sqlite" or find_outage(error):
            raise Refused(f"What is in the database cannot be saved, so it was left alone: {error}") from error
        if not overwrite:
            raise Refused(f"The database is damaged: {error}. To move it aside, give --overwrite.") from error
        return _move_aside(f"damaged-{stamp}")
    return saved


def _has_record() -> bool:
    tables = set(connection.introspection.table_names())
    if tables and "accounts_carrier" not in tables and not tables <= {"django_migrations"}:
        raise Refused("The database holds tables that are not those of tariffsite. Restore into an empty one.")
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM auth_user LIMIT 1" if tables >= {"auth_user"} else "SELECT 1 WHERE 1 = 0")
        return cursor.fetchone() is not None  # nothing is stored without a user


def _move_aside(mark: str) -> Path:
    """Rename SQLite's file and its journal, from which someone may yet recover recent work."""
    connection.close()
    name = connection.settings_dict["NAME"]
    try:
        for suffix in ("-wal", "-shm", ""):
            if (file := Path(f"{name}{suffix}")).exists():
                file.rename(f"{name}.{mark}{suffix}")
    except OSError as error:
        raise Refused(f"The damaged database {name} cannot be moved aside: {error.strerror}.") from error
    return Path(f"{name}.{mark}")


def _drop_tables() -> None:
    if connection.vendor == "sqlite":
        connection.close()
        for suffix in ("", "-wal", "-shm"):
            Path(f"{connection.settings_dict['NAME']}{suffix}").unlink(missing_ok=True)
    elif tables := connection.introspection.table_names():
        with connection.cursor() as cursor:
            cursor.execute(f"DROP TABLE {', '.join(map(connection.ops.quote_name, tables))} CASCADE")


def _restore_files(archive: ZipFile) -> None:
    """Files that are there already stay: each has a name of its own, and another database may still need it."""
    store = Path(settings.MEDIA_ROOT).resolve()
    for name in (name for name in archive.namelist() if name.startswith("files/") and not name.endswith("/")):
        target = (store / name.removeprefix("files/")).resolve()
        if not target.is_relative_to(store):
            raise ValueError(f"{name} lies outside the file store")
        target.parent.mkdir(parents=True, exist_ok=True)
        target.touch(settings.FILE_UPLOAD_PERMISSIONS)
        with archive.open(name) as source, target.open("wb") as copy:
            shutil.copyfileobj(source, copy)


@transaction.atomic
def _fill(archive: ZipFile, models: dict[str, type[Model]], counts: dict[str, int]) -> None:
    quote = connection.ops.quote_name
    with connection.cursor() as cursor:
        for table in models:
            cursor.execute(f"DELETE FROM {quote(table)}")  # the commissions that a migration put there
        for table, model in models.items():
            with archive.open(f"tables/{table}.jsonl") as file:
                by_column = {field.column: field for field in model._meta.local_concrete_fields}
                count = _insert(table, [by_column[column] for column in json.loads(next(file))], file)
            if count != counts[table]:
                raise ValueError(f"{table} has {count} rows, and should have {counts[table]}")
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)


def _insert(table: str, fields: list["Field[Any, Any]"], lines: Iterable[bytes]) -> int:
    """Returns how many rows there were."""
    database = connections["default"]  # not `connection`, which is looked up anew at each use
    quote, count = database.ops.quote_name, 0
    target = f"{quote(table)} ({', '.join(quote(str(field.column)) for field in fields)})"

    def rows() -> Iterator[list[Any]]:
        nonlocal count
        for line in lines:
            count += 1
            cells = zip(fields, json.loads(line), strict=True)
            yield [field.get_db_prep_save(field.to_python(value), database) for field, value in cells]

    with database.cursor() as cursor, database.wrap_database_errors:
        if database.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows():
                    copy.write_row(row)
        else:
            insert = f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(fields))})"
            cursor.executemany(insert, rows())  # type: ignore[arg-type]
    return count
