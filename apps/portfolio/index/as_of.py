"""Query conditions that limit rows of the index to a date, or to today at each tariff's commission."""

from collections import defaultdict
from collections.abc import Callable
from datetime import date
from typing import Any

from django.db.models import F, Q, QuerySet, Sum
from django.db.models.lookups import In

from apps.commissions.models import Commission
from apps.looseleaf.effect.gaps import RecordGaps
from apps.portfolio.models import GapPeriod, IndexState, Tenure
from apps.tariffs.access import keys_if_few
from apps.tariffs.models import Tariff


def on_or_today(holds_on: Callable[[date], Q], day: date | None) -> Q:
    """A condition on rows of the index. With no day, each tariff is taken on its own commission's today."""
    if day:
        return holds_on(day)
    todays = {commission.pk: commission.today() for commission in Commission.objects.all()}
    if len(days := set(todays.values())) == 1:  # as for most of the day
        return holds_on(*days)
    tariffs: dict[date, list[int]] = defaultdict(list)
    for key, commission in Tariff.objects.order_by().values_list("pk", "commission"):
        tariffs[todays[commission]].append(key)
    # The databases plan badly around a join or a subquery here, and would start from the key's index if they could.
    unindexed_key = F("indexed__tariff") + 0
    either = (holds_on(today) & Q(In(unindexed_key, tariffs[today])) for today in sorted(days))
    return Q(*either, _connector=Q.OR)


def gaps_by_tariff(tariffs: QuerySet[Tariff], day: date | None) -> dict[int, RecordGaps]:
    """What the record lacks for a day, by the key of each tariff that lacks anything."""
    if day:
        covers = Tenure.covering(day)
    else:
        todays = (Q(tariff__commission=each) & Tenure.covering(each.today()) for each in Commission.objects.all())
        covers = Q(*todays, _connector=Q.OR)
    periods = GapPeriod.objects.filter(covers, tariff__in=tariffs.order_by()).values_list("tariff")
    return {key: RecordGaps(*sums) for key, *sums in periods.annotate(Sum("not_on_record"), Sum("last_known"))}


def gaps_on(tariffs: QuerySet[Tariff], day: date | None) -> RecordGaps:
    return RecordGaps(*map(sum, zip(*gaps_by_tariff(tariffs, day).values(), strict=True)))


def begun_by(tariffs: QuerySet[Tariff], day: date | None) -> QuerySet[Tariff]:
    """The tariffs whose record has begun by this day. The others' rows need not be read."""
    if day:
        tariffs = tariffs.exclude(pk__in=IndexState.objects.filter(first_day__gt=day).values("pk"))
    return tariffs.order_by()


def keys_on(tariffs: QuerySet[Tariff], day: date | None) -> list[int] | QuerySet[Tariff, Any]:
    begun = begun_by(tariffs, day)
    return begun.values("pk") if (few := keys_if_few(begun)) is None else few
