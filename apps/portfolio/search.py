"""Searching the passages in effect, the likeliest first."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet

from apps.looseleaf.searching.queries import Query
from apps.portfolio.full_text import Holding, answering, has, has_any
from apps.portfolio.models import Passage, Tenure
from apps.portfolio.today import on_or_today
from apps.tariffs.models import Tariff


class Found(NamedTuple):
    keys: list[int]
    complete: bool  # or there are more after these


def search(query: Query, tariffs: QuerySet[Tariff], on: date | None = None, *, enough: int) -> Found:
    """By rank, then by tariff, then in binding order. Where finding all would be slow, it stops at `enough`."""
    standing = Passage.objects.filter(on_or_today(_in_effect, on), indexed__tariff__in=tariffs.values("pk"))
    ordered = standing.order_by("indexed__tariff_id", "indexed__revision__sheet__sort_key", "first_line", "pk")
    keys: list[int] = []
    for (condition, rare), rank in _ranks(query):
        rows = ordered.filter(condition, rank).values_list("pk", flat=True)
        room = max(enough - len(keys), 0)
        found = list(rows if rare else rows[: room + 1])
        if not rare and len(found) > room:
            return Found(keys + found[:room], complete=False)
        keys += found
    return Found(keys, complete=True)


def _ranks(query: Query) -> Iterator[tuple[Holding, Q]]:
    """The sections asked for by number, those with the words in their title, the rest, and what is only repeated."""
    left = Q(repeats=False)
    if headings := tuple(query.headings):
        yield answering(Passage, query, headings), left
        left &= ~has_any(headings)
    if titled := query.title_terms:
        yield answering(Passage, query, *((term,) for term in titled)), left
        left &= ~Q(*map(has, titled))
    anywhere = answering(Passage, query)
    yield anywhere, left
    yield anywhere, Q(repeats=True)


def _in_effect(day: date) -> Q:
    return Q(Exists(Tenure.objects.on(day).filter(indexed=OuterRef("indexed"))))
