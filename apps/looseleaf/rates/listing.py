"""The list of a whole edition's rates, and of the rows that could not be read."""

from typing import Any, NamedTuple

from apps.looseleaf.edition import Edition
from apps.looseleaf.rates.rate import Rate, RateKind
from apps.looseleaf.rates.reading import read_rates
from apps.looseleaf.sheets import Sheet


class UnreadRow(NamedTuple):
    """A line that prints a rate which was not understood."""

    sheet: Sheet
    text: str
    reason: str


def rate_fields(rate: Rate) -> dict[str, Any]:
    """What the register stores of a rate's wording, and the JSON gives."""
    return {
        "section": rate.section,
        "service": rate.service,
        "row": rate.row,
        "column": rate.column,
        "printed": rate.printed,
        "amount": rate.amount,
        "kind": rate.kind.value,
        "unit": rate.unit,
        "grandfathered": rate.grandfathered,
        "note": rate.note,
        "condition": rate.condition,
    }


def rates_json(edition: Edition) -> list[dict[str, Any]]:
    return [
        {
            "sheet": str(sheet.number),
            **rate_fields(rate),
            "step_starts": rate.starts and rate.starts.isoformat(),
            "step_ends": rate.ends and rate.ends.isoformat(),
        }
        for sheet, rate in edition.once(_all_rates)
    ]


def unread_rows(edition: Edition) -> list[UnreadRow]:
    """The lines whose rates were not understood, each once, in binding order."""
    unread = {(sheet, rate.line): rate.note for sheet, rate in edition.once(_all_rates) if rate.kind is RateKind.UNREAD}
    return [UnreadRow(sheet, sheet.body.texts[line], reason) for (sheet, line), reason in unread.items()]


def _all_rates(edition: Edition) -> list[tuple[Sheet, Rate]]:
    """A cancelled page that was left in the file has no rates in effect."""
    return [(sheet, rate) for sheet in edition.sheets if not sheet.left_in for rate in read_rates(edition, sheet)]
