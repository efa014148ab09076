"""The database's own full-text indexes of passages and rates. The database keeps them level as rows come and go."""

from typing import Any

from django.db import migrations

TABLES = ("portfolio_passage", "portfolio_rate")


def triggers(table: str) -> dict[str, str]:
    add = f"INSERT INTO {table}_fts (rowid, terms) VALUES (new.id, new.terms);"
    remove = f"INSERT INTO {table}_fts ({table}_fts, rowid, terms) VALUES ('delete', old.id, old.terms);"
    return {
        f"{table}_added": f"AFTER INSERT ON {table} BEGIN {add} END",
        f"{table}_removed": f"AFTER DELETE ON {table} BEGIN {remove} END",
        f"{table}_changed": f"AFTER UPDATE ON {table} BEGIN {remove} {add} END",
    }


def add_triggers(connection: Any) -> None:
    """If any was missing, rows may have been missed, so the index is made again."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT name FROM sqlite_master")
        there = {name for (name,) in cursor.fetchall()}
        for table in TABLES:
            missing = {name: body for name, body in triggers(table).items() if name not in there}
            if missing and f"{table}_fts" in there:
                for name, body in missing.items():
                    cursor.execute(f"CREATE TRIGGER {name} {body}")
                cursor.execute(f"INSERT INTO {table}_fts ({table}_fts) VALUES ('rebuild')")


def create(apps: Any, editor: Any) -> None:
    for table in TABLES:
        if editor.connection.vendor == "sqlite":
            editor.execute(
                f"CREATE VIRTUAL TABLE {table}_fts USING fts5"
                f"(terms, content={table}, content_rowid=id, tokenize=ascii, detail=none, columnsize=0)"
            )
            add_triggers(editor.connection)
        else:
            editor.execute(
                f"CREATE INDEX {table}_fts ON {table} USING gin (array_to_tsvector(string_to_array(btrim(terms), ' ')))"
            )


def drop(apps: Any, editor: Any) -> None:
    for table in TABLES:
        if editor.connection.vendor == "sqlite":
            for name in triggers(table):
                editor.execute(f"DROP TRIGGER IF EXISTS {name}")
            editor.execute(f"DROP TABLE {table}_fts")
        else:
            editor.execute(f"DROP INDEX {table}_fts")


class Migration(migrations.Migration):
    dependencies = [("portfolio", "0001_initial")]
    operations = [migrations.RunPython(create, drop)]
