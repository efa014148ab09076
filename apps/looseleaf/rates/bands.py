"""The parser of a rate table's bands: "0 - 999", "1,000 - 1,999", "2,000 +"."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import groupby, pairwise

from apps.looseleaf.text.body import Body

_AMOUNT = r"\$?\ ?(?:\d{1,3}(?:,\d{3}){1,4}|\d{1,12})(?:\.\d{1,4})?"
_UNIT = r"(?:\ ?(?:miles?|minutes?|mins?\.?|lines?|calls?|hours?|months?|mou))?"
_OPEN = r"(?:\+|plus|(?:(?:and|&|or)\ )?(?:over|above|up|more|greater|higher))"
_NOTE = r"(?:\ ?\(\w{1,8}\))?"
_UP_TO = r"(?:\ ?[-–—]\ ?|\ to\ |\ through\ |(?<=,\d{3})\ )"
_BAND = re.compile(
    rf"""(?:(?:(?:over|above)\ )?(?P<low>{_AMOUNT}){_UNIT}
            (?:{_UP_TO}(?P<high>{_AMOUNT})(?P<plus>\ ?\+)?|\ ?(?:[-–—]\ ?)?{_OPEN})
          |(?:over|above|more\ than|greater\ than)\ (?P<above>{_AMOUNT})
          |(?:less\ than|under|below|up\ to)\ (?P<below>{_AMOUNT})
        ){_UNIT}{_NOTE}""",
    re.VERBOSE | re.IGNORECASE,
)
_CEILING = re.compile(r"less than|under|below|up to", re.IGNORECASE)
_FROM_TO = re.compile(r"\t*(?:from|over|at least)\t+(?:to|through|up to|but)\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Band:
    """One range of quantities in a rate table."""

    low: Decimal
    high: Decimal | None  # None: "and over"
    printed: str
    line: int


def read_bands(body: Body) -> Iterator[list[Band]]:
    """Each series of two or more bands, down a table's first column or across its heading."""
    rows = [row for row in enumerate(body.texts) if row[1]] if "\t" in body.plain else []
    for is_table, group in groupby(rows, key=lambda row: "\t" in row[1]):
        if is_table:
            yield from (series for series in _table_series(list(group)) if _is_a_scale(series))


def _table_series(rows: list[tuple[int, str]]) -> Iterator[list[Band]]:
    series: list[Band] = []
    in_two_columns = False
    for index, text in rows:
        cells = [cell for cell in text.split("\t") if cell]
        in_two_columns = in_two_columns or _FROM_TO.match(text) is not None
        across = [band for cell in cells if (band := _band(cell, index))]
        if len(across) >= len(cells) - 1 and _any_meet(across):
            yield across
            continue
        band = _band(" - ".join(cells[:2]), index) if in_two_columns else None
        band = band or (_band(cells[0], index) if cells else None)
        if band and series and _CEILING.match(band.printed) and _CEILING.match(series[-1].printed):
            band = _above(series[-1], band)
        # A table may run through the same bands again for a second term or service.
        if band is None or (len(series) > 1 and band.low == series[0].low):
            yield series
            series = []
        if band:
            series.append(band)
    yield series


def _is_a_scale(series: list[Band]) -> bool:
    """Three ranges of which none meets another are prefixes or channels, not bands."""
    return len(series) == 2 or _any_meet(series)


def _any_meet(bands: list[Band]) -> bool:
    """Whether one starts where another stops, which the minimum and maximum rates of a row do not."""
    rising = sorted(bands, key=lambda band: band.low)
    return any(lower.high is not None and 0 <= upper.low - lower.high <= 1 for lower, upper in pairwise(rising))


def _above(before: Band, band: Band) -> Band:
    """After "up to 100", "up to 500" starts at 100."""
    return replace(band, low=before.high) if before.high and band.high and before.high < band.high else band


def band_in(label: str) -> Band | None:
    """The band that a whole label names."""
    return _band(label, 0)


def _band(cell: str, line: int) -> Band | None:
    match = _BAND.fullmatch(cell) if len(cell) < 60 and cell.strip("$.,%0123456789") else None
    if match is None:
        return None
    low = _amount(match["low"] or match["above"] or "0")
    top = None if match["plus"] else match["high"] or match["below"]
    high = _amount(top) if top else None
    return None if high is not None and high < low else Band(low, high, cell, line)


def _amount(printed: str) -> Decimal:
    return Decimal(printed.strip("$ ").replace(",", ""))
