"""The rates that a sheet prints, in its tables and its sentences."""

from apps.looseleaf.rates.rate import Rate, RateKind
from apps.looseleaf.rates.reading import read_rates

__all__ = ["Rate", "RateKind", "read_rates"]
