"""Storing a sheet's rates, and looking them up on a day."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.db.models import Exists, F, OuterRef, Prefetch, Q, QuerySet

from apps.looseleaf.edition import Edition
from apps.looseleaf.rates import read_rates
from apps.looseleaf.sheets import Sheet
from apps.portfolio.models import IndexedRevision, Rate, Tenure
from apps.portfolio.rates.terms import terms_of
from apps.portfolio.today import on_or_today
from apps.tariffs.models import Tariff

DAY = timedelta(days=1)

_AS_READ = ("line", "start", "section", "service", "row", "column", "printed", "unit", "starts", "ends", "note")


def rates_of(edition: Edition, sheet: Sheet) -> Iterator[Rate]:
    for rate in read_rates(edition, sheet):
        row = Rate(
            indexed_id=sheet.key,
            amount=rate.amount or "",
            kind=rate.kind.value,
            grandfathered=rate.grandfathered,
            **{name: getattr(rate, name) for name in _AS_READ},
        )
        row.terms = terms_of(row)
        yield row


@dataclass(frozen=True, slots=True)
class Term:
    """The days on which a rate counts: its sheet's, and of those only a dated step's own."""

    rate: Rate
    first: date
    last: date | None

    @classmethod
    def of(cls, row: Any) -> "Term":
        """For a row from `with_tenures`."""
        lasts = (row.until and row.until - DAY, row.ends)
        return cls(row, max(row.since, row.starts or row.since), min(filter(None, lasts), default=None))

    def covers(self, day: date) -> bool:
        return self.first <= day <= (self.last or date.max)


def with_tenures(rates: QuerySet[Rate]) -> QuerySet[Rate]:
    """A row for each time that a rate's sheet is in effect."""
    tenure = {name: F(f"indexed__tenures__{name}") for name in ("since", "until")}
    return rates.annotate(**tenure).filter(Q(since__isnull=False))


def rates_on(tariffs: QuerySet[Tariff], day: date | None = None, *, by_key: bool = False) -> QuerySet[Rate]:
    """With no day, today at each tariff's commission.

    `by_key` is for paging through many tariffs in key order. From IN, SQLite would sort all their rates for each page.
    """
    keys = tariffs.order_by().values("pk")
    theirs = (
        Exists(keys.filter(pk=OuterRef("indexed__tariff"))) if by_key else Q(indexed__revision__sheet__tariff__in=keys)
    )
    return with_tenures(Rate.objects.filter(theirs)).filter(on_or_today(_counts_on, day))


def with_sheets(rates: QuerySet[Rate]) -> QuerySet[Rate]:
    """Fetched afterwards, so that the database sorts narrow rows."""
    related = ("sheet__tariff__carrier", "sheet__tariff__commission", "issuance__filing")
    sheets = IndexedRevision.objects.select_related(*(f"revision__{path}" for path in related))
    return rates.prefetch_related(Prefetch("indexed", sheets.defer("revision__text")))


def in_binder_order(rates: QuerySet[Rate], tariffs_by: str = "indexed__tariff") -> QuerySet[Rate]:
    return rates.order_by(tariffs_by, "indexed__revision__sheet__sort_key", "start", "pk")


def _counts_on(day: date) -> Q:
    return Tenure.covering(day) & (Q(starts=None) | Q(starts__lte=day)) & (Q(ends=None) | Q(ends__gte=day))
