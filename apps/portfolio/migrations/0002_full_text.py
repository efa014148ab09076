"""The database's own full-text indexes of passages and rates. The database keeps them level as rows come and go."""

from itertools import product
from typing import Any

from django.db import migrations

TABLES = ("portfolio_passage", "portfolio_rate")
HOLDS = {"fts": "true", "now_fts": "NOT {row}past"}  # which rows each index of a table holds
INDEXES = [(f"{table}_{name}", table, HOLDS[name]) for table, name in product(TABLES, HOLDS)]


def triggers(index: str, table: str, holds: str) -> dict[str, str]:
    new, old = holds.format(row="new."), holds.format(row="old.")
    add = f"INSERT INTO {index} (rowid, terms) SELECT new.id, new.terms WHERE {new};"
    remove = f"INSERT INTO {index} ({index}, rowid, terms) SELECT 'delete', old.id, old.terms WHERE {old};"
    return {
        f"{index}_added": f"AFTER INSERT ON {table} BEGIN {add} END",
        f"{index}_removed": f"AFTER DELETE ON {table} BEGIN {remove} END",
        f"{index}_changed": f"AFTER UPDATE ON {table} BEGIN {remove} {add} END",
    }


def add_triggers(connection: Any) -> None:
    """If any was missing, rows may have been missed, so the index is made again."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT name FROM sqlite_master")
        there = {name for (name,) in cursor.fetchall()}
        for index, table, holds in INDEXES:
            missing = {name: body for name, body in triggers(index, table, holds).items() if name not in there}
            if missing and index in there:
                for name, body in missing.items():
                    cursor.execute(f"CREATE TRIGGER {name} {body}")
                cursor.execute(f"INSERT INTO {index} ({index}) VALUES ('delete-all')")
                rows = f"SELECT id, terms FROM {table} WHERE {holds.format(row='')}"
                cursor.execute(f"INSERT INTO {index} (rowid, terms) {rows}")


def create(apps: Any, editor: Any) -> None:
    for index, table, holds in INDEXES:
        if editor.connection.vendor == "sqlite":
            editor.execute(
                f"CREATE VIRTUAL TABLE {index} USING fts5"
                f"(terms, content={table}, content_rowid=id, tokenize=ascii, detail=none, columnsize=0)"
            )
            add_triggers(editor.connection)
        else:
            terms = "array_to_tsvector(string_to_array(btrim(terms), ' '))"
            editor.execute(f"CREATE INDEX {index} ON {table} USING gin ({terms}) WHERE {holds.format(row='')}")


def drop(apps: Any, editor: Any) -> None:
    for index, table, holds in INDEXES:
        if editor.connection.vendor == "sqlite":
            for name in triggers(index, table, holds):
                editor.execute(f"DROP TRIGGER IF EXISTS {name}")
            editor.execute(f"DROP TABLE {index}")
        else:
            editor.execute(f"DROP INDEX {index}")


class Migration(migrations.Migration):
    dependencies = [("portfolio", "0001_initial")]
    operations = [migrations.RunPython(create, drop)]
