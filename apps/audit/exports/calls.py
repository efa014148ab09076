"""The tables of an audit of calls: each call, and each account's month."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any

from apps.audit.exports.tables import ExportTable
from apps.pricing.callfiles.results import APART, CALL_COLUMNS, MONTH_COLUMNS, SUMS, calls_in

_WITH_DIFFERENCE = (*CALL_COLUMNS[:-1], "difference", "note")


def calls_table(detail: Iterable[str]) -> ExportTable:
    """`detail` has the lines that the audit wrote."""
    return ExportTable("Calls", _WITH_DIFFERENCE, call_rows(calls_in(detail)))


def call_rows(rows: Iterable[Iterable[Any]]) -> Iterator[dict[str, Any]]:
    """A row that could not be priced keeps its cells as they were written."""
    for cells in rows:
        row = dict(zip(CALL_COLUMNS, cells, strict=True))
        row["difference"] = None
        if row["filed"]:
            row |= _amounts(row, "billed", "filed")
            row["difference"] = None if row["billed"] is None else row["billed"] - row["filed"]
        yield row


def months_table(months: Iterable[Mapping[str, Any]]) -> ExportTable:
    return ExportTable("Months", MONTH_COLUMNS, ({**row, **_amounts(row, "minutes", *SUMS, *APART)} for row in months))


def _amounts(row: Mapping[str, Any], *names: str) -> dict[str, Decimal | None]:
    return {name: Decimal(row[name]) if row[name] else None for name in names}
