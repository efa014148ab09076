"""The register of rates: its rows for one sheet, and the queries of the rates on a day."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum
from typing import Any

from django.db.models import F, Prefetch, Q, QuerySet

from apps.looseleaf.edition import Edition
from apps.looseleaf.rates import rate_fields, read_rates
from apps.looseleaf.search.queries import SearchQuery
from apps.looseleaf.sheets import Sheet
from apps.portfolio.index.as_of import keys_on, on_or_today
from apps.portfolio.index.full_text import TermFilter, match_query, match_terms
from apps.portfolio.models import IndexedRevision, Rate, Tenure
from apps.portfolio.models.index import BINDER_ORDER
from apps.portfolio.rates.terms import kind_terms, terms_of
from apps.tariffs.models import Tariff

DAY = timedelta(days=1)


def rates_of(edition: Edition, sheet: Sheet) -> Iterator[Rate]:
    for rate in read_rates(edition, sheet):
        fields = rate_fields(rate) | {"amount": rate.amount or "", "starts": rate.starts, "ends": rate.ends}
        row = Rate(indexed_id=sheet.key, line=rate.line, start=rate.start, **fields)
        row.terms = terms_of(row)
        yield row


class FirstDayBasis(StrEnum):
    """What a rate's first day on record rests on."""

    DATED = "dated"  # the dates of its sheet, its filing or its own step
    ATTESTED = "attested"  # staff attest that its undated sheet was in effect by then
    IMPORTED = "imported"  # its undated sheet was imported then


def first_day_basis(rate: Rate, first: date) -> FirstDayBasis:
    revision = rate.revision
    if revision.effective or first == rate.starts or first != (revision.attested_on or revision.recorded_on):
        return FirstDayBasis.DATED
    return FirstDayBasis.ATTESTED if revision.attested_on else FirstDayBasis.IMPORTED


@dataclass(frozen=True, slots=True)
class RateDates:
    """The days on which a rate is in effect: those of its sheet, narrowed by any dates of its own."""

    rate: Rate
    first: date
    last: date | None
    may_end_sooner: bool = False  # a revision that is not held may have changed it

    @classmethod
    def of(cls, row: Any) -> "RateDates":
        """The dates of a row from `with_tenures`."""
        lasts = (row.until and row.until - DAY, row.ends)
        return cls(
            row, max(row.since, row.starts or row.since), min(filter(None, lasts), default=None), row.may_end_sooner
        )

    @property
    def basis(self) -> FirstDayBasis:
        return first_day_basis(self.rate, self.first)

    def covers(self, day: date) -> bool:
        return self.first <= day <= (self.last or date.max)


def with_tenures(rates: QuerySet[Rate]) -> QuerySet[Rate]:
    """A row for each time that a rate's sheet is in effect."""
    tenure = {name: F(f"indexed__tenures__{name}") for name in ("since", "until", "may_end_sooner")}
    return rates.annotate(**tenure).filter(Q(since__isnull=False))


def rates_on(tariffs: QuerySet[Tariff], day: date | None = None) -> QuerySet[Rate]:
    """The rates in effect on a day or, with none, today at each tariff's commission."""
    return _in_effect(Rate.objects.filter(indexed__revision__sheet__tariff__in=keys_on(tariffs, day)), day)


def rates_among(keys: Iterable[int], day: date | None = None) -> QuerySet[Rate]:
    """The rates with these keys, which `rates_on` found before."""
    return _in_effect(Rate.objects.filter(pk__in=keys), day)


def matching_words(query: SearchQuery | None, kind: str | None, day: date | None) -> TermFilter:
    """What the index has for these words. It narrows by some kinds only, so filter by the kind as well."""
    of_kind = list(filter(None, [kind_terms(kind)]))
    return match_query(Rate, query, *of_kind, on=day) if query else match_terms(Rate, of_kind, on=day)


def with_sheets(rates: QuerySet[Rate]) -> QuerySet[Rate]:
    """The rates with their sheets and tariffs prefetched. A join would slow the sort."""
    sheets = IndexedRevision.objects.select_related("revision__sheet__tariff__carrier")
    sheets = sheets.defer(*(f"revision__{name}" for name in ("text", "symbols", "stamps", "furniture")))
    return rates.prefetch_related(Prefetch("indexed", sheets), "indexed__revision__sheet__tariff__commission")


def in_binder_order(rates: QuerySet[Rate], *first: str) -> QuerySet[Rate]:
    return rates.order_by(*first, *BINDER_ORDER, "start", "pk")


def _in_effect(rates: QuerySet[Rate], day: date | None) -> QuerySet[Rate]:
    return with_tenures(rates).filter(on_or_today(_in_effect_on, day))


def _in_effect_on(day: date) -> Q:
    return Tenure.covering(day) & (Q(starts=None) | Q(starts__lte=day)) & (Q(ends=None) | Q(ends__gte=day))
