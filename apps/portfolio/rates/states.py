"""A table of several tariffs' rates: a column for each tariff, and a row for each thing that is priced."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from apps.portfolio.models import Rate
from apps.portfolio.rates.matching import RateMatch, counterpart, wording_of


@dataclass(frozen=True, slots=True)
class StateCell:
    """One tariff's rate in a row, and whether it differs from the others'."""

    rate: Rate
    doubt: str
    differs: bool


@dataclass(frozen=True, slots=True)
class StateRow:
    """One priced thing, across the tariffs."""

    head: Rate
    cells: list[StateCell | None]

    @property
    def found(self) -> int:
        return sum(cell is not None for cell in self.cells)

    @property
    def differs(self) -> bool:
        return any(cell and cell.differs for cell in self.cells)


def side_by_side(columns: Sequence[Sequence[Rate]]) -> list[StateRow]:
    """The rows of the table. Every rate stands in exactly one cell. The rows that most tariffs share come first."""
    placed: set[Rate] = set()
    rows = []
    worded = [set(map(wording_of, column)) for column in columns]
    heads = [(rate, column) for column in columns for rate in column]
    # So that no guess takes a rate that has an exact match in a third tariff.
    heads.sort(key=lambda head: -sum(wording_of(head[0]) in wordings for wordings in worded))
    for rate, peers in heads:
        if rate not in placed:
            matches = [counterpart(rate, peers, others) for others in columns]
            matches = [match if match and match.rate not in placed else None for match in matches]
            placed.update(match.rate for match in matches if match)
            rows.append(_row(rate, matches))
    return sorted(rows, key=lambda row: -row.found)


def beside(rate: Rate, columns: Sequence[Sequence[Rate]]) -> StateRow:
    """The row of one rate, whose own tariff is the first column."""
    return _row(rate, [counterpart(rate, columns[0], others) for others in columns])


def _row(head: Rate, matches: Sequence[RateMatch | None]) -> StateRow:
    """A price differs from the commonest. Where none is commonest, they all do."""
    prices = Counter(_price(match.rate) for match in matches if match).most_common(2)
    usual = prices[0][0] if len(prices) == 1 or prices[0][1] > prices[1][1] else None
    return StateRow(head, [StateCell(*match, _price(match.rate) != usual) if match else None for match in matches])


def _price(rate: Rate) -> tuple[str, Decimal | None]:
    return rate.kind, Decimal(rate.amount) if rate.amount else None
