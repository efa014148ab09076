"""Readers of what a tariff's sentences state: definitions, billing increments, rate periods and holidays."""
