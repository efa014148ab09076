"""Full-text queries on a model's `terms`, with the same results on SQLite and PostgreSQL.

The database's full-text index gives rare terms at once. But it gives every match, in no useful order, so for common
terms it is far quicker to read the tariffs in turn and stop when the page is full. A question about today is put to a
smaller index, without the revisions that are past, so that it does not slow as history grows.
"""

from collections.abc import Sequence
from datetime import date
from importlib import import_module
from typing import Any, Final, Literal, NamedTuple

from django.db import connection, connections
from django.db.models import BooleanField, Exists, Func, Model, OuterRef, Q
from django.db.models.expressions import RawSQL

from apps.looseleaf.search.queries import Choice, SearchQuery
from apps.portfolio.models import Tenure

AsOf = date | Literal["ever"] | None  # None is today
EVER: Final = "ever"

RARE = 5000  # matches at most. Looking up so many costs about what reading does when there are only a few more.

_SAMPLED = 0.002  # of a table
_LIKE = " AND terms LIKE %s"
_GIN = "array_to_tsvector(string_to_array(btrim(terms), ' ')) @@ %s::tsquery"
_STANDS = """EXISTS (SELECT FROM portfolio_tenure
    WHERE indexed_id = found.indexed_id AND since <= %s AND (until IS NULL OR until > %s))"""


class TermFilter(NamedTuple):
    """A query condition on terms, and whether they are rare enough for the full-text index."""

    condition: Q
    rare: bool  # so few rows meet it that all of them can be fetched


ANYTHING = TermFilter(Q(), rare=False)


class _AnyOf(Func):
    """As `__in`, but with one parameter, since preparing thousands costs more than looking them up."""

    template, arg_joiner, output_field = "%(expressions)s", " = ANY ", BooleanField()


def match_terms(
    model: type[Model], needs: Sequence[Choice], phrases: Sequence[str] = (), *, on: AsOf = EVER
) -> TermFilter:
    """The rows with one term of each choice, and every phrase. Those not in effect `on` that day may be left out."""
    if not needs:
        return ANYTHING
    few = _few_in_sqlite if connection.vendor == "sqlite" else _few_in_postgresql
    # Phrases are not left to the engines, since PostgreSQL forgets a common word's later positions.
    if found := few(model._meta.db_table, needs, [f"% {phrase} %" for phrase in phrases], on):
        return TermFilter(found, rare=True)
    return TermFilter(Q(*map(has_any, needs), *map(has, phrases)), rare=False)


def match_query(model: type[Model], query: SearchQuery, *more: Choice, on: AsOf = EVER) -> TermFilter:
    phrases = [" ".join(token.term for token in phrase) for phrase in query.phrases]
    return match_terms(model, [*query.needs, *more], phrases, on=on)


def has(terms: str) -> Q:
    return Q(terms__contains=f" {terms} ")


def has_any(choice: Choice) -> Q:
    return Q(*map(has, choice), _connector=Q.OR)


def _few_in_sqlite(table: str, needs: Sequence[Choice], patterns: list[str], on: AsOf) -> Q | None:
    asked = " AND ".join(f"({' OR '.join(choice)})" for choice in needs)
    index = f"{table}_fts" if on else f"{table}_now_fts"
    matches = f"SELECT rowid AS id FROM {index} WHERE {index} MATCH %s{_LIKE * len(patterns)} LIMIT %s"
    count, keys = _one_row(f"SELECT count(*), json_group_array(id) FROM ({matches})", asked, *patterns, RARE + 1)
    found = Q(pk__in=RawSQL("SELECT value FROM json_each(%s)", [keys]))
    if isinstance(on, date):  # most are of other days, and are dropped before their sheets are looked up
        found &= Q(Exists(Tenure.objects.filter(Tenure.covering(on), indexed=OuterRef("indexed"))))
    return found if count <= RARE else None


def _few_in_postgresql(table: str, needs: Sequence[Choice], patterns: list[str], on: AsOf) -> Q | None:
    among = "true" if on else "NOT past"
    if _common_in_a_sample(table, needs, patterns, among):  # its index would list every match before it gave one
        return None
    matches = f"SELECT id, indexed_id FROM {table} WHERE {among} AND {_GIN}{_LIKE * len(patterns)}"
    asked = " & ".join(f"({' | '.join(choice)})" for choice in needs)
    stands, days = (_STANDS, [on, on]) if isinstance(on, date) else ("true", [])  # while it has the rows in hand
    # If it saw the limit it would read the table instead: all of it, for common words that never meet.
    count, keys = _one_row(
        f"""WITH matches AS MATERIALIZED ({matches}), found AS (SELECT * FROM matches LIMIT %s)
        SELECT count(*), array_agg(id) FILTER (WHERE {stands}) FROM found""",
        *(asked, *patterns, RARE + 1, *days),
    )
    return Q(_AnyOf("pk", RawSQL("%s::bigint[]", [keys or []]))) if count <= RARE else None


def _common_in_a_sample(table: str, needs: Sequence[Choice], patterns: list[str], among: str) -> bool:
    """It counts sheets, since one sheet's rows lie together. A wrong answer costs only time."""
    sample = f"{table} TABLESAMPLE SYSTEM ({100 * _SAMPLED}) REPEATABLE (0)"
    holds = " AND ".join([among, *["terms LIKE ANY (%s)"] * len(needs)]) + _LIKE * len(patterns)
    choices = [[f"% {term} %" for term in choice] for choice in needs]
    (sheets,) = _one_row(f"SELECT count(DISTINCT indexed_id) FROM {sample} WHERE {holds}", *choices, *patterns)
    return bool(sheets > 4 * RARE * _SAMPLED)


def _one_row(sql: str, *parameters: Any) -> Any:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        return cursor.fetchone()


def restore_triggers(using: str, **signal: object) -> None:
    """Put SQLite's full-text triggers back.

    SQLite alters a table by making it anew, which drops its triggers. So this follows every `migrate`.
    """
    if connections[using].vendor == "sqlite":
        import_module("apps.portfolio.migrations.0002_full_text").add_triggers(connections[using])
