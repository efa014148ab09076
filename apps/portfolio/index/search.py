"""The search of the passages in effect, with the likeliest first."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from django.db.models import Case, Exists, OuterRef, Q, QuerySet, When

from apps.looseleaf.search.queries import Choice, SearchQuery
from apps.portfolio.index.as_of import keys_on, on_or_today
from apps.portfolio.index.full_text import has_any, match_query
from apps.portfolio.models import Passage, Tenure
from apps.portfolio.models.index import BINDER_ORDER
from apps.tariffs.models import Tariff


class SearchResult(NamedTuple):
    """The keys of the matching passages, and whether they are all the matches."""

    keys: list[int]
    complete: bool  # or there are more after these


def search(query: SearchQuery, tariffs: QuerySet[Tariff], on: date | None = None, *, enough: int) -> SearchResult:
    """The passages that match a query.

    By rank, then by tariff, then in binding order. Where finding all would be slow, it stops at `enough`.
    """
    in_effect = Tenure.objects.filter(on_or_today(Tenure.covering, on), indexed=OuterRef("indexed"))
    standing = Passage.objects.filter(Exists(in_effect), indexed__revision__sheet__tariff__in=keys_on(tariffs, on))
    binding = *BINDER_ORDER, "first_line", "pk"
    ranks, anywhere = list(_ranks(query)), match_query(Passage, query, on=on)
    if anywhere.rare:
        by_rank = Case(*(When(rank, then=place) for place, (rank, _) in enumerate(ranks)))
        rows = standing.filter(anywhere.condition).order_by(by_rank, *binding)
        return SearchResult(list(rows.values_list("pk", flat=True)), complete=True)
    keys: list[int] = []
    for rank, needs in ranks:
        condition = (match_query(Passage, query, *needs, on=on) if needs else anywhere).condition
        rows = standing.filter(condition, rank).order_by(*binding)
        keys += rows.values_list("pk", flat=True)[: enough + 1 - len(keys)]
        if len(keys) > enough:
            return SearchResult(keys[:enough], complete=False)
    return SearchResult(keys, complete=True)


def _ranks(query: SearchQuery) -> Iterator[tuple[Q, list[Choice]]]:
    """The sections asked for by number, those with the words in their title, the rest, and what is only repeated.

    With each come the terms that set it apart, which may be rare though the query's are not.
    """
    left = Q(repeats=False)
    titled: list[Choice] = [(term,) for term in query.title_terms]
    for needs in ([tuple(query.headings)], titled):
        if any(needs):
            holds = Q(*map(has_any, needs))
            yield left & holds, needs
            left &= ~holds
    yield left, []
    yield Q(repeats=True), []
