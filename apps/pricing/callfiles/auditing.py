"""`audit_call_file`, which prices every call of a file by the plan of its day, and compares that with the bill."""

import json
from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from functools import partial
from operator import itemgetter
from typing import IO, Any
from zoneinfo import ZoneInfo

from apps.looseleaf.memo import gc_paused
from apps.looseleaf.refusal import Refused
from apps.pricing.calculating.calls import PricedCall, price_call
from apps.pricing.calculating.worksheet import Assumption, plain_dollars
from apps.pricing.callfiles.causes import PlanSource, mistaken_amounts
from apps.pricing.callfiles.layout import CallFile
from apps.pricing.callfiles.pricing import PlanClasses, ServiceDay, SharedPrice
from apps.pricing.callfiles.results import AccountMonth, CallTotals, as_dollars
from apps.pricing.callfiles.rows import RowBatch, row_batches
from apps.pricing.callfiles.values import (
    IN_UTC,
    MILLION,
    SECONDS_A_DAY,
    BadCellError,
    LookupCache,
    amount_millionths,
    day_seconds,
    length_seconds,
    time_seconds,
)
from apps.pricing.plans.plan import BandMeasure, NoPriceError, Plan

MAX_MONTHS = 50_000  # of accounts, in one file

_CELLS = (
    *("answered", "time", "start", "seconds", "billed", "account", "section", "option", "miles", "stations"),
    *("from", "to", "disposition"),
)
_MOST_PRICES = 20_000  # that are kept at once
_QUARTER = 900  # seconds: no time zone changes its offset within a quarter of an hour
_ANSWERED = ("", "answered", "answer", "completed", "yes")
_UNANSWERED = ("no answer", "noanswer", "unanswered", "busy", "failed", "congestion", "no")

MonthKey = tuple[str, str, str]


@dataclass(frozen=True)
class CallAuditResult:
    summary: dict[str, Any]
    months: list[dict[str, Any]]
    examples: list[tuple[Any, ...]]  # with `CALL_COLUMNS`


def audit_call_file(
    file: IO[bytes],
    found: CallFile,
    plans: PlanSource,
    local_zone: str,
    detail: IO[str] | None = None,
    progress: Callable[[int], None] = lambda percent: None,
) -> CallAuditResult:
    """Each line that it writes to `detail` is a JSON list of calls, with `CALL_COLUMNS`. Its memory stays flat."""
    audit = _Audit(found, plans, local_zone, {})
    audit.run(file, detail, progress)
    if volumes := audit.volumes_reached():  # a month's total sets the rate of its first call too
        audit = _Audit(found, plans, local_zone, volumes)
        audit.run(file, detail, progress)
    months = audit.totals.month_rows()
    return CallAuditResult(audit.totals.summary(months), months, audit.totals.examples)


class _Audit:
    def __init__(
        self, found: CallFile, plans: PlanSource, local_zone: str, volumes: Mapping[MonthKey, Decimal]
    ) -> None:
        self.found, self.layout, self.plans, self.volumes = found, found.layout, plans, volumes
        self.local, self.zone = ZoneInfo(local_zone), ZoneInfo(found.layout.zone or local_zone)
        self.totals = CallTotals()
        self.prices: dict[Hashable, SharedPrice | str] = {}  # or the reason that there is none
        self.kinds: dict[Hashable, int] = {}
        self.days = LookupCache(partial(day_seconds, order=self.layout.date_order))
        self.times = LookupCache(time_seconds, SECONDS_A_DAY)
        self.shifts = LookupCache(self._shift)
        self.services = LookupCache(self._service_day)
        self.answered = LookupCache(_was_answered)
        self._assume(f"Times that name no zone are in {self.zone.key}, and rate periods go by {self.local.key}.")
        self._assume("Every call in the file is an intrastate call of the service named for it.")

    @gc_paused()
    def run(self, file: IO[bytes], detail: IO[str] | None, progress: Callable[[int], None]) -> None:
        if detail:
            detail.seek(0)
            detail.truncate()
        shown = None
        for batch in row_batches(file):
            if shown is None:
                self._expect(batch.decimal_comma)
            rows = self._audit(batch)
            if detail:
                detail.write(f"{json.dumps(rows, check_circular=False)}\n")
            if (percent := int(batch.done * 20) * 5) != shown:
                progress(shown := percent)

    def volumes_reached(self) -> dict[MonthKey, Decimal]:
        tiered = ((key, month, month.plan.volume_measure) for key, month in self.totals.months.items())
        volumes = {key: _volume(month, measure) for key, month, measure in tiered if measure}
        months = self.totals.months
        has_left_the_lowest = (
            not (classes := self.classes[plan]).accrues
            and plan.volume_measure
            and classes.place(plan.volume_measure, volume) > 2
            for plan, volume in ((months[key].plan, volume) for key, volume in volumes.items())
        )
        return volumes if any(has_left_the_lowest) else {}

    def _expect(self, decimal_comma: bool) -> None:
        def amount(cell: str) -> tuple[int | None, str]:
            millionths = amount_millionths(cell, decimal_comma)
            return millionths, "" if millionths is None else as_dollars(millionths)

        self.amounts = LookupCache(amount)
        self.lengths = LookupCache(partial(length_seconds, unit=self.layout.unit, decimal_comma=decimal_comma))
        self.classes: LookupCache[Plan, PlanClasses] = LookupCache(partial(PlanClasses, decimal_comma=decimal_comma))

    def _audit(self, batch: RowBatch) -> list[tuple[Any, ...]]:
        """The one loop that runs for every call, and so it does little but look things up."""
        totals, prices, months, found = self.totals, self.prices, self.totals.months, self.found
        days, times, lengths, amounts, services = self.days, self.times, self.lengths, self.amounts, self.services
        width, shifted = len(found.headings), self.zone != self.local
        results: list[tuple[Any, ...]] = []
        result: tuple[Any, ...]
        cells = itemgetter(*(self.layout.columns.get(name, -1) for name in _CELLS))
        skipped = max(found.first_line - batch.line, 0)
        for line, row in enumerate(batch.rows[skipped:], batch.line + skipped):
            fits = len(row) == width or self._fit(row)
            row.append("")  # the cell of each column that the file lacks
            when, clock, start, length, bill, account, section, option, miles, stations, source, target, outcome = (
                cells(row)
            )
            try:
                if not fits:
                    raise BadCellError("It has more cells than the file has columns.")
                when = when or start
                cut = when.find(":") - 2
                moment = days[when] + times[clock] if clock else days[when[:cut]] + times[when[cut:]]
                if shifted or moment >= IN_UTC:
                    moment += self.shifts[moment // _QUARTER]
                ordinal, second = divmod(moment, SECONDS_A_DAY)
                seconds = lengths[length] if not outcome or self.answered[outcome] else 0
                billed, billed_text = amounts[bill]
                service = services[ordinal, section, option]
                if isinstance(service, str):
                    raise NoPriceError(service)
                month = months.get(key := (account, service.month, service.service)) or self._month(key, service)
                minute, timed = service.start + second // 60, service.lengths[seconds]
                crosses = timed[0] > 60 * service.minutes_left[minute] - second % 60
                volume = self._volume_of(key, month, service) if service.measure else None
                alike = (
                    service.kind, service.week[minute], timed, service.distances[miles], stations,
                    crosses and (moment if service.classes.splits else 1), volume and volume[0],
                )  # fmt: skip
                price = prices.get(alike)
                if price is None:
                    price = prices[alike] = self._price(service, moment, seconds, miles, stations, volume)
                if isinstance(price, str):
                    raise NoPriceError(price)
            except (BadCellError, NoPriceError) as reason:
                if not self._is_no_call(row):
                    result = (
                        line,
                        f"{when} {clock}".strip(),
                        account,
                        source,
                        target,
                        section,
                        option,
                        length,
                        "",
                        bill,
                        "",
                        str(reason),
                    )
                    results.append(result)
                    totals.add_unrated(str(reason), result)
                continue
            month.options.add(service.option)
            month.calls += 1
            month.seconds += price.billed_seconds
            month.filed += price.filed
            cause = ""
            if billed is None:
                totals.not_compared += 1
            else:
                month.billed += billed
                if billed != price.filed:
                    own = self._price(service, moment, seconds, miles, stations, volume) if crosses else price
                    cause = self._compare(month, own, billed)
            result = (
                line, f"{when} {clock}" if clock else when, account, source, target, service.service, service.option,
                seconds, price.billed_seconds, billed_text, price.text, cause,
            )  # fmt: skip
            results.append(result)
            if cause:
                totals.add_example(result)
        if len(prices) > _MOST_PRICES:
            prices.clear()
        return results

    def _fit(self, row: list[str]) -> bool:
        """Bring a row to the file's width, and say whether its cells can still be told apart."""
        width = len(self.found.headings)
        fits = self.found.is_asterisk or not any(map(str.strip, row[width:]))
        row[:] = [*row, *[""] * width][:width]
        return fits

    def _is_no_call(self, row: list[str]) -> bool:
        """Whether it is blank, or is a row of totals or the headings again."""
        filled = [cell.strip() for cell in row if cell.strip(" \t\x1a\ufeff")]
        is_a_total = filled and filled[0].lower().rstrip(":s") in ("total", "subtotal", "grand total", "sum")
        return not filled or bool(is_a_total) or filled == list(filter(None, self.found.headings))

    def _shift(self, quarter: int) -> int:
        """What turns a moment into the commission's time. A time with its own zone also loses `IN_UTC`."""
        flag = IN_UTC * (quarter * _QUARTER > IN_UTC // 2)
        at = _as_datetime(quarter * _QUARTER - flag)
        there = at.replace(tzinfo=UTC if flag else self.zone).astimezone(self.local)
        return int((there.replace(tzinfo=None) - at).total_seconds()) - flag

    def _service_day(self, key: tuple[int, str, str]) -> ServiceDay | str:
        day, section, option = date.fromordinal(key[0]), key[1].strip(), key[2].strip()
        try:
            plan = self.plans.plan(section or self.layout.section, day)
        except NoPriceError as reason:
            return str(reason)
        with suppress(NoPriceError):
            if section.count(".") == 1 and self.plans.plan(f"{section}0", day).key == f"{plan.key}0":
                self._assume(f"Section {plan.key} is meant, and not {plan.key}0, whose zero a spreadsheet would drop.")
        return ServiceDay(self.classes[plan], day, option or self.layout.option, self.kinds)

    def _month(self, key: MonthKey, service: ServiceDay) -> AccountMonth:
        if len(self.totals.months) >= MAX_MONTHS:
            raise Refused(f"A file may hold up to {MAX_MONTHS:,} months of accounts. Divide it.")
        month = self.totals.months[key] = AccountMonth(service.classes.plan, service.day)
        return month

    def _volume_of(self, key: MonthKey, month: AccountMonth, service: ServiceDay) -> tuple[int, Decimal]:
        """The class and the amount of the usage that sets a call's tier."""
        assert service.measure is not None
        volume = _volume(month, service.measure) if service.classes.accrues else self.volumes.get(key, Decimal(0))
        return service.classes.place(service.measure, volume), volume

    def _price(
        self,
        service: ServiceDay,
        moment: int,
        seconds: int,
        miles: str,
        stations: str,
        volume: tuple[int, Decimal] | None,
    ) -> SharedPrice | str:
        if stations.strip() and not (stations.strip().isdecimal() and len(stations) < 5):
            return "Its number of stations cannot be read."
        plan, count = service.classes.plan, int(stations.strip() or 0) or None
        distance, usage = service.classes.miles_in(miles), volume[1] if volume else None
        call = PricedCall(_as_datetime(moment), seconds, distance, service.option, usage, count)
        try:
            answer = price_call(plan, call)
        except NoPriceError as reason:
            return str(reason)
        self.totals.assumptions |= dict.fromkeys(answer.assumptions)
        self.totals.sources |= dict.fromkeys(answer.sources)
        self.totals.unconfirmed |= {} if plan.confirmed else {str(plan): None}
        if volume:
            which = "those before it in the file" if service.classes.accrues else "all of them"
            self._assume(f"A call's tier goes by its account's calls of that service and month: {which}.")
        amounts = int(answer.amount * MILLION), plain_dollars(answer.amount)
        return SharedPrice(call, *amounts, answer.billed_seconds or 0, mistaken_amounts(self.plans, plan, call))

    def _compare(self, month: AccountMonth, price: SharedPrice | str, billed: int) -> str:
        assert isinstance(price, SharedPrice)
        if cause := price.cause_of(billed):
            month.overcharged += max(billed - price.filed, 0)
            month.undercharged += max(price.filed - billed, 0)
            self.totals.causes[cause] += 1
            self.totals.differences[cause] += billed - price.filed
        return cause

    def _assume(self, text: str) -> None:
        self.totals.assumptions[Assumption("file", text)] = None


def _volume(month: AccountMonth, measure: BandMeasure) -> Decimal:
    return Decimal(month.seconds) / 60 if measure is BandMeasure.MINUTES else Decimal(month.filed) / MILLION


def _as_datetime(moment: int) -> datetime:
    return datetime.min + timedelta(days=-1, seconds=moment)  # noqa: DTZ901 - a time by the wall clock


def _was_answered(disposition: str) -> bool:
    if (word := disposition.strip().lower()) not in (*_ANSWERED, *_UNANSWERED):
        raise BadCellError("It does not say whether the call was answered.")
    return word in _ANSWERED
