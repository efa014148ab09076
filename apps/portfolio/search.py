"""Searching the index, with the same results on SQLite and PostgreSQL."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from functools import reduce
from importlib import import_module
from operator import or_

from django.db import connection, connections
from django.db.models import Case, Exists, OuterRef, Q, QuerySet, When
from django.db.models.expressions import RawSQL

from apps.commissions.models import Commission
from apps.looseleaf.searching.queries import Query
from apps.portfolio.models import Passage, Tenure
from apps.tariffs.models import Tariff

_FTS5 = "SELECT rowid FROM portfolio_passage_fts WHERE portfolio_passage_fts MATCH %s"
_GIN = "SELECT id FROM portfolio_passage WHERE array_to_tsvector(string_to_array(btrim(terms), ' ')) @@ %s::tsquery"


def search(query: Query, tariffs: QuerySet[Tariff], on: date | None = None) -> QuerySet[Passage]:
    """The sections asked for by number come first, then those with the words in their title, then binding order."""
    found = Passage.objects.filter(_in_effect(on), pk__in=_holding(query), indexed__tariff__in=tariffs.values("pk"))
    for phrase in query.phrases:  # not left to the engines, since PostgreSQL forgets a common word's later positions
        found = found.filter(_has(" ".join(token.term for token in phrase)))
    ranks = [When(repeats=True, then=3), *(When(_has(term), then=0) for term in query.headings)]
    if query.title_terms:
        ranks.append(When(Q(*map(_has, query.title_terms)), then=1))
    return found.order_by(
        Case(*ranks, default=2),
        "indexed__tariff__commission__code",
        "indexed__tariff_id",
        "indexed__revision__sheet__sort_key",
        "first_line",
        "pk",
    )


def _has(terms: str) -> Q:
    return Q(terms__contains=f" {terms} ")


def _holding(query: Query) -> RawSQL:
    is_sqlite = connection.vendor == "sqlite"
    both, either = (" AND ", " OR ") if is_sqlite else (" & ", " | ")
    asked = both.join(f"({either.join(choice)})" for choice in query.needs)
    return RawSQL(_FTS5 if is_sqlite else _GIN, [asked])


def _in_effect(on: date | None) -> Q:
    """With no date, each tariff is taken on its own commission's today."""

    def standing(day: date) -> Q:
        return Q(Exists(Tenure.objects.on(day).filter(indexed=OuterRef("indexed"))))

    if on:
        return standing(on)
    days = defaultdict(list)
    for commission in Commission.objects.all():
        days[commission.today()].append(commission.pk)
    each: Iterable[Q] = (Q(indexed__tariff__commission__in=keys) & standing(day) for day, keys in days.items())
    return reduce(or_, each, Q(pk=None))


def mend_full_text(using: str, **signal: object) -> None:
    """SQLite alters a table by making it anew, which drops its triggers. So this follows every `migrate`."""
    database = connections[using]
    if database.vendor == "sqlite" and "portfolio_passage_fts" in database.introspection.table_names():
        import_module("apps.portfolio.migrations.0002_full_text").add_triggers(database)
