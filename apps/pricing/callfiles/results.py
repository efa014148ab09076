"""The totals of an audit of calls, for each account's month and for the whole file."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from apps.pricing.calculating.months import MonthUsage, beyond_usage
from apps.pricing.calculating.worksheet import Assumption, Worksheet, plain_dollars, to_cents
from apps.pricing.callfiles.values import MILLION
from apps.pricing.plans.options import PlanOption, matching_options, ordinary
from apps.pricing.plans.plan import Citation, NoPriceError, Plan

CALL_COLUMNS = (
    *("line", "answered", "account", "from", "to", "service", "option", "seconds", "billed_seconds"),
    *("billed", "filed", "note"),
)
SUMS = ("billed", "filed", "overcharged", "undercharged")
APART = ("discounts", "shortfall", "monthly")
MONTH_COLUMNS = ("account", "month", "service", "calls", "minutes", *SUMS, *APART, "note")
EXAMPLES = 100  # calls that differ or have no price, which a screen shows
_LINES_KEPT = 20  # for each reason


def as_dollars(millionths: int) -> str:
    return plain_dollars(Decimal(millionths) / MILLION)


@dataclass(slots=True)
class AccountMonth:
    """The sums, in millionths of a dollar, of one account's priced calls of one service."""

    plan: Plan
    day: date
    options: set[str] = field(default_factory=set)
    calls: int = 0
    seconds: int = 0
    billed: int = 0
    filed: int = 0
    overcharged: int = 0
    undercharged: int = 0

    def apart(self, sheet: Worksheet) -> dict[str, str]:
        """Its discounts and monthly charges as filed. A file of calls does not show whether they were billed."""
        try:
            taken = [ordinary(matching_options(self.plan, typed))[0] for typed in sorted(self.options)]
            option = PlanOption(*taken[0][:2], frozenset().union(*(each.words for each in taken)))
            amounts = beyond_usage(sheet, option, to_cents(Decimal(self.filed) / MILLION), MonthUsage(self.day))
        except NoPriceError as reason:
            return dict.fromkeys(APART, "") | {"note": f"Its monthly charges cannot be priced. {reason}"}
        return {name: plain_dollars(amounts[name]) for name in APART} | {"note": ""}


@dataclass
class CallTotals:
    months: dict[tuple[str, str, str], AccountMonth] = field(default_factory=dict)  # by account, month and service
    causes: Counter[str] = field(default_factory=Counter)
    differences: Counter[str] = field(default_factory=Counter)  # by cause
    unrated: Counter[str] = field(default_factory=Counter)  # by reason
    unrated_lines: dict[str, list[int]] = field(default_factory=dict)
    not_compared: int = 0  # priced calls with no billed amount
    examples: list[tuple[Any, ...]] = field(default_factory=list)
    assumptions: dict[Assumption, None] = field(default_factory=dict)
    sources: dict[Citation, None] = field(default_factory=dict)
    unconfirmed: dict[str, None] = field(default_factory=dict)  # services

    def add_unrated(self, reason: str, row: tuple[Any, ...]) -> None:
        self.unrated[reason] += 1
        if len(lines := self.unrated_lines.setdefault(reason, [])) < _LINES_KEPT:
            lines.append(row[0])
            self.add_example(row)

    def add_example(self, row: tuple[Any, ...]) -> None:
        if len(self.examples) < EXAMPLES:
            self.examples.append(row)

    def month_rows(self) -> list[dict[str, Any]]:
        rows = []
        for (account, month, service), sums in sorted(each for each in self.months.items() if each[1].calls):
            facts = {"account": account, "month": month, "service": service, "calls": sums.calls}
            amounts = {name: as_dollars(getattr(sums, name)) for name in SUMS}
            sheet = Worksheet(sums.plan)
            rows.append(facts | {"minutes": f"{sums.seconds / 60:.1f}"} | amounts | sums.apart(sheet))
            self.assumptions |= sheet.assumptions
        return rows

    def summary(self, months: list[dict[str, Any]]) -> dict[str, Any]:
        """It holds no account and no telephone number, so it may be logged and kept. It is a stored format."""
        priced = sum(each.calls for each in self.months.values())
        return {
            "calls": priced + self.unrated.total(),
            "unrated": self.unrated.total(),
            "compared": priced - self.not_compared,
            "differing": self.causes.total(),
            **{name: as_dollars(sum(getattr(each, name) for each in self.months.values())) for name in SUMS},
            "apart": {
                name: plain_dollars(sum((Decimal(row[name] or 0) for row in months), Decimal(0))) for name in APART
            },
            "causes": [
                {"cause": cause, "calls": count, "difference": as_dollars(self.differences[cause])}
                for cause, count in self.causes.most_common()
            ],
            "not_priced": [
                {"reason": reason, "calls": count, "lines": self.unrated_lines[reason]}
                for reason, count in self.unrated.most_common(EXAMPLES)
            ],
            "confirmed": bool(priced) and not self.unconfirmed,
            "unconfirmed": list(self.unconfirmed),
            "assumptions": [each.text for each in self.assumptions],
            "sources": list(dict.fromkeys(each.label for each in self.sources)),
        }


def calls_in(detail: Iterable[str]) -> Iterator[list[Any]]:
    """The calls of the lines that an audit wrote."""
    return (call for line in detail for call in json.loads(line))
