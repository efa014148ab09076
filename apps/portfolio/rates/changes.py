"""The report of rate changes: each rate that rose, fell, came or went in a period, over many tariffs."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from enum import StrEnum

from django.db.models import Q, QuerySet, prefetch_related_objects

from apps.core.db import in_batches
from apps.looseleaf.changes.bill_direction import AmountContext, BillDirection, bill_direction
from apps.looseleaf.changes.quantities import QuantityKind
from apps.looseleaf.rates import RateKind
from apps.portfolio.models import Rate
from apps.portfolio.rates.matching import counterpart, wording_of
from apps.portfolio.rates.register import DAY, FirstDayBasis, RateDates, in_binder_order, with_sheets, with_tenures
from apps.tariffs.models import Issuance, SheetRevision, Tariff

_FAMILIES_AT_ONCE = 25  # few queries, and never a whole portfolio's rates in memory
_NOT_HELD = "The revision before this one is not on record, so what it changed is not known."
_MAY_BE_SOONER = "A revision that is not on record may have changed it sooner."


class RateDirection(StrEnum):
    INCREASE = "increase"  # of the bill, as a smaller discount is too
    REDUCTION = "reduction"
    NEW = "new"
    WITHDRAWN = "withdrawn"
    CHANGED = "changed"  # to or from no figure, or in its condition
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class RateChangeRow:
    """One rate on the day that it changed. An unknown change is of a whole sheet, and `rate` is only its first."""

    day: date
    direction: RateDirection
    rate: Rate  # the new one, if there is one
    old: Rate | None = None
    new: Rate | None = None
    issuance: Issuance | None = None  # whose taking effect, or losing it, made the change
    note: str = ""

    @property
    def percent(self) -> Decimal | None:
        old, new = (Decimal(rate.amount) if rate and rate.amount else None for rate in (self.old, self.new))
        return ((new - old) * 100 / old).quantize(Decimal("0.1"), ROUND_HALF_UP) if old and new is not None else None


def rate_changes(tariffs: QuerySet[Tariff], first: date, last: date, direction: str = "") -> Iterator[RateChangeRow]:
    """Those that took effect from one day through another: by tariff, then by day, then in binder order.

    What is unknown may be of any direction, so it is never left out.
    """
    endings = Issuance.objects.filter(ends__in=tariffs).prefetch_related("outcomes")
    ended_by = {(row.ends_id, row.timeline.takes_effect): row for row in endings}
    turns = (
        Q(since__range=(first, last))
        | Q(until__range=(first, last))
        | Q(starts__range=(first, last))
        | Q(ends__range=(first - DAY, last - DAY))
    )
    keys = list(tariffs.order_by("carrier__name", "commission__code", "slug").values_list("pk", flat=True))
    # A tariff is read with the one that replaced it, so that a rate which rose in the replacement is an increase.
    successors = {
        row.ends_id: row.tariff_id for row in ended_by.values() if row.tariff_id in keys and row.timeline.takes_effect
    }
    families: dict[int, list[int]] = defaultdict(list)
    for key in keys:
        families[_last_successor(key, successors)].append(key)
    for rates in _rates_by_family(list(families.values()), turns):
        coming, going = defaultdict(list), defaultdict(list)
        for dates in (dates for dates in map(RateDates.of, rates) if dates.covers(dates.first)):
            coming[dates.first].append(dates)
            going[dates.last + DAY if dates.last and dates.last < date.max else date.max].append(dates)
        for day in sorted(day for day in {*coming, *going} if first <= day <= last):
            changes = _changes_on(day, going[day], coming[day], ended_by)
            yield from (
                each for each in changes if not direction or each.direction in (direction, RateDirection.UNKNOWN)
            )


def _rates_by_family(families: list[list[int]], turns: Q) -> Iterator[list[Rate]]:
    for start in range(0, len(families), _FAMILIES_AT_ONCE):
        some = families[start : start + _FAMILIES_AT_ONCE]
        found: list[list[Rate]] = [[] for _ in some]
        of_tariff = {key: own for family, own in zip(some, found, strict=True) for key in family}
        rows = with_tenures(Rate.objects.filter(indexed__tariff__in=of_tariff)).filter(turns)
        rates = list(with_sheets(in_binder_order(rows)))
        revisions = list({id(rate.revision): rate.revision for rate in rates}.values())
        prefetch_related_objects(revisions, "issuance__filing", "issuance__outcomes")
        for rate in rates:
            of_tariff[rate.indexed.tariff_id].append(rate)
        yield from found


def _last_successor(key: int, successors: dict[int | None, int]) -> int:
    for _ in successors:
        key = successors.get(key, key)
    return key


def _changes_on(
    day: date, going: list[RateDates], coming: list[RateDates], ended_by: dict[tuple[int | None, date | None], Issuance]
) -> Iterator[RateChangeRow]:
    unknown = _without_a_past(day, coming)
    yield from (RateChangeRow(day, RateDirection.UNKNOWN, rate, note=_NOT_HELD) for rate in unknown.values())
    old = [each.rate for each in going]
    new = [each.rate for each in coming if each.rate.indexed_id not in unknown and each.basis is FirstDayBasis.DATED]
    unsure = {each.rate for each in going if each.may_end_sooner}
    for before, after, doubt in _paired(old, new):
        rate = after or before
        assert rate is not None
        if direction := _direction(before, after):
            ending = ended_by.get((rate.indexed.tariff_id, day))
            issuance = ending or _issuance(day, before, after)
            is_unread = RateKind.UNREAD in (each.kind for each in (before, after) if each)
            notes = (
                doubt and f"Uncertain match. {doubt}",
                _MAY_BE_SOONER * (before in unsure),
                "It could not be read." * is_unread,
            )
            yield RateChangeRow(day, direction, rate, before, after, issuance, " ".join(filter(None, notes)))


def _without_a_past(day: date, coming: list[RateDates]) -> dict[int, Rate]:
    """The first rate of each imported revision that replaced one which the record lacks."""
    revised = {
        each.rate.indexed_id: each.rate
        for each in reversed(coming)
        if each.rate.revision.effective == day
        and not each.rate.revision.issuance_id
        and each.rate.revision.revision != 0
    }
    sheets = [rate.revision.sheet_id for rate in revised.values()]
    followed = {
        sheet
        for some in in_batches(sheets)
        for sheet in SheetRevision.objects.filter(sheet__in=some, indexed__tenures__until=day).values_list(
            "sheet", flat=True
        )
    }
    return {key: rate for key, rate in reversed(revised.items()) if rate.revision.sheet_id not in followed}


def _paired(old: list[Rate], new: list[Rate]) -> Iterator[tuple[Rate | None, Rate | None, str]]:
    """Rates with the same words are paired in their order. Only the rest are searched for a likeness."""
    waiting: dict[object, list[Rate]] = defaultdict(list)
    for rate in old:
        waiting[wording_of(rate)].append(rate)
    pairs: dict[Rate, tuple[Rate, str]] = {}
    for tests in (("section", "amount"), ("amount",), ("section",), ()) if old else ():
        for rate in (rate for rate in new if rate not in pairs):
            same = waiting[wording_of(rate)]
            fitting = (each for each in same if all(getattr(each, name) == getattr(rate, name) for name in tests))
            if match := next(fitting, None):
                same.remove(match)
                pairs[rate] = match, ""
    left, unpaired = [rate for same in waiting.values() for rate in same], [rate for rate in new if rate not in pairs]
    for rate in unpaired if len(left) * len(unpaired) < 100_000 else ():
        if found := counterpart(rate, unpaired, left):
            left.remove(found.rate)
            pairs[rate] = found
    yield from ((*pairs[rate][:1], rate, pairs[rate][1]) if rate in pairs else (None, rate, "") for rate in new)
    yield from ((rate, None, "") for rate in old if rate in left)


def _direction(old: Rate | None, new: Rate | None) -> RateDirection | None:
    if old is None or new is None:
        return RateDirection.NEW if new else RateDirection.WITHDRAWN
    if not (old.amount and new.amount):
        is_same = old.kind == new.kind and (old.kind != RateKind.UNREAD or old.printed == new.printed)
        return None if is_same else RateDirection.CHANGED
    if Decimal(old.amount) == Decimal(new.amount):
        return RateDirection.CHANGED if old.condition != new.condition else None
    kind = QuantityKind.PERCENT if new.kind == RateKind.PERCENT else QuantityKind.MONEY
    setting = AmountContext("", "", "", new.column, new.row, tuple(reversed(new.service.split(" › "))))
    is_usage = kind is QuantityKind.MONEY and ("minute" in new.unit or len(new.amount.partition(".")[2]) > 2)
    is_benefit = not is_usage and bill_direction(kind, new.printed, setting) is BillDirection.BENEFIT
    return (
        RateDirection.INCREASE if (Decimal(new.amount) > Decimal(old.amount)) != is_benefit else RateDirection.REDUCTION
    )


def _issuance(day: date, old: Rate | None, new: Rate | None) -> Issuance | None:
    """The filing that came into effect that day on the rate's sheet, or else the one that lost its effect."""
    revisions = [rate.revision for rate in (new, old) if rate]
    if new is None and old:
        revisions[:0] = SheetRevision.objects.filter(sheet=old.revision.sheet_id, indexed__tenures__since=day)
    issuances = (revision.issuance for revision in revisions if revision.issuance)
    turning = next((each for each in issuances if day in each.timeline.change_dates), None)
    return turning or (new.revision.issuance if new else None)
