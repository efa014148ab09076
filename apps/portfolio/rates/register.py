"""Storing a sheet's rates, and looking them up on a day."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from apps.commissions.models import Commission
from apps.looseleaf.edition import Edition
from apps.looseleaf.rates import read_rates
from apps.looseleaf.sheets import Sheet
from apps.portfolio.models import Rate
from apps.tariffs.models import Tariff

DAY = timedelta(days=1)

_AS_READ = ("line", "start", "section", "service", "row", "column", "printed", "unit", "starts", "ends", "note")


def rates_of(edition: Edition, sheet: Sheet) -> Iterator[Rate]:
    for rate in read_rates(edition, sheet):
        amount = rate.amount or ""
        words = (rate.section, rate.service, rate.row, rate.column, rate.printed, amount, rate.unit, rate.note)
        yield Rate(
            indexed_id=sheet.key,
            amount=amount,
            kind=rate.kind.value,
            grandfathered=rate.grandfathered,
            words=" ".join(words).casefold(),
            **{name: getattr(rate, name) for name in _AS_READ},
        )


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


def rates_on(
    tariffs: QuerySet[Tariff], day: date | None = None, words: str = "", *, by_key: bool = False
) -> QuerySet[Rate]:
    """With no day, today at each tariff's commission.

    `by_key` is for paging through many tariffs in key order. From IN, SQLite would sort all their rates for each page.
    """
    keys = tariffs.order_by().values("pk")
    theirs = Exists(keys.filter(pk=OuterRef("indexed__tariff"))) if by_key else Q(indexed__tariff__in=keys)
    rates = with_tenures(Rate.objects.filter(theirs))
    saying = (Q(words__contains=word) for word in words.casefold().split())
    return rates.filter(_counts_on(day) if day else _counts_today(), *saying)


def with_sheets(rates: QuerySet[Rate]) -> QuerySet[Rate]:
    """Fetched afterwards, so that the database sorts narrow rows."""
    tariff = "indexed__revision__sheet__tariff"
    return rates.prefetch_related(f"{tariff}__carrier", f"{tariff}__commission", "indexed__revision__issuance__filing")


def in_binder_order(rates: QuerySet[Rate], tariffs_by: str = "indexed__tariff") -> QuerySet[Rate]:
    return rates.order_by(tariffs_by, "indexed__revision__sheet__sort_key", "start", "pk")


def _counts_on(day: date) -> Q:
    sheet = Q(Q(until=None) | Q(until__gt=day), since__lte=day)
    return sheet & (Q(starts=None) | Q(starts__lte=day)) & (Q(ends=None) | Q(ends__gte=day))


def _counts_today() -> Q:
    where: dict[date, list[int]] = defaultdict(list)
    for commission in Commission.objects.all():
        where[commission.today()].append(commission.pk)
    if len(where) == 1:  # as for most of the day
        return _counts_on(*where)
    days = (_counts_on(day) & Q(indexed__tariff__commission__in=keys) for day, keys in where.items())
    return Q(*days, _connector=Q.OR)
