"""The parser of the rates that a sheet prints, in its tables and its sentences."""

from apps.looseleaf.rates.listing import UnreadRow, rate_fields, rates_json, unread_rows
from apps.looseleaf.rates.rate import Rate, RateKind
from apps.looseleaf.rates.reading import read_rates

__all__ = ["Rate", "RateKind", "UnreadRow", "rate_fields", "rates_json", "read_rates", "unread_rows"]
