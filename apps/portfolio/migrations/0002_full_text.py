"""The database's own full-text index of passages. The database keeps it level, however rows come and go."""

from typing import Any

from django.db import migrations

ADD = "INSERT INTO portfolio_passage_fts (rowid, terms) VALUES (new.id, new.terms);"
REMOVE = "INSERT INTO portfolio_passage_fts (portfolio_passage_fts, rowid, terms) VALUES ('delete', old.id, old.terms);"
TRIGGERS = {
    "portfolio_passage_added": f"AFTER INSERT ON portfolio_passage BEGIN {ADD} END",
    "portfolio_passage_removed": f"AFTER DELETE ON portfolio_passage BEGIN {REMOVE} END",
    "portfolio_passage_changed": f"AFTER UPDATE ON portfolio_passage BEGIN {REMOVE} {ADD} END",
}


def add_triggers(connection: Any) -> None:
    """If any was missing, rows may have been missed, so the index is made again."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
        if missing := TRIGGERS.keys() - {name for (name,) in cursor.fetchall()}:
            for name in missing:
                cursor.execute(f"CREATE TRIGGER {name} {TRIGGERS[name]}")
            cursor.execute("INSERT INTO portfolio_passage_fts (portfolio_passage_fts) VALUES ('rebuild')")


def create(apps: Any, editor: Any) -> None:
    if editor.connection.vendor == "sqlite":
        editor.execute(
            "CREATE VIRTUAL TABLE portfolio_passage_fts USING fts5"
            "(terms, content=portfolio_passage, content_rowid=id, tokenize=ascii, detail=none, columnsize=0)"
        )
        add_triggers(editor.connection)
    else:
        editor.execute(
            "CREATE INDEX portfolio_passage_fts ON portfolio_passage"
            " USING gin (array_to_tsvector(string_to_array(btrim(terms), ' ')))"
        )


def drop(apps: Any, editor: Any) -> None:
    if editor.connection.vendor == "sqlite":
        for name in TRIGGERS:
            editor.execute(f"DROP TRIGGER IF EXISTS {name}")
        editor.execute("DROP TABLE portfolio_passage_fts")
    else:
        editor.execute("DROP INDEX portfolio_passage_fts")


class Migration(migrations.Migration):
    dependencies = [("portfolio", "0001_initial")]
    operations = [migrations.RunPython(create, drop)]
